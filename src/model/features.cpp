// The structured bindings here name every member, and the visitors every alternative. So a part that is added to a
// system does not compile until this file says which feature it is.
#include "model/features.hpp"

namespace nstar::core {
namespace {

Features arrival_features(const Arrivals& arrivals) {
  return std::visit(Overloaded{
                        [](const Renewal& process) {
                          [[maybe_unused]] const auto& [gap] = process;
                          return Features{};
                        },
                        [](const MarkovRenewal& process) {
                          [[maybe_unused]] const auto& [transitions, gaps] = process;
                          return Features{Feature::markov_arrivals};
                        },
                        [](const Sequence&) { return Features{Feature::gap_sequence}; },
                        [](const Trace&) { return Features{Feature::logged_arrivals}; },
                        [](const Profile&) { return Features{Feature::profile}; },
                    },
                    arrivals);
}

Features service_features(const Service& service) {
  return std::visit(Overloaded{
                        [](const Distribution&) { return Features{}; },
                        [](const ServiceByState&) { return Features{Feature::service_by_state}; },
                        [](const ServiceTrace&) { return Features{Feature::logged_service}; },
                    },
                    service);
}

}  // namespace

Features features_of(const System& system) {
  const auto& [arrivals, service, servers, schedule, waiting_room, patience, retrial, policy, cost] = system;
  Features features = arrival_features(arrivals) | service_features(service);
  features.add(Feature::unlimited_servers, servers == unlimited);
  features.add(Feature::schedule, !schedule.empty());
  features.add(Feature::limited_room, waiting_room != unlimited);
  features.add(Feature::patience, patience.has_value());
  if (retrial) {
    [[maybe_unused]] const auto& [delay, probability, after_abandon] = *retrial;
    features.add(Feature::retrial);
  }
  if (policy) {
    features.add(Feature::policy);
    for_each_setting(*policy, [&](const Field& field, bool is_given) { features.add(field.feature, is_given); });
  }
  // Every method gives the figures that these prices apply to.
  [[maybe_unused]] const auto& [holding, startup, server, running, loss, abandon] = cost;
  return features;
}

System simplified(System system) {
  if (!system.policy) {
    if (system.servers == unlimited || system.waiting_room == 0) system.patience.reset();
    return system;
  }
  Policy& policy = *system.policy;
  if (policy.setup && mean(*policy.setup) == 0) policy.setup.reset();
  if (policy.idle_timeout == 0) policy.idle_timeout.reset();
  if (policy.min_servers == 0) policy.min_servers.reset();
  return system;
}

}  // namespace nstar::core
