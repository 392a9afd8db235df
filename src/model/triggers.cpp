// Whether anything can make a policy fire, judged from the bounds of a system's times and places.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/capacity.hpp"
#include "model/features.hpp"
#include "model/load.hpp"
#include "model/path.hpp"
#include "model/validity.hpp"

namespace nstar::core {
namespace {

/// The longest that anyone can be present without being served.
double longest_stay(const System& system) {
  double longest = has_orbit(system) ? infinity : 0;
  for (const Traffic& traffic : traffic_of(system))
    longest = std::max(longest, traffic.patience ? longest_time(*traffic.patience) : infinity);
  return longest;
}

struct Crowd {
  double most = infinity;
  std::string_view reason;
};

/// The most customers that can gather while the servers are off.
Crowd largest_crowd(const System& system, const Policy& policy) {
  Crowd crowd;
  if (has_orbit(system)) return crowd;
  if (has_limited_room(system)) crowd = {static_cast<double>(capacity(system)), capacity_formula(system)};
  const auto* renewal = std::get_if<Renewal>(&system.arrivals);
  if (renewal == nullptr || system.group || policy.min_servers.value_or(0) > 0) return crowd;
  // An abandonment comes before an arrival at the same instant.
  const double stay = longest_stay(system);
  const double gap = shortest_time(renewal->gap);
  if (gap == 0 && (stay > 0 || has_atoms(renewal->gap))) return crowd;
  const double within_patience = stay > 0 ? std::ceil(stay / gap * (1 - 1e-12)) : 1;
  return within_patience < crowd.most ? Crowd{within_patience, "earlier ones run out of patience"} : crowd;
}

}  // namespace

bool is_idle_field(const System& system, std::string_view path) {
  const Count warm = system.policy ? system.policy->min_servers.value_or(0) : 0;
  const Path parsed = parse_path(path);
  if (warm == 0 || parsed.steps.front() != "policy" || parsed.field->feature == Feature::min_servers) return false;
  const Policy& policy = *system.policy;
  // With idle_servers, KEDA goes to zero whatever the minimum.
  if (policy.idle_servers || path == "policy.idle_servers") return false;
  // These decide only when the count goes to zero and leaves it.
  if (parsed.field->feature == Feature::keda_loop || path == "policy.retention_period") return true;
  return warm >= system.servers || (parsed.field->role != Role::none && policy.per_server);
}

std::optional<Fault> find_dead_policy(const System& system, const Policy& policy) {
  // T always fires. A trigger that is not known here may too, and the engine reports a deadlock if it does not.
  const bool is_known = features_of(system).is_within(one_at_a_time | threshold_policies | with_slots | mixed_models |
                                                      Features{Feature::orbit_head});
  if (!is_known || policy.t || is_idle_field(system, "policy.N")) return {};
  const Crowd crowd = largest_crowd(system, policy);
  std::optional<Fault> fault;
  const auto blame = [&](std::string_view key, const std::string& reason) {
    if (fault) return;
    fault = Fault{Fault::Kind::invalid, fmt::format("policy.{}", key),
                  fmt::format("the policy can never fire: {}; lower {}, or add a trigger such as T", reason, key)};
  };
  if (policy.n || policy.bilevel) {
    std::pair<std::string_view, Count> highest{"N", policy.n.value_or(0)};
    if (policy.bilevel) highest = {"N1", policy.bilevel->n1};
    if (policy.bilevel && policy.bilevel->p < 1) highest = {"N2", policy.bilevel->n2};
    if (static_cast<double>(highest.second) <= crowd.most) return {};
    blame(highest.first, fmt::format("{} is {}, but at most {} can be present ({})", highest.first, highest.second,
                                     crowd.most, crowd.reason));
  }
  if (policy.d) {
    const double service = std::holds_alternative<ServiceTrace>(system.service) ? infinity : longest_service(system);
    const double most_work = service > 0 ? crowd.most * service : 0;
    if (most_work > *policy.d * (1 + 1e-12)) return {};
    blame("D", fmt::format("D is {}, but the work present is at most {:.6g}", *policy.d, most_work));
  }
  if (policy.oldest_wait) {
    // Only an atom reaches the longest patience, and a timed trigger comes before an abandonment.
    const double stay = longest_stay(system);
    const auto has_atom = [](const Traffic& traffic) { return traffic.patience && has_atoms(*traffic.patience); };
    if (*policy.oldest_wait < stay ||
        (*policy.oldest_wait == stay && std::ranges::any_of(traffic_of(system), has_atom)))
      return {};
    blame("oldest_wait", fmt::format("oldest_wait is {}, but patience is at most {}", *policy.oldest_wait, stay));
  }
  return fault;
}

}  // namespace nstar::core
