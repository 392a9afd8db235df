#include "input/data/profile.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fields/limits.hpp"
#include "input/data/coverage.hpp"
#include "input/data/times.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

/// Times are in microseconds, from a Monday's midnight where the file has dates. With no unit, 1 counts as a second.
struct Observed {
  /// Ascending.
  std::vector<double> times;
  /// For each time; empty if each is one arrival.
  std::vector<double> counts = {};
  std::vector<Span> spans = {};
};

class ProfileBuilder {
 public:
  ProfileBuilder(const DataTable& table, const ProfileRequest& request)
      : table_(table),
        request_(request),
        rows_(table, request.source.data.where),
        unit_(request.unit == TimeUnit::none ? 1e6 : 1e3 * milliseconds_in(request.unit)),
        interval_(clean_decimal(request.interval * unit_)),
        period_(request.source.fold.empty() ? 0 : (request.source.fold == "week" ? 7 : 1) * microseconds_a_day) {}

  Profile build() {
    check_fold();
    Observed observed{read_microseconds()};
    if (request_.source.data.column.empty()) {
      std::ranges::sort(observed.times);
      check_single_arrivals(observed.times);
      check_intervals((observed.times.back() - observed.times.front()) /
                      (is_folded() ? microseconds_a_day : interval_));
      observed.spans = spans_of_arrivals(observed.times, interval_, is_folded());
    } else {
      add_counts(observed);
    }
    origin_ = phase(observed.spans.front().start);
    for (const Span& span : observed.spans) origin_ = std::min(origin_, phase(span.start));
    Profile profile = rates_of(observed);
    if (has_clock_) profile.clock_start = std::fmod(origin_, std::max(period_, microseconds_a_day)) / 1e6;
    if (is_folded()) profile.measured_volume_cv = excess_cv(observed, profile.rates);
    return profile;
  }

 private:
  [[nodiscard]] bool is_folded() const { return period_ > 0; }
  [[nodiscard]] double phase(double time) const {
    return is_folded() ? time - std::floor(time / period_) * period_ : time;
  }
  [[nodiscard]] std::size_t interval_at(double time) const {
    return static_cast<std::size_t>((phase(time) - origin_) / interval_);
  }
  [[nodiscard]] std::string length_text(double length) const {
    if (request_.unit == TimeUnit::none) return fmt::format("{:.10g}", length / unit_);
    return length >= 60e6 ? fmt::format("{:.10g} min", length / 60e6) : fmt::format("{:.10g} s", length / 1e6);
  }

  void check_fold() const {
    if (!is_folded()) return;
    if (request_.unit == TimeUnit::none) refuse("", "fold needs the length of a day; set time_unit at the top level");
    if (interval_ > period_ || (request_.repeat && std::fmod(period_, interval_) != 0)) {
      refuse("", fmt::format("an interval of {} does not divide a {}; use one that does", length_text(interval_),
                             request_.source.fold));
    }
  }

  /// Rows at a steady beat, beside a column with a name such as "calls", are counts whose column was left out.
  void check_single_arrivals(const std::vector<double>& times) const {
    if (times.size() < 3 || times[1] == times[0]) return;
    std::size_t on_beat = 0;
    for (std::size_t i = 1; i < times.size(); ++i) on_beat += times[i] - times[i - 1] == times[1] - times[0] ? 1 : 0;
    if (5 * on_beat < 4 * (times.size() - 1)) return;
    for (const DataColumn& column : table_.columns()) {
      const Words names{"count", "counts", "calls", "offered", "callsoffered", "volume", "requests", "arrivals"};
      if (&column == time_column_ || !has_word(names, column_key(column.name))) continue;
      table_.refuse_request(fmt::format("the rows come every {}, so they look like counts; give column: {}",
                                        length_text(times[1] - times[0]), in_quotes(column.name)));
    }
  }

