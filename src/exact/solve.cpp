#include "exact/solve.hpp"

#include <algorithm>
#include <array>
#include <variant>

#include <fmt/format.h>

#include "exact/birth_death.hpp"
#include "exact/general_arrivals.hpp"
#include "exact/markov_renewal.hpp"
#include "exact/phases.hpp"
#include "exact/single_server.hpp"
#include "exact/state_space.hpp"
#include "exact/waits.hpp"
#include "model/features.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

enum class Solver {
  birth_death,
  never_queueing,
  single_server,
  single_server_retrial,
  general_arrivals,
  markov_renewal
};
using Choice = std::variant<Solver, Fault>;

constexpr const char* phase_types = "exponential, Erlang or hyperexponential";

Fault obstacle(std::string path, std::string clause) {
  return {Fault::Kind::invalid, std::move(path), std::move(clause)};
}

bool has_poisson_arrivals(const System& system) {
  const auto* renewal = std::get_if<Renewal>(&system.arrivals);
  return renewal != nullptr && is_exponential(renewal->gap);
}

bool has_exponential_service(const System& system) {
  return std::ranges::all_of(service_distributions(system), is_exponential);
}

/// What no solver covers, at any time.
std::optional<Fault> find_common_obstacle(const System& system) {
  if (std::holds_alternative<Trace>(system.arrivals)) return obstacle("arrivals", "the arrivals come from a log");
  if (std::holds_alternative<Profile>(system.arrivals)) return obstacle("arrivals", "the arrivals follow a profile");
  if (system.patience && !is_exponential(*system.patience)) return obstacle("patience", "patience is not exponential");
  if (!system.retrial) return {};
  if (!is_exponential(system.retrial->delay)) return obstacle("retrial.delay", "the retrial delay is not exponential");
  if (capacity(system) == unlimited) return obstacle("retrial", "a retrial needs a finite waiting_room");
  return {};
}

Choice choose_with_policy(const System& system, const Policy& policy) {
  const std::array<std::pair<const char*, bool>, 6> uncovered{{{"D", policy.d.has_value()},
                                                               {"oldest_wait", policy.oldest_wait.has_value()},
                                                               {"poll", policy.poll.has_value()},
                                                               {"idle_timeout", policy.idle_timeout.has_value()},
                                                               {"min_servers", policy.min_servers.has_value()},
                                                               {"per_server", policy.per_server.has_value()}}};
  for (const auto& [key, is_set] : uncovered) {
    if (is_set) return obstacle(fmt::format("policy.{}", key), fmt::format("the policy has `{}`", key));
  }
  if (policy.t && (policy.n || policy.bilevel)) return obstacle("policy.T", "the policy has both T and a threshold");
  if (policy.n && policy.bilevel) return obstacle("policy.N", "the policy has both N and bi-level thresholds");
  if (system.retrial) return obstacle("retrial", "there is both a policy and a retrial");
  if (!has_poisson_arrivals(system)) return obstacle("arrivals", "a policy needs Poisson arrivals");
  const bool has_simple_setup = !policy.setup || is_exponential(*policy.setup);
  if (has_exponential_service(system) && has_simple_setup && !policy.t) return Solver::birth_death;
  if (system.servers == 1 && system.waiting_room == unlimited && !system.patience) return Solver::single_server;
  const auto needs_one_server = [](const char* path, const char* what) {
    return obstacle(path, fmt::format("{} needs one server, unlimited room and no patience", what));
  };
  if (policy.t) return needs_one_server("policy.T", "a T policy");
  if (!has_simple_setup) return needs_one_server("policy.setup", "a set-up that is not exponential");
  return needs_one_server("service", "a policy with service that is not exponential");
}

