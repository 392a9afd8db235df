// Mean values by class, from what an arrival finds ahead of it.
#include <algorithm>
#include <cmath>

#include "exact/mixed/solvers.hpp"
#include "exact/moments.hpp"
#include "exact/quadrature.hpp"
#include "exact/solvers.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

/// One class at the single server.
struct Demand {
  double rate = 0;
  Group group;
  /// The time on the server, repairs included.
  double stay = 0;
  /// What it adds, averaged over time, to the rest of the stay in progress; and to the rest of a repair.
  double rest_of_stay = 0;
  double rest_of_repair = 0;
  /// The mean time that its customers wait, on arrival, for the server to come on.
  double until_on = 0;

  [[nodiscard]] double load() const { return rate * stay; }
  /// What one of its customers waits for beside the work that is present.
  [[nodiscard]] double own_delay() const { return until_on + group.mean_ahead() * stay; }
};

// A service of length S has a Poisson number of repairs R, with mean S / E up.
Demand demand_of(const Traffic& traffic, const System& system) {
  const Moments service = moments_of(std::get<Distribution>(traffic.service));
  const double stretch = system.breakdowns ? 1 + system.breakdowns->time_down() : 1;
  const double repairs = system.breakdowns ? weighted(service.first, moments_of(system.breakdowns->repair).second) /
                                                 mean(system.breakdowns->up)
                                           : 0;
  return {traffic.rate, traffic.group.value_or(Group{}), service.first * stretch,
          traffic.rate * (service.second * stretch * stretch + repairs) / 2, traffic.rate * repairs / 2};
}

/// From the switch-off to the trigger: its mean length; and for each class, the integral over it of the time that an
/// arriving customer would have to wait for the trigger.
struct TimeOff {
  double length = 0;
  std::vector<double> rests;
};

/// P(X = 1), P(X = 2), ... as far as they are below the threshold and not negligible.
std::vector<double> size_shares(const Group& group, Count threshold) {
  std::vector<double> shares;
  for (Count size = 1; size < threshold && group.share_above(static_cast<double>(size - 1)) > 1e-18; ++size)
    shares.push_back(group.share_above(static_cast<double>(size - 1)) - group.share_above(static_cast<double>(size)));
  return shares;
}

// The count visits n with the chance u(n), and stays there for one gap. From n it takes u(0) + ... + u(N - n - 1) more
// groups to reach N. A customer's own group is picked in proportion to its size.
void add_time_to_threshold(TimeOff& off, const std::vector<Demand>& classes, double group_rate, Count threshold,
                           double probability, Effort& effort) {
  const auto levels = static_cast<std::size_t>(threshold);
  const auto sizes = mapped(classes, [&](const Demand& one) { return size_shares(one.group, threshold); });
  std::vector<double> visits(levels);
  visits[0] = 1;
  std::vector<double> groups_to_gain(levels + 1);
  for (std::size_t n = 0; n < levels; ++n) {
    groups_to_gain[n + 1] = groups_to_gain[n] + visits[n];
    for (std::size_t k = 0; k < classes.size(); ++k) {
      effort.spend(4 * static_cast<double>(sizes[k].size()));
      const double chance = visits[n] * classes[k].rate / classes[k].group.mean() / group_rate;
      for (std::size_t size = 1; size <= sizes[k].size() && n + size < levels; ++size)
        visits[n + size] += chance * sizes[k][size - 1];
    }
  }
  off.length += probability * groups_to_gain[levels] / group_rate;
  for (std::size_t k = 0; k < classes.size(); ++k) {
    double groups = 0;
    for (std::size_t n = 0; n < levels; ++n) {
      for (std::size_t size = 1; size <= sizes[k].size() && n + size < levels; ++size)
        groups += visits[n] * static_cast<double>(size) * sizes[k][size - 1] * groups_to_gain[levels - n - size];
    }
    off.rests[k] += probability * groups / classes[k].group.mean() / (group_rate * group_rate);
  }
}

double chance_of_arrival_in(const Distribution& time, double rate, Effort& effort) {
  return Quadrature(time, rate).transform(rate, effort).complement;
}

TimeOff time_off(const System& system, const std::vector<Demand>& classes, double group_rate, Effort& effort) {
  TimeOff off{0, std::vector<double>(classes.size())};
  if (system.policy && system.policy->t) {
    const Moments vacation = moments_of(*system.policy->t);
    const double vacations = 1 / chance_of_arrival_in(*system.policy->t, group_rate, effort);
    return {vacations * vacation.first, std::vector(classes.size(), vacations * vacation.second / 2)};
  }
  const Bilevel coin = thresholds(system);
  add_time_to_threshold(off, classes, group_rate, coin.n1, coin.p, effort);
  if (coin.p < 1) add_time_to_threshold(off, classes, group_rate, coin.n2, 1 - coin.p, effort);
  return off;
}

// Cobham: a customer waits for the stay in progress, for those waiting who are at least as urgent, and for the more
// urgent who come meanwhile.
std::vector<double> waits_by_priority(const std::vector<Demand>& classes) {
  double ahead = 0;
  for (const Demand& one : classes) ahead += one.rest_of_stay;
  std::vector<double> waits;
  double spare = 1;
  for (const Demand& one : classes) {
    waits.push_back((ahead + one.own_delay()) / (spare - one.load()));
    spare -= one.load();
    ahead += weighted(one.load(), waits.back());
  }
  return waits;
}

