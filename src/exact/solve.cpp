#include "exact/solve.hpp"

#include <algorithm>
#include <variant>

#include <fmt/format.h>

#include "exact/mixed/solvers.hpp"
#include "exact/solvers.hpp"
#include "exact/state_space.hpp"
#include "exact/waits.hpp"
#include "model/features.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

/// A solver runs only on a system whose features are all among those that it supports.
struct Solver {
  Features supported;
  Solution (*solve)(const System&, Wanted, Effort&);
};

using Choice = std::variant<Solver, Fault>;

constexpr const char* phase_types = "exponential, Erlang or hyperexponential";

Fault obstacle(std::string path, std::string clause) {
  return {Fault::Kind::unsupported, std::move(path), std::move(clause)};
}

bool has_exponential_service(const System& system) {
  return std::ranges::all_of(service_distributions(system), is_exponential);
}

/// With Poisson arrivals and no queue, the number present depends on the service time through its mean alone.
Solution solve_never_queueing(const System& system, Wanted /*wanted*/, Effort& effort) {
  System exponential = system;
  exponential.service = Exponential{std::max(mean_service(system), 1e-300)};
  Solution solution = solve_birth_death(exponential, {.waits = false}, effort);
  solution.cv_busy_period = solution.cv_cycle = unknown;
  set_waits(solution, system, {1, 0, {1}}, effort);
  return solution;
}

bool has_constant_service(const System& system) {
  return is_constant(std::get<Distribution>(system.service)) && mean_service(system) > 0;
}

/// The moments say nothing of percentiles, but with constant or phase-type service other solvers do.
Solution solve_single_server_and_waits(const System& system, Wanted wanted, Effort& effort) {
  Solution solution = solve_single_server(system, wanted, effort);
  const bool is_constant = has_constant_service(system);
  if (!wanted.waits || system.policy || !(is_constant || phases_of(std::get<Distribution>(system.service))))
    return solution;
  effort.attempt([&](Effort& part) {
    Solution general = (is_constant ? solve_constant_service : solve_general_arrivals)(system, {}, part);
    solution.wait = std::move(general.wait);
    solution.sojourn = std::move(general.sojourn);
  });
  return solution;
}

namespace solvers {
using enum Feature;
constexpr Solver birth_death{{unlimited_servers, limited_room, patience, policy, threshold, bilevel, setup},
                             solve_birth_death};
constexpr Solver never_queueing{{unlimited_servers, limited_room}, solve_never_queueing};
constexpr Solver single_server{{policy, threshold, bilevel, periodic_trigger, setup}, solve_single_server_and_waits};
constexpr Solver single_server_retrial{{limited_room, retrial}, solve_single_server_retrial};
constexpr Solver general_arrivals{{gap_sequence, unlimited_servers, limited_room, patience, retrial},
                                  solve_general_arrivals};
constexpr Solver markov_renewal{{markov_arrivals, service_by_state, unlimited_servers, limited_room},
                                solve_markov_renewal};
constexpr Solver constant_service{{}, solve_constant_service};
constexpr Solver mixed_single_server{
    {classes, groups, breakdowns, policy, threshold, bilevel, periodic_trigger, random_timer, setup, idle_timeout},
    solve_mixed_single_server};
constexpr Solver equal_classes{{classes}, solve_equal_classes};
/// What only the solvers in mixed/ support.
constexpr Features mixed = mixed_models | Features{orbit_head, idle_timeout, min_servers};
constexpr Features supported_in_transient{unlimited_servers, limited_room, patience, retrial};
constexpr Features supported_by_some =
    birth_death.supported | single_server.supported | general_arrivals.supported | markov_renewal.supported;
}  // namespace solvers

/// What no solver covers, in the long run or at a given time. The settings of a policy are judged later.
std::optional<Fault> find_common_obstacle(const System& system) {
  System always_on = system;
  always_on.policy.reset();
  if (auto fault = find_unsupported(flattened(always_on), solvers::supported_by_some)) return fault;
  if (system.patience && !is_exponential(*system.patience)) return obstacle("patience", "patience is not exponential");
  if (!system.retrial) return {};
  if (!is_exponential(system.retrial->delay)) return obstacle("retrial.delay", "the retrial delay is not exponential");
  if (!has_limited_room(system)) return obstacle("retrial", "a retrial needs a finite waiting_room");
  return {};
}

Choice choose_with_policy(const System& system, const Policy& policy) {
  if (const auto fault = find_unsupported(system, solvers::supported_by_some)) return *fault;
  if (policy.t && (policy.n || policy.bilevel)) return obstacle("policy.T", "the policy has both T and a threshold");
  if (policy.n && policy.bilevel) return obstacle("policy.N", "the policy has both N and bi-level thresholds");
  if (system.retrial) return obstacle("retrial", "there is both a policy and a retrial");
  if (!has_poisson_arrivals(system)) return obstacle("arrivals", "a policy needs Poisson arrivals");
  const bool has_simple_setup = !policy.setup || is_exponential(*policy.setup);
  if (has_exponential_service(system) && has_simple_setup && !policy.t) return solvers::birth_death;
  if (system.servers == 1 && system.waiting_room == unlimited && !system.patience) return solvers::single_server;
  const auto needs_one_server = [](const char* path, const char* what) {
    return obstacle(path, fmt::format("{} needs one server, unlimited room and no patience", what));
  };
  if (policy.t) return needs_one_server("policy.T", "a T policy");
  if (!has_simple_setup) return needs_one_server("policy.setup", "a set-up that is not exponential");
  return needs_one_server("service", "a policy with service that is not exponential");
}

