#include "input/data/cell_dates.hpp"

#include <utility>

#include <date/date.h>

#include "fields/keys.hpp"
#include "input/data/cell_numbers.hpp"

namespace nstar::core::input {
namespace {

constexpr std::array<std::string_view, 12> month_names{"january",   "february", "march",    "april",
                                                       "may",       "june",     "july",     "august",
                                                       "september", "october",  "november", "december"};

/// Only known ones, since a word such as INFO or GET may follow a time as well.
bool is_zone_name(std::string_view text) {
  constexpr std::string_view short_names =
      " WET WEST BST IST CET CEST EET EEST MSK SAST HKT JST KST AWST ACST ACDT AEST AEDT NZST NZDT HST AKST AKDT PST "
      "PDT "
      "MST MDT CST CDT EST EDT AST ADT NST NDT ";
  constexpr std::string_view regions = " Africa America Asia Atlantic Australia Canada Etc Europe Indian Pacific US ";
  const std::size_t slash = text.find('/');
  if (text.size() < 3 || text.front() < 'A' || text.find(' ') != std::string_view::npos) return false;
  const std::string word = ' ' + std::string(text.substr(0, slash)) + ' ';
  return (slash == std::string_view::npos ? short_names : regions).find(word) != std::string_view::npos;
}

/// Each `take` method moves past what it names and returns true, if that comes next.
// date::parse is not used: it needs the format beforehand, and a stream for each cell.
class StampParser {
 public:
  explicit StampParser(std::string_view text) : text_(text) {}

  std::optional<Stamp> parse() {
    if (text_.starts_with('[') && text_.ends_with(']')) text_ = text_.substr(1, text_.size() - 2);
    const std::size_t leading = count_digits();
    if (leading == 0 || leading > 2 || !text_.substr(leading).starts_with(':')) {
      stamp_.has_date = take_date();
      if (!stamp_.has_date) return {};
      if (text_.empty()) return stamp_;
      skip("Tt_,:@ ");
    }
    stamp_.has_time = take_time();
    if (!stamp_.has_time || !(take_end_of_range() || take_zone()) || !text_.empty()) return {};
    return stamp_;
  }

 private:
  [[nodiscard]] std::size_t count_digits() const {
    std::size_t count = 0;
    while (count < text_.size() && is_digit(text_[count])) ++count;
    return count;
  }

  bool take(char letter) {
    if (!text_.starts_with(letter)) return false;
    text_.remove_prefix(1);
    return true;
  }

  bool take_word(std::string_view word) {
    if (!same_key(text_.substr(0, word.size()), word)) return false;
    text_.remove_prefix(word.size());
    return true;
  }

  void skip(std::string_view letters) {
    while (!text_.empty() && !is_digit(text_.front()) && letters.find(text_.front()) != std::string_view::npos) {
      text_.remove_prefix(1);
    }
  }

  bool take_number(int& number, std::size_t fewest_digits, std::size_t most_digits) {
    std::size_t count = 0;
    for (number = 0; count < most_digits && count < text_.size() && is_digit(text_[count]); ++count) {
      number = 10 * number + (text_[count] - '0');
    }
    text_.remove_prefix(count);
    return count >= fewest_digits;
  }

  /// In full or by its first three letters; `number` counts from 1.
  template <std::size_t size>
  bool take_name(const std::array<std::string_view, size>& names, int& number) {
    for (std::size_t i = 0; i < size; ++i) {
      if (!take_word(names[i]) && !take_word(names[i].substr(0, 3))) continue;
      number = static_cast<int>(i) + 1;
      return true;
    }
    return false;
  }

  bool take_year() {
    const std::size_t length = count_digits();
    if (length != 2 && length != 4) return false;
    take_number(stamp_.year, length, length);
    if (length == 2) stamp_.year += stamp_.year < 70 ? 2000 : 1900;
    return true;
  }

  bool take_date() {
    if (int weekday = 0; count_digits() == 0 && take_name(weekday_names, weekday)) skip(", ");
    const std::size_t length = count_digits();
    if (length == 0) return take_date_from_month_name();
    if (length <= 2) return take_date_from_day();
    if (length == 4) return take_date_from_year();
    // 20240131T0930, and 202401310930 with any seconds and milliseconds. Eight digits by themselves are a number.
    const bool is_compact = length == 12 || length == 14 || length == 17 || (length == 8 && text_.size() > 8);
    return is_compact && take_number(stamp_.year, 4, 4) && take_number(stamp_.month, 2, 2) &&
           take_number(stamp_.day, 2, 2) && stamp_.year > 1990 && stamp_.year < 2100 && stamp_.days(false);
  }

  bool take_date_from_year() {
    take_number(stamp_.year, 4, 4);
    const char separator = text_.empty() ? ' ' : text_.front();
    return (take('-') || take('/') || take('.')) && take_number(stamp_.month, 1, 2) && take(separator) &&
           take_number(stamp_.day, 1, 2);
  }

