#include "model/zone_rule.hpp"

#include <charconv>

#include <date/date.h>

#include "fields/keys.hpp"

namespace nstar::core {
namespace {

/// Moves past a number of up to three digits, and returns it; 0 if there is none.
unsigned take_small_number(std::string_view& text) {
  unsigned number = 0;
  text.remove_prefix(std::from_chars(text.data(), text.data() + std::min<std::size_t>(text.size(), 3), number).ptr -
                     text.data());
  return number;
}

bool take_letter(std::string_view& text, char letter) {
  if (!text.starts_with(letter)) return false;
  text.remove_prefix(1);
  return true;
}

/// [-]h[:mm[:ss]].
std::int64_t take_signed_clock(std::string_view& text) {
  const std::int64_t sign = !take_letter(text, '+') && take_letter(text, '-') ? -1 : 1;
  std::int64_t seconds = std::int64_t{3600} * take_small_number(text);
  for (std::int64_t weight = 60; weight > 0 && take_letter(text, ':'); weight /= 60)
    seconds += weight * take_small_number(text);
  return sign * seconds;
}

/// "CET" or "<-03>".
std::string take_season_name(std::string_view& text) {
  const std::string_view name =
      text.substr(0, text.starts_with('<') ? text.find('>') + 1 : text.find_first_of("+-0123456789"));
  text.remove_prefix(name.size());
  return std::string(name);
}

std::optional<ZoneRule::Change> parse_change(std::string_view text) {
  if (!take_letter(text, 'M')) return {};
  ZoneRule::Change change;
  for (unsigned* number : {&change.month, &change.week, &change.weekday}) {
    *number = take_small_number(text);
    take_letter(text, '.');
  }
  if (take_letter(text, '/')) change.seconds_after_midnight = take_signed_clock(text);
  const bool is_sound =
      text.empty() && date::month(change.month).ok() && change.week >= 1 && change.week <= 5 && change.weekday < 7;
  return is_sound ? std::optional(change) : std::nullopt;
}

std::int64_t end_in_utc(const ZoneRule::Season& season, date::year year) {
  const date::year_month month = year / date::month(season.end.month);
  const date::weekday weekday(season.end.weekday);
  const date::sys_days day = season.end.week == 5 ? date::sys_days(month / weekday[date::last])
                                                  : date::sys_days(month / weekday[season.end.week]);
  return date::sys_seconds(day).time_since_epoch().count() + season.end.seconds_after_midnight - season.seconds_ahead;
}

}  // namespace

// POSIX counts offsets westwards. Summer time is an hour ahead unless it says otherwise.
std::optional<ZoneRule> ZoneRule::parse(std::string_view text) {
  const Words parts = split_words(text, ',');
  std::string_view names = parts.front();
  Season standard{take_season_name(names)};
  standard.seconds_ahead = -take_signed_clock(names);
  if (standard.name.empty()) return {};
  if (parts.size() == 1 && names.empty()) return ZoneRule{{standard, standard}};
  Season summer{take_season_name(names)};
  summer.seconds_ahead = names.empty() ? standard.seconds_ahead + 3600 : -take_signed_clock(names);
  if (parts.size() != 3 || !names.empty()) return {};
  const auto start = parse_change(parts[1]);
  const auto end = parse_change(parts[2]);
  if (!start || !end) return {};
  standard.end = *start;
  summer.end = *end;
  return ZoneRule{{standard, summer}};
}

const ZoneRule::Season& ZoneRule::season_at(std::int64_t utc) const {
  const date::year year =
      date::year_month_day(date::floor<date::days>(date::sys_seconds(std::chrono::seconds(utc)))).year();
  const std::int64_t start = end_in_utc(seasons[0], year);
  const std::int64_t end = end_in_utc(seasons[1], year);
  // In the south, summer spans the New Year.
  const bool is_summer = start < end ? utc >= start && utc < end : utc >= start || utc < end;
  return seasons[is_summer ? 1 : 0];
}

}  // namespace nstar::core
