// Every key of a scenario in one list, gathered from the declarations, for finding a key by its name.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "fields/field.hpp"
#include "fields/keys.hpp"
#include "model/metric.hpp"

namespace nstar::core {

/// A value of `type`, and the keys that go with it.
struct TimingType {
  enum class Use { anywhere, arrivals, service };
  std::string_view name;
  Use use = Use::anywhere;
  /// Alternatives split by ";", each a list of required keys split by spaces.
  std::string_view forms;
  std::string optional_keys = {};
};

/// A key, and the kind of map that it is in.
struct ListedField : Field {
  Section section = Section::none;
};

std::span<const ListedField> field_table();
std::span<const TimingType> timing_types();

/// By name or alias, in any spelling; null if there is none.
const Field* find_field(Section section, std::string_view key);

Words field_names(Section section);

/// What to do about a key of the section that is not among `known`.
std::string key_advice(Section section, std::string_view key, const Words& known);

/// The rule for the `min` and `max` of a constraint.
ValueRule limit_rule(MetricKind kind);

/// The rule for one count in a list of servers, which may be 0.
ValueRule schedule_rule();

/// Whether it can stand in a path and in a list of options, and not be taken for an index or a metric.
bool is_class_name(std::string_view text);

/// A metric by its name in any spelling, which may start with any class: "gold.mean_wait". Throws ScenarioError with a
/// suggestion.
Metric find_metric(std::string_view text);

}  // namespace nstar::core
