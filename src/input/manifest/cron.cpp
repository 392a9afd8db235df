#include "input/manifest/cron.hpp"

#include <array>
#include <optional>

#include <fmt/format.h>

#include "model/path.hpp"

namespace nstar::core::kube {
namespace {

constexpr std::array<std::string_view, 7> week_from_monday{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};

WeekDays a_day_later(WeekDays days) { return days << 1U | days >> 6U; }
WeekDays ending_days(const CronHours& hours) { return hours.to > hours.from ? hours.days : a_day_later(hours.days); }

/// As cron counts them: from 0 for Sunday.
std::optional<std::size_t> cron_day(std::string_view word) {
  for (std::size_t day = 0; day < 7; ++day) {
    if (same_key(word, week_from_monday.at(day))) return (day + 1) % 7;
  }
  return list_index(word) <= 6U ? list_index(word) : std::nullopt;
}

bool is_any(std::string_view field) { return field == "*" || field == "?"; }

WeekDays read_cron_days(const Part& expression, std::string_view field) {
  WeekDays days;
  for (const std::string_view item : split_words(field, ',')) {
    const Words stepped = split_words(item, '/');
    const Words ends = is_any(stepped[0]) ? Words{"0", "6"} : split_words(stepped[0], '-');
    const auto first = cron_day(ends.front());
    const auto last = stepped.size() > 1 && ends.size() == 1 ? 6 : cron_day(ends.back());
    const std::size_t step = stepped.size() > 1 ? list_index(stepped[1]).value_or(0) : 1;
    if (!first || !last || first > last || step == 0 || step > 7 || ends.size() > 2 || stepped.size() > 2) {
      expression.fail(fmt::format(
          "has {} for its days of the week; write them from 0 (Sunday) to 6, as in 1-5 or Mon-Fri", in_quotes(field)));
    }
    for (std::size_t day = *first; day <= *last; day += step) days.set((day + 6) % 7);
  }
  return days;
}

/// The minute of the day at which an expression fires, and on which days.
std::pair<int, WeekDays> read_firings(const Part& expression) {
  const std::string text = expression.text();
  Words fields = split_words(text, ' ');
  std::erase(fields, "");
  if (fields.size() != 5)
    expression.fail(fmt::format("is {}; write the five fields of cron, as in 0 8 * * 1-5", in_quotes(text)));
  const std::size_t minute = list_index(fields[0]).value_or(60);
  const std::size_t hour = list_index(fields[1]).value_or(24);
  if (minute >= 60 || hour >= 24 || !is_any(fields[2]) || !is_any(fields[3])) {
    expression.refuse_unmodelled("only one time of day on days of the week is, as in 0 8 * * 1-5");
  }
  return {static_cast<int>(hour * 60 + minute), read_cron_days(expression, fields[4])};
}

/// Consecutive days are written as a range.
std::string runs_of(WeekDays days, std::string_view separator, const auto& name) {
  std::string text;
  for (std::size_t first = 0; first < 7; ++first) {
    if (!days[first]) continue;
    std::size_t last = first;
    while (last < 6 && days[last + 1]) ++last;
    text += fmt::format("{}{}", text.empty() ? "" : separator, name(first));
    if (last > first) text += fmt::format("-{}", name(last));
    first = last;
  }
  return text;
}

std::string cron_expression(int minute, WeekDays days, bool may_be_star) {
  const std::string field =
      days.all() && may_be_star ? "*" : runs_of(a_day_later(days), ",", [](std::size_t day) { return day; });
  return fmt::format("{} {} * * {}", minute % 60, minute / 60, field);
}

}  // namespace

std::string CronHours::start() const { return cron_expression(from, days, true); }

// KEDA refuses an end that is spelt as the start is.
std::string CronHours::end() const { return cron_expression(to, ending_days(*this), to != from); }

CronHours read_cron_hours(const Part& metadata) {
  const auto [from, days] = read_firings(metadata.at("start"));
  const auto [to, last_days] = read_firings(metadata.at("end"));
  const CronHours hours{from, to, days};
  // KEDA is active whenever an end comes next, so an end with no start of its own keeps it active for days.
  if (last_days != ending_days(hours)) {
    metadata["end"].refuse_unmodelled(fmt::format(
        "KEDA is active whenever an end comes before the next start, so these hours last longer than a day, "
        "or have no end; for hours that end within a day of each start, write {}",
        in_quotes(hours.end())));
  }
  return hours;
}

std::string day_names(WeekDays days) {
  return runs_of(days, ", ", [](std::size_t day) { return week_from_monday.at(day); });
}

}  // namespace nstar::core::kube
