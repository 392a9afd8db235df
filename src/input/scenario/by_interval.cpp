#include "input/scenario/by_interval.hpp"

#include <cmath>

#include <fmt/format.h>

#include "input/data/interval_grid.hpp"
#include "input/numbers.hpp"
#include "input/scenario/timing_data.hpp"
#include "model/days.hpp"
#include "model/timetable.hpp"

namespace nstar::core::input {
namespace {

std::vector<double> read_interval_list(const Item& item, const ValueRule& rule, const Profile& profile) {
  require_rows_in_order(item, profile);
  std::vector<double> values = item.numbers(rule);
  const std::size_t open = open_places(profile).size();
  if (values.size() == profile.rates.size()) return values;
  if (values.size() == open) return through_closed_time(profile, values);
  // A list for one day serves for every day that has the same number of open intervals.
  const std::vector<IntervalRange> days = days_of(profile);
  const auto fits = [&](const IntervalRange& day) { return day.end - day.first == values.size(); };
  if (values.size() * days.size() != open || !std::ranges::all_of(days, fits)) {
    item.fail(fmt::format("{} lists {} values; give one for each of the profile's {} {}intervals{}", item.path,
                          values.size(), open, open < profile.rates.size() ? "open " : "",
                          days.size() > 1 ? ", or for each of one day's if all days are alike" : ""));
  }
  std::vector<double> repeated;
  while (repeated.size() < open) repeated.insert(repeated.end(), values.begin(), values.end());
  return through_closed_time(profile, repeated);
}

ByInterval read_interval_column(const Item& item, const ValueRule& rule, const Profile& profile) {
  const MapReader map(item, Section::column);
  if (!profile.source)
    item.fail(fmt::format("{} names a column, but the profile has no file; give a list of values", item.path));
  const bool holds_shares = rule.quantity == Quantity::share;
  if (holds_shares && map.has("unit")) map.at("unit").fail(fmt::format("{} is no time; remove its unit", item.path));
  const ValueColumn column{map.at("column").text(), read_data_unit(map), holds_shares};
  ByInterval values =
      map.blame("column", [&] { return item.context.files->interval_values(profile, item.context.unit, column); });
  if (map.has("factor")) values.multiply(map.number("factor"));
  item.node->place.blame([&] { check_value(rule, item.path, std::ranges::max(values.each)); });
  return values;
}

/// The first open day that follows a closed one, so that Sat-Wed begins on Saturday.
std::size_t first_open_day(const Weekdays& days) {
  for (std::size_t day = 0; day < days.size(); ++day) {
    if (days[day] && !days[(day + 6) % 7]) return day;
  }
  return 0;
}

}  // namespace

void require_rows_in_order(const Item& list, const Profile& profile) {
  const DataSummary* counts = profile.source ? profile.source->data.summary.get() : nullptr;
  if (counts == nullptr || !counts->was_sorted_in_memory) return;
  list.fail(
      fmt::format("{} goes by interval, but the counts are not in order of time; sort them first, with all "
                  "that goes with them",
                  list.path));
}

ByInterval read_by_interval(const Item& item, const ValueRule& rule, const Profile* profile) {
  if (item.node->is_scalar()) return {item.number(rule)};
  if (profile == nullptr) {
    item.fail(fmt::format("{} can go by interval only under arrivals of type profile; give a single value", item.path));
  }
  if (item.node->is_map()) return read_interval_column(item, rule, *profile);
  return {.each = read_interval_list(item, rule, *profile)};
}

TimeOfDay read_time_of_day(const Item& item) {
  if (item.context.unit == TimeUnit::none)
    item.fail(fmt::format("{} is a time of day, which needs a unit; set time_unit at the top level", item.path));
  const double seconds = std::round(item.number(rules::time_of_day) / day_in(item.context.unit) * seconds_a_day);
  if (seconds > seconds_a_day) item.fail(fmt::format("{} is past 24:00; give the time on the next day", item.path));
  return {std::fmod(seconds, seconds_a_day)};
}

std::string read_days(const Item& item) {
  std::string text;
  for (const Item& one : item.node->is_list() ? item.items() : std::vector{item})
    text += (text.empty() ? "" : ", ") + one.text();
  return text;
}

OpeningHours read_opening_hours(const Item& item) {
  const MapReader map(item, Section::opening_hours);
  OpeningHours hours{read_time_of_day(map.at("from")), read_time_of_day(map.at("to")), {}};
  if (const auto days = map.find("days")) {
    const std::string& text = hours.days.emplace(read_days(*days));
    map.blame("days", [&] { return parse_weekdays(text, days->path); });
  }
  return hours;
}

void spread_over_opening_hours(Profile& profile, const MapReader& map) {
  const OpeningHours& hours = profile.open.value();
  const double seconds = to_twelve_digits(profile.interval / profile.day * seconds_a_day);
  const double open_a_day = hours.seconds_open() / seconds;
  const double a_day = seconds_a_day / seconds;
  const auto listed = static_cast<double>(profile.rates.size());
  if (open_a_day != std::floor(open_a_day) || (a_day != std::floor(a_day) && (listed > open_a_day || profile.repeat))) {
    map.at("open").fail(
        "arrivals.interval does not divide the opening hours and the day; give an interval that does, or other hours");
  }
  if (std::fmod(listed, open_a_day) != 0) {
    map.at(map.has("counts") ? "counts" : "rates")
        .fail(
            fmt::format("the list has {} intervals, but a day has {} open ones; list the open intervals of whole days, "
                        "and no closed ones",
                        listed, open_a_day));
  }
  const Weekdays days = hours.days ? parse_weekdays(*hours.days, "days") : Weekdays().set();
  const std::size_t first_day = first_open_day(days);
  const std::vector<double> rates = std::exchange(profile.rates, {});
  std::size_t day = 0;
  const auto close_until = [&](std::size_t whole_days) {
    map.blame("open", [&] { check_intervals(static_cast<double>(whole_days) * a_day); });
    profile.rates.resize(whole_days * static_cast<std::size_t>(a_day));
    profile.open_times.resize(profile.rates.size());
  };
  for (auto rate = rates.begin(); rate != rates.end(); ++day) {
    if (!days[(first_day + day) % 7]) continue;
    close_until(day);
    profile.rates.insert(profile.rates.end(), rate, rate + static_cast<std::ptrdiff_t>(open_a_day));
    profile.open_times.resize(profile.rates.size(), profile.interval);
    rate += static_cast<std::ptrdiff_t>(open_a_day);
  }
  // One day comes again the next day, and several the next week.
  if (profile.repeat) close_until(day > 1 && !days.all() ? (day + 6) / 7 * 7 : day);
  if (std::ranges::min(profile.open_times) > 0) profile.open_times.clear();
  profile.clock_start = hours.from.seconds;
  profile.clock = WallClock{.start = WallClock::first_monday + static_cast<Moment>(first_day) * one_day +
                                     moment_of_seconds(hours.from.seconds),
                            .day = profile.day,
                            .knows = hours.days && day > 1 ? WallClock::Knows::weekday : WallClock::Knows::time_of_day};
}

}  // namespace nstar::core::input
