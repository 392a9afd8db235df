#include "input/numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include "fields/read_double.hpp"
#include "input/durations.hpp"
#include "model/describe.hpp"
#include "model/fields.hpp"
#include "model/money.hpp"

namespace nstar::core::input {
namespace {

struct UnitInfo {
  TimeUnit unit;
  double milliseconds;
  std::string_view names;
};

constexpr std::array<UnitInfo, 5> time_units{{
    {TimeUnit::ms, 1, "ms msec millisecond milliseconds"},
    {TimeUnit::s, 1e3, "s sec secs second seconds"},
    {TimeUnit::min, 6e4, "min mins minute minutes"},
    {TimeUnit::h, 3.6e6, "h hr hrs hour hours"},
    {TimeUnit::d, 8.64e7, "d day days"},
}};

constexpr std::string_view digits = "0123456789";

bool is_one_of(char letter, std::string_view letters) { return letters.find(letter) != std::string_view::npos; }

std::optional<TimeUnit> find_time_unit(std::string_view word) {
  for (const UnitInfo& known : time_units) {
    if (has_word(split_words(known.names, ' '), word)) return known.unit;
  }
  return {};
}

/// Without a leading plus, and without underscores between digits.
std::string bare_digits(std::string_view text) {
  std::string bare;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool before_digit = i + 1 < text.size() && is_one_of(text[i + 1], digits);
    const bool is_separator = text[i] == '_' && i > 0 && is_one_of(text[i - 1], digits) && before_digit;
    const bool is_plus = text[i] == '+' && i == 0 && (before_digit || text.starts_with("+."));
    if (!is_separator && !is_plus) bare += text[i];
  }
  return bare;
}

/// Infinite if too large or too small for a double.
std::optional<double> decimal(std::string_view text) {
  if (text.find_first_not_of("0123456789._+-eE") != std::string_view::npos) return {};
  const std::string bare = bare_digits(text);
  double value = 0;
  const auto [end, error] = read_double(bare, value);
  if (error == std::errc::invalid_argument || end != bare.data() + bare.size()) return {};
  return error == std::errc() ? value : infinity;
}

/// Splits "1.5 hours" before the letters that end it.
std::pair<std::string_view, std::string_view> amount_and_unit(std::string_view text) {
  const std::size_t start = text.find_last_of("0123456789. ") + 1;
  return {trimmed(text.substr(0, start)), text.substr(start)};
}

/// A sign such as $ or US$, or a code of three capitals. Other letters could be a factor, as in 4k.
bool is_currency(std::string_view text) {
  const std::size_t capitals = std::min(text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), text.size());
  if (capitals == 3 && text.size() == 3) return true;
  constexpr auto signs =
      std::to_array<std::string_view>({"$", "€", "£", "¥", "₹", "₩", "₪", "₺", "₽", "₴", "₦", "฿"});
  return std::ranges::count(signs, text) > 0 ||
         (capitals <= 2 && text.substr(capitals) == "$" && !text.starts_with('K') && !text.starts_with("M$"));
}

class ValueParser {
 public:
  ValueParser(std::string_view text, const ValueRule& rule, TimeUnit unit, std::string_view label)
      : text_(trimmed(text)),
        quantity_(rule.quantity),
        is_money_(rule.is_money),
        is_time_of_day_(rule.is_time_of_day),
        unit_(unit),
        label_(label) {}

  [[nodiscard]] double parse() const {
    if (text_.empty()) refuse(label_, fmt::format("{} has an empty value; give it a number", label_));
    const std::optional<double> plain = decimal(text_);
    if (!plain && has_word({"unlimited", "inf", ".inf", "+.inf", "infinity"}, text_)) return infinity;
    if (plain && is_time_of_day_) refuse_bare_hour(*plain);
    const double value = plain ? *plain : decorated();
    // Squares and products of values must stay finite and above 0.
    if (!(std::abs(value) <= 1e100) || (value != 0 && std::abs(value) < 1e-100)) {
      reject("out of range; keep a number's size between 1e-100 and 1e100");
    }
    return value + 0.0;  // turns -0 into 0
  }

 private:
  [[noreturn]] void reject(std::string_view reason) const {
    refuse(label_, fmt::format("{} is {}, which is {}", label_, in_quotes(text_), reason));
  }

  /// A bare number counts time units from midnight, but whoever writes 8 or 0800 means 08:00.
  void refuse_bare_hour(double number) const {
    const bool looks_like_clock = number <= 24 || (text_.size() == 4 && text_.starts_with('0'));
    if (number > 0 && looks_like_clock && unit_ != TimeUnit::h && unit_ != TimeUnit::d) reject_form();
  }

