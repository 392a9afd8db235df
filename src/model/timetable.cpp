// Moments here are whole microseconds after time 0, so that hours which meet leave no gap between them.
#include "model/timetable.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "model/zones.hpp"

namespace nstar::core {
namespace {

using Moment = std::int64_t;
constexpr Moment one_second = 1'000'000;
constexpr Moment one_minute = 60 * one_second;
constexpr Moment one_day = WallClock::microseconds_a_day;

/// A time in which a clock is not put forward or back.
struct SteadyClock {
  Moment begin = 0;
  Moment end = 0;
  /// It shows this plus the moment.
  Moment reading_at_zero = 0;
};

/// The clock of the hours, from time 0 to the end.
std::vector<SteadyClock> clock_of_hours(const WarmHours& hours, const WallClock& clock, Moment end) {
  const std::string& name = hours.timezone ? *hours.timezone : clock.zone;
  if (name.empty() || clock.knows != WallClock::Knows::date || !clock.minutes_ahead) return {{0, end, clock.start}};
  const Zone zone(name, "timezone");
  const Moment utc = clock.start - *clock.minutes_ahead * one_minute;
  const auto reading_at_zero = [&](Moment moment) {
    return utc + zone.offset_at((utc + moment) / one_second) * one_minute;
  };
  std::vector<SteadyClock> parts{{0, end, reading_at_zero(0)}};
  // No zone changes its clocks twice in a day, so each day is searched by bisection.
  for (Moment day = 0; day < end; day += one_day) {
    Moment before = day;
    Moment after = std::min(day + one_day, end);
    if (reading_at_zero(after) == parts.back().reading_at_zero) continue;
    while (after - before > 1) {
      const Moment middle = std::midpoint(before, after);
      (reading_at_zero(middle) == parts.back().reading_at_zero ? before : after) = middle;
    }
    parts.back().end = after;
    parts.push_back({after, end, reading_at_zero(after)});
  }
  return parts;
}

/// Calls visit(begin, end) for each time that the hours are in force.
void for_each_spell(const WarmHours& hours, const WallClock& clock, Moment end, const auto& visit) {
  const auto after_midnight = [&](double time) { return std::llround(time / clock.day * 86'400) * one_second; };
  const Moment from = after_midnight(hours.from);
  const Moment to = after_midnight(hours.to) + (after_midnight(hours.to) <= from ? one_day : 0);
  const Weekdays days = hours.days ? parse_weekdays(*hours.days, "days") : Weekdays().set();
  for (const SteadyClock& part : clock_of_hours(hours, clock, end)) {
    // Days count from a Monday. Hours that began the day before may still run, and division rounds towards 0.
    const Moment monday = WallClock::first_monday - part.reading_at_zero;
    for (Count day = (part.begin - monday) / one_day - 2; monday + day * one_day < part.end; ++day) {
      const Moment first = std::max(monday + day * one_day + from, part.begin);
      const Moment last = std::min(monday + day * one_day + to, part.end);
      if (first < last && days[static_cast<std::size_t>((day % 7 + 7) % 7)]) visit(first, last);
    }
  }
}

/// For each moment at which hours begin or end, the largest count in force from then on.
std::map<Moment, Count> largest_in_force(const std::vector<WarmHours>& schedule, const WallClock& clock, Moment end) {
  struct Edge {
    Count servers;
    bool begins;
  };
  std::multimap<Moment, Edge> edges;
  for (const WarmHours& hours : schedule) {
    for_each_spell(hours, clock, end, [&](Moment first, Moment last) {
      edges.insert({first, {hours.min_servers, true}});
      edges.insert({last, {hours.min_servers, false}});
    });
  }
  std::map<Moment, Count> largest{{0, 0}};
  std::multiset<Count> in_force{0};
  for (const auto& [moment, edge] : edges) {
    edge.begins ? in_force.insert(edge.servers) : in_force.erase(in_force.find(edge.servers));
    largest[moment] = *in_force.rbegin();
  }
  return largest;
}

/// Before any `factor`.
double logged_length(const Arrivals& arrivals) {
  if (const auto* profile = std::get_if<Profile>(&arrivals))
    return profile->interval * static_cast<double>(profile->rates.size());
  const auto& trace = std::get<Trace>(arrivals);
  return trace.periods ? trace.periods->edges.back() : std::accumulate(trace.gaps->begin(), trace.gaps->end(), 0.0);
}

}  // namespace

const WallClock* wall_clock_of(const Arrivals& arrivals) {
  if (const auto* trace = std::get_if<Trace>(&arrivals)) return trace->clock ? &*trace->clock : nullptr;
  const auto* profile = std::get_if<Profile>(&arrivals);
  return profile != nullptr && profile->clock ? &*profile->clock : nullptr;
}

Timetable timetable_of(const System& system) {
  if (!system.policy || !system.policy->schedule) return {};
  const WallClock* clock = wall_clock_of(system.arrivals);
  expects(clock != nullptr, "arrivals with a wall clock");
  const auto* trace = std::get_if<Trace>(&system.arrivals);
  const bool repeats = trace == nullptr && std::get<Profile>(system.arrivals).repeat;
  const double length = logged_length(system.arrivals);
  const double microseconds_a_unit = clean_decimal(one_day / clock->day);
  // Those who are present as the arrivals end are still served, and the hours go on for them.
  constexpr Moment time_to_finish = 28 * one_day;
  const Moment end = std::llround(length * microseconds_a_unit) + (repeats ? 0 : time_to_finish);

  Timetable timetable{.changes = {}, .cycle = repeats ? length : infinity};
  for (const auto& [moment, servers] : largest_in_force(*system.policy->schedule, *clock, end)) {
    if (moment > 0 && (moment == end || servers == timetable.changes.back().servers)) continue;
    const double time = static_cast<double>(moment) / microseconds_a_unit;
    timetable.changes.push_back({trace != nullptr ? trace->scale * time : time, servers});
  }
  return timetable;
}

}  // namespace nstar::core
