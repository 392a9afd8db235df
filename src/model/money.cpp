#include "model/money.hpp"

#include <array>

#include "fields/keys.hpp"
#include "model/describe.hpp"

namespace nstar::core {

std::optional<PriceTime> find_price_time(std::string_view text) {
  constexpr double hour = 3.6e6;
  constexpr auto times = std::to_array<std::pair<PriceTime, std::string_view>>({
      {{"ms", "millisecond", 1}, "msec milliseconds"},
      {{"s", "second", 1e3}, "sec secs seconds"},
      {{"min", "minute", 6e4}, "mins minutes"},
      {{"h", "hour", hour}, "hr hrs hours"},
      {{"d", "day", 24 * hour}, "days"},
      {{"week", "week", 7 * 24 * hour}, "wk weeks"},
      {{"month", "month", 730 * hour}, "mo months"},
      {{"year", "year", 12 * 730 * hour}, "yr years"},
  });
  for (const auto& [time, other_names] : times) {
    if (has_word({time.name, time.word}, text) || has_word(split_words(other_names, ' '), text)) return time;
  }
  return {};
}

double cost_factor(const Scenario& scenario) {
  const auto per = find_price_time(scenario.money.per);
  const auto unit = find_price_time(name(scenario.time_unit));
  return per && unit ? per->milliseconds / unit->milliseconds : 1;
}

}  // namespace nstar::core
