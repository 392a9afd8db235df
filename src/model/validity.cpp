#include "model/validity.hpp"

#include <algorithm>
#include <bitset>
#include <numeric>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "model/load.hpp"
#include "model/path.hpp"
#include "model/rota.hpp"
#include "model/timetable.hpp"

namespace nstar::core {
namespace {

using Finding = std::optional<Fault>;

template <class... Values>
Finding broken(std::string path, fmt::format_string<Values...> message, Values&&... values) {
  return Fault{Fault::Kind::invalid, std::move(path), fmt::format(message, std::forward<Values>(values)...)};
}

Finding check_each(const std::vector<Distribution>& distributions, const std::string& path) {
  for (std::size_t k = 0; k < distributions.size(); ++k) {
    if (auto fault = find_invalid(distributions[k], join_path(path, std::to_string(k)))) return fault;
  }
  return {};
}

Finding zero_gaps(std::string path) {
  return broken(std::move(path), "the mean gap between arrivals is 0, so time would stand still; give a positive gap");
}

using StateSet = std::bitset<limits::chain_states>;

/// The states that every state leads to: the closed class if there is only one, else nothing.
StateSet recurrent_states(const std::vector<std::vector<double>>& transitions) {
  std::vector<StateSet> reach(transitions.size());
  for (std::size_t from = 0; from < reach.size(); ++from) {
    for (std::size_t to = 0; to < reach.size(); ++to) reach[from][to] = from == to || transitions[from][to] > 0;
  }
  for (std::size_t via = 0; via < reach.size(); ++via) {
    for (StateSet& reached : reach) {
      if (reached[via]) reached |= reach[via];
    }
  }
  return std::accumulate(reach.begin(), reach.end(), ~StateSet(), std::bit_and<>());
}

Finding check_transitions(const std::vector<std::vector<double>>& transitions) {
  const std::size_t states = transitions.size();
  if (states > limits::chain_states) {
    return broken("arrivals.transitions", "the chain has {} states, above the limit of {}; merge some", states,
                  limits::chain_states);
  }
  for (std::size_t row = 0; row < states; ++row) {
    const std::string path = fmt::format("arrivals.transitions.{}", row);
    if (transitions[row].size() != states) {
      return broken(path, "the row {} has {} entries; make the matrix square, with one for each of the {} states", path,
                    transitions[row].size(), states);
    }
    if (auto fault = check_total(transitions[row], path)) return fault;
  }
  return {};
}

Finding check_process(const MarkovRenewal& chain) {
  if (auto fault = check_transitions(chain.transitions)) return fault;
  if (chain.gaps.size() != chain.transitions.size()) {
    return broken("arrivals.gaps", "arrivals.gaps has {} distributions; give one for each of the {} states",
                  chain.gaps.size(), chain.transitions.size());
  }
  if (auto fault = check_each(chain.gaps, "arrivals.gaps")) return fault;
  const StateSet recurrent = recurrent_states(chain.transitions);
  if (recurrent.none()) {
    return broken("arrivals.transitions",
                  "arrivals.transitions has more than one closed class of states, so the long run depends on the "
                  "start; add a transition between the classes");
  }
  for (std::size_t k = 0; k < chain.gaps.size(); ++k) {
    if (recurrent[k] && longest_time(chain.gaps[k]) > 0) return {};
  }
  return zero_gaps("arrivals.gaps");
}

Finding check_process(const Renewal& renewal) {
  if (auto fault = find_invalid(renewal.gap, "arrivals")) return fault;
  return longest_time(renewal.gap) > 0 ? Finding() : zero_gaps("arrivals");
}

template <class Number>
bool any_positive(const std::vector<Number>& values) {
  return std::any_of(values.begin(), values.end(), [](Number value) { return value > 0; });
}

Finding check_process(const Sequence& sequence) {
  return any_positive(sequence.gaps) ? Finding() : zero_gaps("arrivals.gaps");
}

Finding check_process(const Trace& /*trace*/) { return {}; }

Finding check_process(const Profile& profile) {
  if (profile.rates.size() > limits::candidates) {
    return broken("arrivals", "the profile has {} intervals, above the limit of {}; use a longer interval",
                  profile.rates.size(), limits::candidates);
  }
  if (any_positive(profile.rates)) return {};
  return broken("arrivals", "the profile has no arrivals; give some interval a count or rate above 0");
}

Finding check_service(const System& system) {
  if (const auto* distribution = std::get_if<Distribution>(&system.service)) {
    return find_invalid(*distribution, "service");
  }
  if (const auto* by_interval = std::get_if<ServiceByInterval>(&system.service))
    return find_invalid(by_interval->shape, "service");
  const auto* states = std::get_if<ServiceByState>(&system.service);
  if (states == nullptr) {
    if (std::holds_alternative<Trace>(system.arrivals)) return {};
    return broken("service", "service of type trace needs arrivals of type trace; give a distribution instead");
  }
  const auto* chain = std::get_if<MarkovRenewal>(&system.arrivals);
  if (chain == nullptr) {
    return broken("service.by_state", "service.by_state needs markov_renewal arrivals; give one distribution instead");
  }
  if (chain->gaps.size() != states->by_state.size()) {
    return broken("service.by_state", "service.by_state has {} distributions; give one for each of the {} states",
                  states->by_state.size(), chain->gaps.size());
  }
  return check_each(states->by_state, "service.by_state");
}

Finding check_schedule(const System& system) {
  if (system.rota || system.schedule.empty()) return find_invalid_rota(system);
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  if (profile == nullptr || profile->rates.size() != system.schedule.size()) {
    System listed = system;
    listed.rota = Rota{system.schedule};
    return find_invalid_rota(listed);
  }
  return any_positive(system.schedule) ? Finding() : broken("servers", "servers is 0 in every interval; add a server");
}

Finding check_slowdown(const System& system) {
  const auto& points = system.slowdown.points;
  if (points.empty() || points.back().first >= system.concurrency) return {};
  return broken("slowdown", "slowdown ends at {} customers, but a server takes {}; {}", points.back().first,
                system.concurrency == unlimited ? "any number" : std::to_string(system.concurrency),
                system.concurrency == unlimited ? "give a share, or a limit in concurrency"
                                                : "add the factor for a full server, or lower concurrency");
}

Finding check_patience(const System& system) {
  return system.patience ? find_invalid(*system.patience, "patience") : Finding();
}

Finding check_retrial(const System& system) {
  if (!system.retrial) return {};
  const Retrial& retrial = *system.retrial;
  if (auto fault = find_invalid(retrial.delay, "retrial.delay")) return fault;
  const bool after_block = retries_when_blocked(system);
  const bool after_abandon = retries_after_abandoning(system);
  if (!after_block && !after_abandon) {
    return broken("retrial",
                  "this retrial can never happen, as nobody goes to the orbit; it needs a finite waiting_room and "
                  "servers with a probability above 0, or patience with after_abandon above 0");
  }
  const auto never_waits = [](const Traffic& one) { return one.patience && longest_time(*one.patience) == 0; };
  const bool endless =
      (after_block && retrial.probability == 1) ||
      (after_abandon && retrial.after_abandon == 1 && std::ranges::any_of(traffic_of(system), never_waits));
  if (endless && longest_time(retrial.delay) == 0) {
    return broken("retrial.delay", "with a retrial.delay of 0 a customer retries without end; give a positive delay");
  }
  return {};
}

Finding check_policy(const System& system) {
  if (!system.policy) return {};
  const Policy& policy = *system.policy;
  if (auto fault = find_invalid_for_type(system, policy)) return fault;
  if (auto fault = find_invalid_schedule(system)) return fault;
  if (policy.n && policy.bilevel) return broken("policy.N", "policy has both N and p, N1, N2; keep one of the two");
  if (policy.bilevel && policy.bilevel->n1 > policy.bilevel->n2) {
    return broken("policy.N1", "policy.N1 ({}) is above N2 ({}); swap them, and use 1 - p for p", policy.bilevel->n1,
                  policy.bilevel->n2);
  }
  if (policy.poll && policy.t) {
    return broken("policy.poll", "policy.poll cannot go with T, which sets its own times to look; remove one of them");
  }
  if (policy.min_servers.value_or(0) > system.servers) {
    return broken("policy.min_servers", "policy.min_servers ({}) is above servers ({}); lower it, or add servers",
                  *policy.min_servers, system.servers);
  }
  Finding fault;
  for_each_field(policy, [&]<class Member>(const Field& field, const Member& member) {
    if constexpr (std::is_same_v<Held<Member>, Distribution>) {
      if (member && !fault) fault = find_invalid(*member, fmt::format("policy.{}", field.name));
    }
  });
  if (!fault && policy.t && mean(*policy.t) == 0)
    return broken("policy.T", "with a policy.T of 0 time would stand still; give a positive time");
  return fault ? fault : find_dead_policy(system, policy);
}

Finding check_unlimited(const System& system) {
  if (all_slots(system) > limits::present && !is_finite_run(system) && offered_load(system) > limits::present) {
    return broken(
        "servers",
        "about {:.3g} customers would be present, above the limit of {}; check the units of arrivals and service",
        offered_load(system), limits::present);
  }
  if (system.servers != unlimited) return {};
  if (system.cost.server > 0) {
    return broken("cost.server", "cost.server on unlimited servers is infinite; give a count of servers, or remove it");
  }
  if (system.cost.running > 0 && !(system.policy && switches_singly(*system.policy))) {
    return broken("cost.running",
                  "cost.running on unlimited servers is infinite; give a count of servers, or policy.per_server");
  }
  return {};
}

}  // namespace

std::optional<Fault> find_invalid(const Arrivals& arrivals) {
  return std::visit([](const auto& process) { return check_process(process); }, arrivals);
}

std::optional<Fault> find_invalid_traffic(const System& system) {
  for (std::size_t k = 0; k < system.classes.size(); ++k) {
    const CustomerClass& kind = system.classes[k];
    Finding fault = find_invalid_traffic(class_alone(system, k));
    if (!fault) continue;
    const bool is_inherited = (fault->path.starts_with("service") && !kind.service) ||
                              (fault->path.starts_with("patience") && !kind.has_own_patience);
    if (!is_inherited) fault->path = class_path(kind.name, fault->path);
    fault->message = fmt::format("in the class {}, {}", in_quotes(kind.name), fault->message);
    return fault;
  }
  if (!system.classes.empty()) return {};
  if (auto fault = find_invalid(system.arrivals)) return fault;
  if (auto fault = check_service(system)) return fault;
  return check_patience(system);
}

std::optional<Fault> find_invalid(const System& system) {
  for (const auto check : {find_invalid_traffic, check_schedule, check_slowdown, find_invalid_pair, check_retrial,
                           check_policy, check_unlimited}) {
    if (auto fault = check(system)) return fault;
  }
  return {};
}

}  // namespace nstar::core
