// Times that are written as bare numbers, which could mean many things.
#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "input/data/time_readers.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

struct Extent {
  double least = infinity;
  double most = -infinity;
  int decimals = -400;
  /// The rows whose number is above the one before, and below it.
  std::size_t rises = 0;
  std::size_t falls = 0;
  std::size_t row_of_least = 0;

  [[nodiscard]] bool is_in_order() const { return rises == 0 || falls == 0; }
  [[nodiscard]] bool are_row_numbers(std::size_t rows) const {
    return decimals <= 0 && rows > 3 && rises == rows - 1 && most - least == static_cast<double>(rises);
  }
};

/// The numbers in a column's selected rows, which are gone through several times.
class NumberCells {
 public:
  NumberCells(const Selection& rows, const DataColumn& column, const TimeRequest& request)
      : rows_(rows), column_(column), request_(request), mark_(decimal_mark_of(rows.table(), column)) {
    const MemoryColumn* cells = column.cells.in_memory();
    if (cells == nullptr || std::holds_alternative<MemoryColumn::Texts>(cells->cells)) return;
    from_memory_.reserve(rows.size());
    rows.for_each_row([&](std::size_t row) {
      const auto number = decimal_in(*cells, row);
      if (!number) fail(row, MemoryCells(*cells).text(row));
      constexpr double first_rounded_whole = 1 << 24;
      if (cells->were_short_floats && std::abs(number->value()) >= first_rounded_whole)
        rows.table().fail(row, column, "was a float32, which has lost the last digits; read the times as float64");
      from_memory_.push_back(*number);
    });
  }

  /// Calls visit(row, number). Throws for a cell that holds none.
  template <class Visit>
  void for_each(const Visit& visit) const {
    if (!from_memory_.empty()) {
      auto number = from_memory_.begin();
      return rows_.for_each_row([&](std::size_t row) { visit(row, *number++); });
    }
    rows_.for_each(column_, [&](std::size_t row, std::string_view cell) {
      const auto number = parse_decimal(cell, mark_);
      if (!number) fail(row, cell);
      visit(row, *number);
    });
  }

 private:
  [[noreturn]] void fail(std::size_t row, std::string_view cell) const {
    if (is_missing(cell)) fail_missing(rows_.table(), row, column_, request_.key("missing"));
    fail_number(rows_.table(), row, column_, cell);
  }

  const Selection& rows_;
  const DataColumn& column_;
  const TimeRequest& request_;
  char mark_;
  std::vector<Decimal> from_memory_;
};

