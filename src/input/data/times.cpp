#include "input/data/times.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "input/data/cell_dates.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

constexpr std::string_view stray_time = "is decades before the other rows; correct it or remove the row";
constexpr int thursday = 3;  // 1 January 1970
constexpr int saturday = 5;  // day 0 of a spreadsheet

/// The unit in which both numbers are times between the years 2000 and 2100, counted from 1970; else empty.
std::string_view epoch_unit(double least, double most) {
  for (const std::string_view unit : {"s", "ms", "us", "ns"}) {
    const double seconds = nanoseconds_in(unit) / 1e9;
    if (least * seconds >= 9.46e8 && most * seconds < 4.1e9) return unit;
  }
  return "";
}

/// What a column's name and first cell suggest, the likeliest to be the arrival times first.
enum class Likeness { date_and_time, named_epoch, time_of_day, named_number, epoch, date, number, none };

Likeness likeness_of(const DataColumn& column) {
  if (const auto stamp = parse_stamp(column.sample)) {
    if (!stamp->has_time) return Likeness::date;
    return stamp->has_date ? Likeness::date_and_time : Likeness::time_of_day;
  }
  const auto number = parse_any_decimal(column.sample);
  if (!number || column.name.empty()) return Likeness::none;
  const std::string key = column_key(column.name);
  const auto holds = [&](std::string_view word) { return key.find(word) != std::string::npos; };
  const bool is_named = holds("stamp") || holds("epoch") || key.starts_with("arriv") ||
                        has_word(split_words("t ts time tms tsms times timems timesec timeseconds", ' '), key);
  if (epoch_unit(number->value(), number->value()).empty()) return is_named ? Likeness::named_number : Likeness::number;
  const bool is_hinted = std::ranges::any_of(Words{"time", "date", "created", "start", "received"}, holds);
  return is_named || is_hinted ? Likeness::named_epoch : Likeness::epoch;
}

std::vector<const DataColumn*> columns_like(const DataTable& table, Likeness likeness) {
  std::vector<const DataColumn*> found;
  for (const DataColumn& column : table.columns()) {
    if (likeness_of(column) == likeness) found.push_back(&column);
  }
  return found;
}

const DataColumn& find_time_column(const DataTable& table, const TimeRequest& request) {
  const DataColumn* other = request.other_column.empty() ? nullptr : &table.column(request.other_column);
  for (int rank = 0; rank < static_cast<int>(Likeness::none); ++rank) {
    std::vector<const DataColumn*> found = columns_like(table, static_cast<Likeness>(rank));
    std::erase(found, other);
    if (found.size() == 1) return *found.front();
    if (found.empty()) continue;
    table.refuse_request(fmt::format("{} and {} could both be the arrival times; choose with {} from {}",
                                     in_quotes(found[0]->name), in_quotes(found[1]->name), request.column_key,
                                     table.column_names()));
  }
  table.refuse_request(fmt::format("no column starts with a date or a number; choose the times with {} from {}",
                                   request.column_key, table.column_names()));
}

/// Turns the dates of one column into days since 1970.
class DayReader {
 public:
  DayReader(const DataTable& table, const DataColumn& column) : table_(table), column_(column) {}

  std::int64_t days(std::size_t row, const Stamp& stamp) {
    if (stamp.may_be_month_first && stamp.day != stamp.month && !std::exchange(order_known_, true))
      month_first_ = find_order(row);
    const auto count = stamp.days(month_first_);
    if (count) return *count;
    if (stamp.days(!month_first_)) {
      table_.fail(row, column_, "has day and month in another order than other rows; write all as 2024-01-31");
    }
    table_.fail(row, column_, "is no date between the years 1900 and 2189; correct the cell or remove the row");
  }

 private:
  /// Any day after the 12th settles it.
  [[nodiscard]] bool find_order(std::size_t doubtful_row) const {
    PackedTexts::Cursor cursor(column_.cells);
    for (std::size_t row = 0; row < column_.cells.size(); ++row) {
      const auto stamp = parse_stamp(cursor.next());
      if (stamp && stamp->may_be_month_first && std::max(stamp->day, stamp->month) > 12) return stamp->month > 12;
    }
    table_.fail(doubtful_row, column_,
                "is ambiguous: no row shows whether the day or the month comes first; write dates as 2024-01-31");
  }

  const DataTable& table_;
  const DataColumn& column_;
  bool order_known_ = false;
  bool month_first_ = false;
};