Choice choose(const System& system) {
  if (const auto fault = find_common_obstacle(system)) return *fault;
  if (system.policy) return choose_with_policy(system, *system.policy);
  if (std::holds_alternative<MarkovRenewal>(system.arrivals)) {
    if (system.servers != unlimited) return obstacle("arrivals", "Markov-renewal arrivals need unlimited servers");
    if (!has_exponential_service(system))
      return obstacle("service", "Markov-renewal arrivals need exponential service");
    return Solver::markov_renewal;
  }
  if (has_poisson_arrivals(system) && !system.retrial) {
    if (has_exponential_service(system)) return Solver::birth_death;
    if (system.servers == unlimited || system.waiting_room == 0) return Solver::never_queueing;
    if (system.servers == 1 && system.waiting_room == unlimited && !system.patience) return Solver::single_server;
  }
  if (has_poisson_arrivals(system) && capacity(system) == 1 && !can_lose(system) && !has_exponential_service(system)) {
    return Solver::single_server_retrial;
  }
  const auto service = phases_of(std::get<Distribution>(system.service));
  if (!service) return obstacle("service", fmt::format("service is not {}", phase_types));
  constexpr double most_patterns = 400;
  const Count busy = std::min(system.servers, Cut(system, 0).bounds().station);
  if (phase_patterns(system, busy) > most_patterns) {
    return obstacle("servers", fmt::format("the state space is too large, as {} busy servers can be in {} phases of "
                                           "service in more than {} ways",
                                           busy, service->size(), most_patterns));
  }
  return Solver::general_arrivals;
}

/// With Poisson arrivals and no queue, the number present depends on the service time through its mean alone.
Solution solve_never_queueing(const System& system, Effort& effort) {
  System exponential = system;
  exponential.service = Exponential{std::max(mean_service(system), 1e-300)};
  Solution solution = solve_birth_death(exponential, {.waits = false}, effort);
  solution.cv_busy_period = solution.cv_cycle = unknown;
  set_waits(solution, system, {1, 0, {1}}, effort);
  return solution;
}

/// The moments say nothing of percentiles, but with phase-type service the matrix solver does.
void add_phase_type_waits(Solution& solution, const System& system, const Effort& effort) {
  if (system.policy || !phases_of(std::get<Distribution>(system.service))) return;
  effort.attempt([&](Effort& part) {
    Solution general = solve_general_arrivals(system, {}, part);
    solution.wait = std::move(general.wait);
    solution.sojourn = std::move(general.sojourn);
  });
}

}  // namespace

std::optional<Fault> find_obstacle(const System& system) {
  const Choice choice = choose(simplified(system));
  const auto* fault = std::get_if<Fault>(&choice);
  return fault != nullptr ? std::optional(*fault) : std::nullopt;
}

std::optional<Fault> find_transient_obstacle(const System& system) {
  if (auto fault = find_common_obstacle(simplified(system))) return fault;
  if (system.policy) return obstacle("policy", "a transient solution needs servers that are always on");
  const auto* renewal = std::get_if<Renewal>(&system.arrivals);
  if (renewal == nullptr || !phases_of(renewal->gap)) {
    return obstacle("arrivals", fmt::format("a transient solution needs gaps that are {}", phase_types));
  }
  if (phases_of(std::get<Distribution>(system.service))) return {};
  return obstacle("service", fmt::format("a transient solution needs service that is {}", phase_types));
}

Solution solve(const System& system, Wanted wanted, Effort effort) {
  const System simple = simplified(system);
  switch (std::get<Solver>(choose(simple))) {
    case Solver::birth_death:
      return solve_birth_death(simple, wanted, effort);
    case Solver::never_queueing:
      return solve_never_queueing(simple, effort);
    case Solver::single_server_retrial:
      return solve_single_server_retrial(simple, wanted, effort);
    case Solver::general_arrivals:
      return solve_general_arrivals(simple, wanted, effort);
    case Solver::markov_renewal:
      return solve_markov_renewal(simple, effort);
    case Solver::single_server:
      break;
  }
  Solution solution = solve_single_server(simple, wanted, effort);
  if (wanted.waits) add_phase_type_waits(solution, simple, effort);
  return solution;
}

}  // namespace nstar::core::exact
