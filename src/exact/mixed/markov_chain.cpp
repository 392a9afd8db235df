// Lists the states that ChainRules can reach, solves the chain, and reads the means from it.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "exact/chain.hpp"
#include "exact/mixed/rules.hpp"
#include "exact/mixed/solvers.hpp"
#include "model/features.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

/// In order of the customers present, so that no move goes far up.
struct ByPresent {
  bool operator()(const Census& a, const Census& b) const {
    return std::pair(a.present(), a) < std::pair(b.present(), b);
  }
};

class SolvedChain {
 public:
  SolvedChain(const System& system, int cut, Effort& effort) : rules_(system, cut) {
    constexpr double work_of_a_step = 600;
    std::vector<Census> unvisited{rules_.start()};
    for (numbers_[rules_.start()]; !unvisited.empty();) {
      const std::vector<Step> steps = rules_.steps_from(unvisited.back());
      unvisited.pop_back();
      effort.spend(work_of_a_step * static_cast<double>(steps.size()));
      require_at_most(static_cast<double>(numbers_.size()), most_states / 5);
      for (const Step& step : steps) {
        if (numbers_.try_emplace(step.to).second) unvisited.push_back(step.to);
      }
    }
    std::size_t next = 0;
    for (auto& [census, number] : numbers_) number = next++;
    Moves moves;
    for (const auto& [census, number] : numbers_) {
      for (const Step& step : rules_.steps_from(census)) moves.add(numbers_.at(step.to), step.rate);
      moves.end_state();
    }
    shares_ = steady_state(moves, effort);
    for (const auto& [census, number] : numbers_) {
      for (const Step& step : rules_.steps_from(census)) count(step, shares_[number] * step.rate);
    }
  }

  [[nodiscard]] const ChainRules& rules() const { return rules_; }
  /// What the steps count, for each unit of time.
  [[nodiscard]] const Step& rates() const { return rates_; }

  [[nodiscard]] double mean_of(const std::function<double(const Census&)>& level) const {
    double total = 0;
    for (const auto& [census, number] : numbers_) total += shares_[number] * level(census);
    return total;
  }

  [[nodiscard]] std::vector<double> present_shares() const {
    std::vector<double> shares(numbers_.rbegin()->first.present() + 1);
    for (const auto& [census, number] : numbers_) shares[census.present()] += shares_[number];
    return shares;
  }

 private:
  void count(const Step& step, double flow) {
    for (std::size_t k = 0; k < most_chain_classes; ++k) {
      rates_.lost[k] += flow * step.lost[k];
      rates_.abandoned[k] += flow * step.abandoned[k];
    }
    for (const auto part : {&Step::startups, &Step::batches, &Step::retries, &Step::dropped})
      rates_.*part += flow * step.*part;
  }

  ChainRules rules_;
  std::map<Census, std::size_t, ByPresent> numbers_;
  std::vector<double> shares_;
  Step rates_;
};

/// Of the classes from `first` up to `end`.
Solution read_customers(const SolvedChain& chain, const System& system, std::size_t first, std::size_t end) {
  const std::vector<Traffic> traffic = traffic_of(system);
  Solution solution;
  solution.mean_in_queue = solution.mean_busy = 0;
  double rate = 0;
  bool all_stay = !system.retrial || !can_lose(system);
  for (std::size_t k = first; k < end; ++k) {
    const double served = traffic[k].rate - chain.rates().lost[k] - chain.rates().abandoned[k];
    rate += traffic[k].rate;
    all_stay = all_stay && !traffic[k].patience;
    solution.loss_probability += chain.rates().lost[k];
    solution.abandon_probability += chain.rates().abandoned[k];
    solution.mean_in_queue += chain.mean_of([k](const Census& now) { return now.waiting[k]; });
    solution.mean_busy +=
        served * mean_service(traffic[k]) * (system.breakdowns ? 1 + system.breakdowns->time_down() : 1);
  }
  const double served = rate - solution.loss_probability - solution.abandon_probability;
  solution.loss_probability /= rate;
  solution.abandon_probability /= rate;
  solution.mean_in_orbit = chain.mean_of(&Census::orbit);
  solution.mean_in_system = solution.mean_in_queue + solution.mean_in_orbit + solution.mean_busy;
  solution.mean_time_in_service = solution.mean_busy / served;
  // Little's law gives the wait of the served only if all who wait are served.
  if (all_stay) solution.mean_wait = (solution.mean_in_queue + solution.mean_in_orbit) / served;
  solution.retry_rate = chain.rates().retries;
  if (system.batch) solution.mean_batch = served / chain.rates().batches;
  return solution;
}

