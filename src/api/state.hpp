// What the public classes hold, and how the errors of the other folders become public ones.
#pragma once

#include <mutex>

#include "api/host.hpp"
#include "input/load.hpp"
#include "output/data/json.hpp"

namespace nstar {
namespace core {

/// Throws nstar::NotSupported or nstar::InputError, with its details.
[[noreturn]] void throw_public(const InputError& error);

/// Calls the action, and makes its errors public. A fault that names only a field is placed in the scenario, if any.
template <class Action>
auto with_public_errors(const LoadedScenario* scenario, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw_public(error);
  } catch (const ScenarioError& error) {
    const Fault& fault = error.fault();
    throw_public(scenario != nullptr ? scenario->locate(fault)
                                     : InputError("nstar: " + fault.message, fault, "", 0, 0));
  }
}

/// Throws InputError for a bad number of threads.
Resources resources_of(const nstar::Options& options, const Host& host);

/// The last step before a study runs, of which it tells the host.
StudyOptions begin_study(const Scenario& scenario, const nstar::Options& options, const Host& host,
                         bool is_plan = false);

/// The first step after it: a result that a time limit cut short says so.
AnyResult end_study(AnyResult result, const nstar::Options& options);

/// The scenarios that a command is given, and those of their variants that it runs.
std::vector<const Scenario*> scenarios_run(std::string_view command, std::vector<const Scenario*> given);

/// Their data files and manifests.
std::vector<std::string> files_read_by(const std::vector<const Scenario*>& scenarios);

/// Throws NotSupported if the options name something that the command cannot report.
void check_can_report(std::string_view command, const nstar::Options& options);

}  // namespace core

inline namespace v1 {

struct Scenario::State : core::LoadedScenario {
  /// As the caller gave it.
  std::string file;
  core::Host host;
};

struct Result::State {
  /// Null for `fit`.
  std::shared_ptr<const core::LoadedScenario> scenario;
  core::Host host;
  core::AnyResult result;
  /// For a sweep.
  std::vector<core::Axis> axes{};
  /// Built when a pointer is first read.
  mutable std::once_flag json_built{};
  mutable std::shared_ptr<const core::Json> json{};
};

/// The way past `private`, for this folder.
struct Access {
  using ScenarioState = Scenario::State;
  using ResultState = Result::State;

  static const auto& state(const auto& handle) { return handle.state_; }
  static Scenario scenario(ScenarioState state) { return Scenario(std::make_shared<ScenarioState>(std::move(state))); }
  static Result result(auto&&... parts) {
    return Result(std::shared_ptr<ResultState>(new ResultState{std::forward<decltype(parts)>(parts)...}));
  }
};

}  // namespace v1

namespace core {

inline std::vector<const Scenario*> inner_scenarios(const std::vector<nstar::Scenario>& scenarios) {
  return mapped(scenarios, [](const nstar::Scenario& one) { return &Access::state(one)->scenario; });
}

/// `study` is called with the inner scenario and the StudyOptions.
template <class Study>
Result run_study(const nstar::Scenario& scenario, const Options& options, const Study& study,
                 std::vector<Axis> axes = {}, bool is_plan = false) {
  const auto& loaded = Access::state(scenario);
  return with_public_errors(loaded.get(), [&] {
    AnyResult result = study(loaded->scenario, begin_study(loaded->scenario, options, loaded->host, is_plan));
    std::visit(
        [&](ResultBase& each) {
          each.warnings.insert(each.warnings.end(), loaded->warnings.begin(), loaded->warnings.end());
        },
        result);
    return Access::result(loaded, loaded->host, end_study(std::move(result), options), std::move(axes));
  });
}

}  // namespace core
}  // namespace nstar
