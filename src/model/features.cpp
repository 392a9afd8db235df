// The structured bindings here name every member, and the visitors every alternative. So a part that is added to a
// system does not compile until this file says which feature it is.
#include "model/features.hpp"

#include "model/capacity.hpp"

namespace nstar::core {
namespace {

template <class Note>
void note_traffic(const Arrivals& arrivals, const Service& service, std::string_view class_name, const Note& note) {
  const auto path = [&](std::string_view key) { return class_path(class_name, key); };
  std::visit(
      Overloaded{
          [](const Renewal& renewal) { [[maybe_unused]] const auto& [gap] = renewal; },
          [&](const MarkovRenewal&) {
            note(Feature::markov_arrivals, path("arrivals"), "the arrivals follow a chain");
          },
          [&](const Sequence&) { note(Feature::gap_sequence, path("arrivals"), "the gaps follow a sequence"); },
          [&](const Trace&) { note(Feature::logged_arrivals, path("arrivals"), "the arrivals come from a log"); },
          [&](const Profile&) { note(Feature::profile, path("arrivals"), "the arrivals follow a profile"); },
      },
      arrivals);
  std::visit(
      Overloaded{
          [](const Distribution&) {},
          [&](const ServiceByState&) { note(Feature::service_by_state, path("service"), "service goes by state"); },
          [&](const ServiceByInterval&) {
            note(Feature::service_by_interval, path("service.mean"), "the mean service time goes by interval");
          },
          [&](const ServiceTrace&) { note(Feature::logged_service, path("service"), "service comes from a log"); },
      },
      service);
}

/// Calls note(feature, path, clause) for each feature of the system. The clause is for a refusal.
template <class Note>
void for_each_feature(const System& system, const Note& note) {
  const auto& [arrivals, service, servers, schedule, waiting_room, patience, retrial, policy, cost, concurrency,
               slowdown, routing, rota, group, classes, discipline, batch, breakdowns] = system;
  if (!classes.empty()) note(Feature::classes, "classes", "there are classes");
  if (has_groups(system)) note(Feature::groups, group ? "arrivals.group" : "classes", "customers come in groups");
  if (batch) note(Feature::batches, "batch", "customers are served in batches");
  if (breakdowns) note(Feature::breakdowns, "breakdowns", "servers break down");
  if (classes.empty()) note_traffic(arrivals, service, "", note);
  for (const CustomerClass& kind : classes)
    note_traffic(kind.arrivals, kind.service.value_or(service), kind.name, note);
  if (servers == unlimited) note(Feature::unlimited_servers, "servers", "the servers are unlimited");
  if (rota && schedule.empty()) note(Feature::free_rota, "servers", "the servers follow a rota with times of its own");
  if (rota || !schedule.empty()) note(Feature::schedule, "servers", "the servers follow a schedule");
  if (waiting_room != unlimited) note(Feature::limited_room, "waiting_room", "the waiting room is limited");
  if (has_patience(system)) note(Feature::patience, "patience", "customers abandon");
  if (retrial) {
    [[maybe_unused]] const auto& [delay, probability, after_abandon, who] = *retrial;
    note(Feature::retrial, "retrial", "customers retry");
    if (retrial->is_by_head()) note(Feature::orbit_head, "retrial.discipline", "only the head of the orbit retries");
  }
  // Routing matters only with a slowdown or slots.
  if (slowdown.shows_within(concurrency)) note(Feature::slowdown, "slowdown", "customers slow one another down");
  if (policy) {
    note(Feature::policy, "policy", "there is a policy");
    for_each_setting(*policy, [&](const Field& field, bool is_given) {
      const std::string key(field.name);
      if (!is_given) return;
      note(field.feature, "policy." + key,
           key == "type" ? "the policy is an autoscaler of Kubernetes" : "the policy has `" + key + "`");
    });
    if (policy->t && !is_constant(*policy->t)) note(Feature::random_timer, "policy.T", "T is random");
    if (policy->idle_timeout && !is_constant(*policy->idle_timeout))
      note(Feature::random_timer, "policy.idle_timeout", "the idle time-out is random");
  }
  // Last, since a solver that refuses slots does so only because of one of the others.
  if (concurrency > 1) note(Feature::slots, "concurrency", "a server takes several customers at once");
  // Every method gives the figures that these prices apply to.
  [[maybe_unused]] const auto& [holding, startup, server, running, loss, abandon, per_batch] = cost;
}

}  // namespace

Features features_of(const System& system) {
  Features features;
  for_each_feature(system, [&](Feature feature, std::string_view, std::string_view) { features.add(feature); });
  return features;
}

std::optional<Fault> find_unsupported(const System& system, Features supported) {
  std::optional<Fault> fault;
  for_each_feature(system, [&](Feature feature, std::string_view path, std::string_view clause) {
    if (!fault && !supported.has(feature)) fault = {Fault::Kind::unsupported, std::string(path), std::string(clause)};
  });
  return fault;
}

System simplified(System system) {
  if (!can_queue(system)) system.patience.reset();
  if (system.group && system.group->mean() == 1) system.group.reset();
  if (system.batch && system.batch->max == 1 && system.batch->per_customer == 0) system.batch.reset();
  if (!system.policy) return system;
  Policy& policy = *system.policy;
  if (policy.setup && mean(*policy.setup) == 0) policy.setup.reset();
  if (policy.idle_timeout && mean(*policy.idle_timeout) == 0) policy.idle_timeout.reset();
  if (policy.off_at == 0) policy.off_at.reset();
  if (policy.min_servers == 0) policy.min_servers.reset();
  return system;
}

}  // namespace nstar::core
