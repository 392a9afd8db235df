// The comparisons: of variants or of files, as they stand or tuned first.
#include <algorithm>
#include <set>

#include "api/state.hpp"
#include "input/scenario/node.hpp"
#include "model/path.hpp"
#include "study/compare_tuned.hpp"

namespace nstar {
namespace core {
namespace {

using Comparison = CompareResult (*)(const std::vector<Variant>&, const StudyOptions&);

/// Each goes by its `name` if those tell them all apart, and otherwise by its file.
std::vector<Variant> as_variants(const std::vector<nstar::Scenario>& scenarios) {
  std::vector<Variant> variants;
  std::set<std::string> names;
  for (const nstar::Scenario& scenario : scenarios) {
    const auto& loaded = Access::state(scenario);
    const Scenario& inner = loaded->scenario;
    variants.push_back({inner.name.empty() ? loaded->file : inner.name, std::make_shared<const Scenario>(inner)});
    names.insert(variants.back().name);
  }
  if (names.size() == variants.size()) return variants;
  for (std::size_t i = 0; i < variants.size(); ++i) variants[i].name = Access::state(scenarios[i])->file;
  return variants;
}

Result compare_files(const std::vector<nstar::Scenario>& scenarios, const Options& options, Comparison comparison) {
  if (scenarios.empty()) throw nstar::InputError("nstar: there is nothing to compare; give at least one scenario");
  check_can_report("compare", options);
  return run_study(scenarios.front(), options, [&](const Scenario& /*first*/, const StudyOptions& chosen) {
    const std::vector<Variant> files = as_variants(scenarios);
    try {
      CompareResult result = comparison(files, chosen);
      if (std::ranges::any_of(files, [](const Variant& file) { return !file.scenario->variants.empty(); })) {
        result.warnings.emplace_back(
            "the files are compared without their variants; to see those, name one file alone");
      }
      for (std::size_t i = 1; i < files.size(); ++i) {
        for (const std::string& warning : Access::state(scenarios[i])->warnings) {
          result.warnings.push_back(files[i].name + ": " + warning);
        }
      }
      return result;
    } catch (const VariantError& error) {
      throw Access::state(scenarios.at(error.index()))->locate(error.fault());
    }
  });
}

/// A resolved variant does not tell a value that it sets from one that it inherits, but the document does.
std::vector<ChangedPaths> changes_of_variants(const LoadedScenario& loaded) {
  if (loaded.scenario.variants.empty()) return {};
  const auto path_of = [](const input::Entry& change) { return parse_path(change.key->text).text(); };
  return mapped(input::find_node(loaded.document, "variants")->entries,
                [&](const input::Entry& variant) { return mapped(variant.value->entries, path_of); });
}

}  // namespace
}  // namespace core

inline namespace v1 {

Result compare(const Scenario& scenario, const Options& options) {
  core::check_can_report("compare", options);
  return core::run_study(scenario, options, [](const auto&... given) { return core::compare(given...); });
}

Result compare_scenarios(const std::vector<Scenario>& scenarios, const Options& options) {
  if (scenarios.size() == 1) return compare(scenarios.front(), options);
  return core::compare_files(scenarios, options, core::compare);
}

Result compare_optimized(const std::vector<Scenario>& scenarios, const Options& options) {
  if (scenarios.size() != 1) return core::compare_files(scenarios, options, core::compare_tuned);
  core::check_can_report("compare", options);
  const core::LoadedScenario& loaded = *Access::state(scenarios.front());
  return core::run_study(scenarios.front(), options, [&](const auto& inner, const auto& chosen) {
    return core::compare_tuned(inner, core::changes_of_variants(loaded), chosen);
  });
}

}  // namespace v1
}  // namespace nstar
