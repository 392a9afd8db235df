#include "input/data/formats/sheet_numbers.hpp"

#include <date/date.h>

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fields/read_double.hpp"
#include "input/data/cell_dates.hpp"
#include "input/data/cell_numbers.hpp"

namespace nstar::core::input {
namespace {

constexpr std::int64_t milliseconds_a_day = 86'400'000;

/// In days since 1970. Spreadsheets count a 29 February 1900, so this holds from the March after it.
std::int64_t day_zero(bool counts_from_1904) { return counts_from_1904 ? -24'107 : -25'569; }

std::string clock_text(std::int64_t milliseconds, int hour_digits) {
  const std::int64_t size = std::abs(milliseconds);
  std::string text = fmt::format("{}{:0{}}:{:02}:{:02}", milliseconds < 0 ? "-" : "", size / 3'600'000, hour_digits,
                                 size / 60'000 % 60, size / 1000 % 60);
  if (size % 1000 != 0) text += fmt::format(".{:03}", size % 1000);
  return text;
}

std::string moment_text(std::int64_t milliseconds, NumberKind kind, bool counts_from_1904) {
  const std::int64_t days = milliseconds / milliseconds_a_day;
  // No duration is ten years long, and no log is from the first year of the count: whatever the format shows, the size
  // settles which of the two a cell holds. A format of days, as in "d hh:mm", may be that of a duration.
  const std::int64_t least_date = kind == NumberKind::clock ? 3653 : 366;
  if (kind == NumberKind::elapsed || days < least_date) return clock_text(milliseconds, 1);
  const date::year_month_day civil{date::sys_days(date::days(days + day_zero(counts_from_1904)))};
  const std::string day = fmt::format("{}-{:02}-{:02}", static_cast<int>(civil.year()),
                                      static_cast<unsigned>(civil.month()), static_cast<unsigned>(civil.day()));
  const std::int64_t time = milliseconds % milliseconds_a_day;
  return time == 0 && kind == NumberKind::date ? day : day + ' ' + clock_text(time, 2);
}

/// The shortest that reads back the same, and with no exponent unless it would be very long.
std::string plain_text(double number) {
  std::string text = fmt::format("{}", number);
  const std::size_t exponent = text.find('e');
  if (exponent == std::string::npos || std::abs(number) < 1e-20 || std::abs(number) > 1e20) return text;
  const auto digits = std::count_if(text.begin(), text.begin() + static_cast<std::ptrdiff_t>(exponent), is_digit);
  return fmt::format("{:.{}f}", number, std::max<std::ptrdiff_t>(0, digits - 1 - std::stoi(text.substr(exponent + 1))));
}

}  // namespace

NumberKind kind_of_format(std::size_t number) {
  const auto within = [number](std::size_t first, std::size_t last) { return first <= number && number <= last; };
  // Those from 27 to 36 and from 50 on are for East Asian languages and for Thai.
  if (number == 46 || number == 79) return NumberKind::elapsed;
  if (number == 22 || number == 77) return NumberKind::date_and_time;
  if (within(18, 21) || within(45, 47) || within(32, 33) || within(75, 80)) return NumberKind::clock;
  if (within(14, 17) || within(27, 36) || within(50, 58) || within(71, 81)) return NumberKind::date;
  return NumberKind::plain;
}

NumberKind kind_of_format(std::string_view code) {
  // What is left of the format for positive numbers, without its literal texts, colours and conditions.
  std::string letters;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char letter = code[at];
    if (letter == '\\' || letter == '_' || letter == '*') {
      ++at;
    } else if (letter == '"' || letter == '[') {
      const std::size_t end = std::min(code.find(letter == '[' ? ']' : '"', at + 1), code.size());
      const std::string_view inside = code.substr(at + 1, end - at - 1);
      if (letter == '[' && !inside.empty() && inside.find_first_not_of("hHmMsS") == std::string_view::npos) {
        return NumberKind::elapsed;
      }
      at = end;
    } else {
      letters += letter;
    }
  }
  letters = normal_key(letters);
  const auto has_any = [&](std::string_view wanted) { return letters.find_first_of(wanted) != std::string::npos; };
  // In a time, a 0 can only follow the seconds. "0.0 ms" and "General" are formats of numbers.
  const bool has_digits = has_any("#?") || letters.find('0') < letters.find('s');
  if (has_digits || letters.find("general") != std::string::npos || letters == "standard") return NumberKind::plain;
  if (has_any("hs")) return has_any("yd") ? NumberKind::date_and_time : NumberKind::clock;
  return has_any("ydm") ? NumberKind::date : NumberKind::plain;
}

std::string number_cell_text(std::string_view stored, NumberKind kind, bool counts_from_1904) {
  double number = 0;
  const bool is_whole = kind == NumberKind::plain && std::ranges::all_of(stored, is_digit);
  if (is_whole || stored.empty()) return std::string(stored);
  const auto [end, error] = read_double(stored, number);
  if (error != std::errc() || end != stored.data() + stored.size()) return std::string(stored);
  constexpr double year_10000 = 2'958'466;
  if (kind == NumberKind::plain || !(std::abs(number) < year_10000)) return plain_text(number);
  return moment_text(std::llround(number * milliseconds_a_day), kind, counts_from_1904);
}

std::string iso_cell_text(std::string_view stored, NumberKind kind, bool counts_from_1904) {
  const std::optional<Stamp> stamp = parse_stamp(stored);
  if (!stamp || stamp->offset.value_or(0) != 0) return std::string(stored);
  std::int64_t milliseconds = (stamp->time + 500'000) / 1'000'000;
  if (stamp->has_date) {
    const date::year_month_day civil = date::year(stamp->year) / stamp->month / stamp->day;
    if (!civil.ok()) return std::string(stored);
    milliseconds +=
        (date::sys_days(civil).time_since_epoch().count() - day_zero(counts_from_1904)) * milliseconds_a_day;
  }
  if (kind == NumberKind::plain) kind = stamp->has_time ? NumberKind::date_and_time : NumberKind::date;
  return moment_text(milliseconds, kind, counts_from_1904);
}

}  // namespace nstar::core::input