  /// Times that are bare numbers, or times of day, can mean something other than what would be assumed.
  void check_undated_counts(const Observed& observed, std::size_t rows) const {
    const double length = observed.times.back() - observed.times.front();
    if (is_folded() && rows > observed.times.size() && length < microseconds_a_day) {
      table_.refuse_request(
          fmt::format("times repeat under {} and have no dates, so fold cannot tell the days apart; "
                      "write them as 2024-01-31 09:30",
                      in_quotes(time_column_->name)));
    }
    if (!has_clock_ && request_.source.data.unit.empty() && length > 0 && length < interval_) {
      table_.refuse_request(
          fmt::format("all rows fall in one interval, as the numbers under {} span {}; say what they "
                      "count with unit, as in unit: h",
                      in_quotes(time_column_->name), length_text(length)));
    }
  }

  static void check_intervals(double count) {
    if (count <= static_cast<double>(limits::candidates)) return;
    refuse("", fmt::format("the profile has {:.0f} intervals, above the limit of {}; use a longer interval or fold, "
                           "and check the file's earliest and latest times",
                           count, limits::candidates));
  }

  std::vector<double> read_microseconds() {
    LoggedTimes logged = read_times(rows_, {.column = request_.source.time_column,
                                            .data_unit = request_.source.data.unit,
                                            .scenario_unit = request_.unit,
                                            .allows_no_seconds = true,
                                            .follows_clock = is_folded()});
    if (logged.unit.empty()) logged.unit = "s";
    has_clock_ = logged.has_clock;
    has_dates_ = logged.has_dates;
    time_column_ = logged.column;
    // Whole days are taken off first, so that an epoch's size costs no digits.
    const double ticks_a_day = std::round(1 / LoggedTimes::Scale(logged, "d")(1));
    const auto day = static_cast<std::int64_t>(has_clock_ && ticks_a_day < 1e18 ? ticks_a_day : 0);
    const std::int64_t days = day > 0 ? std::ranges::min(logged.ticks) / day - 1 : 0;
    const double start = static_cast<double>(((days + logged.weekday) % 7 + 7) % 7) * microseconds_a_day;
    const LoggedTimes::Scale scale(logged, "us");
    // A spreadsheet's day numbers miss whole seconds by a little.
    const bool is_rounded = logged.unit == "d";
    std::vector<double> times;
    times.reserve(logged.ticks.size());
    for (const std::int64_t tick : logged.ticks) {
      const double time = scale(tick - days * day);
      // Further out, a double could not tell an interval's end from its start.
      if (std::abs(time) > std::min(1e18, 1e13 * interval_)) {
        table_.fail(rows_.row(times.size()), *time_column_,
                    "is too large a time for this interval; check it and its unit");
      }
      times.push_back(start + (is_rounded ? std::round(time / 1e6) * 1e6 : time));
    }
    return times;
  }

  /// Each row counts from its time until the next row is due. Rows with one time add up.
  void add_counts(Observed& observed) const {
    std::vector<double> counts;
    add_amounts(rows_, table_.column(request_.source.data.column), 1, TimeUnit::none, counts);
    std::vector<std::pair<double, std::size_t>> sorted;
    for (const double time : observed.times) sorted.emplace_back(time, sorted.size());
    std::ranges::sort(sorted);
    const double step = find_step(sorted);
    observed.times.clear();
    for (const auto& [time, index] : sorted) {
      if (observed.times.empty() || observed.times.back() != time) {
        observed.times.push_back(time);
        observed.counts.push_back(0);
        observed.spans.push_back({time, time + step});
      }
      observed.counts.back() += counts[index];
    }
    if (!has_dates_) check_undated_counts(observed, counts.size());
  }

  [[nodiscard]] double find_step(const std::vector<std::pair<double, std::size_t>>& sorted) const {
    struct Seen {
      std::size_t times = 0;
      std::size_t first_index = 0;
    };
    std::map<double, Seen> gaps;
    for (std::size_t i = 1; i < sorted.size(); ++i) {
      const double gap = sorted[i].first - sorted[i - 1].first;
      if (gap > 0) ++gaps.try_emplace(gap, Seen{0, sorted[i].second}).first->second.times;
    }
    if (gaps.empty() || gaps.begin()->first == interval_) return interval_;
    const double step = gaps.begin()->first;
    const double usual = std::ranges::max_element(gaps, {}, [](const auto& gap) { return gap.second.times; })->first;
    if (usual != step) {
      table_.fail(rows_.row(gaps.begin()->second.first_index), *time_column_,
                  fmt::format("is {} after the row before, though most are {} apart; counts need evenly spaced rows",
                              length_text(step), length_text(usual)));
    }
    if (std::fmod(interval_, step) != 0) {
      table_.refuse_request(fmt::format("the rows are {} apart, so interval must be that or a multiple of it, not {}",
                                        length_text(step), length_text(interval_)));
    }
    return step;
  }

