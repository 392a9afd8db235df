#include "serve/sliders.hpp"

#include <cmath>

#include <fmt/format.h>

#include "input/numbers.hpp"
#include "model/load.hpp"
#include "model/path.hpp"
#include "output/summary/rows.hpp"

namespace nstar::core::serve {
namespace {

std::optional<double> value_of_text(const std::string& text, ValueRule rule, TimeUnit unit) {
  rule.min = 0;
  rule.max = infinity;
  try {
    return input::parse_value(text, rule, unit, "");
  } catch (const ScenarioError&) {
    return {};
  }
}

/// Nothing unless the value is proportional to the number between the two, which it is not in 1m30s or 00:03:20.
std::optional<Notation> notation_with(const std::string& prefix, const std::string& suffix, const ValueRule& rule,
                                      TimeUnit unit) {
  const auto one = value_of_text(prefix + '1' + suffix, rule, unit);
  const auto two = value_of_text(prefix + '2' + suffix, rule, unit);
  if (!one || !two || *one <= 0 || std::abs(*two / *one - 2) > 1e-9) return {};
  return Notation{prefix, suffix, *one};
}

std::optional<Notation> written_notation(const input::NodePtr& node, const ValueRule& rule, TimeUnit unit) {
  const std::size_t first = node ? node->text.find_first_of("0123456789.") : std::string::npos;
  if (first == std::string::npos) return {};
  const std::string& text = node->text;
  const std::string suffix = text.substr(std::min(text.find_first_not_of("0123456789._", first), text.size()));
  // The rest of 1e6 or 5/14 is no unit.
  if (suffix.find_first_not_of("0123456789eE+-/. ") == std::string::npos)
    return notation_with(text.substr(0, first), "", rule, unit);
  return notation_with(text.substr(0, first), suffix, rule, unit);
}

Notation notation_of(const LoadedScenario& loaded, const Path& path) {
  const TimeUnit unit = loaded.scenario.time_unit;
  const ValueRule& rule = path.rule;
  if (const auto written = written_notation(input::find_node(loaded.document, path.steps), rule, unit)) return *written;
  const std::string usual = rule.quantity == Quantity::share      ? "%"
                            : unit == TimeUnit::none              ? ""
                            : rule.quantity == Quantity::duration ? ' ' + std::string(name(unit))
                            : rule.quantity == Quantity::rate     ? "/h"
                                                                  : "";
  return notation_with("", usual, rule, unit).value_or(Notation{});
}

std::string unit_for_people(const Notation& notation, const ValueRule& rule, const Scenario& scenario) {
  const std::string time = scenario.time_unit == TimeUnit::none ? "" : std::string(name(scenario.time_unit));
  std::string unit(trimmed(notation.suffix));
  if (unit.empty() && rule.quantity == Quantity::duration) unit = time;
  if (unit.empty() && rule.quantity == Quantity::rate && !time.empty()) unit = '/' + time;
  const bool lacks_currency = rule.is_money && input::split_price(notation.prefix + '1' + notation.suffix).sign.empty();
  return (lacks_currency ? scenario.money.currency : std::string(trimmed(notation.prefix))) + unit;
}

/// The keys by which a distribution can be given in several ways.
constexpr std::string_view interchangeable_keys = "mean rate value cv sd shape scale mu sigma";

/// Those of them that the text gives the distribution.
std::vector<NumericField> fields_as_written(const LoadedScenario& loaded, const std::string& distribution) {
  std::vector<NumericField> fields;
  const input::NodePtr map = input::find_node(loaded.document, parse_path(distribution).steps);
  for (const std::string_view key : split_words(interchangeable_keys, ' ')) {
    const input::NodePtr node = map && map->is_map() ? input::find_node(map, std::string(key)) : nullptr;
    if (!node || !node->is_scalar()) continue;
    const std::string path = join_path(distribution, key);
    fields.push_back(
        numeric_field(path, input::parse_value(node->text, parse_path(path).rule, loaded.scenario.time_unit, path)));
  }
  return fields;
}

/// The scenario's fields, with one slider for each thing, under the key that the text has for it.
std::vector<NumericField> fields_to_show(const nstar::Scenario& scenario) {
  const LoadedScenario& loaded = loaded_of(scenario);
  std::vector<NumericField> shown;
  const auto add = [&](const NumericField& field) {
    if (std::ranges::count(shown, field.path, &NumericField::path) == 0) shown.push_back(field);
  };
  for (const NumericField& field : scenario.fields()) {
    // The items of a forecast or a matrix are too many, and mean little one by one.
    const Path path = parse_path(field.path);
    const std::string& key = path.steps.back();
    if (list_index(key)) continue;
    // The first two say how the data are cut up, and the mean or rate moves the third.
    if (has_word({"interval", "period", "factor"}, key) && !field.path.starts_with("policy.")) continue;
    const bool has_rivals = path.section == Section::timing && has_word(split_words(interchangeable_keys, ' '), key);
    const auto written = has_rivals ? fields_as_written(loaded, field.path.substr(0, field.path.rfind('.')))
                                    : std::vector<NumericField>{};
    const bool sets_pace = std::ranges::any_of(written, [](const NumericField& one) {
      return has_word({"arrivals.mean", "arrivals.rate", "arrivals.value"}, one.path);
    });
    if (field.path == "arrivals.rate" ? !sets_pace : written.empty() && field.path != "arrivals.mean") add(field);
    std::ranges::for_each(written, add);
  }
  // Every kind of arrivals and of service can be stretched, though not all have a key for it.
  const auto is_service_pace = [](const NumericField& one) {
    return has_word({"service.mean", "service.rate", "service.value"}, one.path);
  };
  if (shown.front().path == "arrivals.rate") {
    const Arrivals& arrivals = loaded.scenario.system.arrivals;
    const bool is_average = std::holds_alternative<Profile>(arrivals) || std::holds_alternative<Trace>(arrivals);
    shown.front().help = is_average
                             ? "The average, with any nights between its days. Type +10% for a tenth more in each."
                             : "Scales the arrivals, and keeps their pattern";
  }
  if (loaded.scenario.system.classes.empty() && std::ranges::none_of(shown, is_service_pace)) {
    const auto is_arrivals = [](const NumericField& one) { return one.path.starts_with("arrivals."); };
    NumericField mean = numeric_field("service.mean", mean_service(loaded.scenario.system));
    mean.help = "Scales the service times, and keeps their pattern";
    if (mean.value > 0) shown.insert(std::ranges::find_if_not(shown, is_arrivals), mean);
  }
  return shown;
}

Slider slider_for(const LoadedScenario& loaded, NumericField field) {
  const Path path = parse_path(field.path);
  Slider slider;
  slider.notation = notation_of(loaded, path);
  slider.unit = unit_for_people(slider.notation, path.rule, loaded.scenario);
  const auto in_notation = [&](double value) {
    return std::isfinite(value) ? clean_decimal(value / slider.notation.scale, 10) : value;
  };
  const auto& search = loaded.scenario.search;
  const auto range = std::ranges::find(search, field.path, &SearchField::path);
  if (range != search.end() && range->kind == SearchField::Kind::range)
    slider.searched = {in_notation(range->min), in_notation(range->max)};
  const bool is_given = input::find_node(loaded.document, path.steps) != nullptr && path.steps.front() != "run";
  slider.is_prominent =
      is_given || range != search.end() || has_word({"arrivals.rate", "service.mean", "servers"}, field.path);
  field.label = readable_label(field.path);
  for (double* number : {&field.value, &field.min, &field.max}) *number = in_notation(*number);
  slider.field = std::move(field);
  return slider;
}

}  // namespace

std::string readable_label(const std::string& path) {
  std::string words = field_label(path);
  if (words != path) return words;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const bool is_decimal_point = words[i] == '.' && std::isdigit(words[i - 1]) != 0 && std::isdigit(words[i + 1]) != 0;
    if ((words[i] == '.' && !is_decimal_point) || words[i] == '_') words[i] = ' ';
  }
  for (const std::string_view section : {"policy ", "constraints "}) {
    if (words.starts_with(section)) words.erase(0, section.size());
  }
  return capitalised(words);
}