/// Times of day take their dates from the table's column of dates, if it has one.
void add_dates(const Selection& rows, LoggedTimes& times) {
  const DataTable& table = rows.table();
  const std::vector<const DataColumn*> dates = columns_like(table, Likeness::date);
  if (dates.size() > 1) {
    table.refuse_request(fmt::format("{} has times of day, whose dates could be in {} or in {}; remove one of the two",
                                     in_quotes(times.column->name), in_quotes(dates[0]->name),
                                     in_quotes(dates[1]->name)));
  }
  if (dates.empty()) {
    times.has_dates = false;
    times.weekday = 0;
    const auto wrap = std::ranges::adjacent_find(times.ticks, [](std::int64_t before, std::int64_t after) {
      return before - after > nanoseconds_a_day * 3 / 4;
    });
    if (wrap == times.ticks.end()) return;
    table.fail(rows.row(static_cast<std::size_t>(wrap - times.ticks.begin()) + 1), *times.column,
               "may be on the day after the row above; give the rows their dates");
  }
  DayReader reader(table, *dates[0]);
  auto tick = times.ticks.begin();
  rows.for_each(*dates[0], [&](std::size_t row, std::string_view cell) {
    const auto stamp = parse_stamp(cell);
    if (!stamp || !stamp->has_date) table.fail(row, *dates[0], "is not a date; write it as 2024-01-31");
    *tick++ += reader.days(row, *stamp) * nanoseconds_a_day;
  });
}

/// Moves the times, each on its own clock, to the clock of the earliest.
void apply_offsets(const std::vector<std::int16_t>& offsets, bool follows_clock, std::vector<std::int64_t>& ticks) {
  const auto [least, most] = std::ranges::minmax(offsets);
  if (most - least <= (follows_clock ? 60 : 0)) return;
  constexpr std::int64_t minute = 60 * nanoseconds_a_second;
  for (std::size_t i = 0; i < ticks.size(); ++i) ticks[i] -= offsets[i] * minute;
  const std::int64_t shift =
      offsets[static_cast<std::size_t>(std::ranges::min_element(ticks) - ticks.begin())] * minute;
  for (std::int64_t& tick : ticks) tick += shift;
}

LoggedTimes read_stamps(const Selection& rows, const DataColumn& column, const TimeRequest& request) {
  const DataTable& table = rows.table();
  LoggedTimes times{
      .column = &column, .decimals = 9, .unit = "s", .has_clock = true, .has_dates = true, .weekday = thursday};
  times.ticks.reserve(rows.size());
  std::vector<std::int16_t> offsets;
  DayReader reader(table, column);
  std::optional<Stamp> first;
  rows.for_each(column, [&](std::size_t row, std::string_view cell) {
    const auto stamp = parse_stamp(cell);
    if (!stamp && !first)
      table.fail(row, column,
                 "is neither a number nor a time; write it with its year, as 2024-01-31 09:30:00, and with Z or +01:00 "
                 "for a zone");
    if (!stamp) {
      table.fail(row, column,
                 "is not a time; write it as 2024-01-31 09:30:00, with Z or +01:00 for a zone, or remove the row");
    }
    if (!first) first = stamp;
    if (stamp->has_date != first->has_date || stamp->offset.has_value() != first->offset.has_value()) {
      table.fail(row, column,
                 fmt::format("differs from the first row in having or lacking a {}; give one to all rows or to none",
                             stamp->has_date != first->has_date ? "date" : "time zone"));
    }
    if (!stamp->has_date && !stamp->has_seconds && !request.allows_no_seconds) {
      table.fail(row, column, "is ambiguous: hours and minutes, or minutes and seconds; write all of hh:mm:ss");
    }
    times.ticks.push_back((stamp->has_date ? reader.days(row, *stamp) * nanoseconds_a_day : 0) + stamp->time);
    if (stamp->offset) offsets.push_back(static_cast<std::int16_t>(*stamp->offset));
  });
  if (!first->has_date) add_dates(rows, times);
  // Programs write a missing date as the start of 1970, or of 1900.
  const auto [earliest, latest] = std::ranges::minmax_element(times.ticks);
  constexpr std::int64_t twenty_years = 7'300 * nanoseconds_a_day;
  if (*latest > twenty_years && *earliest < nanoseconds_a_day) {
    table.fail(rows.row(static_cast<std::size_t>(earliest - times.ticks.begin())), column, stray_time);
  }
  if (!offsets.empty()) apply_offsets(offsets, request.follows_clock, times.ticks);
  return times;
}

