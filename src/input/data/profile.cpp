#include "input/data/profile.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "fields/keys.hpp"
#include "input/data/cell_dates.hpp"
#include "input/data/coverage.hpp"
#include "input/data/day_columns.hpp"
#include "input/data/interval_grid.hpp"
#include "input/data/open_time.hpp"
#include "input/data/periods.hpp"
#include "input/data/row_spacing.hpp"
#include "input/data/timed_rows.hpp"
#include "input/data/volumes.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

/// Leaves out what lies outside the periods. A log of single arrivals then covers them whole, as a trace does.
void keep_whole_periods(Observed& observed, PeriodCutter& cutter, double earliest) {
  const bool has_counts = !observed.counts.empty();
  const Span covered = has_counts ? Span{observed.spans.front().start, observed.spans.back().end}
                                  : Span{observed.times.front(), observed.times.back()};
  const Span found = cutter.cut({covered.start - earliest, covered.end - earliest}, !has_counts);
  const Span whole{found.start + earliest, found.end + earliest};
  const auto keep_part = [&](auto& values, std::ptrdiff_t from, std::ptrdiff_t to) {
    values = {values.begin() + from, values.begin() + to};
  };
  const auto from = std::ranges::lower_bound(observed.times, whole.start) - observed.times.begin();
  const auto to = std::ranges::lower_bound(observed.times, whole.end) - observed.times.begin();
  if (from == to)
    refuse("", "no row lies in a period that the data cover at least half of; give a longer log, or a shorter period");
  keep_part(observed.times, from, to);
  if (has_counts) {
    keep_part(observed.counts, from, to);
    keep_part(observed.spans, from, to);
  } else {
    observed.spans = {whole};
  }
  std::erase_if(observed.gaps, [&](const Span& gap) { return gap.start < whole.start || gap.start >= whole.end; });
}

/// The day that `from` or `to` names, where it is a date, and each column is a day.
std::optional<std::int64_t> bounding_day(const ProfileSource& source, const std::string& bound) {
  const auto stamp = source.columns.empty() ? std::nullopt : parse_stamp(bound);
  const bool is_date = stamp && stamp->has_date && !stamp->has_time && !stamp->may_be_month_first;
  return is_date ? stamp->days(false) : std::nullopt;
}

/// Without the bounds that choose among the columns.
DataSource source_of_rows(const ProfileSource& source) {
  DataSource data = source.data;
  if (bounding_day(source, data.from)) data.from.clear();
  if (bounding_day(source, data.to)) data.to.clear();
  return data;
}

/// But for the rare fall of up to an hour, as a clock makes at the end of summer time.
bool are_in_order(const std::vector<double>& microseconds) {
  std::size_t falls = 0;
  for (std::size_t i = 1; i < microseconds.size(); ++i) {
    if (microseconds[i] < microseconds[i - 1] - microseconds_a_day / 24) return false;
    falls += microseconds[i] < microseconds[i - 1] ? 1 : 0;
  }
  return 10 * falls < microseconds.size();
}

class ProfileBuilder {
 public:
  ProfileBuilder(const DataTable& table, const ProfileRequest& request, bool places_rows = false)
      : table_(table),
        request_(request),
        places_rows_(places_rows),
        row_source_(source_of_rows(request.source)),
        timed_(table, {.source = row_source_,
                       .column = request.source.data.time_column,
                       .data_unit = request.source.data.unit,
                       .scenario_unit = request.unit,
                       .column_key = "time_column",
                       .other_columns = {request.source.data.column},
                       .allows_no_seconds = true}),
        unit_(request.unit == TimeUnit::none ? 1e6 : 1e3 * milliseconds_in(request.unit)),
        interval_(clean_decimal(request.interval * unit_)),
        period_(request.source.fold.empty() ? 0 : (request.source.fold == "week" ? 7 : 1) * microseconds_a_day) {}