/// The mean work present of the first so many classes, if they have the server before the rest. It is the same in any
/// order among them. A repair that a later class has caused must end first, and is counted in.
double work_of_first(const std::vector<Demand>& classes, std::size_t count) {
  double work = 0;
  double spare = 1;
  for (std::size_t k = 0; k < classes.size(); ++k) {
    const Demand& one = classes[k];
    work += k < count ? one.rest_of_stay + weighted(one.load(), one.own_delay()) : one.rest_of_repair;
    if (k < count) spare -= one.load();
  }
  return work / spare;
}

std::vector<double> waits_under(Discipline discipline, const std::vector<Demand>& classes) {
  if (discipline == Discipline::priority) return waits_by_priority(classes);
  std::vector<double> waits;
  double more_urgent = 0;
  for (const Demand& one : classes) {
    const bool is_fifo = discipline == Discipline::fifo;
    const double found = work_of_first(classes, is_fifo ? classes.size() : waits.size() + 1) + one.own_delay();
    // Under preemption, the more urgent who come until it leaves all go first.
    waits.push_back(is_fifo ? found : (found + more_urgent * one.stay) / (1 - more_urgent));
    more_urgent += one.load();
  }
  return waits;
}

/// By Little's law.
void set_means(Solution& solution, double rate, double wait, double stay) {
  solution.mean_wait = wait;
  solution.mean_time_in_service = stay;
  solution.mean_in_queue = rate * wait;
  solution.mean_busy = rate * stay;
  solution.mean_in_system = rate * (wait + stay);
}

}  // namespace

Solution solve_mixed_single_server(const System& system, Wanted /*wanted*/, Effort& effort) {
  std::vector<Demand> classes = mapped(traffic_of(system), [&](const Traffic& one) { return demand_of(one, system); });
  const double group_rate = arrival_rate(system.arrivals);
  const double busy = offered_work(system);
  const Policy policy = system.policy.value_or(Policy{});
  const Moments setup = moments_of(policy.setup.value_or(Deterministic{0}));
  const double stays_on = policy.idle_timeout ? chance_of_arrival_in(*policy.idle_timeout, group_rate, effort) : 0;
  const TimeOff off = time_off(system, classes, group_rate, effort);

  Solution solution;
  solution.mean_idle_period = stays_on / group_rate + (1 - stays_on) * (off.length + setup.first);
  solution.mean_busy_period = solution.mean_idle_period * busy / (1 - busy);
  const double startups = (1 - stays_on) * (1 - busy) / solution.mean_idle_period;
  if (system.policy) {
    solution.startup_rate = startups;
    solution.on_fraction = 1 - startups * off.length;
  }
  for (std::size_t k = 0; k < classes.size(); ++k)
    classes[k].until_on = weighted(startups, off.rests[k] + off.length * setup.first + setup.second / 2);

  const std::vector<double> waits = waits_under(system.discipline.value_or(Discipline::priority), classes);
  const double rate = customer_rate(system);
  double wait = 0;
  for (std::size_t k = 0; k < classes.size(); ++k) {
    wait += classes[k].rate / rate * waits[k];
    set_means(solution.classes.emplace_back(), classes[k].rate, waits[k], classes[k].stay);
  }
  set_means(solution, rate, wait, busy / rate);
  solution.down_fraction = system.breakdowns ? offered_load(system) * system.breakdowns->time_down() : 0;
  return solution;
}

// The number present is that of the plain queue; and under preemption, so is the number in the first k classes.
Solution solve_equal_classes(const System& system, Wanted wanted, Effort& effort) {
  const auto plain_at = [&](double rate, Wanted parts) {
    System plain = class_alone(system, 0);
    plain.arrivals = Renewal{Exponential{1 / rate}};
    return solve_birth_death(plain, parts, effort);
  };
  const Discipline discipline =
      system.classes.size() > 1 ? system.discipline.value_or(Discipline::priority) : Discipline::fifo;
  Solution all = plain_at(customer_rate(system), wanted);
  if (discipline != Discipline::fifo) {
    all.wait = all.sojourn = {};
    all.sd_wait = unknown;
  }
  if (discipline == Discipline::preemptive) all.wait_probability = unknown;
  const double service = mean_service(system);
  const auto spare = [&](double rate) { return 1 - rate * service / static_cast<double>(system.servers); };
  double ahead = 0;
  double waiting_ahead = 0;
  std::vector<Solution> classes;
  for (const Traffic& traffic : traffic_of(system)) {
    const double through = ahead + traffic.rate;
    double wait = all.mean_wait;
    if (discipline == Discipline::priority) wait *= spare(customer_rate(system)) / (spare(ahead) * spare(through));
    if (discipline == Discipline::preemptive)
      wait = (plain_at(through, {false, false}).mean_in_queue - waiting_ahead) / traffic.rate;
    Solution& own = classes.emplace_back();
    set_means(own, traffic.rate, wait, service);
    own.sd_wait = all.sd_wait;
    own.wait_probability = all.wait_probability;
    own.wait = all.wait;
    own.sojourn = all.sojourn;
    ahead = through;
    waiting_ahead += own.mean_in_queue;
  }
  all.classes = std::move(classes);
  return all;
}

}  // namespace nstar::core::exact