  [[noreturn]] void reject_form() const {
    if (is_time_of_day_) reject("not a time of day; write one such as 08:00 or 18:30");
    if (quantity_ == Quantity::duration) reject("not a time; write a number such as 1.5, 90 s or 00:03:20");
    if (quantity_ == Quantity::rate) reject("not a number per time; write one such as 1.5, 120/h or 120 per hour");
    if (quantity_ == Quantity::share) reject("not a number; write one such as 0.8 or 80%");
    reject(quantity_ == Quantity::count ? "not a whole number; write one such as 5"
                                        : "not a plain number; write one such as 1.5, with no unit");
  }

  [[nodiscard]] double decorated() const {
    const auto compound = quantity_ == Quantity::duration ? parse_compound_duration(text_) : std::nullopt;
    if (compound) return in_scenario_unit(*compound);
    if (text_.find(',') != std::string_view::npos) {
      reject("ambiguous; write thousands as 1000 or 1_000, and decimals with a point");
    }
    if (text_.ends_with('%')) {
      if (quantity_ != Quantity::share) reject("a percentage, but no share is meant here; write a plain number");
      return clean_decimal(fraction(trimmed(text_.substr(0, text_.size() - 1))) / 100);
    }
    if (quantity_ == Quantity::duration && text_.find(':') != std::string_view::npos) return clock_time();
    const auto [amount, word] = amount_and_unit(text_);
    if (word.empty()) return fraction(text_);
    if (quantity_ == Quantity::rate) return rate();
    if (quantity_ != Quantity::duration || word.starts_with('/')) reject_form();
    if (is_time_of_day_ && !find_time_unit(word)) reject_form();
    const double number = fraction(amount);
    return in_scenario_unit(number * milliseconds(word));
  }

  [[nodiscard]] double fraction(std::string_view text) const {
    const Words parts = split_words(text, '/');
    const auto above = decimal(parts.front());
    const auto below = parts.size() == 2 ? decimal(parts.back()) : 1.0;
    if (!above || !below || parts.size() > 2) reject_form();
    if (*below == 0) reject("a division by 0; correct the fraction");
    return *above / *below;
  }

  [[nodiscard]] double milliseconds(std::string_view word) const {
    if (same_key(word, "m")) reject("ambiguous; write min for minutes, or ms for milliseconds");
    if (const auto time = is_money_ ? find_price_time(word) : std::nullopt) return time->milliseconds;
    const auto unit = find_time_unit(word);
    if (!unit)
      reject(is_money_ ? "in no known unit; use s, min, h, d, month or year"
                       : "in no known unit; use ms, s, min, h or d");
    return milliseconds_in(*unit);
  }

  [[nodiscard]] double scenario_milliseconds() const {
    if (unit_ == TimeUnit::none) {
      reject("in a unit, but the scenario has none; set time_unit (ms, s, min, h or d) at the top level");
    }
    return milliseconds_in(unit_);
  }

  [[nodiscard]] double in_scenario_unit(double time_in_ms) const { return time_in_ms / scenario_milliseconds(); }

  [[nodiscard]] double clock_time() const {
    Words parts = split_words(text_, ':');
    if (parts.size() == 2 && is_time_of_day_) parts.emplace_back("00");
    if (parts.size() == 2) reject("ambiguous: hours and minutes, or minutes and seconds; write all of hh:mm:ss");
    if (parts.size() != 3 || text_.find_first_not_of("0123456789:.") != std::string_view::npos) reject_form();
    if (fraction(parts[1]) >= 60 || fraction(parts[2]) >= 60) {
      is_time_of_day_ ? reject_form() : reject("not hh:mm:ss; keep minutes and seconds below 60");
    }
    return in_scenario_unit(((fraction(parts[0]) * 60 + fraction(parts[1])) * 60 + fraction(parts[2])) * 1000);
  }

  /// "120/h", "120 per hour", "40 per 30 min".
  [[nodiscard]] double rate() const {
    const std::size_t per = normal_key(text_).find("_per_");
    const std::size_t divide = per != std::string::npos ? per : text_.rfind('/');
    if (divide == std::string_view::npos) reject_form();
    const auto [amount, word] = amount_and_unit(trimmed(text_.substr(divide + (per != std::string::npos ? 5 : 1))));
    const double events = fraction(text_.substr(0, divide));
    const double span = (amount.empty() ? 1 : fraction(amount)) * milliseconds(word);
    return events * scenario_milliseconds() / span;
  }