  Profile build() {
    check_fold();
    const DataColumn* volumes = volume_column();
    summary_ = timed_.summary();
    const std::optional<LoggedTimes> as_read = request_.period ? std::optional(times()) : std::nullopt;
    const std::optional<WallClock> first_row = timed_.wall_clock(request_.unit);
    Observed observed{read_microseconds()};
    const double earliest = std::ranges::min(observed.times);
    if (volumes == nullptr && request_.source.columns.empty()) {
      for (std::size_t i = 0; i < observed.times.size() && places_rows_; ++i)
        rows_.push_back({observed.times[i], i, 1});
      std::ranges::sort(observed.times);
      check_intervals((observed.times.back() - observed.times.front()) /
                      (is_folded() ? microseconds_a_day : interval_));
      refuse_rows_of_counts(table_, *times().column, observed.times, interval_);
      observed.spans = spans_of_arrivals(observed.times, interval_, is_folded());
    } else {
      summary_.was_sorted_in_memory = times().column->cells.in_memory() != nullptr && !are_in_order(observed.times);
      add_counts(observed, volumes != nullptr ? std::vector<DayColumn>{{volumes, 0}} : day_columns());
    }
    std::optional<PeriodCutter> cutter;
    if (as_read && request_.period) {
      cutter.emplace(*as_read, *request_.period, request_.unit);
      keep_whole_periods(observed, *cutter, earliest);
    }
    const double left_out = request_.open ? keep_opening_hours(observed, *request_.open, first_row, earliest) : 0;
    const IntervalGrid grid(observed, {unit_, interval_, period_});
    Profile profile = grid.rates(request_.interval, request_.repeat);
    profile.repeat = request_.repeat;
    profile.day = day_in(request_.unit);
    profile.open = request_.open;
    profile.share_after_hours = left_out;
    if (!times().has_clock) profile.origin = grid.origin() / unit_;
    place(observed, grid, profile.rates.size());
    if (times().has_clock) profile.clock_start = std::fmod(grid.origin(), std::max(period_, microseconds_a_day)) / 1e6;
    if (first_row) profile.clock = clock_at(grid.origin(), with_days_of_columns(*first_row), earliest);
    if (is_folded()) profile.measured_volume_cv = grid.excess_cv(profile.rates);
    if (cutter) {
      const double first = grid.origin() - earliest;
      std::vector<double> starts(profile.rates.size());
      for (std::size_t i = 0; i < starts.size(); ++i) starts[i] = first + static_cast<double>(i) * interval_;
      profile.periods = std::make_shared<const Periods>(cutter->periods(first, starts));
    }
    profile.source = request_.source;
    profile.source->data.summary = std::make_shared<const DataSummary>(std::move(summary_));
    return profile;
  }

  /// After build.
  PlacedRows placed_rows(const Profile& profile) { return {timed_.rows, profile.rates.size(), std::move(places_)}; }

 private:
  [[nodiscard]] const LoggedTimes& times() const { return timed_.times; }
  [[nodiscard]] bool is_folded() const { return period_ > 0; }
  [[nodiscard]] std::string length_text(double length) const {
    return request_.unit == TimeUnit::none ? fmt::format("{:.10g}", length / unit_) : input::length_text(length);
  }

  /// Where each column is a day, the rows have only times of day, and the names of the columns may say more.
  [[nodiscard]] WallClock with_days_of_columns(WallClock clock) const {
    if (request_.source.columns.empty()) return clock;
    const std::vector<DayColumn> columns = all_day_columns();
    if (are_days_of_the_week(columns)) clock.knows = WallClock::Knows::weekday;
    if (const auto monday = monday_of(columns)) {
      clock.knows = WallClock::Knows::date;
      clock.start += *monday * one_day - WallClock::first_monday;
    }
    return clock;
  }

  /// Returns the share of the arrivals that are left out.
  double keep_opening_hours(Observed& observed, const OpeningHours& hours, const std::optional<WallClock>& first_row,
                            double earliest) {
    if (!first_row) {
      table_.refuse_request(
          fmt::format("arrivals.open goes by the time of day, but {} holds bare numbers; write times "
                      "such as 2025-03-31 09:30",
                      in_quotes(times().column->name)));
    }
    WallClock clock = with_days_of_columns(*first_row);
    const bool has_several_days = observed.spans.back().end - observed.spans.front().start > microseconds_a_day;
    if (hours.days && clock.knows < WallClock::Knows::weekday && has_several_days)
      table_.refuse_request("arrivals.open.days needs the days of the week; give the rows dates with their year");
    if (is_folded()) clock.zone.clear();  // the times then follow the clock already
    const OpeningHours known{hours.from, hours.to, clock.knows < WallClock::Knows::weekday ? std::nullopt : hours.days};
    const std::vector<Span> open = open_spans(observed, known, clock, earliest);
    std::erase_if(rows_, [&](const Volume& row) { return !is_within(open, row.time); });
    return keep_open_time(observed, open);
  }

  void place(const Observed& observed, const IntervalGrid& grid, std::size_t intervals) {
    for (const Volume& row : rows_) {
      if (row.time < observed.times.front() || row.time > observed.times.back()) continue;
      places_.push_back({row.index, std::min(grid.interval_at(row.time), intervals - 1), row.value});
    }
  }

  /// The clock at the grid's origin, from that at the earliest row. A folded origin counts from a Monday's midnight.
  [[nodiscard]] WallClock clock_at(double origin, WallClock clock, double earliest) const {
    if (!is_folded()) {
      clock.start += std::llround(origin - earliest);
      return clock;
    }
    clock.start = WallClock::first_monday + std::llround(origin);
    clock.knows = std::min(clock.knows,
                           request_.source.fold == "week" ? WallClock::Knows::weekday : WallClock::Knows::time_of_day);
    return clock;
  }

