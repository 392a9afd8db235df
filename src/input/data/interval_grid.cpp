#include "input/data/interval_grid.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "fields/limits.hpp"

namespace nstar::core::input {

void check_intervals(double count) {
  if (count <= static_cast<double>(limits::candidates)) return;
  refuse("", fmt::format("the profile has {:.0f} intervals, above the limit of {}; use a longer interval or fold, "
                         "and check the file's earliest and latest times",
                         count, limits::candidates));
}

IntervalGrid::IntervalGrid(const Observed& observed, Lengths lengths)
    : observed_(observed),
      unit_(lengths.unit),
      interval_(lengths.interval),
      fold_(lengths.fold),
      origin_(phase(observed.spans.front().start)) {
  for (const Span& span : observed.spans) origin_ = std::min(origin_, phase(span.start));
}

double IntervalGrid::phase(double time) const { return fold_ > 0 ? time - std::floor(time / fold_) * fold_ : time; }

std::size_t IntervalGrid::interval_at(double time) const {
  return static_cast<std::size_t>((phase(time) - origin_) / interval_);
}

template <class Visit>
void IntervalGrid::split(const Span& span, const Visit& visit) const {
  const double start = phase(span.start) - origin_;
  const double end = start + span.end - span.start;
  check_intervals(std::ceil(end / interval_));
  for (std::size_t i = interval_at(span.start); static_cast<double>(i) * interval_ < end; ++i) {
    const double edge = static_cast<double>(i) * interval_;
    visit(i, std::min(end, edge + interval_) - std::max(start, edge));
  }
}

// A rate is the arrivals over the time covered, both summed over the folded days.
Profile IntervalGrid::rates(double interval, bool repeats) const {
  struct Sums {
    double arrivals = 0;
    double covered = 0;
    double open = 0;  // the most that one day or week covers
    double period = -1;
    double covered_in_period = 0;
  };
  std::vector<Sums> sums;
  const auto add_open_time = [&](const Span& span, bool is_covered) {
    const double period = span.start - phase(span.start);
    split(span, [&](std::size_t i, double length) {
      if (i >= sums.size()) sums.resize(i + 1);
      Sums& sum = sums[i];
      sum.covered += is_covered ? length : 0;
      sum.covered_in_period = length + (std::exchange(sum.period, period) == period ? sum.covered_in_period : 0);
      sum.open = std::max(sum.open, sum.covered_in_period);
    });
  };
  // A gap takes the rate of the rest of its interval. An interval with no rest stays closed.
  auto gap = observed_.gaps.begin();
  for (const Span& span : observed_.spans) {
    for (; gap != observed_.gaps.end() && gap->start < span.start; ++gap) {
      if (phase(gap->start) >= origin_) add_open_time(*gap, false);
    }
    add_open_time(span, true);
  }
  for (; gap != observed_.gaps.end() && phase(gap->start) >= origin_ && interval_at(gap->start) < sums.size(); ++gap)
    add_open_time(*gap, false);
  for (Sums& sum : sums) sum.open = sum.covered > 0 ? sum.open : 0;
  if (observed_.counts.empty()) {
    for (const double time : observed_.times) ++sums[std::min(interval_at(time), sums.size() - 1)].arrivals;
  }
  for (std::size_t row = 0; row < observed_.counts.size(); ++row) {
    const Span& span = observed_.spans[row];
    split(span, [&](std::size_t i, double length) {
      sums[i].arrivals += observed_.counts[row] * (length / (span.end - span.start));
    });
  }
  if (fold_ > 0 && repeats) {
    check_intervals(fold_ / interval_);
    sums.resize(std::max(sums.size(), static_cast<std::size_t>(fold_ / interval_)));
  }
  Profile profile;
  profile.interval = interval;
  for (const Sums& sum : sums) {
    profile.rates.push_back(sum.covered > 0 ? sum.arrivals / (sum.covered / unit_) : 0);
    profile.open_times.push_back(sum.open >= interval_ * (1 - 1e-9) ? profile.interval : sum.open / unit_);
  }
  if (std::ranges::min(profile.open_times) == profile.interval) profile.open_times.clear();
  return profile;
}

// With a factor of mean 1 on each day, a day that expects m arrivals has the variance m + (cv m)^2. So Pearson's sum
// of (total - m)^2 / m has the mean f (1 + cv^2 mean(m)), for f degrees of freedom.
std::optional<double> IntervalGrid::excess_cv(const std::vector<double>& rates) const {
  struct Day {
    double total = 0;
    double expected = 0;
  };
  std::map<double, Day> days;
  const auto day_of = [](double time) { return std::floor(time / microseconds_a_day); };
  for (std::size_t i = 0; i < observed_.times.size(); ++i) {
    days[day_of(observed_.times[i])].total += observed_.counts.empty() ? 1 : observed_.counts[i];
  }
  for (const Span& span : observed_.spans) {
    Day& day = days[day_of(span.start)];
    split(span, [&](std::size_t i, double length) { day.expected += rates[i] * length / unit_; });
  }
  std::erase_if(days, [](const auto& day) { return day.second.expected == 0; });
  std::set<double> fitted_days;
  double pearson = 0;
  double mean_expected = 0;
  for (const auto& [number, day] : days) {
    fitted_days.insert(phase(number * microseconds_a_day));
    pearson += (day.total - day.expected) * (day.total - day.expected) / day.expected;
    mean_expected += day.expected / static_cast<double>(days.size());
  }
  const auto freedom = static_cast<double>(days.size() - fitted_days.size());
  if (freedom < 1) return {};
  // The 99th percentile of chi-square, after Wilson and Hilferty.
  const double spread = 2 / (9 * freedom);
  if (pearson <= freedom * std::pow(1 - spread + 2.326 * std::sqrt(spread), 3)) return {};
  return std::sqrt((pearson / freedom - 1) / mean_expected);
}

}  // namespace nstar::core::input
