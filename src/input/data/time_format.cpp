#include "input/data/time_format.hpp"

#include <date/date.h>
#include <fmt/format.h>

#include "fields/errors.hpp"
#include "fields/keys.hpp"
#include "input/data/cell_numbers.hpp"

namespace nstar::core::input {
namespace {

using ClockFields = date::fields<std::chrono::seconds>;

/// Stands in for a year that the pattern lacks. It has a 29 February.
constexpr int any_leap_year = 2000;

bool is_among(char letter, std::string_view letters) { return letters.find(letter) != std::string_view::npos; }

}  // namespace

TimeFormat::TimeFormat(std::string_view pattern, std::string_view key) {
  stream_.imbue(std::locale::classic());
  std::string fields;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i] != '%') {
      pattern_ += pattern[i];
      continue;
    }
    // %-d, and %#d on Windows, only leave out a leading zero, which is never needed.
    if (pattern.substr(i + 1, 1) == "-" || pattern.substr(i + 1, 1) == "#") ++i;
    const char field = ++i < pattern.size() ? pattern[i] : ' ';
    if (field == 'f' && !before_seconds_.empty() && pattern_.size() <= before_seconds_.size() + 1) {
      fraction_marks_ = pattern_.substr(before_seconds_.size());
      pattern_ = before_seconds_;
      continue;
    }
    if (!is_among(field, "YyDFmbBhdejaAHIMSTRpzZ%")) {
      refuse("", fmt::format("{} has %{}, which is no field that can be read there; use %Y %y %m %b %d %j %a, %H %I %p "
                             "%M %S and then .%f, or %z",
                             key, field));
    }
    fields += field;
    pattern_ += field == 'S' ? "" : field == 'T' ? "%H:%M:" : std::string{'%', field};
    if (is_among(field, "ST")) before_seconds_ = pattern_;
  }
  const auto has = [&](std::string_view some) { return fields.find_first_of(some) != std::string::npos; };
  has_year_ = has("YyDF");
  has_date_ = has("DFj") || (has("mbBh") && has("de"));
  has_time_ = has("HITR");
  if ((!has_date_ && (!has_time_ || has("YymbBhde"))) || (has("MS") && !has_time_) ||
      (has("ST") && before_seconds_.empty()) || (has("I") && !has("p"))) {
    refuse("", fmt::format("{} is {}, which leaves the time open; a date needs its month and day, minutes need their "
                           "hour, and %I needs %p, as in \"%d/%m/%Y %H:%M:%S\"",
                           key, in_quotes(pattern)));
  }
  // The library reads %I only together with a %p, which may come after the seconds.
  if (const std::size_t hour = before_seconds_.find("%I");
      hour != std::string::npos && before_seconds_.find("%p") == std::string::npos)
    before_seconds_[hour + 1] = 'H';
  if (has_date_ && !has_year_) {
    pattern_.insert(0, "%Y ");
    if (!before_seconds_.empty()) before_seconds_.insert(0, "%Y ");
  }
}

// The library's own %S reads no comma, and uses a number that it never set where the digits are missing.
std::optional<std::int64_t> TimeFormat::take_seconds(std::string& text) {
  stream_.clear();
  stream_.str(text);
  ClockFields ignored;
  if (!date::from_stream(stream_, before_seconds_.c_str(), ignored) || stream_.eof()) return {};
  const auto start = static_cast<std::size_t>(stream_.tellg());
  std::string_view rest = std::string_view(text).substr(start);
  if (rest.size() < 2 || !is_digit(rest[0]) || !is_digit(rest[1]) || rest.substr(0, 2) > "60") return {};
  std::int64_t nanoseconds = (10 * (rest[0] - '0') + (rest[1] - '0')) * nanoseconds_a_second;
  rest.remove_prefix(2);
  const bool has_mark = rest.size() > 1 && is_among(rest[0], fraction_marks_) && is_digit(rest[1]);
  rest.remove_prefix(has_mark ? 1 : 0);
  if (has_mark || fraction_marks_.empty()) nanoseconds += take_nanoseconds(rest);
  text.erase(start, text.size() - rest.size() - start);
  return nanoseconds;
}

std::optional<Stamp> TimeFormat::parse(std::string_view text) {
  std::string whole = has_date_ && !has_year_ ? fmt::format("{} {}", any_leap_year, text) : std::string(text);
  const auto seconds = before_seconds_.empty() ? 0 : take_seconds(whole);
  if (!seconds) return {};
  if (pattern_.ends_with("%z") && whole.size() > 3) {
    // The library's %z takes only the form +0100.
    if (whole.back() == 'Z') whole.replace(whole.size() - 1, 1, "+0000");
    if (whole[whole.size() - 3] == ':' && !is_digit(whole[whole.size() - std::min<std::size_t>(6, whole.size())])) {
      whole.erase(whole.size() - 3, 1);
    }
  }
  stream_.clear();
  stream_.str(whole);
  ClockFields fields;
  std::string zone;
  auto offset = std::chrono::minutes::min();
  date::from_stream(stream_, pattern_.c_str(), fields, &zone, &offset);
  if (stream_.fail() || stream_.peek() != std::char_traits<char>::eof()) return {};
  if ((has_date_ && !fields.ymd.ok()) || !fields.tod.in_conventional_range()) return {};

  Stamp stamp{.has_date = has_date_, .has_year = has_year_, .has_time = has_time_, .has_seconds = has_time_};
  if (has_date_) {
    stamp.year = static_cast<int>(fields.ymd.year());
    stamp.month = static_cast<int>(static_cast<unsigned>(fields.ymd.month()));
    stamp.day = static_cast<int>(static_cast<unsigned>(fields.ymd.day()));
  }
  stamp.time = fields.tod.to_duration().count() * nanoseconds_a_second + *seconds;
  if (offset != std::chrono::minutes::min()) {
    stamp.offset = static_cast<int>(offset.count());
  } else if (has_word({"UTC", "GMT", "Z"}, zone)) {
    stamp.offset = 0;
  } else {
    stamp.zone = zone;
  }
  return stamp;
}

std::optional<Stamp> TimeFormat::parse_joined(std::string_view date, std::string_view time) {
  auto stamp = parse(fmt::format("{} {}", date, time));
  return stamp ? stamp : parse(fmt::format("{}{}", date, time));
}

}  // namespace nstar::core::input