  void check_fold() const {
    if (!is_folded()) return;
    if (request_.unit == TimeUnit::none) refuse("", "fold needs the length of a day; set time_unit at the top level");
    if (request_.source.fold == "week" && !times().has_year)
      refuse("", "fold: week needs dates with their year, to know the days of the week");
    if (interval_ > period_ || (request_.repeat && std::fmod(period_, interval_) != 0)) {
      refuse("", fmt::format("an interval of {} does not divide a {}; use one that does", length_text(interval_),
                             request_.source.fold));
    }
  }

  /// Null if each row is one arrival, or if there is a column for each day.
  [[nodiscard]] const DataColumn* volume_column() const {
    const ProfileSource& source = request_.source;
    if (!source.columns.empty()) return nullptr;
    if (!source.data.column.empty()) return &table_.column(source.data.column);
    if (table_.series && !table_.series->value_column.empty()) return &table_.column(table_.series->value_column);
    if (!table_.series && source.kind.empty() && !source.per) return nullptr;
    const auto is_candidate = [&](const DataColumn& one) {
      return &one != times().column && !one.sample.empty() && is_digit(one.sample.front()) && !parse_stamp(one.sample);
    };
    if (!table_.series && std::ranges::count_if(table_.columns(), is_candidate) == 1)
      return &*std::ranges::find_if(table_.columns(), is_candidate);
    table_.refuse_request(fmt::format("it is not clear where the numbers of arrivals are; choose a column from {}",
                                      table_.column_names()));
  }

  /// Those from `from` to `to`.
  [[nodiscard]] std::vector<DayColumn> day_columns() const {
    std::vector<DayColumn> columns = all_day_columns();
    const auto from = bounding_day(request_.source, request_.source.data.from);
    const auto to = bounding_day(request_.source, request_.source.data.to);
    if (!from && !to) return columns;
    const auto monday = monday_of(columns);
    if (!monday)
      table_.refuse_request("a date in from or to needs columns that are named by dates, such as 2025-03-31");
    std::erase_if(columns, [&](const DayColumn& one) {
      const std::int64_t day = *monday + one.day;
      return day < from.value_or(day) || day > to.value_or(day);
    });
    if (columns.empty()) table_.refuse_request("no column's date lies between from and to; widen them");
    return columns;
  }

  [[nodiscard]] std::vector<DayColumn> all_day_columns() const {
    if (times().has_dates) {
      table_.refuse_request(fmt::format("columns makes a day of each column, but {} has dates of its own; use column",
                                        in_quotes(times().column->name)));
    }
    return find_day_columns(table_, request_.source.columns, *times().column);
  }

  /// Times that are bare numbers, or times of day, can mean something other than what would be assumed.
  void check_undated_counts(std::vector<double> row_times) const {
    std::ranges::sort(row_times);
    const double length = row_times.back() - row_times.front();
    if (is_folded() && std::ranges::adjacent_find(row_times) != row_times.end() && length < microseconds_a_day) {
      table_.refuse_request(
          fmt::format("times repeat under {} and have no dates, so fold cannot tell the days apart; "
                      "write them as 2024-01-31 09:30",
                      in_quotes(times().column->name)));
    }
    if (!times().has_clock && request_.source.data.unit.empty() && length > 0 && length < interval_) {
      table_.refuse_request(
          fmt::format("all rows fall in one interval, as the numbers under {} span {}; say what they "
                      "count with unit, as in unit: h",
                      in_quotes(times().column->name), length_text(length)));
    }
  }

  std::vector<double> read_microseconds() {
    LoggedTimes& logged = timed_.times;
    logged.join_clocks(is_folded());
    if (logged.unit.empty()) logged.unit = "s";
    // Whole days are taken off first, so that an epoch's size costs no digits.
    const double ticks_a_day = std::round(1 / LoggedTimes::Scale(logged, "d")(1));
    const auto day = static_cast<std::int64_t>(times().has_clock && ticks_a_day < 1e18 ? ticks_a_day : 0);
    const std::int64_t days = day > 0 ? std::ranges::min(logged.ticks) / day - 1 : 0;
    const double start = static_cast<double>(((days + logged.weekday()) % 7 + 7) % 7) * microseconds_a_day;
    const LoggedTimes::Scale scale(logged, "us");
    // A spreadsheet's day numbers miss whole seconds by a little.
    const bool is_rounded = logged.unit == "d";
    std::vector<double> microseconds;
    microseconds.reserve(logged.ticks.size());
    for (const std::int64_t tick : logged.ticks) {
      const double time = scale(tick - days * day);
      // Further out, a double could not tell an interval's end from its start.
      if (std::abs(time) > std::min(1e18, 1e13 * interval_)) {
        table_.fail(timed_.rows.row(microseconds.size()), *times().column,
                    "is too large a time for this interval; check it and its unit");
      }
      microseconds.push_back(start + (is_rounded ? std::round(time / 1e6) * 1e6 : time));
    }
    return microseconds;
  }

