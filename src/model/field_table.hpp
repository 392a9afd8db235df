// The keys of a scenario, each declared once. Reading, paths, overrides and search ranges share these declarations.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "model/keys.hpp"
#include "model/metric.hpp"

namespace nstar {

/// A kind of map. `timing` is any distribution, arrival process or kind of service: its type selects the keys.
enum class Section {
  none,
  scenario,
  timing,
  retrial,
  policy,
  cost,
  bounds,
  range,
  transient,
  plan,
  run,
  // The keys of these are metrics, paths, or names of the user's choice.
  constraints,
  search,
  variants,
  named,
};

/// What a single value is. A cost per time is a `rate`.
enum class Quantity { none, text, flag, count, number, share, duration, rate };

struct ValueRule {
  Quantity quantity = Quantity::none;
  double min = 0;
  double max = infinity;
  bool min_excluded = false;
  bool max_excluded = false;
  bool may_be_unlimited = false;
};

struct Field {
  Section section = Section::none;
  std::string_view name;
  ValueRule rule;
  std::string_view description;
  /// The kind of map that the field, or each item of its list, may hold.
  Section contents = Section::none;
  /// 1 for a list, 2 for a list of lists.
  int list_depth = 0;
  std::string_view alias = {};
};

/// A value of `type`, and the keys that go with it.
struct TimingType {
  enum class Use { anywhere, arrivals, service };
  std::string_view name;
  Use use = Use::anywhere;
  /// Alternatives split by ";", each a list of required keys split by spaces.
  std::string_view forms;
  std::string_view optional_keys = {};
};

std::span<const Field> field_table();
std::span<const TimingType> timing_types();

/// By name or alias, in any spelling; null if there is none.
const Field* find_field(Section section, std::string_view key);

Words field_names(Section section);

/// What to do about a key of the section that is not among `known`.
std::string key_advice(Section section, std::string_view key, const Words& known);

bool is_numeric(const ValueRule& rule);

/// The rule for the `min` and `max` of a constraint.
ValueRule limit_rule(MetricKind kind);

/// Whether the metric needs a `within`.
bool is_service_level(MetricKind kind);

/// The rule for one count in a list of servers, which may be 0.
ValueRule schedule_rule();

/// Throws ScenarioError, blaming `path`, if the value breaks the rule.
void check_value(const ValueRule& rule, std::string_view path, double value);

/// A metric by its name in any spelling. Throws ScenarioError with a suggestion.
Metric find_metric(std::string_view text);

/// Throws a ScenarioError of the kind `invalid`.
[[noreturn]] void refuse(std::string_view path, std::string message);

}  // namespace nstar