Choice choose_for_mixed(const System& system) {
  const Features features = features_of(system);
  if (!has_poisson_arrivals(system)) {
    const Fault part = find_unsupported(system, solvers::supported_by_some).value_or(Fault{});
    return obstacle(part.path, part.message + ", and the arrivals are not Poisson");
  }
  const Policy policy = system.policy.value_or(Policy{});
  if (system.servers == 1 && features.is_within(solvers::mixed_single_server.supported) &&
      !(policy.t && (policy.n || policy.bilevel)) && (!system.breakdowns || is_exponential(system.breakdowns->up))) {
    return solvers::mixed_single_server;
  }
  const auto has_common_rate = [&](const Distribution& time) {
    return is_exponential(time) && mean(time) == mean(service_distributions(system).front());
  };
  if (features.is_within(solvers::equal_classes.supported) &&
      std::ranges::all_of(service_distributions(system), has_common_rate))
    return solvers::equal_classes;
  if (const auto fault = find_chain_obstacle(system)) return *fault;
  return Solver{features, solve_mixed_chain};
}

Choice likeliest_solver(const System& system) {
  if (features_of(system).has_any(solvers::mixed)) return choose_for_mixed(system);
  if (const auto fault = find_common_obstacle(system)) return *fault;
  if (system.policy) return choose_with_policy(system, *system.policy);
  if (std::holds_alternative<MarkovRenewal>(system.arrivals)) {
    if (system.servers != unlimited) return obstacle("arrivals", "Markov-renewal arrivals need unlimited servers");
    if (!has_exponential_service(system))
      return obstacle("service", "Markov-renewal arrivals need exponential service");
    return solvers::markov_renewal;
  }
  if (has_poisson_arrivals(system) && !system.retrial) {
    if (has_exponential_service(system)) return solvers::birth_death;
    if (!can_queue(system)) return solvers::never_queueing;
    if (system.servers == 1 && system.waiting_room == unlimited && !system.patience) return solvers::single_server;
    if (has_constant_service(system) && system.waiting_room == unlimited && !system.patience)
      return solvers::constant_service;
  }
  if (has_poisson_arrivals(system) && capacity(system) == 1 && !can_lose(system) && !has_exponential_service(system)) {
    return solvers::single_server_retrial;
  }
  const auto service = phases_of(std::get<Distribution>(system.service));
  if (!service) return obstacle("service", fmt::format("service is not {}", phase_types));
  constexpr double most_patterns = 400;  // the size of the matrices, whose products cost its cube
  const Count busy = std::min(system.servers, Cut(system, 0).bounds().station);
  if (phase_patterns(system, busy) > most_patterns) {
    return obstacle("servers", fmt::format("the state space is too large, as {} busy servers can be in {} phases of "
                                           "service in more than {} ways",
                                           busy, service->size(), most_patterns));
  }
  return solvers::general_arrivals;
}

Choice choose(const System& system) {
  Choice choice = likeliest_solver(system);
  const auto* solver = std::get_if<Solver>(&choice);
  const auto fault = solver != nullptr ? find_unsupported(system, solver->supported) : std::nullopt;
  return fault ? *fault : choice;
}

}  // namespace

std::optional<Fault> find_obstacle(const System& system) {
  const Choice choice = choose(simplified(flattened(system)));
  const auto* fault = std::get_if<Fault>(&choice);
  return fault != nullptr ? std::optional(*fault) : std::nullopt;
}

std::optional<Fault> find_transient_obstacle(const System& whole_servers) {
  const System system = flattened(whole_servers);
  if (auto fault = find_common_obstacle(simplified(system))) return fault;
  if (system.policy) return obstacle("policy", "a transient solution needs servers that are always on");
  const auto* renewal = std::get_if<Renewal>(&system.arrivals);
  if (renewal == nullptr || !phases_of(renewal->gap)) {
    return obstacle("arrivals", fmt::format("a transient solution needs gaps that are {}", phase_types));
  }
  if (!phases_of(std::get<Distribution>(system.service))) {
    return obstacle("service", fmt::format("a transient solution needs service that is {}", phase_types));
  }
  return find_unsupported(system, solvers::supported_in_transient);
}

Solution solve(const System& system, Wanted wanted, Effort effort) {
  const System simple = simplified(flattened(system));
  const Choice choice = choose(simple);
  expects(std::holds_alternative<Solver>(choice), "a system in which find_obstacle finds nothing");
  return std::get<Solver>(choice).solve(simple, wanted, effort);
}

}  // namespace nstar::core::exact
