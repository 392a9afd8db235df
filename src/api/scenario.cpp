// Loading a scenario, changing it and listing its fields; and the examples and version that the build puts in.
#include <algorithm>
#include <array>

#include "api/state.hpp"
#include "model/data_read.hpp"
#include "model/load.hpp"
#include "model/path.hpp"
#include "output/summary/rows.hpp"

namespace nstar {
namespace {

NumericField::Kind kind_of(core::Quantity quantity) {
  using enum core::Quantity;
  // In the order of NumericField::Kind, which is fixed for ever.
  constexpr std::array kinds{count, number, share, duration, rate};
  const auto* found = std::ranges::find(kinds, quantity);
  core::expects(found != kinds.end(), "a quantity that the public header has a kind for");
  return static_cast<NumericField::Kind>(found - kinds.begin());
}

/// Adds the numbers in the part of a described scenario that is at the path.
void add_fields(std::vector<NumericField>& fields, const std::string& path, const core::Tree& part) {
  using core::Section;
  const core::Path parsed = core::parse_path(path);
  const Section contents = parsed.field->contents;
  constexpr std::array by_name{Section::search, Section::variants, Section::shifts, Section::named};
  if (std::ranges::count(by_name, contents) > 0) return;
  const auto add = [&](double value) {
    if (is_numeric(parsed.rule)) fields.push_back(core::numeric_field(path, value));
  };
  const auto add_map = [&](const core::Tree::Map& map) {
    for (const auto& [key, value] : map) add_fields(fields, core::join_path(path, key), value);
  };
  const auto add_list = [&](const core::Tree::List& list) {
    for (std::size_t i = 0; i < list.size(); ++i) add_fields(fields, path + '.' + std::to_string(i), list[i]);
  };
  const auto add_count = [&](std::int64_t count) { add(static_cast<double>(count)); };
  // A time of day is given as text, such as 08:00. The only other word that describes a number is "unlimited".
  const auto add_word = [&](const std::string&) {
    if (!parsed.rule.is_time_of_day) add(core::infinity);
  };
  std::visit(core::Overloaded{add_map, add_list, add, add_count, add_word, [](bool) {}}, part.value);
}

core::LoadOptions load_options(const core::Host& host, const std::vector<std::string>& overrides) {
  return {overrides, host.read_file, host.in_memory};
}

}  // namespace

Scenario core::load_on(const Host& host, const std::string& path, const std::vector<std::string>& overrides) {
  LoadedScenario loaded =
      with_public_errors(nullptr, [&] { return load_scenario(path, load_options(host, overrides)); });
  if (!host.keeps_logs) loaded.origin.reset();
  return Access::scenario({std::move(loaded), path, host});
}

Scenario core::load_text_on(const Host& host, std::string_view text, const std::string& name,
                            const std::string& directory, const std::vector<std::string>& overrides) {
  const auto load = [&] { return load_scenario_text(text, name, directory, load_options(host, overrides)); };
  return Access::scenario({with_public_errors(nullptr, load), name, host});
}

Scenario core::changed_on(const Host& host, const nstar::Scenario& scenario,
                          const std::vector<std::string>& overrides) {
  const Access::ScenarioState& state = *Access::state(scenario);
  const auto load = [&] { return state.changed(load_options(host, overrides)); };
  return Access::scenario({with_public_errors(nullptr, load), state.file, host});
}

Scenario core::load_on_data_of(const nstar::Scenario& scenario, std::string_view text) {
  const Access::ScenarioState& state = *Access::state(scenario);
  const auto load = [&] { return state.with_text(text, state.file); };
  return Access::scenario({with_public_errors(nullptr, load), state.file, state.host});
}

NumericField core::numeric_field(const std::string& path, double value) {
  const Path parsed = parse_path(path);
  const ValueRule& rule = parsed.rule;
  return {path,
          field_label(path),
          std::string(parsed.field->description),
          kind_of(rule.quantity),
          value,
          rule.min,
          rule.max,
          rule.min_excluded,
          rule.max_excluded,
          rule.may_be_unlimited};
}

std::vector<std::string> core::files_read(const nstar::Scenario& scenario) {
  return files_read_by(scenarios_run("compare", {&Access::state(scenario)->scenario}));
}

std::vector<std::string> core::files_read_by(const std::vector<const Scenario*>& scenarios) {
  std::vector<std::string> files;
  for (const Scenario* one : scenarios) {
    const System& system = one->system;
    for (const DataRead& part : data_read(system)) std::ranges::copy(part.summary->files, std::back_inserter(files));
    if (system.policy && system.policy->manifest) files.push_back(*system.policy->manifest);
  }
  return files;
}

const char* v1::version() { return NSTAR_VERSION; }

const std::map<std::string, std::string>& v1::examples() {
  static const std::map<std::string, std::string> files{
#include "examples.inc"
  };
  return files;
}

Scenario::Scenario(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Scenario Scenario::from_file(const std::string& path, const std::vector<std::string>& overrides) {
  return core::load_on({}, path, overrides);
}

Scenario Scenario::from_text(const std::string& text, const std::vector<std::string>& overrides) {
  return core::load_text_on({}, text, "<text>", "", overrides);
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
