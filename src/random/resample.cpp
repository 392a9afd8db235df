#include "random/resample.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/load.hpp"
#include "model/periods.hpp"
#include "random/sampler.hpp"

namespace nstar::core {
namespace {

/// In a day, a block lasts 20 minutes, which outlasts most bursts. It moves by up to an hour, in which the rate of
/// arrivals changes little. Shorter periods keep the proportions.
constexpr double blocks_in_a_day = 72;
constexpr double blocks_of_reach = 3;
/// Bounds the work for a log that spans centuries.
constexpr double most_blocks = 1e6;

/// Calls copy(from, to, length) for each block of one period, with times counted from its start. A period of several
/// days also takes each day from any of them. All times are multiples of `grain`, unless that is 0.
void for_each_block(double period, double day, double grain, StreamKey key, const auto& copy) {
  const auto snapped = [&](double time) { return grain > 0 ? grain * std::round(time / grain) : time; };
  const double usual = std::max(std::min(period, day) / blocks_in_a_day, period / most_blocks);
  const double block = std::max(snapped(usual), grain);
  const double reach = blocks_of_reach * usual;
  const double days = std::floor(period / day + 0.1);  // a day may lack an hour, and a log its first minutes
  for (Count index = 0; static_cast<double>(index) * block < period * (1 - 1e-12); ++index) {
    const double to = static_cast<double>(index) * block;
    const double length = std::min(block, period - to);
    double place = to;
    if (days > 1) {
      const double own_day = std::floor(to / day);
      place += day * (std::floor(days * to_unit(key.draw(static_cast<Count>(own_day), 1))) - own_day);
    }
    const double last = std::min(place + reach, period - length);
    const double first = std::clamp(place - reach, 0.0, last);
    copy(snapped(std::lerp(first, last, to_unit(key.draw(index, 0)))), to, length);
  }
}

void resample(Trace& trace, Service& service, StreamKey key) {
  std::vector<double> times(trace.gaps->size());
  std::partial_sum(trace.gaps->begin(), trace.gaps->end(), times.begin());
  auto* logged = std::get_if<ServiceTrace>(&service);
  Periods periods{.length = trace.periods->length, .edges = trace.periods->edges, .first_rows = {0}};
  std::vector<double> gaps;
  std::vector<double> work;
  double latest = 0;
  for (std::size_t k = 0; k < periods.size(); ++k) {
    const double start = periods.edges[k];
    for_each_block(periods.edges[k + 1] - start, trace.day, 0, key.child(k),
                   [&](double from, double to, double length) {
                     for (auto row = std::ranges::lower_bound(times, start + from);
                          row != times.end() && *row < start + from + length; ++row) {
                       gaps.push_back(std::max(*row - from + to - latest, 0.0));
                       latest += gaps.back();
                       if (logged != nullptr) work.push_back((*logged->times)[row - times.begin()]);
                     }
                   });
    periods.first_rows.push_back(gaps.size());
  }
  if (gaps.empty()) return;  // a trace must have a row
  trace.gaps = std::make_shared<const std::vector<double>>(std::move(gaps));
  trace.periods = std::make_shared<const Periods>(std::move(periods));
  if (logged != nullptr) logged->times = std::make_shared<const std::vector<double>>(std::move(work));
}

void resample(Profile& profile, StreamKey key) {
  const std::vector<double> rates = profile.rates;
  const Periods& periods = *profile.periods;
  for (std::size_t k = 0; k < periods.size(); ++k) {
    const std::size_t start = periods.first_rows[k];
    const auto intervals = static_cast<double>(periods.first_rows[k + 1] - start);
    const double day = std::max(std::round(periods.day / profile.interval), 1.0);
    for_each_block(intervals, day, 1, key.child(k), [&](double from, double to, double length) {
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
  if (auto* trace = std::get_if<Trace>(&system.arrivals)) {
    resample(*trace, system.service, key);
  } else if (system.schedule.empty()) {
    // A rota is made for the rates where they are, so under one only the arrivals are drawn afresh.
    resample(std::get<Profile>(system.arrivals), key);
  }
  return system;
}

}  // namespace nstar::core
