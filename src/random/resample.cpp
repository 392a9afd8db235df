#include "random/resample.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "model/load.hpp"
#include "model/mapped.hpp"
#include "model/periods.hpp"
#include "model/rota.hpp"
#include "model/timetable.hpp"
#include "random/sampler.hpp"

namespace nstar::core {
namespace {

/// In a day, a block lasts 20 minutes, which outlasts most bursts. It moves by up to an hour, in which the rate of
/// arrivals changes little. Shorter periods keep the proportions.
constexpr double blocks_in_a_day = 72;
constexpr double blocks_of_reach = 3;
/// Bounds the work for a log that spans centuries.
constexpr double most_blocks = 1e6;

/// The hours of a policy's schedule in one period. Traffic may not move into them or out of them, as they were chosen
/// for the traffic where it is.
class Fences {
 public:
  /// Times count from `start`, in steps of `unit`.
  Fences(const Timetable& hours, double start, double unit, double period, double day) : day_(day) {
    for (const auto [time, servers] : hours.changes) {
      const double place = clean_decimal((time - start) / unit, 12);
      if (place < period) changes_[std::max(place, 0.0)] = servers;
    }
  }

  /// The stretch without a change around this time.
  [[nodiscard]] std::pair<double, double> around(double time) const {
    const auto next = changes_.upper_bound(time);
    const double begin = std::prev(next)->first;
    return {begin > 0 ? begin : -infinity, next != changes_.end() ? next->first : infinity};
  }

  /// One of the first `days` with the same hours as this one, chosen by a draw below 1; itself if there is none.
  [[nodiscard]] double day_like(double own, double days, double draw) const {
    if (changes_.size() == 1) return std::floor(days * draw);
    const auto own_hours = hours_of(own);
    std::vector<double> alike;
    for (Count other = 0; static_cast<double>(other) < days; ++other) {
      if (hours_of(static_cast<double>(other)) == own_hours) alike.push_back(static_cast<double>(other));
    }
    return alike.empty() ? own : alike[static_cast<std::size_t>(draw * static_cast<double>(alike.size()))];
  }

