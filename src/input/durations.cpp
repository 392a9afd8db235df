#include "input/durations.hpp"

#include <array>
#include <utility>

#include "fields/keys.hpp"
#include "fields/read_double.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

constexpr double second_ms = 1e3;
constexpr double minute_ms = 60e3;
constexpr double hour_ms = 3'600e3;
constexpr double day_ms = 86'400e3;

/// Moves past as many of these letters as start the text.
std::string_view take_run(std::string_view& text, std::string_view letters) {
  const std::string_view run = text.substr(0, text.find_first_not_of(letters));
  text.remove_prefix(run.size());
  return run;
}

std::optional<double> take_amount(std::string_view& text) {
  const std::string_view digits = take_run(text, "0123456789.");
  double amount = 0;
  const auto [end, error] = read_double(digits, amount);
  return error == std::errc() && end == digits.data() + digits.size() ? std::optional(amount) : std::nullopt;
}

/// h:mm:ss. After a count of days, Slurm may leave out the seconds and the minutes.
std::optional<double> clock_part(std::string_view text, std::size_t fewest_parts) {
  const Words parts = split_words(text, ':');
  if (parts.size() < fewest_parts || parts.size() > 3) return {};
  double total = 0;
  double weight = hour_ms;
  for (std::string_view part : parts) {
    if (weight > second_ms && part.find('.') != std::string_view::npos) return {};
    const auto amount = take_amount(part);
    if (!amount || !part.empty() || *amount >= (weight == hour_ms ? 24 : 60)) return {};
    total += *amount * weight;
    weight /= 60;
  }
  return total;
}

/// 1-02:00:00 and 1.02:00:00.
std::optional<double> days_and_clock(std::string_view text) {
  std::string_view digits = take_run(text, "0123456789");
  const auto days = take_amount(digits);
  const bool has_two_digit_hours = text.size() > 3 && text[3] == ':';
  if (!days || !has_two_digit_hours || (text.front() != '-' && text.front() != '.')) return {};
  const auto rest = clock_part(text.substr(1), text.front() == '-' ? 2 : 3);
  return rest ? std::optional(*days * day_ms + *rest) : std::nullopt;
}

/// After the P. Months and years have no fixed length, so they must be 0.
std::optional<double> iso_duration(std::string_view text) {
  std::optional<double> total;
  for (bool in_time = false; !text.empty(); text.remove_prefix(1)) {
    if (text.front() == 'T' && !in_time) {
      in_time = true;
      continue;
    }
    const auto amount = take_amount(text);
    if (!amount || text.empty()) return {};
    const std::size_t unit = std::string_view(in_time ? "HMS" : "WDYM").find(text.front());
    if (unit == std::string_view::npos || (!in_time && unit > 1 && *amount != 0)) return {};
    const double weight = in_time     ? std::array{hour_ms, minute_ms, second_ms}.at(unit)
                          : unit == 0 ? 7 * day_ms
                                      : day_ms;
    total = total.value_or(0) + *amount * weight;
  }
  return total;
}

/// Amounts in ever smaller units, and after days perhaps a clock. `m` is minutes only if it touches its number.
std::optional<double> amounts_with_units(std::string_view text) {
  std::optional<double> total;
  for (double larger = infinity; !text.empty(); take_run(text, ", ")) {
    if (larger == day_ms && text.find(':') != std::string_view::npos) {
      const auto rest = clock_part(text, 3);
      return rest ? std::optional(total.value_or(0) + *rest) : std::nullopt;
    }
    const auto amount = take_amount(text);
    const bool is_apart = !take_run(text, " ").empty();
    const std::string_view word = text.substr(0, text.find_first_of("0123456789, "));
    text.remove_prefix(word.size());
    const std::string_view unit = word == "m" && !is_apart ? "min" : find_data_unit(word);
    if (!amount || unit.empty()) return {};
    const double weight = nanoseconds_in(unit) / 1e6;
    if (weight >= std::exchange(larger, weight)) return {};
    total = total.value_or(0) + *amount * weight;
  }
  return total;
}

}  // namespace

std::optional<double> parse_compound_duration(std::string_view text) {
  if (text.starts_with('P')) return iso_duration(text.substr(1));
  const auto clock = days_and_clock(text);
  return clock ? clock : amounts_with_units(text);
}

}  // namespace nstar::core::input
