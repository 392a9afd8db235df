#include "input/data/service.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "input/data/cell_dates.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

/// A number as it stands, or a clock time as the seconds since its midnight.
std::optional<double> reading_of(std::string_view cell, bool is_clock) {
  if (!is_clock) {
    const auto number = parse_any_decimal(cell);
    return number ? std::optional(number->value()) : std::nullopt;
  }
  const auto stamp = parse_stamp(cell);
  return stamp && stamp->has_time ? std::optional(static_cast<double>(stamp->time) / 1e9) : std::nullopt;
}

/// Readings from rows all through the table: enough to judge by, and quick however long it is.
std::vector<std::optional<double>> sampled_readings(const Selection& rows, const DataColumn& column, bool are_clocks) {
  const std::size_t stride = rows.size() / 2000 + 1;
  std::vector<std::optional<double>> readings;
  const auto add = [&](std::size_t, std::string_view cell) { readings.push_back(reading_of(cell, are_clocks)); };
  rows.for_each(column, add, stride);
  return readings;
}

/// An end comes after its arrival, and by far less than its own size. A duration owes nothing to the arrival's time.
bool follows_arrivals(const Selection& rows, const DataColumn& column, const DataColumn& arrivals, bool are_clocks) {
  const auto starts = sampled_readings(rows, arrivals, are_clocks);
  const auto values = sampled_readings(rows, column, are_clocks);
  std::size_t pairs = 0;
  std::size_t soon_after = 0;
  std::size_t after = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!starts[i] || !values[i]) continue;
    ++pairs;
    after += *values[i] >= *starts[i] ? 1 : 0;
    soon_after += *values[i] >= *starts[i] && *values[i] < 2 * *starts[i] ? 1 : 0;
  }
  // A few ends may be past midnight, and the first few times of a run are small. Three numbers could agree by chance.
  return pairs >= (are_clocks ? 1 : 5) && 10 * after >= 9 * pairs && 10 * soon_after >= 7 * pairs;
}

}  // namespace

void refuse_doubtful_unit(const Selection& rows, const DataColumn& column, TimeUnit assumed, std::string_view key) {
  if (assumed == TimeUnit::none || assumed == TimeUnit::ms) return;
  // A program that counts milliseconds writes durations as large or whole numbers. Seconds have fractions.
  const auto most_are = [&](const auto& test) {
    const auto values = sampled_readings(rows, column, false);
    const auto passes = [&](const std::optional<double>& value) { return value && test(*value); };
    return 10 * static_cast<std::size_t>(std::ranges::count_if(values, passes)) > 9 * values.size();
  };
  const auto is_whole = [](double value) { return value == std::floor(value); };
  const auto reject = [&](const std::string& reason, std::string_view unit) {
    rows.table().refuse_request(
        fmt::format("{}, so the numbers under {} may be in {}, and not in {}; give their unit with {}", reason,
                    in_quotes(column.name), unit, name(assumed), key));
  };
  if (column_key(column.name) == "timetaken" && most_are(is_whole)) reject("IIS writes time-taken in ms", "ms");
  for (const DataColumn& other : rows.table().columns()) {
    const auto number = likeness_of(other) == Likeness::named_epoch ? parse_any_decimal(other.sample) : std::nullopt;
    const std::string_view epoch = number ? epoch_unit(number->value(), number->value()) : "";
    if (!epoch.empty() && epoch != "s" && most_are([&](double value) { return is_whole(value) || value >= 20; })) {
      reject(fmt::format("{} counts in {}", in_quotes(other.name), epoch), epoch);
    }
    const bool has_fraction =
        likeness_of(other) == Likeness::date_and_time && parse_stamp(other.sample)->time % nanoseconds_a_second != 0;
    if (has_fraction && most_are(is_whole)) {
      reject(fmt::format("{} gives fractions of a second", in_quotes(other.name)), "ms");
    }
  }
}

