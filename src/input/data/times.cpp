#include "input/data/times.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "input/data/time_format.hpp"
#include "input/data/time_readers.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {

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

int LoggedTimes::weekday() const {
  constexpr int thursday = 3;  // 1 January 1970
  return has_dates ? static_cast<int>(((first_day + thursday) % 7 + 7) % 7) : 0;
}

std::int64_t LoggedTimes::nanoseconds(std::int64_t tick) const {
  expects(has_clock, "times with a clock");
  if (decimals == 9 && unit == "s") return tick;
  // A day's fraction misses whole seconds by a little, and its digits seldom reach below a millisecond.
  if (unit == "d") return std::llround(Scale(*this, "ms")(tick)) * 1'000'000 + first_day * nanoseconds_a_day;
  const double each = Scale(*this, "ns")(1);
  return each == std::floor(each) ? tick * std::llround(each) : std::llround(static_cast<double>(tick) * each);
}

std::string LoggedTimes::clock_text(std::int64_t seconds, const char* time_pattern) const {
  std::string time = format_moment(seconds, time_pattern);
  if (!has_dates) return time;
  // Days that are only numbered count from 0, and dates with no year lie in one long after.
  const bool is_numbered = !has_year && seconds < 10'000 * 86'400;
  const std::string date =
      is_numbered ? fmt::format("day {}", seconds / 86'400) : format_moment(seconds, has_year ? "%F" : "%b %d");
  return time.empty() ? date : date + ' ' + time;
}

void LoggedTimes::count_nanoseconds() {
  for (std::int64_t& tick : ticks) tick = nanoseconds(tick);
  unit = "s";
  decimals = 9;
  first_day = 0;
}

void LoggedTimes::join_clocks(bool follows_clock) {
  const std::vector<std::int16_t> minutes = std::exchange(offsets, {});
  if (minutes.empty()) return;
  const auto [least, most] = std::ranges::minmax(minutes);
  if (most - least <= (follows_clock ? 60 : 0)) return;
  constexpr std::int64_t minute = 60 * nanoseconds_a_second;
  for (std::size_t i = 0; i < ticks.size(); ++i) ticks[i] -= minutes[i] * minute;
  const std::int64_t shift =
      minutes[static_cast<std::size_t>(std::ranges::min_element(ticks) - ticks.begin())] * minute;
  for (std::int64_t& tick : ticks) tick += shift;
}

LoggedTimes read_times(const Selection& rows, const DataColumn& column, const TimeRequest& request) {
  const std::string first = rows.first_cell(column);
  // Fourteen digits can be a date and a time. As a number, only a unit below a second would make sense of them.
  bool is_stamp = !parse_any_decimal(first) || (parse_stamp(first) && !has_word({"ns", "us", "ms"}, request.data_unit));
  if (const std::string& pattern = request.source.time_format; !pattern.empty()) {
    TimeFormat format(pattern, request.key("time_format"));
    const bool is_for_dates =
        !format.has_time() && !format.parse(first) && find_date_column(rows.table(), column, request) != nullptr;
    is_stamp = is_stamp || !is_for_dates;
  }
  is_stamp = is_stamp && !column.holds_seconds();
  LoggedTimes times = is_stamp ? read_stamps(rows, column, request) : read_numbers(rows, column, request);
  if (is_stamp && request.scenario_unit == TimeUnit::none && !request.is_fit) {
    rows.table().refuse_request(
        fmt::format("{} holds dates or times of day, but the scenario has no unit to convert them to; set time_unit at "
                    "the top level",
                    in_quotes(column.name)));
  }
  const bool may_lack_dates = request.column_key == "end" && !times.has_dates;
  const std::string& zone = request.source.timezone.empty() ? column.zone : request.source.timezone;
  if (!zone.empty() && !may_lack_dates) place_in_zone(rows, zone, request, times);
  return times;
}

}  // namespace nstar::core::input
