#include "model/timetable.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "model/days.hpp"

namespace nstar::core {
namespace {

OpeningHours on_the_clock(const WarmHours& hours, const WallClock& clock) {
  const auto time_of_day = [&](double time) { return TimeOfDay{std::round(time / clock.day * seconds_a_day)}; };
  return {time_of_day(hours.from), time_of_day(hours.to), hours.days};
}

/// For each moment at which hours begin or end, the largest count in force from then on.
std::map<Moment, Count> largest_in_force(const std::vector<WarmHours>& schedule, const WallClock& clock, Moment end) {
  struct Edge {
    Count servers;
    bool begins;
  };
  std::multimap<Moment, Edge> edges;
  for (const WarmHours& hours : schedule) {
    RunClock(clock, end, hours.timezone).for_each_spell(on_the_clock(hours, clock), [&](Moment first, Moment last) {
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

}  // namespace

double logged_length(const Arrivals& arrivals) {
  if (const auto* profile = std::get_if<Profile>(&arrivals)) return length_of(*profile);
  const auto& trace = std::get<Trace>(arrivals);
  return trace.periods ? trace.periods->edges.back() : std::accumulate(trace.gaps->begin(), trace.gaps->end(), 0.0);
}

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
  const RunClock run(*clock, 0);
  // Those who are present as the arrivals end are still served, and the hours go on for them.
  constexpr Moment time_to_finish = 28 * one_day;
  const Moment end = run.moment(length) + (repeats ? 0 : time_to_finish);

  Timetable timetable{.changes = {}, .cycle = repeats ? length : infinity};
  for (const auto& [moment, servers] : largest_in_force(*system.policy->schedule, *clock, end)) {
    if (moment > 0 && (moment == end || servers == timetable.changes.back().servers)) continue;
    const double time = run.time(moment);
    timetable.changes.push_back({trace != nullptr ? trace->scale * time : time, servers});
  }
  return timetable;
}

}  // namespace nstar::core
