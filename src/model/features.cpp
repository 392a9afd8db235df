// The structured bindings here name every member, and the visitors every alternative. So a part that is added to a
// system does not compile until this file says which feature it is.
#include "model/features.hpp"

#include "model/capacity.hpp"

namespace nstar::core {
namespace {

/// Calls note(feature, path, clause) for each feature of the system. The clause is for a refusal.
template <class Note>
void for_each_feature(const System& system, const Note& note) {
  const auto& [arrivals, service, servers, schedule, waiting_room, patience, retrial, policy, cost, concurrency,
               slowdown, routing, rota] = system;
  std::visit(
      Overloaded{
          [](const Renewal& renewal) { [[maybe_unused]] const auto& [gap] = renewal; },
          [&](const MarkovRenewal&) { note(Feature::markov_arrivals, "arrivals", "the arrivals follow a chain"); },
          [&](const Sequence&) { note(Feature::gap_sequence, "arrivals", "the gaps follow a sequence"); },
          [&](const Trace&) { note(Feature::logged_arrivals, "arrivals", "the arrivals come from a log"); },
          [&](const Profile&) { note(Feature::profile, "arrivals", "the arrivals follow a profile"); },
      },
      arrivals);
  std::visit(Overloaded{
                 [](const Distribution&) {},
                 [&](const ServiceByState&) { note(Feature::service_by_state, "service", "service goes by state"); },
                 [&](const ServiceByInterval&) {
                   note(Feature::service_by_interval, "service.mean", "the mean service time goes by interval");
                 },
                 [&](const ServiceTrace&) { note(Feature::logged_service, "service", "service comes from a log"); },
             },
             service);
  if (servers == unlimited) note(Feature::unlimited_servers, "servers", "the servers are unlimited");
  if (rota && schedule.empty()) note(Feature::free_rota, "servers", "the servers follow a rota with times of its own");
  if (rota || !schedule.empty()) note(Feature::schedule, "servers", "the servers follow a schedule");
  if (waiting_room != unlimited) note(Feature::limited_room, "waiting_room", "the waiting room is limited");
  if (patience) note(Feature::patience, "patience", "customers abandon");
  if (retrial) {
    [[maybe_unused]] const auto& [delay, probability, after_abandon] = *retrial;
    note(Feature::retrial, "retrial", "customers retry");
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
  }
  // Last, since a solver that refuses slots does so only because of one of the others.
  if (concurrency > 1) note(Feature::slots, "concurrency", "a server takes several customers at once");
  // Every method gives the figures that these prices apply to.
  [[maybe_unused]] const auto& [holding, startup, server, running, loss, abandon] = cost;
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
  if (!system.policy) return system;
  Policy& policy = *system.policy;
  if (policy.setup && mean(*policy.setup) == 0) policy.setup.reset();
  if (policy.idle_timeout == 0) policy.idle_timeout.reset();
  if (policy.min_servers == 0) policy.min_servers.reset();
  return system;
}

}  // namespace nstar::core