struct Extent {
  double least = infinity;
  double most = -infinity;
  int decimals = -400;
  /// The rows whose number is above the one before, and below it.
  std::size_t rises = 0;
  std::size_t falls = 0;
  std::size_t row_of_least = 0;
};

Extent extent_of(const Selection& rows, const DataColumn& column, char mark) {
  Extent extent;
  std::optional<double> before;
  rows.for_each(column, [&](std::size_t row, std::string_view cell) {
    const auto number = parse_decimal(cell, mark);
    if (!number) fail_number(rows.table(), row, column, cell);
    // Digits past the 15th do not matter here, and are slow to round.
    const bool is_long = std::abs(number->digits) > 1'000'000'000'000'000;
    const double value = (is_long ? Decimal{number->digits / 10'000, number->exponent + 4} : *number).value();
    if (!(std::abs(value) <= 1e50)) rows.table().fail(row, column, "is too large; correct the cell or remove the row");
    if (value < extent.least) extent.row_of_least = row;
    extent.least = std::min(extent.least, value);
    extent.most = std::max(extent.most, value);
    extent.decimals = std::max(extent.decimals, -number->exponent);
    if (before && value != *before) ++(value > *before ? extent.rises : extent.falls);
    before = value;
  });
  return extent;
}

/// A null, a line that was cut off or a time in another unit: most rows are epoch times, and the rest are far below.
bool has_stray_number(const Selection& rows, const DataColumn& column, char mark, const Extent& extent) {
  if (extent.least > extent.most / 2 || epoch_unit(extent.most, extent.most).empty()) return false;
  if (extent.least <= 0 && likeness_of(column) == Likeness::named_epoch) return true;
  std::size_t near_the_top = 0;
  std::size_t in_between = 0;
  rows.for_each(column, [&](std::size_t, std::string_view cell) {
    const double share = parse_decimal(cell, mark)->value() / extent.most;
    if (share > 0.5) ++(share > 0.9 ? near_the_top : in_between);
  });
  return in_between == 0 && 2 * near_the_top > rows.size();
}

void choose_unit(const DataTable& table, const Extent& extent, const TimeRequest& request, LoggedTimes& times) {
  const std::string column = in_quotes(times.column->name);
  const std::string_view epoch = epoch_unit(extent.least, extent.most);
  const std::string_view assumed = request.scenario_unit == TimeUnit::none ? "" : name(request.scenario_unit);
  // Spreadsheets count days from 1900; these are the years 2000 to 2050.
  const bool may_be_serial = extent.least >= 36'526 && extent.most < 54'789;
  if (!epoch.empty() && nanoseconds_in(epoch) * std::pow(10.0, -extent.decimals) >= 1e12) {
    table.fail(extent.row_of_least, *times.column, "has lost its last digits; export the column as whole numbers");
  }
  if (!request.data_unit.empty()) {
    times.unit = request.data_unit;
    if (!epoch.empty() && nanoseconds_in(epoch) < nanoseconds_in(times.unit)) {
      table.refuse_request(fmt::format("{} holds epoch times in {}, not in {}; change or remove {}", column, epoch,
                                       times.unit, request.unit_key));
    }
  } else if (!epoch.empty() && (request.finds_unit || !assumed.empty())) {
    if (epoch == "s" && assumed == "ms") {
      table.refuse_request(
          fmt::format("{} could hold epoch seconds, or milliseconds; say which with {}", column, request.unit_key));
    }
    times.unit = epoch;
  } else {
    if (may_be_serial && extent.decimals > 3 && !assumed.empty() && assumed != "d") {
      table.refuse_request(fmt::format("{} could hold a spreadsheet's day numbers; set {} to d if so, and else to {}",
                                       column, request.unit_key, assumed));
    }
    check_assumed_unit(table, *times.column, request.scenario_unit, request.unit_key);
    times.unit = assumed;
  }
  const bool is_epoch = !epoch.empty() && times.unit == epoch;
  times.has_dates = times.has_clock = is_epoch || (may_be_serial && times.unit == "d");
  if (times.has_clock) times.weekday = is_epoch ? thursday : saturday;
}

LoggedTimes read_numbers(const Selection& rows, const DataColumn& column, const TimeRequest& request) {
  const DataTable& table = rows.table();
  const char mark = decimal_mark_of(table, column);
  const Extent extent = extent_of(rows, column, mark);
  if (request.column.empty() && likeness_of(column) == Likeness::number &&
      4 * std::min(extent.rises, extent.falls) > extent.rises + extent.falls) {
    table.refuse_request(
        fmt::format("the numbers under {} are in no order, so they may be durations; if they are "
                    "arrival times, say so with {}",
                    in_quotes(column.name), request.column_key));
  }
  if (has_stray_number(rows, column, mark, extent)) table.fail(extent.row_of_least, column, stray_time);
  LoggedTimes times{.column = &column, .is_number = true};
  choose_unit(table, extent, request, times);
  // As many decimals as any row has, while the difference of two times still fits in 64 bits.
  const double largest = std::max({-extent.least, extent.most, 1e-50});
  times.decimals = std::min(std::max(extent.decimals, 0), static_cast<int>(std::floor(std::log10(4.5e18 / largest))));
  times.ticks.reserve(rows.size());
  rows.for_each(column, [&](std::size_t, std::string_view cell) {
    times.ticks.push_back(parse_decimal(cell, mark)->ticks(times.decimals));
  });
  return times;
}

}  // namespace

// Where both factors and the product are whole numbers below 2^53, the only rounding is that of the division.
LoggedTimes::Scale::Scale(const LoggedTimes& times, std::string_view to_unit) {
  if (!times.unit.empty() && !to_unit.empty()) {
    times_ = nanoseconds_in(times.unit);
    over_ = nanoseconds_in(to_unit);
  }
  int places = times.decimals;
  for (; places > 0 && std::fmod(times_, 10) == 0; --places) times_ /= 10;
  for (; std::fmod(times_, 10) == 0 && std::fmod(over_, 10) == 0; over_ /= 10) times_ /= 10;
  (places > 0 ? over_ : times_) *= Decimal{1, std::abs(places)}.value();
}

bool may_hold_times(const DataColumn& column, bool column_is_named) {
  const Likeness likeness = likeness_of(column);
  return column_is_named ? likeness == Likeness::date : likeness != Likeness::none;
}

LoggedTimes read_times(const Selection& rows, const TimeRequest& request) {
  const DataTable& table = rows.table();
  const DataColumn& column = request.column.empty() ? find_time_column(table, request) : table.column(request.column);
  // Fourteen digits can be a date and a time. As a number, only a unit below a second would make sense of them.
  const bool is_stamp = parse_stamp(column.sample) && !has_word({"ns", "us", "ms"}, request.data_unit);
  if (!is_stamp && parse_any_decimal(column.sample)) return read_numbers(rows, column, request);
  LoggedTimes times = read_stamps(rows, column, request);
  if (request.scenario_unit == TimeUnit::none && !request.finds_unit) {
    table.refuse_request(
        fmt::format("{} holds dates or times of day, but the scenario has no unit to convert them "
                    "to; set time_unit at the top level",
                    in_quotes(column.name)));
  }
  return times;
}

Column OrderedArrivals::arrange(std::vector<double> values) const {
  if (order.empty()) return std::make_shared<const std::vector<double>>(std::move(values));
  auto arranged = std::make_shared<std::vector<double>>(order.size());
  std::ranges::transform(order, arranged->begin(), [&](std::uint32_t row) { return values[row]; });
  return arranged;
}

OrderedArrivals order_arrivals(const DataTable& table, const LoggedTimes& times, TimeUnit unit) {
  const std::vector<std::int64_t>& ticks = times.ticks;
  if (const auto [first, last] = std::ranges::minmax(ticks); first == last) {
    table.refuse_request(fmt::format("{} under {}; arrivals need at least two different times",
                                     ticks.size() == 1 ? "there is just one time" : "all rows have the same time",
                                     in_quotes(times.column->name)));
  }
  OrderedArrivals arrivals;
  std::vector<std::uint32_t>& order = arrivals.order;
  if (!std::ranges::is_sorted(ticks)) {
    order.resize(ticks.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) { return ticks[a] < ticks[b]; });
  }
  const auto tick = [&](std::size_t i) { return ticks[order.empty() ? i : order[i]]; };
  const LoggedTimes::Scale scale(times, unit == TimeUnit::none ? "" : name(unit));
  auto gaps = std::make_shared<std::vector<double>>(ticks.size());
  for (std::size_t i = 1; i < ticks.size(); ++i) (*gaps)[i] = scale(tick(i) - tick(i - 1));
  arrivals.gaps = std::move(gaps);
  return arrivals;
}

}  // namespace nstar::core::input