  /// Each row counts from its time until the next row is due. Rows with one time add up.
  void add_counts(Observed& observed, const std::vector<DayColumn>& days) {
    const std::vector<double> row_times = std::exchange(observed.times, {});
    const auto [first, last] = std::ranges::minmax(row_times);
    if (days.size() > 1 && last - first >= microseconds_a_day) {
      table_.refuse_request(
          fmt::format("columns makes a day of each column, but the rows span {}", length_text(last - first)));
    }
    const ProfileSource& source = request_.source;
    std::size_t cells = 0;
    Words names;
    for (const auto [column, day] : days) {
      names.emplace_back(column->name);
      std::vector<Volume> volumes = read_volumes(timed_.rows, *column, row_times, source.data.missing == "skip");
      if (volumes.empty()) continue;
      cells += volumes.size();
      const bool has_skipped = volumes.size() < row_times.size();
      std::ranges::stable_sort(volumes, {}, &Volume::time);
      remove_jitter(volumes, interval_);
      const double step = find_step(volumes, row_times);
      const auto per = source.per ? std::optional(clean_decimal(*source.per * unit_)) : std::nullopt;
      summary_.content = count_arrivals(volumes, timed_.rows, *column, {source.kind, per, step});
      for (const Volume& volume : volumes) {
        const double time = volume.time + day * microseconds_a_day;
        if (observed.times.empty() || observed.times.back() != time) {
          observed.times.push_back(time);
          observed.counts.push_back(0);
          observed.spans.push_back({time, time + step});
        }
        observed.counts.back() += volume.value;
        if (places_rows_) rows_.push_back({time, volume.index, volume.value});
      }
      if (has_skipped) add_gaps(observed, row_times, day, step);
    }
    if (cells == 0)
      table_.refuse_request(
          fmt::format("no row has a value under {}; check that it is the right file", in_quotes(names.front())));
    summary_.column = fmt::format("{}", fmt::join(names, ", "));
    if (days.size() == 1) summary_.rows = static_cast<Count>(cells);
    summary_.skipped += static_cast<Count>(days.size() * row_times.size() - cells);
    if (!times().has_dates) check_undated_counts(row_times);
  }

  /// The rows' times may be off their beat by a quarter of a step.
  static void add_gaps(Observed& observed, std::vector<double> row_times, int day, double step) {
    std::ranges::sort(row_times);
    for (const double row_time : row_times) {
      const double time = row_time + day * microseconds_a_day;
      const auto next = std::ranges::upper_bound(observed.times, time + step / 4);
      if (next == observed.times.begin()) continue;
      const double start = *std::prev(next) + std::floor((time - *std::prev(next)) / step + 0.25) * step;
      const bool is_new = start > *std::prev(next) && (observed.gaps.empty() || start > observed.gaps.back().start);
      if (is_new) observed.gaps.push_back({start, start + step});
    }
  }

  /// The time that each row counts for.
  [[nodiscard]] double find_step(const std::vector<Volume>& sorted, const std::vector<double>& row_times) const {
    const auto [step, usual, index] = row_spacing(sorted, row_times, interval_);
    if (usual != step) {
      table_.fail(timed_.rows.row(index), *times().column,
                  fmt::format("is {} after the row before, though most are {} apart; counts need evenly spaced rows",
                              length_text(step), length_text(usual)));
    }
    if (std::fmod(interval_, step) != 0) {
      table_.refuse_request(fmt::format("the rows are {} apart, so interval must be that or a multiple of it, not {}",
                                        length_text(step), length_text(interval_)));
    }
    return step;
  }

  const DataTable& table_;
  const ProfileRequest& request_;
  bool places_rows_;
  DataSource row_source_;
  TimedRows timed_;
  /// The scenario's unit, the interval and the folded day or week (else 0), in microseconds.
  double unit_;
  double interval_;
  double period_;
  DataSummary summary_;
  /// If it places rows: the arrivals of each, and then its interval.
  std::vector<Volume> rows_;
  std::vector<PlacedRows::Place> places_;
};

}  // namespace

Profile profile_from(const DataTable& table, const ProfileRequest& request) {
  return ProfileBuilder(table, request).build();
}

PlacedRows place_rows(const DataTable& table, const ProfileRequest& request) {
  ProfileBuilder builder(table, request, true);
  return builder.placed_rows(builder.build());
}

}  // namespace nstar::core::input
