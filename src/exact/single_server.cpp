#include "exact/solvers.hpp"

#include <algorithm>
#include <cmath>

#include "exact/moments.hpp"
#include "exact/numerics.hpp"
#include "exact/quadrature.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

/// The queue with no policy and no orbit. The others add an independent part to it.
struct PlainQueue {
  explicit PlainQueue(const System& system)
      : time(std::get<Distribution>(system.service)),
        service(moments_of(time)),
        rate(arrival_rate(system.arrivals)),
        load(rate * service.first) {
    // Pollaczek and Khinchine's mean, and Takacs's second moment.
    wait.first = rate * service.second / (2 * (1 - load));
    wait.second = 2 * wait.first * wait.first + rate * service.third / (3 * (1 - load));
  }

  [[nodiscard]] Moments present() const { return arrivals_in(wait + service, rate); }

  /// The time to work off a delay and everyone who arrives meanwhile.
  [[nodiscard]] Moments clearing(const Moments& delay) const {
    return {delay.first / (1 - load),
            (delay.second + 2 * weighted(delay.first, wait.first)) / ((1 - load) * (1 - load))};
  }

  const Distribution& time;
  Moments service;
  double rate;
  double load;
  Moments wait;
};

/// One way for the server to be off, from the switch-off to the trigger.
struct OffSpell {
  double probability;
  Moments length;
  /// Those who arrive in it.
  Moments count;
  /// What one of them waits, but for the set-up.
  Moments wait;
  /// The probability that one of them need not wait, if the set-up takes no time.
  double served_at_once;
};

OffSpell threshold_spell(const PlainQueue& queue, Count threshold, double probability) {
  const auto n = static_cast<double>(threshold);
  const double gap = 1 / queue.rate;
  // The customer in place i waits for n - i gaps and i - 1 services.
  const double wait = (n - 1) / 2 * (gap + queue.service.first);
  const double spread = std::pow(gap - queue.service.first, 2) * (n * n - 1) / 12 +
                        weighted((n - 1) / 2, gap * gap + queue.service.time_variance());
  return {probability,
          {n * gap, n * (n + 1) * gap * gap},
          {n, n * (n - 1), n * (n - 1) * (n - 2)},
          {wait, wait * wait + spread},
          std::pow(zero_share(queue.time), n - 1)};
}

OffSpell periodic_spell(const PlainQueue& queue, double period) {
  const double expected = queue.rate * period;
  const double firing = -std::expm1(-expected);
  // A customer waits for the rest of the period, and for the work that came earlier in it.
  const double wait = period * (1 + queue.load) / 2;
  const double spread = std::pow(period * (1 - queue.load), 2) / 12 + expected * queue.service.second / 2;
  return {1,
          {period / firing, std::pow(period / firing, 2) * (2 - firing)},
          {expected / firing, std::pow(expected, 2) / firing, std::pow(expected, 3) / firing},
          {wait, wait * wait + spread},
          0};
}

std::vector<OffSpell> off_spells(const System& system, const PlainQueue& queue) {
  if (system.policy && system.policy->t) return {periodic_spell(queue, mean(*system.policy->t))};
  const Bilevel coin = thresholds(system);
  return {threshold_spell(queue, coin.n1, coin.p), threshold_spell(queue, coin.n2, 1 - coin.p)};
}

void accumulate(Moments& sum, double weight, const Moments& term) {
  sum = {sum.first + weighted(weight, term.first), sum.second + weighted(weight, term.second),
         sum.third + weighted(weight, term.third)};
}

double cv_of(const Moments& time) { return std::sqrt(std::max(0.0, time.time_variance())) / time.first; }

/// The distribution of the Poisson arrivals in a time.
std::vector<double> arrival_counts(const Distribution& time, double rate, Effort& effort) {
  PoissonCounts counts(time, rate);
  std::vector<double> shares;
  for (std::size_t k = 0; k == 0 || counts.above(k - 1) > 1e-15; ++k) {
    require_at_most(std::pow(k, 2), effort.left());
    counts.reach(k, effort);
    shares.push_back(counts.exactly(k));
  }
  return shares;
}