Solution read_solution(const SolvedChain& chain, const System& system) {
  const std::size_t classes = system.classes.size();
  Solution solution = read_customers(chain, system, 0, std::max<std::size_t>(classes, 1));
  for (std::size_t k = 0; k < classes; ++k) solution.classes.push_back(read_customers(chain, system, k, k + 1));
  const auto servers = static_cast<double>(system.servers);
  const ChainRules& rules = chain.rules();
  solution.on_fraction = chain.mean_of([&](const Census& now) { return rules.servers_not_off(now); }) / servers;
  solution.full_fraction = chain.mean_of([&](const Census& now) { return rules.is_full(now); });
  solution.down_fraction =
      chain.mean_of([](const Census& now) { return now.down[0] + now.down[1] + now.down[2]; }) / servers;
  solution.startup_rate = chain.rates().startups;
  if (!system.batch) set_in_system(solution, chain.present_shares());
  return solution;
}

}  // namespace

std::optional<Fault> find_chain_obstacle(const System& system) {
  using enum Feature;
  constexpr Features supported =
      mixed_models | Features{limited_room, patience,         retrial, orbit_head,   policy,
                              threshold,    periodic_trigger, setup,   idle_timeout, min_servers};
  std::optional<Fault> fault = find_unsupported(system, supported);
  const auto refuse_if = [&](bool holds, const std::string& path, const std::string& clause) {
    if (holds && !fault) fault = Fault{Fault::Kind::unsupported, path, clause};
  };
  const auto require_exponential = [&](const std::optional<Distribution>& time, const std::string& path) {
    refuse_if(time && !is_exponential(*time), path,
              fmt::format("{} is not exponential, which this system needs", path));
  };
  if (fault) return fault;
  const Policy settings = system.policy.value_or(Policy{});
  for (const Traffic& traffic : traffic_of(system)) {
    require_exponential(std::get<Distribution>(traffic.service), class_path(traffic.name, "service"));
    require_exponential(traffic.patience, class_path(traffic.name, "patience"));
  }
  require_exponential(settings.t, "policy.T");
  require_exponential(settings.setup, "policy.setup");
  require_exponential(settings.idle_timeout, "policy.idle_timeout");
  if (system.retrial) require_exponential(system.retrial->delay, "retrial.delay");
  if (system.breakdowns) require_exponential(system.breakdowns->up, "breakdowns.up");
  if (system.breakdowns) require_exponential(system.breakdowns->repair, "breakdowns.repair");

  const bool has_classes = system.classes.size() > 1;
  const Batch batch = system.batch.value_or(Batch{});
  refuse_if(system.classes.size() > most_chain_classes, "classes",
            fmt::format("there are more than {} classes", most_chain_classes));
  refuse_if(has_classes && system.discipline == Discipline::fifo, "discipline",
            "the classes are served in order of arrival");
  refuse_if(preempts(system) && has_patience(system), "discipline", "there is both preemption and patience");
  refuse_if(batch.window && batch.fewest() > 1, "batch.window", "a batch has a window");
  refuse_if(batch.per_customer > 0, "batch.per_customer", "the time of a batch depends on its size");
  refuse_if(system.batch && (has_classes || system.policy), "batch", "there are batches beside classes or a policy");
  refuse_if(system.retrial && (has_classes || has_groups(system)), "retrial",
            "there are retrials beside classes or groups");
  refuse_if(settings.off_at && (has_classes || system.breakdowns || settings.t), "policy.off_at",
            "there is off_at beside classes, breakdowns or T");
  return fault;
}

Solution solve_mixed_chain(const System& system, Wanted /*wanted*/, Effort& effort) {
  const Count gathered = system.policy.value_or(Policy{}).n.value_or(0) + system.batch.value_or(Batch{}).max;
  for (Count cut = gathered + 24;; cut += cut / 2) {
    const SolvedChain chain(system, static_cast<int>(cut), effort);
    if (chain.rates().dropped < 1e-13 * customer_rate(system)) return read_solution(chain, system);
  }
}

}  // namespace nstar::core::exact
