#include "input/data/cell_durations.hpp"

#include "fields/keys.hpp"
#include "input/data/cell_numbers.hpp"
#include "input/durations.hpp"
#include "input/numbers.hpp"
#include "model/describe.hpp"

namespace nstar::core::input {
namespace {

/// h:mm:ss, with any number of hours. mm:ss could be h:mm, unless it has a fraction.
std::optional<double> seconds_on_clock(std::string_view cell) {
  const Words parts = split_words(cell, ':');
  const auto has_fraction = [](std::string_view part) { return part.find_first_of(".,") != std::string_view::npos; };
  if (parts.size() != 3 && (parts.size() != 2 || !has_fraction(parts[1]))) return {};
  double seconds = 0;
  for (const std::string_view& part : parts) {
    const auto number = parse_decimal(part, part.find(',') == std::string_view::npos ? '.' : ',');
    if (!number || !is_digit(part.front()) || (&part != &parts.back() && has_fraction(part))) return {};
    seconds = 60 * seconds + number->value();
  }
  return seconds;
}

}  // namespace

std::optional<double> duration_in_cell(std::string_view cell, char mark, TimeUnit unit) {
  if (const auto seconds = seconds_on_clock(cell)) return *seconds * 1e3 / milliseconds_in(unit);
  const auto [amount, word] = split_unit(cell);
  const std::string_view own_unit = find_data_unit(word);
  if (const auto number = own_unit.empty() ? std::nullopt : parse_decimal(amount, mark)) {
    return number->value() * (nanoseconds_in(own_unit) / nanoseconds_in(name(unit)));
  }
  const auto milliseconds = parse_compound_duration(cell);
  return milliseconds ? std::optional(*milliseconds / milliseconds_in(unit)) : std::nullopt;
}

bool is_duration_cell(std::string_view cell) {
  return duration_in_cell(cell, '.', TimeUnit::s) || duration_in_cell(cell, ',', TimeUnit::s);
}

}  // namespace nstar::core::input