 private:
  /// Each change by its second of the day.
  [[nodiscard]] std::vector<std::pair<double, Count>> hours_of(double number) const {
    std::vector<std::pair<double, Count>> hours;
    for (auto change = std::prev(changes_.upper_bound(number * day_));
         change != changes_.end() && change->first < (number + 1) * day_; ++change)
      hours.emplace_back(std::round(86'400 * std::max(change->first / day_ - number, 0.0)), change->second);
    return hours;
  }

  double day_;
  std::map<double, Count> changes_;
};

/// In the log's own time, and whatever counts the hours ask for, so that a search of those is on common resamples.
Timetable hours_of_schedule(System system) {
  if (auto* trace = std::get_if<Trace>(&system.arrivals)) trace->scale = 1;
  // A rota too is made for the traffic where it is.
  if (has_free_rota(system)) {
    return {mapped(laid_rota(system).changes, [](const LaidRota::Change& change) {
      return Timetable::Change{change.time, change.is_paid ? change.servers : -1};
    })};
  }
  if (!system.policy || !system.policy->schedule) return {};
  Count label = 0;
  for (WarmHours& hours : *system.policy->schedule) hours.min_servers = ++label;
  return timetable_of(system);
}

/// Calls copy(from, to, length) for each block of one period, with times counted from its start. A period of several
/// days also takes each day from any with the same hours. All times are multiples of `grain`, unless that is 0.
void for_each_block(double period, double day, double grain, const Fences& fences, StreamKey key, const auto& copy) {
  const auto snapped = [&](double time) { return grain > 0 ? grain * std::round(time / grain) : time; };
  const double usual = std::max(std::min(period, day) / blocks_in_a_day, period / most_blocks);
  const double block = std::max(snapped(usual), grain);
  const double reach = blocks_of_reach * usual;
  const double days = std::floor(period / day + 0.1);  // a day may lack an hour, and a log its first minutes
  std::map<double, double> sources;
  for (Count index = 0; static_cast<double>(index) * block < period * (1 - 1e-12); ++index) {
    const double to = static_cast<double>(index) * block;
    const double length = std::min(block, period - to);
    double place = to;
    if (days > 1) {
      const double own_day = std::floor(to / day);
      const auto [source, is_new] = sources.try_emplace(own_day);
      if (is_new) source->second = fences.day_like(own_day, days, to_unit(key.draw(static_cast<Count>(own_day), 1)));
      place += day * (source->second - own_day);
    }
    // A block that lies across a change has no room either way.
    const auto [begin, end] = fences.around(to);
    const bool is_across = to + length > end;
    const auto within_reach = [&](double room) {
      return is_across ? 0 : std::min(reach, grain > 0 ? grain * std::floor(room / grain) : room);
    };
    const double last = std::min(place + within_reach(end - to - length), period - length);
    const double first = std::clamp(place - within_reach(to - begin), 0.0, last);
    copy(snapped(std::lerp(first, last, to_unit(key.draw(index, 0)))), to, length);
  }
}

void resample(Trace& trace, Service& service, const Timetable& hours, StreamKey key) {
  std::vector<double> times(trace.gaps->size());
  std::partial_sum(trace.gaps->begin(), trace.gaps->end(), times.begin());
  auto* logged = std::get_if<ServiceTrace>(&service);
  Periods periods{.length = trace.periods->length, .edges = trace.periods->edges, .first_rows = {0}};
  std::vector<double> gaps;
  std::vector<double> work;
  // Room for nearly any resample, which spares a long log its copies.
  gaps.reserve(times.size() + times.size() / 8);
  work.reserve(logged != nullptr ? gaps.capacity() : 0);
  MergedRows sources{{}, trace.merged ? trace.merged->shares : std::vector<double>{}};
  double latest = 0;
  for (std::size_t k = 0; k < periods.size(); ++k) {
    const double start = periods.edges[k];
    const double period = periods.edges[k + 1] - start;
    for_each_block(period, trace.day, 0, Fences(hours, start, 1, period, trace.day), key.child(k),
                   [&](double from, double to, double length) {
                     for (auto row = std::ranges::lower_bound(times, start + from);
                          row != times.end() && *row < start + from + length; ++row) {
                       gaps.push_back(std::max(*row - from + to - latest, 0.0));
                       latest += gaps.back();
                       if (logged != nullptr) work.push_back((*logged->times)[row - times.begin()]);
                       if (trace.merged) sources.rows.push_back(trace.merged->rows[row - times.begin()]);
                     }
                   });
    periods.first_rows.push_back(gaps.size());
  }
  if (gaps.empty()) return;  // a trace must have a row
  trace.gaps = std::make_shared<const std::vector<double>>(std::move(gaps));
  trace.periods = std::make_shared<const Periods>(std::move(periods));
  if (trace.merged) trace.merged = std::make_shared<const MergedRows>(std::move(sources));
  if (logged != nullptr) logged->times = std::make_shared<const std::vector<double>>(std::move(work));
}

void resample(Profile& profile, const Timetable& hours, StreamKey key) {
  const std::vector<double> rates = profile.rates;
  const Periods& periods = *profile.periods;
  for (std::size_t k = 0; k < periods.size(); ++k) {
    const std::size_t start = periods.first_rows[k];
    const auto intervals = static_cast<double>(periods.first_rows[k + 1] - start);
    const double day = std::max(std::round(periods.day / profile.interval), 1.0);
    const Fences fences(hours, static_cast<double>(start) * profile.interval, profile.interval, intervals, day);
    for_each_block(intervals, day, 1, fences, key.child(k), [&](double from, double to, double length) {
      for (std::size_t i = start; i < start + static_cast<std::size_t>(length); ++i) {
        const std::size_t source = i + static_cast<std::size_t>(from);
        if (open_time(profile, source) > 0) profile.rates[i + static_cast<std::size_t>(to)] = rates[source];
      }
    });
  }
}

}  // namespace

System resampled(System system, StreamKey key) {
  expects(periods_of(system) != nullptr, "arrivals with periods");
  const Timetable hours = hours_of_schedule(system);
  if (auto* trace = std::get_if<Trace>(&system.arrivals)) {
    resample(*trace, system.service, hours, key);
  } else if (!has_rota(system)) {
    // A rota is made for the rates where they are, so under one only the arrivals are drawn afresh.
    resample(std::get<Profile>(system.arrivals), hours, key);
    for (CustomerClass& kind : system.classes) resample(std::get<Profile>(kind.arrivals), hours, key);
  }
  return system;
}

}  // namespace nstar::core
