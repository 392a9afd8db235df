// The schema knows the canonical spellings and the bounds of bare numbers. Rules between fields are left to `check`.
#include <nlohmann/json.hpp>

#include "install/writers.hpp"
#include "model/field_table.hpp"
#include "output/data/json.hpp"

namespace nstar::core {
namespace {

Json list_of(const Json& item) { return {{"type", "array"}, {"minItems", 1}, {"items", item}}; }
Json any_of(const std::vector<Json>& choices) { return choices.size() == 1 ? choices[0] : Json{{"anyOf", choices}}; }
Json one_of_words(const std::vector<std::string>& words) { return {{"enum", words}}; }
Json map_of(const Json& value) { return {{"type", "object"}, {"additionalProperties", value}}; }

/// A number may be text, as in "90 s" or "80%".
Json scalar_schema(const ValueRule& rule) {
  if (rule.quantity == Quantity::flag) return {{"type", Json::array({"boolean", "string"})}};
  if (!is_numeric(rule)) return {{"type", Json::array({"string", "number", "boolean"})}};
  Json schema{{"type", Json::array({rule.quantity == Quantity::count ? "integer" : "number", "string"})}};
  if (rule.min > -infinity) schema[rule.min_excluded ? "exclusiveMinimum" : "minimum"] = json_number(rule.min);
  if (rule.max < infinity) schema[rule.max_excluded ? "exclusiveMaximum" : "maximum"] = json_number(rule.max);
  if (rule.may_be_unlimited) schema["examples"] = Json::array({"unlimited"});
  return schema;
}

Json declared_keys(Section section);

Json constraints_schema() {
  const Json bounds = any_of({{{"$ref", "#/definitions/bounds"}}, one_of_words({"none"})});
  Json schema = map_of(false);
  for (const Metric& metric : all_metrics(0)) {
    (schema["properties"][name(metric)] = bounds)["description"] = label(metric);
  }
  for (const MetricInfo& metric : metric_table()) {
    const std::string pattern = std::string(metric.name) + (is_percentile(metric.kind) ? "[0-9.]+$" : "$");
    if (is_percentile(metric.kind)) schema["patternProperties"]["^" + pattern] = bounds;
    if (goes_by_class(metric.kind)) schema["patternProperties"]["^[^.]+\\." + pattern] = bounds;
  }
  return schema;
}

Json section_schema(Section section) {
  const Json any_scalar = scalar_schema({Quantity::text});
  switch (section) {
    case Section::timing:
      return {{"$ref", "#/definitions/timing"}};
    case Section::constraints:
      return constraints_schema();
    case Section::search:
      return map_of(any_of({one_of_words({"auto", "none"}), list_of(any_scalar), declared_keys(Section::range)}));
    case Section::variants:
      return map_of({{"type", "object"}});
    case Section::shifts:
      return map_of(declared_keys(Section::shift));
    case Section::classes:
      return map_of(any_of({declared_keys(Section::customer_class), one_of_words({"none"})}));
    case Section::named:
      return map_of(any_scalar);
    default:
      return declared_keys(section);
  }
}

Json type_schema(const TimingType& type) { return {{"const", type.name}, {"description", type.forms}}; }

Json field_schema(const ListedField& field) {
  if (field.section == Section::timing && field.name == "type") return any_of(mapped(timing_types(), type_schema));
  if (field.may_be_listed) {
    const ValueRule each = field.name == "servers" ? schedule_rule() : field.rule;
    return any_of({scalar_schema(field.rule), list_of(scalar_schema(each)), section_schema(field.contents)});
  }
  if (field.name == "starts") return any_of({scalar_schema(field.rule), list_of(scalar_schema(field.rule))});
  Json names = any_of({scalar_schema(rules::text), list_of(scalar_schema(rules::text))});
  if (field.name == "file" || field.name == "robust" || field.name == "days") return names;
  if (field.name == "columns") return any_of({section_schema(field.contents), names});
  // The ends of a range take the bounds of the field that is searched.
  if (field.section == Section::range && field.name != "step") return scalar_schema({Quantity::number, -infinity});
  std::vector<Json> forms;
  if (!field.choices.empty()) return {{"type", "string"}, {"examples", split_words(field.choices, ' ')}};
  if (field.rule.quantity != Quantity::none) forms.push_back(scalar_schema(field.rule));
  if (field.contents != Section::none) forms.push_back(section_schema(field.contents));
  if ((field.section == Section::scenario && field.contents != Section::none) || field.name == "patience") {
    forms.push_back(field.rule.may_be_unlimited ? one_of_words({"none", "never", "unlimited"})
                                                : one_of_words({"none"}));
  }
  Json schema = any_of(forms);
  for (int depth = 0; depth < field.list_depth; ++depth) schema = list_of(schema);
  return schema;
}

Json declared_keys(Section section) {
  Json schema = map_of(false);
  for (const ListedField& field : field_table()) {
    if (field.section != section) continue;
    Json value = field_schema(field);
    value["description"] = field.description;
    schema["properties"][std::string(field.name)] = value;
    if (!field.alias.empty()) schema["properties"][std::string(field.alias)] = value;
  }
  return schema;
}

}  // namespace

std::string scenario_schema() {
  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
              {"title", "An nstar scenario"},
              {"anyOf", Json::array({Json{{"required", Json::array({"arrivals", "service"})}},
                                     Json{{"required", Json::array({"classes"})}}})}};
  schema.update(declared_keys(Section::scenario));
  schema["definitions"] = {{"timing", declared_keys(Section::timing)}, {"bounds", declared_keys(Section::bounds)}};
  return schema.dump(2) + '\n';
}

}  // namespace nstar::core
