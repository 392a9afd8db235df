#include "input/data/timed_rows.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include <fmt/format.h>

#include "input/data/cell_dates.hpp"
#include "input/data/cell_durations.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

std::int64_t offset_nanoseconds(const LoggedTimes& times, std::size_t i) {
  return times.offsets.empty() ? 0 : 60 * nanoseconds_a_second * times.offsets[i];
}

/// An epoch time is in UTC.
bool knows_utc(const LoggedTimes& times) {
  return !times.offsets.empty() || (times.has_own_dates && !times.unit_of_cells.empty() && times.first_day == 0);
}

/// Says of a row whether it is before `from` or `to` (-1), at it (0) or after it (1). A date is at all times of its
/// day.
using Side = std::function<int(std::size_t row)>;

template <class Number>
int compared(Number time, Number bound) {
  return time < bound ? -1 : time > bound ? 1 : 0;
}

Side side_of(const std::string& bound, const std::string& key, const LoggedTimes& times) {
  if (bound.empty()) return [](std::size_t) { return 0; };
  const auto reject = [&](std::string_view reason) {
    refuse("", fmt::format("{} is {}, which {}", key, in_quotes(bound), reason));
  };
  const auto stamp = parse_stamp(bound);
  if (!stamp) {
    const auto number = parse_decimal(bound, '.');
    const auto seconds = times.column->holds_seconds() ? duration_in_cell(bound, '.', TimeUnit::s) : std::nullopt;
    if (seconds && !times.has_clock) {
      return [&times, scale = LoggedTimes::Scale(times, "s"), value = *seconds](std::size_t i) {
        return compared(scale(times.ticks[i]), value);
      };
    }
    if (!number || (times.has_clock && times.unit_of_cells.empty()) || times.has_dates != times.has_own_dates)
      reject("is no date or time; write one such as 2025-03-31 or 2025-03-31 09:30");
    return [&times, scale = LoggedTimes::Scale(times, times.unit_of_cells), value = number->value()](std::size_t i) {
      return compared(scale(times.ticks[i] - offset_nanoseconds(times, i)), value);
    };
  }
  if (!times.has_clock || (stamp->has_date && !(times.has_dates && times.has_year))) {
    reject(fmt::format("cannot be held against {}, as that has no {}; give a value like its own",
                       in_quotes(times.column->name), times.has_clock ? "full dates" : "dates or clock times"));
  }
  if (stamp->may_be_month_first && stamp->day != stamp->month && std::max(stamp->day, stamp->month) <= 12)
    reject("is ambiguous: the day or the month could come first; write it as 2025-03-31");
  const auto day = stamp->has_date ? stamp->days(stamp->month > 12) : 0;
  if (!day || !stamp->zone.empty()) reject("is no date or time; write one such as 2025-03-31 or 2025-03-31 09:30");
  if (stamp->offset && !knows_utc(times))
    reject("has a zone, while the rows have none; remove it, or give theirs as timezone");
  const std::int64_t moment =
      *day * nanoseconds_a_day + stamp->time - 60 * nanoseconds_a_second * stamp->offset.value_or(0);
  return [&times, moment, stamp = *stamp](std::size_t i) {
    const std::int64_t time = times.nanoseconds(times.ticks[i]) - (stamp.offset ? offset_nanoseconds(times, i) : 0);
    const std::int64_t of_day = (time % nanoseconds_a_day + nanoseconds_a_day) % nanoseconds_a_day;
    return compared(!stamp.has_date ? of_day : stamp.has_time ? time : time - of_day, moment);
  };
}

/// Times of day that fall back by most of a day may have passed a midnight.
void refuse_hidden_midnight(const Selection& rows, const LoggedTimes& times) {
  if (times.has_dates || !times.has_clock) return;
  const auto wrap = std::ranges::adjacent_find(
      times.ticks, [](std::int64_t before, std::int64_t after) { return before - after > nanoseconds_a_day * 3 / 4; });
  if (wrap == times.ticks.end()) return;
  rows.table().fail(rows.row(static_cast<std::size_t>(wrap - times.ticks.begin()) + 1), *times.column,
                    "may be on the day after the row above; give the rows their dates");
}

template <class Value>
void keep_flagged(std::vector<Value>& values, const std::vector<bool>& kept) {
  std::size_t size = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (kept[i]) values[size++] = values[i];
  }
  values.resize(size);
}

}  // namespace

TimedRows::TimedRows(const DataTable& table, const TimeRequest& request) : rows(table, request.source.where) {
  const DataColumn& column = find_time_column(table, request);
  if (request.source.missing == "skip") rows.skip_missing(column);
  times = read_times(rows, column, request);
  refuse_hidden_midnight(rows, times);
  if (!request.source.from.empty() || !request.source.to.empty()) keep_between(request);
}

void TimedRows::keep(const std::vector<bool>& kept) {
  keep_flagged(times.ticks, kept);
  keep_flagged(times.offsets, kept);
}

void TimedRows::skip_missing(const DataColumn& column) { keep(rows.skip_missing(column)); }

