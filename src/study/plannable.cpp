#include "study/plannable.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "model/capacity.hpp"
#include "model/features.hpp"
#include "model/periods.hpp"
#include "model/twins.hpp"
#include "model/variants.hpp"
#include "optimize/staffing/roster.hpp"
#include "optimize/staffing/searches.hpp"
#include "study/common.hpp"

namespace nstar::core {
namespace {

void require_erlang(const System& system, const std::string& where) {
  using enum Feature;
  Features supported{profile, service_by_interval, unlimited_servers, schedule, free_rota, limited_room, patience};
  supported.add(slots, system.concurrency != unlimited);
  const auto fault = find_unsupported(erlang_twin(system), supported);
  if (!fault) return;
  throw NotSupported(fault->path,
                     fmt::format("{}--method steady is an Erlang calculator, which does not apply where {}; "
                                 "use --method simulate",
                                 where, fault->message));
}

/// `where` goes before each message.
void require_target(const Scenario& scenario, const StudyOptions& options, const std::string& where) {
  const auto refuse = [&](std::string_view path, const std::string& message) { core::refuse(path, where + message); };
  Scenario needed = scenario;
  std::erase(needed.left_out, "servers");
  require_complete(needed);
  if (scenario.constraints.empty()) {
    refuse("constraints",
           "plan needs a target to staff for; add one under constraints, such as `service_level: {min: 80%, within: "
           "20}` or `mean_wait: {max: 1}`");
  }
  for (const Constraint& constraint : scenario.constraints) {
    const MetricKind kind = constraint.metric.kind;
    const bool is_loss = kind == MetricKind::loss_probability && scenario.system.waiting_room == unlimited;
    const bool is_abandonment = kind == MetricKind::abandon_probability && !has_patience(scenario.system);
    if ((!is_loss && !is_abandonment) || scenario.constraints.size() > 1) continue;
    refuse("constraints." + name(constraint.metric),
           fmt::format("{} is 0 with any number of servers, so it is no target; give {}", name(constraint.metric),
                       is_loss ? "a finite waiting_room" : "patience, such as `patience: {mean: 180}`"));
  }
  if (options.method == Method::steady) require_erlang(scenario.system, where);
  if (!std::holds_alternative<Profile>(scenario.system.arrivals)) {
    if (!scenario.plan.shifts) return;
    refuse("plan.shifts", "shifts need a forecast by interval; give arrivals of type profile, or remove plan.shifts");
  }
  if (scenario.plan.shifts) staffing::possible_shifts(scenario);
  if (has_autoscaler(scenario.system)) {
    refuse("policy.type",
           "plan gives a number of servers for each interval of the profile, but an autoscaler chooses its own; remove "
           "the policy, or use optimize to tune it");
  }
  if (periods_of(scenario.system) != nullptr) {
    refuse("arrivals.period",
           "plan staffs each interval of this very profile, so it cannot treat the days as a sample of those to come; "
           "for a rota that holds on other days, use `fold: day` or `fold: week` with volume_cv in place of period, or "
           "for one number of servers, use optimize");
  }
  if (!reports_intervals(scenario.system)) {
    refuse("arrivals", fmt::format("plan takes at most {} intervals; fold the profile, or use a longer interval",
                                   most_reported_intervals));
  }
  for (const Constraint& constraint : scenario.constraints) {
    if (info(constraint.metric.kind).over != MetricInfo::Over::cycles) continue;
    refuse("constraints." + name(constraint.metric),
           fmt::format("{} has no value within one interval, so it cannot guide a schedule; remove this constraint",
                       name(constraint.metric)));
  }
}

bool have_same_intervals(const Arrivals& one, const Arrivals& other) {
  const auto* first = std::get_if<Profile>(&one);
  const auto* second = std::get_if<Profile>(&other);
  if (first == nullptr || second == nullptr) return first == second;
  return first->interval == second->interval && first->rates.size() == second->rates.size() &&
         staffing::open_intervals(*first) == staffing::open_intervals(*second);
}

void require_same_staffing(const Scenario& scenario, const Variant& variant) {
  const System& own = scenario.system;
  const System& other = variant.scenario->system;
  if (own.servers != other.servers || own.schedule != other.schedule || own.rota != other.rota)
    refuse_as_robust(
        variant, "changes servers. plan chooses those, so the change would have no effect; take it out of the variant");
  if (scenario.plan.shrinkage != variant.scenario->plan.shrinkage)
    refuse_as_robust(
        variant,
        "changes plan.shrinkage. That changes no wait, so set it in the scenario itself, or take it out of robust");
  if (scenario.plan != variant.scenario->plan)
    refuse_as_robust(variant, "changes plan, whose floor and shifts are the scenario's own; take it out of robust");
  if (!have_same_intervals(own.arrivals, other.arrivals)) {
    refuse_as_robust(
        variant,
        "has arrivals in other intervals than the scenario's, so no one schedule fits both; give both the same "
        "intervals and opening hours, or take it out of robust");
  }
}

}  // namespace

void require_plannable(const Scenario& scenario, const StudyOptions& options) {
  require_target(scenario, options, "");
  for (const Variant& variant : scenario.variants)
    require_target(*variant.scenario, options, fmt::format("in the variant '{}', ", variant.name));
  for (const Variant& variant : robust_variants(scenario)) require_same_staffing(scenario, variant);
}

}  // namespace nstar::core
