#include "input/load.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/scenario/overrides.hpp"
#include "input/scenario/search.hpp"
#include "input/scenario/sections.hpp"
#include "input/scenario/variants.hpp"
#include "input/scenario/yaml.hpp"

namespace nstar::core {
namespace {

std::string located(const input::NodePtr& document, const Fault& fault) {
  input::NodePtr node = input::enclosing_node(document, fault.path);
  // With the default of one server there is no key to blame for an overload.
  if (node == document && fault.kind == Fault::Kind::unstable) node = input::enclosing_node(document, "arrivals");
  return printable(node->place.prefix(fault.message));
}

Scenario read_valid_scenario(const input::Item& document) {
  Scenario scenario = input::read_searched_scenario(document);
  if (const auto fault = input::find_lasting_fault(scenario)) throw InputError(located(document.node, *fault));
  input::check_search(document, scenario);
  return scenario;
}

}  // namespace

std::string LoadedScenario::locate(const Fault& fault) const { return located(document, fault); }

LoadedScenario load_scenario(const std::string& path, const LoadOptions& options) {
  const std::string name = path == "-" ? "<stdin>" : path;
  std::string bytes;
  try {
    bytes = options.read_file(path, limits::scenario_bytes);
  } catch (const std::runtime_error& error) {
    throw InputError(fmt::format("{}: cannot read the scenario ({}); check the path", name, error.what()));
  }
  return load_scenario_text(bytes, name, std::filesystem::path(path).parent_path().string(), options);
}

LoadedScenario load_scenario_text(std::string_view text, const std::string& name, const std::string& directory,
                                  const LoadOptions& options) {
  const input::Place start{input::place_of(name).source, 1, 1};
  const input::NodePtr original = input::parse_file(text, start);
  if (!original) start.fail("the scenario is empty; it needs at least arrivals and service (see nstar example)");
  input::DataFiles files(options.read_file, directory);
  const input::Item as_written = input::open_document(original, files);
  files.expect(*original);
  std::vector<input::Override> overrides;
  for (const std::string& argument : options.overrides) {
    overrides.push_back(input::parse_override(argument));
    files.expect(overrides.back().path.text());
    files.expect(*overrides.back().value);
  }
  input::NodePtr document = original;
  for (const input::Override& change : overrides) {
    document = input::apply_override(document, change, files, [&] { return read_valid_scenario(as_written); });
  }
  const input::Item root = input::open_document(document, files);
  LoadedScenario loaded{read_valid_scenario(root), document};
  loaded.scenario.variants = input::read_variants(root, loaded.scenario);
  return loaded;
}

}  // namespace nstar::core