Extent extent_of(const NumberCells& numbers, const Selection& rows, const DataColumn& column) {
  Extent extent;
  std::optional<double> before;
  numbers.for_each([&](std::size_t row, const Decimal& number) {
    // Digits past the 15th do not matter here, and are slow to round.
    const bool is_long = std::abs(number.digits) > 1'000'000'000'000'000;
    const double value = (is_long ? Decimal{number.digits / 10'000, number.exponent + 4} : number).value();
    if (!(std::abs(value) <= 1e50)) rows.table().fail(row, column, "is too large; correct the cell or remove the row");
    if (value < extent.least) extent.row_of_least = row;
    extent.least = std::min(extent.least, value);
    extent.most = std::max(extent.most, value);
    extent.decimals = std::max(extent.decimals, -number.exponent);
    if (before && value != *before) ++(value > *before ? extent.rises : extent.falls);
    before = value;
  });
  return extent;
}

/// A null, a line that was cut off or a time in another unit: most rows are epoch times, and the rest are far below.
bool has_stray_number(const NumberCells& numbers, const Selection& rows, const DataColumn& column,
                      const Extent& extent) {
  if (extent.least > extent.most / 2 || epoch_unit(extent.most, extent.most).empty()) return false;
  if (extent.least <= 0 && likeness_of(column) == Likeness::named_epoch) return true;
  std::size_t near_the_top = 0;
  std::size_t in_between = 0;
  numbers.for_each([&](std::size_t, const Decimal& number) {
    const double share = number.value() / extent.most;
    if (share > 0.5) ++(share > 0.9 ? near_the_top : in_between);
  });
  return in_between == 0 && 2 * near_the_top > rows.size();
}

void choose_unit(const DataTable& table, const Extent& extent, const TimeRequest& request, LoggedTimes& times) {
  if (times.column->holds_seconds()) {
    if (!request.is_fit) require_time_unit(table, *times.column, request.scenario_unit);
    times.unit = "s";
    times.unit_of_cells = request.scenario_unit == TimeUnit::none ? "s" : name(request.scenario_unit);
    return;
  }
  const std::string column = in_quotes(times.column->name);
  const std::string_view epoch = epoch_unit(extent.least, extent.most);
  const std::string_view assumed = request.scenario_unit == TimeUnit::none ? "" : name(request.scenario_unit);
  const bool may_be_serial = may_be_spreadsheet_day(extent.least) && may_be_spreadsheet_day(extent.most);
  if (!epoch.empty() && nanoseconds_in(epoch) * std::pow(10.0, -extent.decimals) >= 1e12) {
    table.fail(extent.row_of_least, *times.column, "has lost its last digits; export the column as whole numbers");
  }
  if (!epoch.empty() && request.shares_unit) {
    times.unit = epoch;
  } else if (!request.data_unit.empty()) {
    times.unit = request.data_unit;
    if (!epoch.empty() && nanoseconds_in(epoch) < nanoseconds_in(times.unit)) {
      table.refuse_request(fmt::format("{} holds epoch times in {}, not in {}; change or remove {}", column, epoch,
                                       times.unit, request.key("unit")));
    }
  } else if (!epoch.empty() && (request.is_fit || !assumed.empty())) {
    if (epoch == "s" && assumed == "ms") {
      table.refuse_request(
          fmt::format("{} could hold epoch seconds, or milliseconds; say which with {}", column, request.key("unit")));
    }
    times.unit = epoch;
  } else {
    if (may_be_serial && extent.decimals > 3 && !assumed.empty() && assumed != "d") {
      table.refuse_request(fmt::format("{} could hold a spreadsheet's day numbers; set {} to d if so, and else to {}",
                                       column, request.key("unit"), assumed));
    }
    check_assumed_unit(table, *times.column, request.scenario_unit, request.key("unit"));
    times.unit = assumed;
  }
  const bool is_epoch = !epoch.empty() && times.unit == epoch;
  times.has_own_dates = times.has_dates = times.has_clock = is_epoch || (may_be_serial && times.unit == "d");
  if (times.has_clock && !is_epoch) times.first_day = spreadsheet_first_day;
  times.unit_of_cells = times.unit;
}

constexpr std::int64_t packed_midnight = 240'000;

/// 093000 or 930 for half past nine. No such number has 60 to 99 for its minutes or seconds, which a dozen ordinary
/// numbers avoid once in 500 times. Against a unit that the user gave, it takes forty.
void refuse_packed_clock(const Selection& rows, const DataColumn& column, const TimeRequest& request) {
  const std::size_t enough = request.data_unit.empty() ? 12 : 40;
  bool all_fit = true;
  bool is_padded = false;
  std::set<std::int64_t> values;
  std::set<std::int64_t> endings;
  std::set<std::int64_t> hundreds;
  rows.for_each(column, [&](std::size_t, std::string_view cell) {
    all_fit = all_fit && cell.size() <= 6 && std::ranges::all_of(cell, is_digit);
    if (!all_fit) return;
    const std::int64_t value = parse_decimal(cell, '.')->digits;
    all_fit = value % 100 < 60 && value / 100 % 100 < 60 && value < packed_midnight;
    is_padded = is_padded || (cell.front() == '0' && (cell.size() == 4 || cell.size() == 6));
    if (values.size() < enough) values.insert(value);
    endings.insert(value % 100);
    hundreds.insert(value / 100);
  });
  // Round numbers avoid those endings too, and small ones never reach them.
  const bool is_no_chance = values.size() == enough && endings.size() >= 8 && hundreds.size() > 1;
  if (!all_fit || hundreds.size() < 2 || (!is_padded && !is_no_chance)) return;
  const bool has_seconds = *hundreds.rbegin() >= 24;
  rows.table().refuse_request(
      fmt::format("the numbers under {} look like clock times with no colons; set {} to {}, with the date's "
                  "fields before it if that has a column too, as in \"%y%m%d {}\"",
                  in_quotes(column.name), request.key("time_format"), has_seconds ? "%H%M%S" : "%H%M",
                  has_seconds ? "%H%M%S" : "%H%M"));
}

/// Whether the numbers run on across a midnight as they do anywhere else, as the time since a test began does.
bool run_through_midnight(const std::vector<std::int64_t>& ticks, const std::vector<std::int32_t>& days) {
  constexpr std::size_t enough_steps = 20;
  std::int64_t across = 0;
  std::int64_t within = 0;
  for (std::size_t i = 1; i < ticks.size(); ++i) {
    if (std::abs(days[i] - days[i - 1]) > 1) return false;
    std::int64_t& longest = days[i] != days[i - 1] ? across : within;
    longest = std::max(longest, std::abs(ticks[i] - ticks[i - 1]));
  }
  return ticks.size() > enough_steps && across <= within;
}

/// Beside a column of dates, the numbers are times of day, or else must span as many days as the dates do.
void take_in_dates(const Selection& rows, const Extent& extent, const TimeRequest& request, LoggedTimes& times) {
  const bool is_named = !request.source.date_column.empty();
  const double day = times.unit.empty() ? 0 : nanoseconds_in("d") / nanoseconds_in(times.unit);
  const bool are_within_day = day > 0 && extent.least >= 0 && extent.most <= day;
  if (!is_named && !are_within_day && extent.is_in_order()) return;
  const DataColumn* column = find_date_column(rows.table(), *times.column, request);
  const RowDays dates = column != nullptr ? read_days(rows, *column, request) : RowDays{};
  if (dates.days.empty()) return;
  const auto [first, last] = std::ranges::minmax(dates.days);
  if (!is_named && (first == last || (extent.is_in_order() && run_through_midnight(times.ticks, dates.days)))) return;
  if (are_within_day) return add_days(dates, times);
  if (!is_named && day > 0 && std::abs((extent.most - extent.least) / day - (last - first)) <= 1) return;
  rows.table().refuse_request(fmt::format(
      "the numbers under {} are no times of day{}, so they do not go with the dates under {}; give their {} or {}, or "
      "set {} to none",
      in_quotes(times.column->name), day > 0 ? " in " + times.unit : " in a known unit", in_quotes(column->name),
      request.key("unit"), request.key("time_format"), request.key("date_column")));
}

}  // namespace

LoggedTimes read_numbers(const Selection& rows, const DataColumn& column, const TimeRequest& request) {
  const DataTable& table = rows.table();
  const NumberCells numbers(rows, column, request);
  const Extent extent = extent_of(numbers, rows, column);
  if (extent.decimals <= 0 && extent.most < packed_midnight) refuse_packed_clock(rows, column, request);
  if (request.column.empty() && extent.are_row_numbers(rows.size()) && likeness_of(column) == Likeness::number &&
      table.columns().size() > 1) {
    table.refuse_request(fmt::format(
        "the numbers under {} go up by one, so they may only number the rows; choose the times with {} from {}",
        in_quotes(column.name), request.key(request.column_key), table.column_names()));
  }
  // A series keeps its name through arithmetic, so the gaps between timestamps are still called "timestamp".
  const bool may_be_durations = column.cells.in_memory() != nullptr && table.time_column == column.name
                                    ? epoch_unit(extent.least, extent.most).empty()
                                    : likeness_of(column) >= Likeness::hinted_number;
  if (request.column.empty() && may_be_durations &&
      4 * std::min(extent.rises, extent.falls) > extent.rises + extent.falls) {
    table.refuse_request(
        fmt::format("the numbers under {} are in no order, so they may be durations; if they are "
                    "arrival times, say so with {}",
                    in_quotes(column.name), request.key(request.column_key)));
  }
  if (has_stray_number(numbers, rows, column, extent)) table.fail(extent.row_of_least, column, stray_time);
  LoggedTimes times{.column = &column};
  choose_unit(table, extent, request, times);
  // As many decimals as any row has, while the difference of two times still fits in 64 bits.
  const double largest = std::max({-extent.least, extent.most, 1e-50});
  times.decimals = std::min(std::max(extent.decimals, 0), static_cast<int>(std::floor(std::log10(4.5e18 / largest))));
  times.ticks.reserve(rows.size());
  numbers.for_each([&](std::size_t, const Decimal& number) { times.ticks.push_back(number.ticks(times.decimals)); });
  // An epoch time is in UTC.
  if (times.has_clock && times.first_day == 0 && !request.source.timezone.empty()) times.offsets.resize(rows.size());
  if (!times.has_clock) take_in_dates(rows, extent, request, times);
  return times;
}

}  // namespace nstar::core::input
