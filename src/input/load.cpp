#include "input/load.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/scenario/manifest_keys.hpp"
#include "input/scenario/overrides.hpp"
#include "input/scenario/sections.hpp"
#include "input/scenario/yaml.hpp"
#include "model/mapped.hpp"

namespace nstar::core {

struct LoadedScenario::Origin {
  input::NodePtr document;
  std::vector<std::string> overrides;
  input::DataFiles files;
  /// These come after the overrides.
  std::vector<input::Override> changes{};
  bool reads_variants = true;
  /// Whether the document is one that loading gave. Its manifest's keys are in it, but for those that were taken out.
  bool has_manifest_keys = false;
};

namespace {

InputError located(const input::NodePtr& document, const Fault& fault) {
  input::NodePtr node = input::enclosing_node(document, fault.path);
  // With the default of one server there is no key to blame for an overload.
  if (node == document && fault.kind == Fault::Kind::unstable)
    node = input::enclosing_node(document, input::find_node(document, "classes") ? "classes" : "arrivals");
  return node->place.error(fault);
}

Scenario read_valid_scenario(const input::Item& document) {
  Scenario scenario = input::read_searched_scenario(document);
  if (const auto fault = input::find_lasting_fault(scenario)) throw located(document.node, *fault);
  input::check_search(document, scenario);
  return scenario;
}

input::NodePtr parse_scenario(std::string_view text, const std::string& name) {
  const input::Place start{input::place_of(name).source, 1, 1};
  input::NodePtr document = input::parse_file(text, start);
  if (!document) start.fail("the scenario is empty; it needs at least arrivals and service (see nstar example)");
  return document;
}

LoadedScenario load_from(LoadedScenario::Origin origin) {
  input::DataFiles& files = origin.files;
  input::Item as_written = input::open_document(origin.document, files);
  const auto whole_document = [&] {
    return origin.has_manifest_keys ? origin.document : input::with_manifest_keys(origin.document, files);
  };
  const auto read_as_written = [&] {
    as_written.node = whole_document();
    return read_valid_scenario(as_written);
  };
  files.expect(*origin.document);
  std::vector<input::Override> overrides = mapped(origin.overrides, input::parse_override);
  overrides.insert(overrides.end(), origin.changes.begin(), origin.changes.end());
  for (const input::Override& change : overrides) {
    files.expect(change.path.text());
    files.expect(*change.value);
  }
  input::NodePtr document = origin.document;
  // A manifest that an override replaces need not exist.
  if (std::ranges::none_of(overrides, input::chooses_manifest)) document = whole_document();
  for (const input::Override& change : input::in_order_to_apply(std::move(overrides))) {
    document = input::apply_override(document, change, files, read_as_written);
  }
  const input::Item root = input::open_document(document, files);
  Scenario scenario = read_valid_scenario(root);
  if (origin.reads_variants) {
    scenario.variants = input::read_variants(root, scenario);
    scenario.robust = input::read_robust(root, scenario.variants);
  }
  return {std::move(scenario), document, input::manifest_of(document, files), input::manifest_warnings(document, files),
          std::make_shared<const LoadedScenario::Origin>(std::move(origin))};
}

}  // namespace

InputError LoadedScenario::locate(const Fault& fault) const { return located(document, fault); }

LoadedScenario LoadedScenario::with(const std::vector<std::string>& overrides) const {
  expects(origin != nullptr, "a scenario that has kept its origin");
  Origin next = *origin;
  next.overrides.insert(next.overrides.end(), overrides.begin(), overrides.end());
  return load_from(std::move(next));
}

LoadedScenario LoadedScenario::alone_with(const std::vector<input::Override>& changes) const {
  expects(origin != nullptr, "a scenario that has kept its origin");
  Origin next = *origin;
  next.changes.insert(next.changes.end(), changes.begin(), changes.end());
  next.reads_variants = false;
  return load_from(std::move(next));
}

LoadedScenario LoadedScenario::changed(const LoadOptions& options) const {
  expects(origin != nullptr, "a scenario that has kept its origin");
  Origin present{
      .document = document, .overrides = options.overrides, .files = origin->files, .has_manifest_keys = true};
  present.files.read_through(options.read_file, options.in_memory);
  return load_from(std::move(present));
}

LoadedScenario LoadedScenario::with_text(std::string_view text, const std::string& name) const {
  expects(origin != nullptr, "a scenario that has kept its origin");
  const input::NodePtr other = parse_scenario(text, name);
  return load_from({other, {}, origin->files});
}

LoadedScenario load_scenario(const std::string& path, const LoadOptions& options) {
  const std::string name = path == "-" ? "<stdin>" : path;
  std::string bytes;
  try {
    bytes = options.read_file(path, limits::scenario_bytes);
  } catch (const std::runtime_error& error) {
    input::place_of(name).fail(fmt::format("cannot read the scenario ({}); check the path", error.what()));
  }
  return load_scenario_text(bytes, name, std::filesystem::path(path).parent_path().string(), options);
}

LoadedScenario load_scenario_text(std::string_view text, const std::string& name, const std::string& directory,
                                  const LoadOptions& options) {
  const input::NodePtr original = parse_scenario(text, name);
  return load_from({original, options.overrides, input::DataFiles(options.read_file, directory, options.in_memory)});
}

}  // namespace nstar::core