std::vector<Slider> sliders_of(const nstar::Scenario& scenario) {
  return mapped(fields_to_show(scenario),
                [&](const NumericField& one) { return slider_for(loaded_of(scenario), one); });
}

std::string in_own_notation(const nstar::Scenario& scenario, const std::string& path, double value) {
  if (!std::isfinite(value)) return "unlimited";
  const Notation notation = notation_of(loaded_of(scenario), parse_path(path));
  return fmt::format("{}{}{}", notation.prefix, clean_decimal(value / notation.scale, 6), notation.suffix);
}

std::string override_for(const nstar::Scenario& scenario, const Setting& setting) {
  if (!std::isfinite(setting.value)) return setting.path + "=unlimited";
  const Path path = parse_path(setting.path);
  const Notation notation = notation_of(loaded_of(scenario), path);
  const double number = clean_decimal(setting.value / notation.scale, 12);
  if (number == clean_decimal(number, 6))
    return fmt::format("{}={}{}{}", setting.path, notation.prefix, number, notation.suffix);
  const std::string_view unit = path.rule.quantity == Quantity::duration ? name(model_of(scenario).time_unit) : "";
  return fmt::format("{}={} {}", setting.path, clean_decimal(setting.value, 12), unit);
}

}  // namespace nstar::core::serve