void TimedRows::keep_between(const TimeRequest& request) {
  const Side from = side_of(request.source.from, request.key("from"), times);
  const Side to = side_of(request.source.to, request.key("to"), times);
  std::vector<bool> kept(rows.size());
  const Stamp start = parse_stamp(request.source.from).value_or(Stamp{});
  const Stamp end = parse_stamp(request.source.to).value_or(Stamp{});
  const bool is_overnight = !start.has_date && !end.has_date && end.has_time && start.time > end.time;
  for (std::size_t i = 0; i < kept.size(); ++i)
    kept[i] = is_overnight ? from(i) >= 0 || to(i) <= 0 : from(i) >= 0 && to(i) <= 0;
  if (std::ranges::count(kept, true) == 0) {
    const DataSummary all = summary();
    rows.table().refuse_request(fmt::format(
        "no row lies between {} and {}{}", request.key("from"), request.key("to"),
        all.first.empty() ? "; widen them" : fmt::format("; the rows run from {} to {}", all.first, all.last)));
  }
  keep_rows(kept);
}

void TimedRows::keep_rows(const std::vector<bool>& kept) {
  rows.keep(kept);
  keep(kept);
}

DataSummary TimedRows::summary() const {
  DataSummary summary = rows.summary(times.column->name);
  const auto utc = [&](std::size_t i) { return times.ticks[i] - offset_nanoseconds(times, i); };
  std::size_t first = 0;
  std::size_t last = 0;
  for (std::size_t i = 1; i < times.ticks.size(); ++i) {
    if (utc(i) < utc(first)) first = i;
    if (utc(i) > utc(last)) last = i;
  }
  if (!times.unit.empty()) summary.span_seconds = LoggedTimes::Scale(times, "s")(utc(last) - utc(first));
  if (!times.has_clock) return summary;
  const auto text = [&](std::size_t i) {
    return times.clock_text(times.nanoseconds(times.ticks[i]) / nanoseconds_a_second, "%T");
  };
  summary.first = text(first);
  summary.last = text(last);
  return summary;
}

std::optional<WallClock> TimedRows::wall_clock(TimeUnit unit, double lead) const {
  if (!times.has_clock || unit == TimeUnit::none) return {};
  const auto utc = [&](std::size_t i) { return times.ticks[i] - offset_nanoseconds(times, i); };
  std::size_t first = 0;
  for (std::size_t i = 1; i < times.ticks.size(); ++i) first = utc(i) < utc(first) ? i : first;

  WallClock clock{.day = day_in(unit), .zone = times.zone};
  clock.knows = times.has_dates && times.has_year ? WallClock::Knows::date : WallClock::Knows::time_of_day;
  clock.start = times.nanoseconds(times.ticks[first]) / 1000 - std::llround(lead * milliseconds_in(unit) * 1000);
  if (!times.has_dates) clock.start += WallClock::first_monday;
  // Rounding can leave the start of a period a microsecond off its whole second.
  const std::int64_t whole = std::llround(static_cast<double>(clock.start) / 1e6) * 1'000'000;
  if (lead > 0 && std::abs(clock.start - whole) <= 1) clock.start = whole;
  if (knows_utc(times)) clock.minutes_ahead = times.offsets.empty() ? 0 : times.offsets[first];
  clock.has_several_offsets = std::ranges::adjacent_find(times.offsets, std::not_equal_to()) != times.offsets.end();
  return clock;
}

std::vector<double> OrderedArrivals::arrange(std::vector<double> values) const {
  if (order.empty()) return values;
  std::vector<double> arranged(order.size());
  std::ranges::transform(order, arranged.begin(), [&](std::uint32_t row) { return values[row]; });
  return arranged;
}

OrderedArrivals TimedRows::order(TimeUnit unit, double first_gap, bool may_be_one_time) {
  OrderedArrivals arrivals;
  arrivals.clock = wall_clock(unit, first_gap);
  times.join_clocks(false);
  const std::vector<std::int64_t> ticks = std::move(times.ticks);
  if (const auto [first, last] = std::ranges::minmax(ticks); first == last && !may_be_one_time) {
    rows.table().refuse_request(fmt::format(
        "{} under {}; arrivals need at least two different times",
        ticks.size() == 1 ? "there is just one time" : "all rows have the same time", in_quotes(times.column->name)));
  }
  std::vector<std::uint32_t>& order = arrivals.order;
  if (!std::ranges::is_sorted(ticks)) {
    order.resize(ticks.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) { return ticks[a] < ticks[b]; });
  }
  const auto tick = [&](std::size_t i) { return ticks[order.empty() ? i : order[i]]; };
  const LoggedTimes::Scale scale(times, unit == TimeUnit::none ? "" : name(unit));
  auto gaps = std::make_shared<std::vector<double>>(ticks.size());
  gaps->front() = first_gap;
  if (!times.has_clock) arrivals.origin = scale(tick(0)) - first_gap;
  for (std::size_t i = 1; i < ticks.size(); ++i) (*gaps)[i] = scale(tick(i) - tick(i - 1));
  arrivals.gaps = std::move(gaps);
  return arrivals;
}

}  // namespace nstar::core::input