/// Element k is P(X > k).
std::vector<double> shares_above(const std::vector<double>& shares) {
  std::vector<double> above = tail_sums(shares);
  above.erase(above.begin());
  return above;
}

/// Term n of the convolution.
double convolved(const std::vector<double>& a, const std::vector<double>& b, std::size_t n, Effort& effort) {
  const std::size_t from = n + 1 - std::min(n + 1, b.size());
  const std::size_t to = std::max(from, std::min(n + 1, a.size()));
  effort.spend(50 + static_cast<double>(to - from));
  double sum = 0;
  for (std::size_t k = from; k < to; ++k) sum += a[k] * b[n - k];
  return sum;
}

std::vector<double> convolution(const std::vector<double>& a, const std::vector<double>& b, Effort& effort) {
  std::vector<double> result;
  for (std::size_t n = 0; n + 1 < a.size() + b.size(); ++n) result.push_back(convolved(a, b, n, effort));
  return result;
}

/// The distribution of the number present when the trigger fires.
std::vector<double> triggering_counts(const System& system, double rate, Effort& effort) {
  if (system.policy && system.policy->t) {
    std::vector<double> counts = arrival_counts(*system.policy->t, rate, effort);
    if (counts.size() == 1) return {0, 1};
    counts[0] = 0;
    normalise(counts);
    return counts;
  }
  const Bilevel coin = thresholds(system);
  std::vector<double> counts(coin.n2 + 1);
  counts[coin.n1] += coin.p;
  counts[coin.n2] += 1 - coin.p;
  return counts;
}

// With A arrivals in a service and X present at the first, the generating function is in proportion to
// A(z) X'(z) / (1 - A'(z)), where ' stands for the sequence P(. > k). Every term of the recursion is positive.
std::vector<double> present_shares(const System& system, const PlainQueue& queue, const Distribution& setup,
                                   Effort& effort) {
  const std::vector<double> in_service = arrival_counts(queue.time, queue.rate, effort);
  const std::vector<double> more = shares_above(in_service);
  const std::vector<double> source = shares_above(
      convolution(triggering_counts(system, queue.rate, effort), arrival_counts(setup, queue.rate, effort), effort));
  std::vector<double> series;
  for (std::size_t n = 0; n < source.size() || series.back() > 1e-16; ++n) {
    series.push_back(((n < source.size() ? source[n] : 0) + convolved(more, series, n, effort)) / in_service[0]);
  }
  std::vector<double> shares = convolution(in_service, series, effort);
  normalise(shares);
  return shares;
}

// j nu P(0, j) = lambda P(1, j - 1), and P(1, j) is the sum over k of P(A > k) (P(0, j - k) + P(1, j - k)).
void set_joint(Solution& solution, const PlainQueue& queue, double retry, double empty, Effort& effort) {
  const std::vector<double> in_service = arrival_counts(queue.time, queue.rate, effort);
  std::vector<double> more = shares_above(in_service);
  more.push_back(0);
  std::vector<double> idle;
  std::vector<double> busy;
  std::vector<double> either;
  for (std::size_t j = 0; static_cast<double>(j) <= solution.mean_in_orbit || either.back() > 1e-16; ++j) {
    idle.push_back(j == 0 ? empty : queue.rate * busy.back() / (static_cast<double>(j) * retry));
    busy.push_back((more[0] * idle[j] + convolved(more, either, j, effort)) / in_service[0]);
    either.push_back(idle[j] + busy[j]);
  }
  std::vector<double> present = idle;
  present.push_back(0);
  for (std::size_t j = 0; j < busy.size(); ++j) present[j + 1] += busy[j];
  solution.distributions.in_system = solution.distributions.at_arrival = present;
  solution.distributions.station_by_orbit = {idle, busy};
}

}  // namespace

