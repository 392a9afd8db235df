// A result as a manifest.
#include <fmt/format.h>

#include "api/state.hpp"

namespace nstar {
namespace core {
namespace {

[[noreturn]] void refuse_manifest_of(std::string_view what) {
  throw nstar::NotSupported(
      fmt::format("nstar: {} has no one setting to print as a manifest; use optimize for the recommended one, or check "
                  "or evaluate for the scenario's own",
                  what));
}

}  // namespace

void check_has_manifest(std::string_view command) {
  if (!has_word({"optimize", "evaluate", "check"}, command)) refuse_manifest_of(command);
}

void check_has_manifest(const nstar::Scenario& scenario) {
  const LoadedScenario& loaded = *Access::state(scenario);
  with_public_errors(&loaded, [&] { check_printable(loaded.scenario, loaded.manifest.get()); });
}

PrintedManifest manifest_of(const Result& result) {
  const auto& state = *Access::state(result);
  const auto* optimized = std::get_if<OptimizeResult>(&state.result);
  if (optimized == nullptr && !std::holds_alternative<EvaluateResult>(state.result) &&
      !std::holds_alternative<CheckResult>(state.result)) {
    refuse_manifest_of("this result");
  }
  if (optimized != nullptr && !optimized->best) {
    throw nstar::NotSupported(
        "nstar: no setting was found that meets the constraints, so there is no manifest; the text says how near the "
        "closest comes");
  }
  const LoadedScenario& loaded = *state.scenario;
  // Today's setting may win though it has no value for a field that was searched, such as one of a `behavior`.
  const Settings tuned = optimized != nullptr && !optimized->keeps_baseline ? optimized->best->settings : Settings();
  return with_public_errors(&loaded, [&] { return print_manifest(loaded.scenario, tuned, loaded.manifest.get()); });
}

}  // namespace core

std::string Result::manifest() const { return core::manifest_of(*this).bytes; }

}  // namespace nstar
