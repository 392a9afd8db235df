#include "input/data/periods.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fields/limits.hpp"
#include "input/data/cell_dates.hpp"
#include "input/numbers.hpp"
#include "model/describe.hpp"

namespace nstar::core::input {
namespace {

constexpr double microseconds_a_minute = 60e6;

std::int64_t universal_tick(const LoggedTimes& times, std::size_t row) {
  return times.ticks[row] - (times.offsets.empty() ? 0 : 60 * nanoseconds_a_second * times.offsets[row]);
}

/// Numbers of no known unit are in the scenario's.
LoggedTimes::Scale to_microseconds(const LoggedTimes& times, TimeUnit unit) {
  const std::string assumed(unit == TimeUnit::none ? "s" : name(unit));
  const bool is_known = !times.unit.empty() && unit != TimeUnit::none;
  return {{.decimals = times.decimals, .unit = is_known ? times.unit : assumed}, "us"};
}

}  // namespace

PeriodCutter::PeriodCutter(const LoggedTimes& times, double length, TimeUnit unit)
    : times_(times),
      given_length_(length),
      day_(day_in(unit)),
      unit_(unit == TimeUnit::none ? 1e6 : 1e3 * milliseconds_in(unit)),
      length_(clean_decimal(length * unit_)),
      starts_at_midnight_(times.has_clock && unit != TimeUnit::none && std::fmod(length_, microseconds_a_day) == 0),
      scale_(to_microseconds(times, unit)) {
  for (std::size_t row = 1; row < times.ticks.size(); ++row) {
    if (universal_tick(times, row) < universal_tick(times, earliest_)) earliest_ = row;
  }
  if (times.has_clock) first_reading_ = times.nanoseconds(times.ticks[earliest_]) / 1000;
  if (starts_at_midnight_ && !times.offsets.empty()) find_clock_changes();
}

double PeriodCutter::time_of(std::size_t row) const {
  if (!times_.has_clock || !times_.offsets.empty() || times_.unit != "d")
    return scale_(universal_tick(times_, row) - universal_tick(times_, earliest_));
  // A spreadsheet's day numbers miss whole seconds by a little.
  return static_cast<double>(times_.nanoseconds(times_.ticks[row]) - times_.nanoseconds(times_.ticks[earliest_])) /
         1000;
}

// Summer time changes the clock twice a year. Rows whose clocks differ in any other way come from several places, and
// all go by the clock of the earliest.
void PeriodCutter::find_clock_changes() {
  const auto [least, most] = std::ranges::minmax(times_.offsets);
  if (least == most || most - least > 60) return;
  std::vector<std::pair<double, int>> rows;
  rows.reserve(times_.ticks.size());
  for (std::size_t row = 0; row < times_.ticks.size(); ++row)
    rows.emplace_back(time_of(row), times_.offsets[row] - times_.offsets[earliest_]);
  std::ranges::sort(rows);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i].second == rows[i - 1].second) continue;
    if (!changes_.empty() && rows[i].first - changes_.back().between.end < microseconds_a_day) return changes_.clear();
    changes_.push_back({{rows[i - 1].first, rows[i].first}, rows[i].second * microseconds_a_minute});
  }
}

// Clocks change in the small hours, so the old one holds for a midnight unless the new one has a row before that.
double PeriodCutter::moment_of(double reading) const {
  double moment = reading;
  for (const auto& [between, ahead] : changes_) {
    if (reading - ahead > between.end) {
      moment = reading - ahead;
    } else {
      return std::min(moment, between.end);
    }
  }
  return moment;
}

std::string PeriodCutter::clock_at(double reading) const {
  const std::int64_t seconds = (first_reading_ + std::llround(reading)) / 1'000'000;
  return times_.clock_text(seconds, starts_at_midnight_ && times_.has_dates ? "" : "%T");
}

Span PeriodCutter::cut(Span covered, bool has_row_at_end) {
  double first = covered.start;
  if (starts_at_midnight_) {
    constexpr std::int64_t day = nanoseconds_a_day / 1000;
    const auto time_of_day = static_cast<double>((first_reading_ % day + day) % day);
    first = std::floor((time_of_day + covered.start) / microseconds_a_day) * microseconds_a_day - time_of_day;
  }
  if (const double count = (covered.end - first) / length_; count > limits::periods + 0.5) {
    refuse("", fmt::format("the data make {:.0f} periods, above the limit of {}; use a longer period, and check its "
                           "unit and the file's earliest and latest times",
                           std::ceil(count), limits::periods));
  }
  readings_ = {first};
  while (moment_of(readings_.back()) <= covered.end)
    readings_.push_back(first + static_cast<double>(readings_.size()) * length_);

  const auto is_too_short = [&](std::size_t period, std::string_view which) {
    const Span whole{moment_of(readings_[period]), moment_of(readings_[period + 1])};
    const double share =
        (std::min(whole.end, covered.end) - std::max(whole.start, covered.start)) / (whole.end - whole.start);
    if (share >= 0.5) return false;
    if (readings_.size() == 2) {
      refuse("", fmt::format("the data cover only {:.0f}% of one period, and at least half is needed; give a longer "
                             "log, or a shorter period",
                             std::floor(100 * share)));
    }
    // Counts that end just as a period begins leave nothing out.
    if (share > 0 || has_row_at_end) {
      warnings_.push_back(fmt::format("the {} period{} is left out, as the data cover only {:.0f}% of it", which,
                                      times_.has_clock ? ", " + clock_at(readings_[period]) + "," : "",
                                      std::floor(100 * share)));
    }
    return true;
  };
  if (is_too_short(readings_.size() - 2, "last")) readings_.pop_back();
  if (is_too_short(0, "first")) readings_.erase(readings_.begin());
  std::ranges::reverse(warnings_);
  return {moment_of(readings_.front()), moment_of(readings_.back())};
}

Periods PeriodCutter::periods(double origin, const std::vector<double>& rows) const {
  Periods periods{.length = given_length_, .day = day_, .warnings = warnings_};
  for (const double reading : readings_) {
    const double edge = moment_of(reading);
    periods.edges.push_back(in_scenario_unit(std::max(edge - origin, 0.0)));
    periods.first_rows.push_back(static_cast<std::size_t>(std::ranges::lower_bound(rows, edge) - rows.begin()));
    if (times_.has_clock && reading != readings_.back()) periods.clocks.push_back(clock_at(reading));
  }
  return periods;
}

LoggedPeriods keep_whole_periods(TimedRows& timed, double length, TimeUnit unit) {
  PeriodCutter cutter(timed.times, length, unit);
  std::vector<double> times(timed.times.ticks.size());
  for (std::size_t row = 0; row < times.size(); ++row) times[row] = cutter.time_of(row);
  const Span whole = cutter.cut({0, std::ranges::max(times)}, true);
  const auto is_inside = [&](double time) { return time >= whole.start && time < whole.end; };
  const std::vector<bool> kept = mapped(times, is_inside);
  std::erase_if(times, std::not_fn(is_inside));
  if (times.empty()) {
    refuse("", "no row lies in a period that the data cover at least half of; give a longer log, or a shorter period");
  }
  std::ranges::sort(times);
  LoggedPeriods result{cutter.periods(whole.start, times), cutter.in_scenario_unit(times.front() - whole.start)};
  timed.keep_rows(kept);
  return result;
}

}  // namespace nstar::core::input
