// The rules of classes, groups, batches, breakdowns and hysteresis, and the pairs of parts that have no meaning
// together.
#include <algorithm>

#include <fmt/format.h>

#include "model/classes.hpp"
#include "model/load.hpp"
#include "model/validity.hpp"

namespace nstar::core {
namespace {

void check_discipline(const System& system) {
  if (system.discipline && system.classes.empty())
    refuse("discipline", "discipline orders the classes, but there are none; add `classes`, or remove it");
  if (!preempts(system)) return;
  if (system.batch) {
    refuse("discipline",
           "discipline preemptive cannot go with batch, as one customer cannot be put out of a batch; use priority");
  }
  if (system.waiting_room == 0 && !has_slots_for_all(system)) {
    refuse("discipline",
           "discipline preemptive cannot go with a waiting_room of 0, which leaves no place for the customer who is "
           "put out; give some room, or use priority");
  }
}

void check_groups(const System& system) {
  for (const Traffic& traffic : traffic_of(system)) {
    if (!traffic.group) continue;
    const std::string path = class_path(traffic.name, "arrivals.group");
    if (std::holds_alternative<ServiceTrace>(traffic.service)) {
      refuse(path, fmt::format("{} cannot go with service of type trace, which has one time for each row; give each "
                               "customer a row, or give service a distribution",
                               path));
    }
    if (traffic.group->is_geometric()) continue;
    if (auto fault = check_total(traffic.group->probabilities, path + ".probabilities")) throw ScenarioError(*fault);
  }
}

void check_batch(const System& system, const Batch& batch) {
  if (batch.min > batch.max)
    refuse("batch.min", fmt::format("batch.min ({}) is above batch.max ({}); lower it", *batch.min, batch.max));
  if (system.concurrency > 1 || has_slowdown(system)) {
    refuse("batch", fmt::format("batch cannot go with {}: a server works on one batch, or on several customers who "
                                "come and go on their own; remove one of the two",
                                system.concurrency > 1 ? "concurrency" : "slowdown"));
  }
  if (system.policy && system.policy->d) {
    refuse("policy.D",
           "policy.D cannot go with batch, as the work present depends on how it will be batched; use "
           "policy.N or policy.oldest_wait");
  }
  const std::vector<Traffic> traffic = traffic_of(system);
  for (const Traffic& one : traffic) {
    const bool are_logged = std::holds_alternative<ServiceTrace>(one.service) &&
                            std::holds_alternative<ServiceTrace>(traffic.front().service);
    if (!std::holds_alternative<ServiceByState>(one.service) && (are_logged || one.service == traffic.front().service))
      continue;
    refuse("batch", fmt::format("batch cannot go with service that differs by {}, as a batch takes one service time; "
                                "give all customers the same service",
                                std::holds_alternative<ServiceByState>(one.service) ? "state" : "class"));
  }
}

void check_breakdowns(const System& system, const Breakdowns& breakdowns) {
  if (auto fault = find_invalid(breakdowns.up, "breakdowns.up")) throw ScenarioError(*fault);
  if (auto fault = find_invalid(breakdowns.repair, "breakdowns.repair")) throw ScenarioError(*fault);
  if (mean(breakdowns.up) == 0)
    refuse("breakdowns.up", "with a breakdowns.up of 0 no work is ever done; give a positive time");
  if (mean_service(system) > limits::failures_per_customer * mean(breakdowns.up)) {
    refuse("breakdowns.up", fmt::format("a server would fail more than {} times in one service, which is the limit; "
                                        "check the unit of breakdowns.up, or count such repairs as service",
                                        limits::failures_per_customer));
  }
}

void check_off_at(const Policy& policy, Count off_at) {
  if (policy.per_server) {
    refuse("policy.off_at",
           "policy.off_at cannot go with per_server, under which each server goes off once it is "
           "not needed; remove one of the two");
  }
  const std::optional<Bilevel> count = SwitchRule(policy, policy).count;
  if (!count || off_at < count->n1) return;
  refuse("policy.off_at", fmt::format("policy.off_at ({}) must be below the threshold ({}), or the servers would come "
                                      "straight back on; lower it, or raise policy.{}",
                                      off_at, count->n1, policy.bilevel ? "N1" : "N"));
}

}  // namespace

std::optional<Fault> find_invalid_pair(const System& system) {
  try {
    check_discipline(system);
    if (has_groups(system)) check_groups(system);
    if (system.batch) check_batch(system, *system.batch);
    if (system.breakdowns) check_breakdowns(system, *system.breakdowns);
    if (system.policy && system.policy->off_at && !system.policy->type)
      check_off_at(*system.policy, *system.policy->off_at);
  } catch (const ScenarioError& error) {
    return error.fault();
  }
  return {};
}

}  // namespace nstar::core