  bool take_date_from_month_name() {
    if (!take_name(month_names, stamp_.month)) return false;
    skip(". -");
    if (!take_number(stamp_.day, 1, 2)) return false;
    skip(", -");
    if (!text_.substr(count_digits()).starts_with(':')) return take_year();
    // What follows the day in ctime's "Mar 14 10:10:50 2025" is the hour, and the year comes last.
    StampParser last_word(text_.substr(text_.rfind(' ') + 1));
    text_ = text_.substr(0, text_.rfind(' '));
    return last_word.text_.size() == 4 && last_word.take_number(stamp_.year, 4, 4);
  }

  bool take_date_from_day() {
    take_number(stamp_.day, 1, 2);
    const char separator = text_.empty() ? '\0' : text_.front();
    if (!take('/') && !take('.') && !take('-') && !take(' ')) return false;
    if (take_name(month_names, stamp_.month)) return take(separator) && take_year();
    stamp_.may_be_month_first = separator != '.';
    if (separator == ' ' || !take_number(stamp_.month, 1, 2) || !take(separator)) return false;
    // 24-01-31 could start with its year.
    return (separator != '-' || count_digits() == 4) && take_year();
  }

  bool take_time() {
    int hour = 0;
    int minute = 0;
    int second = 0;
    if (!take_number(hour, 1, 2)) return false;
    const bool colons = take(':');
    if (!take_number(minute, 2, 2)) return false;
    stamp_.has_seconds = colons ? take(':') : count_digits() > 0;
    if (stamp_.has_seconds && !take_number(second, 2, 2)) return false;
    const std::int64_t fraction =
        stamp_.has_seconds && (take('.') || take(',') || !colons) ? take_nanoseconds(text_) : 0;
    if (!text_.empty() && !take(' ')) take_word("\u202f");
    if (const bool morning = !text_.empty() && take_word("am"); morning || (!text_.empty() && take_word("pm"))) {
      if (hour < 1 || hour > 12) return false;
      hour = hour % 12 + (morning ? 0 : 12);
      stamp_.has_seconds = true;  // it cannot be minutes and seconds
    }
    stamp_.time = ((hour * 60 + minute) * 60 + second) * nanoseconds_a_second + fraction;
    return minute < 60 && second <= 60 && (hour < 24 || stamp_.time == nanoseconds_a_day);
  }

  /// 08:00-08:15 is a period, and stands for its start. A zone has no seconds, and follows a time that has.
  bool take_end_of_range() {
    if (stamp_.has_date) return false;
    StampParser end(text_);
    end.skip(" ");
    if (!end.take('-') && !end.take_word("\u2013")) return false;
    end.skip(" ");
    if (!end.take_time() || end.stamp_.has_seconds != stamp_.has_seconds) return false;
    text_ = end.text_;
    return true;
  }

  /// True also where there is none.
  bool take_zone() {
    skip(" ");
    if (text_.empty()) return true;
    if (const char last = text_.back(); (last == ')' && take('(')) || (last == ']' && take('[')))
      text_.remove_suffix(1);
    if (is_zone_name(text_)) stamp_.zone = std::exchange(text_, "");
    if (take('Z') || take('z') || take_word("utc") || take_word("gmt")) stamp_.offset = 0;
    if (stamp_.offset && (text_.starts_with('[') || text_.starts_with(" ("))) text_ = "";
    const bool behind = take('-');
    if (!behind && !take('+')) return true;
    int hours = 0;
    int minutes = 0;
    if (!take_number(hours, 1, 2)) return false;
    if ((take(':') || count_digits() > 0) && !take_number(minutes, 2, 2)) return false;
    stamp_.offset = (behind ? -1 : 1) * (60 * hours + minutes);
    // The zone's name adds nothing to its offset: "+0100 CET", "+01:00[Europe/Paris]".
    if (take(' ') || take('[') || take('(')) text_ = "";
    return hours <= 14 && minutes < 60;
  }

  std::string_view text_;
  Stamp stamp_;
};

}  // namespace

std::optional<std::int64_t> Stamp::days(bool month_first) const {
  const bool swapped = month_first && may_be_month_first;
  const date::year_month_day civil = date::year(year) / (swapped ? day : month) / (swapped ? month : day);
  // The nanoseconds between any two of these years fit in 64 bits.
  if (!civil.ok() || year < 1900 || year > 2189) return {};
  return date::sys_days(civil).time_since_epoch().count();
}

std::optional<Stamp> parse_stamp(std::string_view text) { return StampParser(text).parse(); }

std::int64_t take_nanoseconds(std::string_view& digits) {
  std::int64_t fraction = 0;
  std::int64_t weight = nanoseconds_a_second;
  for (; !digits.empty() && is_digit(digits.front()); digits.remove_prefix(1)) {
    weight /= 10;
    fraction += weight * (digits.front() - '0');
  }
  return fraction;
}

std::string format_moment(std::int64_t seconds, const char* pattern) {
  return date::format(std::locale::classic(), pattern, date::sys_seconds(std::chrono::seconds(seconds)));
}

}  // namespace nstar::core::input