Solution solve_single_server(const System& system, Wanted wanted, const Effort& effort) {
  const PlainQueue queue(system);
  const Distribution setup_time = system.policy.value_or(Policy{}).setup.value_or(Deterministic{0});
  const Moments setup = moments_of(setup_time);
  Moments opening;  // the number present at the first service
  Moments cycle;
  Moments waits;  // summed over the customers of a cycle
  double off_time = 0;
  double at_once = 0;
  for (const OffSpell& spell : off_spells(system, queue)) {
    // Whoever comes after the trigger waits as in the plain queue, and for what is left of this delay.
    const Moments delay = setup + compound(spell.count, queue.service);
    const Moments rest_of_delay =
        delay.first > 0 ? Moments{delay.second / (2 * delay.first), delay.third / (3 * delay.first)} : Moments{};
    accumulate(waits, spell.probability * spell.count.first, spell.wait + setup);
    accumulate(waits, spell.probability * queue.rate * queue.clearing(delay).first, rest_of_delay + queue.wait);
    accumulate(opening, spell.probability, spell.count + arrivals_in(setup, queue.rate));
    accumulate(cycle, spell.probability, spell.length + queue.clearing(delay));
    off_time += spell.probability * spell.length.first;
    at_once += spell.probability * spell.served_at_once * zero_share(setup_time);
  }
  const double customers = queue.rate * cycle.first;
  const Moments wait{waits.first / customers, waits.second / customers};
  const Moments busy_period = queue.clearing(compound(opening, queue.service));
  const Moments held_back{opening.second / (2 * opening.first), opening.third / (3 * opening.first)};

  Solution solution;
  solution.mean_busy = queue.load;
  solution.mean_in_queue = queue.rate * wait.first;
  solution.mean_in_system = solution.mean_in_queue + queue.load;
  solution.sd_in_system = std::sqrt(queue.present().count_variance() + held_back.count_variance());
  solution.mean_wait = wait.first;
  solution.sd_wait = std::sqrt(std::max(0.0, wait.time_variance()));
  solution.wait_probability = std::max(0.0, 1 - at_once / customers);
  solution.mean_busy_period = busy_period.first;
  solution.cv_busy_period = cv_of(busy_period);
  solution.mean_idle_period = off_time + setup.first;
  solution.cv_cycle = cv_of(cycle);
  if (system.policy) {
    solution.on_fraction = queue.load + setup.first / cycle.first;
    solution.startup_rate = 1 / cycle.first;
  }
  if (!wanted.distributions) return solution;
  effort.attempt([&](Effort& part) {
    solution.distributions.in_system = solution.distributions.at_arrival =
        present_shares(system, queue, setup_time, part);
  });
  return solution;
}

// The orbit holds back a count whose generating function is exp(-(lambda / nu) * the integral of h / (1 - h) from z to
// 1), where h(z) = (1 - E exp(-lambda (1 - z) S)) / (1 - z).
Solution solve_single_server_retrial(const System& system, Wanted wanted, Effort& effort) {
  const PlainQueue queue(system);
  const double retry = 1 / mean(system.retrial.value().delay);
  const double ratio = queue.rate / retry;
  const double held_back = ratio * queue.load / (1 - queue.load);
  const double held_back_variance = held_back + ratio * queue.rate * queue.wait.first / (1 - queue.load);
  const Quadrature service(queue.time, queue.rate);
  const auto odds = [&](double from_one) {
    const double h = from_one > 0 ? service.transform(queue.rate * from_one, effort).complement / from_one : queue.load;
    return h / (1 - h);
  };
  const double log_empty = std::log1p(-queue.load) - ratio * integral(odds, 0, 1);

  Solution solution;
  solution.mean_busy = solution.full_fraction = solution.wait_probability = queue.load;
  solution.mean_in_queue = 0;
  solution.mean_in_orbit = queue.rate * queue.wait.first + held_back;
  solution.mean_in_system = solution.mean_in_orbit + queue.load;
  solution.sd_in_system = std::sqrt(queue.present().count_variance() + held_back_variance);
  solution.mean_wait = solution.mean_in_orbit / queue.rate;
  solution.mean_busy_period = std::expm1(-log_empty) / queue.rate;
  solution.mean_idle_period = 1 / queue.rate;
  // The recursion starts from P(empty), which a double cannot hold much below e^-650.
  if (wanted.distributions && log_empty > -650 && std::isfinite(solution.mean_in_orbit)) {
    effort.attempt([&](Effort& part) { set_joint(solution, queue, retry, std::exp(log_empty), part); });
  }
  return solution;
}

}  // namespace nstar::core::exact