  /// Calls visit(interval, length) for each part of the span.
  template <class Visit>
  void split(const Span& span, const Visit& visit) const {
    const double start = phase(span.start) - origin_;
    const double end = start + span.end - span.start;
    check_intervals(std::ceil(end / interval_));
    for (std::size_t i = interval_at(span.start); static_cast<double>(i) * interval_ < end; ++i) {
      const double edge = static_cast<double>(i) * interval_;
      visit(i, std::min(end, edge + interval_) - std::max(start, edge));
    }
  }

  /// A rate is the arrivals over the time covered, both summed over the folded days.
  [[nodiscard]] Profile rates_of(const Observed& observed) const {
    struct Sums {
      double arrivals = 0;
      double covered = 0;
      double open = 0;  // the most that one day or week covers
      double period = -1;
      double covered_in_period = 0;
    };
    std::vector<Sums> sums;
    for (const Span& span : observed.spans) {
      const double period = span.start - phase(span.start);
      split(span, [&](std::size_t i, double length) {
        if (i >= sums.size()) sums.resize(i + 1);
        Sums& sum = sums[i];
        sum.covered += length;
        sum.covered_in_period = length + (std::exchange(sum.period, period) == period ? sum.covered_in_period : 0);
        sum.open = std::max(sum.open, sum.covered_in_period);
      });
    }
    if (observed.counts.empty()) {
      for (const double time : observed.times) ++sums[std::min(interval_at(time), sums.size() - 1)].arrivals;
    }
    for (std::size_t row = 0; row < observed.counts.size(); ++row) {
      const Span& span = observed.spans[row];
      split(span, [&](std::size_t i, double length) {
        sums[i].arrivals += observed.counts[row] * (length / (span.end - span.start));
      });
    }
    if (is_folded() && request_.repeat) {
      check_intervals(period_ / interval_);
      sums.resize(std::max(sums.size(), static_cast<std::size_t>(period_ / interval_)));
    }
    Profile profile;
    profile.interval = request_.interval;
    for (const Sums& sum : sums) {
      profile.rates.push_back(sum.covered > 0 ? sum.arrivals / (sum.covered / unit_) : 0);
      profile.open_times.push_back(sum.open >= interval_ * (1 - 1e-9) ? profile.interval : sum.open / unit_);
    }
    if (std::ranges::min(profile.open_times) == profile.interval) profile.open_times.clear();
    return profile;
  }

  // With a factor of mean 1 on each day, a day that expects m arrivals has the variance m + (cv m)^2. So Pearson's sum
  // of (total - m)^2 / m has the mean f (1 + cv^2 mean(m)), for f degrees of freedom.
  [[nodiscard]] std::optional<double> excess_cv(const Observed& observed, const std::vector<double>& rates) const {
    struct Day {
      double total = 0;
      double expected = 0;
    };
    std::map<double, Day> days;
    const auto day_of = [](double time) { return std::floor(time / microseconds_a_day); };
    for (std::size_t i = 0; i < observed.times.size(); ++i) {
      days[day_of(observed.times[i])].total += observed.counts.empty() ? 1 : observed.counts[i];
    }
    for (const Span& span : observed.spans) {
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

  const DataTable& table_;
  const ProfileRequest& request_;
  Selection rows_;
  /// The scenario's unit, the interval and the folded day or week (else 0), in microseconds.
  double unit_;
  double interval_;
  double period_;
  /// The phase of time 0.
  double origin_ = 0;
  bool has_clock_ = false;
  bool has_dates_ = false;
  const DataColumn* time_column_ = nullptr;
};

}  // namespace

Profile profile_from(const DataTable& table, const ProfileRequest& request) {
  return ProfileBuilder(table, request).build();
}

}  // namespace nstar::core::input