  std::string_view text_;
  Quantity quantity_;
  bool is_money_;
  bool is_time_of_day_;
  TimeUnit unit_;
  std::string_view label_;
};

}  // namespace

WrittenPrice split_price(std::string_view text) {
  text = trimmed(text);
  const std::size_t divide = std::min({text.find('/'), normal_key(text).find("_per_"), text.size()});
  const std::string_view before = trimmed(text.substr(0, divide));
  const std::size_t first = before.find_first_of("0123456789.+-");
  const std::size_t last = before.find_last_of("0123456789.");
  WrittenPrice price{std::string(text), "", std::string(amount_and_unit(text.substr(divide)).second)};
  if (price.per.starts_with('/')) price.per.erase(0, 1);
  if (first == std::string_view::npos || last == std::string_view::npos) return price;
  const std::string_view prefix = trimmed(before.substr(0, first));
  const std::string_view suffix = trimmed(before.substr(last + 1));
  const std::string_view sign = prefix.empty() ? suffix : prefix;
  if ((!prefix.empty() && !suffix.empty()) || !is_currency(sign)) return price;
  price.amount = fmt::format("{}{}", before.substr(first, last + 1 - first), text.substr(divide));
  price.sign = sign;
  return price;
}

double parse_value(std::string_view text, const ValueRule& rule, TimeUnit unit, std::string_view label) {
  const std::string bare = rule.is_money ? split_price(text).amount : std::string(text);
  const double value = ValueParser(bare, rule, unit, label).parse();
  check_value(rule, label, value);
  return value;
}

std::optional<double> parse_relative(std::string_view text) {
  if (!text.ends_with('%') || !is_one_of(text.front(), "+-")) return {};
  const auto percent = decimal(trimmed(text.substr(0, text.size() - 1)));
  if (!percent) return {};
  return (100 + *percent) / 100;
}

double parse_setting(std::string_view text, const Scenario& scenario, const ValueRule& rule, const std::string& path) {
  const auto factor = parse_relative(text);
  if (!factor) return parse_value(text, rule, scenario.time_unit, path);
  const auto old = value_at(scenario, path);
  if (!old || !std::isfinite(*old) || std::count(scenario.left_out.begin(), scenario.left_out.end(), path) > 0) {
    refuse(path, fmt::format("{} has no finite value in the file for {} to change; give a number instead", path, text));
  }
  const double value = *factor == 1 ? *old : clean_decimal(*old * *factor);
  if (rule.quantity == Quantity::share && value > rule.max) {
    refuse(path, fmt::format("{} would make {} {:.4g}%, which is past {:g}%; give a smaller change", text, path,
                             100 * value, 100 * rule.max));
  }
  return parse_value(fmt::format("{}", value), rule, scenario.time_unit, path);
}

std::uint64_t parse_seed_value(std::string_view text, std::string_view label) {
  const std::string bare = bare_digits(trimmed(text));
  std::int64_t seed = 0;
  const auto [end, error] = std::from_chars(bare.data(), bare.data() + bare.size(), seed);
  if (error == std::errc() && end == bare.data() + bare.size() && seed >= 0) return static_cast<std::uint64_t>(seed);
  const double value = parse_value(text, find_field(Section::run, "seed")->rule, TimeUnit::none, label);
  if (value >= 0x1p63) refuse(label, fmt::format("{} is too large; use a whole number below 2^63", label));
  return static_cast<std::uint64_t>(value);
}

TimeUnit parse_time_unit(std::string_view text, std::string_view label) {
  if (const auto unit = find_time_unit(text)) return *unit;
  refuse(label, fmt::format("{} is {}, which is {}; use ms, s, min, h or d", label, in_quotes(text),
                            same_key(text, "m") ? "ambiguous" : "no known unit"));
}

double milliseconds_in(TimeUnit unit) { return time_units.at(static_cast<std::size_t>(unit) - 1).milliseconds; }

std::string_view find_data_unit(std::string_view word) {
  if (has_word({"us", "\u00b5s", "\u03bcs", "usec", "micros", "microsecond", "microseconds"}, word)) return "us";
  if (has_word({"ns", "nsec", "nanos", "nanosecond", "nanoseconds"}, word)) return "ns";
  const auto unit = find_time_unit(same_key(word, "millis") ? "ms" : word);
  return unit ? name(*unit) : "";
}

double nanoseconds_in(std::string_view data_unit) {
  if (data_unit == "ns") return 1;
  return data_unit == "us" ? 1e3 : 1e6 * milliseconds_in(parse_time_unit(data_unit, "unit"));
}

}  // namespace nstar::core::input
