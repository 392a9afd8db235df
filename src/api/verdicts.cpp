// Whether a result has an answer, and which of its parts are not feasible.
#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "api/state.hpp"
#include "fields/keys.hpp"
#include "output/data/csv.hpp"

namespace nstar {
namespace core {
namespace {

/// A part of a result that has a status, and what to call it.
struct Judged {
  std::string subject;
  /// Nullopt if there is none, and the subject says why.
  std::optional<Status> status;
  bool has_figures = false;
};

Judged judged(std::string subject, const Row& row) { return {std::move(subject), row.status, !row.metrics.empty()}; }

std::string as_overrides(const Settings& settings) {
  const auto one = [](const Setting& setting) {
    return setting.path + '=' + (setting.is_text() ? printable(setting.text) : csv_number(setting.value));
  };
  return fmt::format("{}", fmt::join(mapped(settings, one), " "));
}

std::vector<Judged> judged_parts(const CheckResult& /*result*/) { return {}; }
std::vector<Judged> judged_parts(const FitResult& /*result*/) { return {}; }
std::vector<Judged> judged_parts(const EvaluateResult& result) { return {judged("the scenario", result.row)}; }

std::vector<Judged> judged_parts(const OptimizeResult& result) {
  if (!result.best) return {{"no setting was found to meet the constraints", {}}};
  return {judged("the best setting", *result.best)};
}

std::vector<Judged> judged_parts(const SweepResult& result) {
  return mapped(result.rows, [](const Row& row) { return judged("the row " + as_overrides(row.settings), row); });
}

std::vector<Judged> judged_parts(const CompareResult& result) {
  return mapped(result.variants, [](const auto& one) { return judged(in_quotes(one.variant.name), one.row); });
}

std::vector<Judged> judged_parts(const TransientResult& result) {
  return mapped(result.times, [](const auto& one) { return judged("the time " + csv_number(one.time), one.row); });
}

std::vector<Judged> judged_parts(const PlanResult& result) {
  std::vector<Judged> parts{{"the plan", result.plan.status, !result.plan.metrics.empty()}};
  for (std::size_t i = 0; i < result.scenario.variants.size(); ++i) {
    const std::string subject = "the plan for " + in_quotes(result.scenario.variants[i].name);
    // A run that is cut short leaves the last variants out.
    parts.push_back(i < result.variants.size() ? Judged{subject, result.variants[i].status}
                                               : Judged{subject + " was not reached", {}});
  }
  return parts;
}

std::vector<Judged> all_judged(const AnyResult& result) {
  return std::visit([](const auto& each) { return judged_parts(each); }, result);
}

/// With no constraint that counts, whatever is stable is feasible, and a gate would pass anything.
void require_limit(const std::vector<const Scenario*>& scenarios, bool is_transient) {
  const auto counts = [&](const Constraint& one) { return !is_transient || info(one.metric.kind).is_state; };
  const auto has_limit = [&](const Scenario* one) { return std::ranges::any_of(one->constraints, counts); };
  if (std::ranges::any_of(scenarios, has_limit)) return;
  refuse("constraints", is_transient ? "feasibility is required, but no constraint limits the state at an instant; add "
                                       "one, such as `constraints: {mean_in_system: {max: 10}}`"
                                     : "feasibility is required, but there is no constraint to fail; add one, such as "
                                       "`constraints: {mean_wait: {max: 2}}`");
}

std::vector<const Scenario*> scenarios_judged(const AnyResult& result) {
  if (const auto* compared = std::get_if<CompareResult>(&result)) {
    return mapped(compared->variants, [](const ComparedVariant& one) { return one.variant.scenario.get(); });
  }
  const bool is_search = std::holds_alternative<OptimizeResult>(result);
  return scenarios_run(is_search ? "optimize" : "", {&common_part(result).scenario});
}

}  // namespace

std::vector<const Scenario*> scenarios_run(std::string_view command, std::vector<const Scenario*> given) {
  if (given.size() > 1) return given;
  const Scenario& base = *given.at(0);
  for (const Variant& variant : base.variants) {
    const bool is_robust = std::ranges::count(base.robust, variant.name) > 0;
    if (command == "compare" || command == "plan" || (command == "optimize" && is_robust)) {
      given.push_back(variant.scenario.get());
    }
  }
  return given;
}

void check_has_limit(std::string_view command, const std::vector<nstar::Scenario>& scenarios) {
  with_public_errors(Access::state(scenarios.at(0)).get(), [&] {
    require_limit(scenarios_run(command, inner_scenarios(scenarios)), command == "transient");
  });
}

}  // namespace core

bool Result::has_answer() const {
  const core::AnyResult& result = state_->result;
  if (const auto* optimized = std::get_if<core::OptimizeResult>(&result)) return optimized->best.has_value();
  const auto* planned = std::get_if<core::PlanResult>(&result);
  if (planned != nullptr && !planned->plan.has_answer()) return false;
  if (!timed_out()) return true;
  const std::vector<core::Judged> parts = core::all_judged(result);
  return parts.empty() || std::ranges::any_of(parts, &core::Judged::has_figures);
}

std::vector<std::string> Result::not_feasible() const {
  const core::AnyResult& result = state_->result;
  const std::vector<core::Judged> parts = core::all_judged(result);
  if (parts.empty()) throw NotSupported("nstar: check and fit judge no constraint; use evaluate");
  core::with_public_errors(state_->scenario.get(), [&] {
    core::require_limit(core::scenarios_judged(result), std::holds_alternative<core::TransientResult>(result));
  });
  std::vector<std::string> failures;
  for (const core::Judged& part : parts) {
    if (part.status == core::Status::feasible) continue;
    failures.push_back(part.status ? fmt::format("{} is {}", part.subject, name(*part.status)) : part.subject);
  }
  return failures;
}

}  // namespace nstar
