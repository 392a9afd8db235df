#include "exact/solve.hpp"

#include "exact/birth_death.hpp"

namespace nstar::exact {

std::optional<Fault> find_obstacle(const System& system) {
  const auto obstacle = [](const char* path, const char* what) { return Fault{Fault::Kind::invalid, path, what}; };
  const auto* renewal = std::get_if<Renewal>(&system.arrivals);
  const auto* service = std::get_if<Distribution>(&system.service);
  const Policy policy = system.policy.value_or(Policy{});
  if (renewal == nullptr || !is_exponential(renewal->gap)) return obstacle("arrivals", "arrivals are not Poisson");
  if (service == nullptr || !is_exponential(*service)) return obstacle("service", "service is not exponential");
  if (system.patience && !is_exponential(*system.patience)) return obstacle("patience", "patience is not exponential");
  if (system.retrial) return obstacle("retrial", "customers retry");
  if (policy.t || policy.d || policy.oldest_wait || policy.poll || policy.idle_timeout || policy.min_servers ||
      policy.per_server || (policy.setup && !is_exponential(*policy.setup))) {
    return obstacle("policy", "the policy is not N or bi-level with an exponential set-up");
  }
  if (!birth_death_fits(system)) return obstacle("", "the state space is too large");
  return {};
}

Solution solve(const System& system, bool with_waits) { return solve_birth_death(system, with_waits); }

}  // namespace nstar::exact