void refuse_end_times(const Selection& rows, const DataColumn& column, const DataColumn& arrivals,
                      const TimeRequest& request) {
  if (&column == &arrivals) return;
  const std::string first = rows.first_cell(column);
  const auto stamp = parse_stamp(first);
  const auto number = parse_any_decimal(first);
  const bool is_epoch =
      number && likeness_of(arrivals) <= Likeness::time_of_day && likeness_of(column) == Likeness::named_epoch;
  if (!(stamp && stamp->has_date) && !is_epoch && !follows_arrivals(rows, column, arrivals, stamp.has_value())) return;
  rows.table().refuse_request(
      fmt::format("{} holds times that follow those under {}, and not durations; if service ends then, name it with {}",
                  in_quotes(column.name), in_quotes(arrivals.name), request.key("end")));
}

std::vector<double> times_between(const Selection& rows, const DataColumn& start, const DataColumn& end,
                                  const TimeRequest& request, TimeUnit unit) {
  const DataTable& table = rows.table();
  if (&start == &end)
    table.refuse_request(fmt::format("service would start and end under {}; name two columns", in_quotes(end.name)));
  const auto read = [&](const DataColumn& column) {
    TimeRequest own = request;
    own.column = column.name;
    own.column_key = "end";
    LoggedTimes times = read_times(rows, column, own);
    if (times.has_clock) times.count_nanoseconds();
    return times;
  };
  const LoggedTimes from = read(start);
  const LoggedTimes to = read(end);
  const bool end_has_its_date = to.has_own_dates || (to.has_dates && find_twin_date_column(table, end) != nullptr);
  const bool may_wrap = from.has_clock && !(from.has_dates && end_has_its_date);
  const bool have_zones = !from.offsets.empty() && !to.offsets.empty();
  if (from.has_clock != to.has_clock || (!may_wrap && from.offsets.empty() != to.offsets.empty())) {
    table.refuse_request(fmt::format("{} and {} are not on one clock; write both in one form, or give {}",
                                     in_quotes(start.name), in_quotes(end.name), request.key("timezone")));
  }

  const std::string_view unit_name = unit == TimeUnit::none ? "" : name(unit);
  const LoggedTimes::Scale from_scale(from, unit_name);
  const LoggedTimes::Scale to_scale(to, unit_name);
  std::vector<double> times(rows.size());
  for (std::size_t i = 0; i < times.size(); ++i) {
    std::int64_t ticks = to.ticks[i] - from.ticks[i];
    if (may_wrap) {
      const bool is_next_day = to.ticks[i] % nanoseconds_a_day < from.ticks[i] % nanoseconds_a_day;
      ticks = (ticks % nanoseconds_a_day + nanoseconds_a_day) % nanoseconds_a_day;
      // An end that is less than half a day before its start is likelier a fault than a service of over half a day.
      if (is_next_day && ticks > nanoseconds_a_day / 2) ticks = -1;
    }
    if (have_zones && (!may_wrap || to.ticks[i] >= from.ticks[i]))
      ticks -= 60 * nanoseconds_a_second * (to.offsets[i] - from.offsets[i]);
    times[i] = from.decimals == to.decimals ? to_scale(ticks) : to_scale(to.ticks[i]) - from_scale(from.ticks[i]);
    if (times[i] < 0)
      table.fail(
          rows.row(i), end,
          fmt::format("is before the start, under {}; correct the cell or remove the row", in_quotes(start.name)));
  }
  return times;
}

std::shared_ptr<const DataSummary> service_summary(const Selection& rows, const DataColumn* start,
                                                   const std::string& column, const std::vector<double>& times,
                                                   TimeUnit unit) {
  auto summary = std::make_shared<DataSummary>(rows.summary(column));
  if (start != nullptr) summary->content = "the time since " + in_quotes(start->name);
  if (unit != TimeUnit::none) {
    const double total = std::accumulate(times.begin(), times.end(), 0.0);
    summary->mean_seconds = total / static_cast<double>(times.size()) * (milliseconds_in(unit) / 1e3);
  }
  return summary;
}

}  // namespace nstar::core::input
