// Loading a scenario, changing it and listing its fields.
#include "api/state.hpp"
#include "model/load.hpp"
#include "model/path.hpp"
#include "output/summary/rows.hpp"

namespace nstar {
namespace {

NumericField::Kind kind_of(core::Quantity quantity) {
  switch (quantity) {
    case core::Quantity::count:
      return NumericField::Kind::count;
    case core::Quantity::number:
      return NumericField::Kind::number;
    case core::Quantity::share:
      return NumericField::Kind::share;
    case core::Quantity::duration:
      return NumericField::Kind::duration;
    case core::Quantity::rate:
      return NumericField::Kind::rate;
    case core::Quantity::none:
    case core::Quantity::text:
    case core::Quantity::flag:
      break;
  }
  throw std::logic_error("a field that is no number has no kind");
}

/// Adds the numbers in the part of a described scenario that is at the path.
void add_fields(std::vector<NumericField>& fields, const std::string& path, const core::Tree& part) {
  using core::Section;
  const core::Path parsed = core::parse_path(path);
  const Section contents = parsed.field->contents;
  if (contents == Section::search || contents == Section::variants || contents == Section::named) return;
  const auto add = [&](double value) {
    const core::ValueRule& rule = parsed.rule;
    if (!is_numeric(rule)) return;
    fields.push_back({path, core::field_label(path), std::string(parsed.field->description), kind_of(rule.quantity),
                      value, rule.min, rule.max, rule.min_excluded, rule.max_excluded, rule.may_be_unlimited});
  };
  std::visit(core::Overloaded{[&](const core::Tree::Map& map) {
                                for (const auto& [key, value] : map)
                                  add_fields(fields, core::join_path(path, key), value);
                              },
                              [&](const core::Tree::List& list) {
                                for (std::size_t i = 0; i < list.size(); ++i)
                                  add_fields(fields, core::join_path(path, std::to_string(i)), list[i]);
                              },
                              [&](const std::string& text) {
                                if (text == "unlimited") add(core::infinity);
                              },
                              add, [&](std::int64_t count) { add(static_cast<double>(count)); }, [](bool) {}},
             part.value);
}

}  // namespace

Scenario core::load_on(const Host& host, const std::string& path, const std::vector<std::string>& overrides) {
  LoadedScenario loaded = with_public_errors(nullptr, [&] { return load_scenario(path, {overrides, host.read_file}); });
  if (!host.keeps_logs) loaded.origin.reset();
  return Access::scenario({std::move(loaded), path, host});
}

Scenario::Scenario(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Scenario Scenario::from_file(const std::string& path, const std::vector<std::string>& overrides) {
  return core::load_on({}, path, overrides);
}

Scenario Scenario::from_text(const std::string& text, const std::vector<std::string>& overrides) {
  const std::string file = "<text>";
  const auto load = [&] { return core::load_scenario_text(text, file, "", {overrides}); };
  return Access::scenario({core::with_public_errors(nullptr, load), file, {}});
}

Scenario Scenario::with(const std::vector<std::string>& overrides) const {
  const auto load = [&] { return state_->with(overrides); };
  return Access::scenario({core::with_public_errors(nullptr, load), state_->file, state_->host});
}

std::vector<NumericField> Scenario::fields() const {
  std::vector<NumericField> found;
  // No description holds the rate, but it is the one number that rescales every kind of arrivals.
  add_fields(found, "arrivals.rate", {arrival_rate(state_->scenario.system.arrivals)});
  const core::Tree described = describe(state_->scenario);
  for (const auto& [key, section] : std::get<core::Tree::Map>(described.value)) add_fields(found, key, section);
  return found;
}

}  // namespace nstar
