#include "exact/waits.hpp"

#include <algorithm>
#include <cmath>

#include "exact/numerics.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

std::vector<double> at_least_of(const Stages& stages) {
  std::vector<double> at_least = tail_sums(stages.weights);
  const double total = at_least.front();
  for (double& share : at_least) share /= total;
  return at_least;
}

/// P(time > t) is the chance that it has more stages than have ended by t.
Survival survival_of(const Stages& stages) {
  return [at_least = at_least_of(stages), rate = stages.rate, growth = stages.growth](double time) {
    const CountShares ended = births(rate, growth, time, at_least.size());
    double sum = 0;
    for (std::size_t i = 0; i < ended.shares.size() && ended.first + i + 1 < at_least.size(); ++i) {
      sum += ended.shares[i] * at_least[ended.first + i + 1];
    }
    return sum;
  };
}

/// Follows stages of one rate by a service, whose phases end at the ticks of the same clock.
Stages then_served(const Stages& wait, const Phases& service, Effort& effort) {
  const double end = 1e-16 * sum_of(wait.weights);
  Stages sojourn{wait.rate, 0, {0}};
  std::vector<double> in_phase(service.size());
  for (std::size_t k = 0; k < wait.weights.size() || sum_of(in_phase) > end; ++k) {
    effort.spend(100 + 3 * static_cast<double>(service.size()));
    double done = 0;
    double moving_on = 0;
    for (std::size_t phase = 0; phase < service.size(); ++phase) {
      if (k < wait.weights.size()) in_phase[phase] += wait.weights[k] * service.start[phase];
      const double ending = in_phase[phase] * service.rates[phase] / wait.rate;
      in_phase[phase] += moving_on - ending;
      moving_on = service.is_last(phase) ? 0 : ending;
      done += ending - moving_on;
    }
    sojourn.weights.push_back(done);
  }
  return sojourn;
}

/// P(W + S > t) = exp(-t / m) + the integral of P(W > t - m v) exp(-v) over 0 < v < t / m, for exponential S of mean m.
Survival then_served(Survival wait, double m) {
  return [wait = std::move(wait), m](double t) {
    const auto waited = [&](double v) { return wait(std::max(0.0, t - m * v)) * std::exp(-v); };
    return std::exp(-t / m) + (t > 0 ? integral(waited, 0, std::min(t / m, 40.0)) : 0);
  };
}

void set_sojourn(Solution& solution, const Phases& service, const Stages& stages, const Effort& effort) {
  effort.attempt([&](Effort& part) {
    const Stages wait = stages.weights.size() > 1 ? stages : Stages{service.fastest(), 0, {1}};
    if (wait.growth > 0 || wait.rate < service.fastest() * (1 - 1e-12)) return;
    require_at_most(3600 * wait.rate / service.slowest(), part.left());
    solution.sojourn = survival_of(then_served(wait, service, part));
  });
  // A few percentiles take some 10,000 values of the wait's distribution.
  const bool can_integrate = 3e4 * static_cast<double>(stages.weights.size()) < effort.left();
  if (!solution.sojourn && service.size() == 1 && can_integrate) {
    solution.sojourn = then_served(solution.wait, 1 / service.rates[0]);
  }
}

}  // namespace

void set_waits(Solution& solution, const System& system, const Stages& stages, const Effort& effort) {
  const std::vector<double> at_least = at_least_of(stages);
  double elapsed = 0;
  double first = 0;
  double second = 0;
  for (std::size_t k = 1; k < at_least.size(); ++k) {
    const double stage = 1 / (stages.rate + static_cast<double>(k - 1) * stages.growth);
    elapsed += stage;
    first += at_least[k] * stage;
    second += 2 * at_least[k] * stage * elapsed;
  }
  solution.mean_wait = first;
  solution.sd_wait = std::sqrt(second - first * first);
  solution.wait_probability = at_least.size() > 1 ? at_least[1] : 0;
  solution.wait = survival_of(stages);
  if (const auto service = phases_of(std::get<Distribution>(system.service))) {
    set_sojourn(solution, *service, stages, effort);
  }
}

// In place k of the queue, a customer is served with probability c mu / (c mu + k theta), and then after stages of
// rates c mu + theta, ..., c mu + k theta.
Stages stages_behind(const System& system, const std::vector<double>& found) {
  const double pace = static_cast<double>(system.servers) / mean_service(system);
  const double impatience = system.patience ? 1 / mean(*system.patience) : 0;
  Stages stages{pace + impatience, impatience, {0}};
  for (Count n = 0; n < std::min<Count>(std::ssize(found), capacity(system)); ++n) {
    const auto place = static_cast<double>(n + 1 - system.servers);
    if (place <= 0) {
      stages.weights[0] += found[n];
    } else {
      stages.weights.push_back(found[n] * pace / (pace + place * impatience));
    }
  }
  return stages;
}

void WaitingChain::move(std::size_t from, std::size_t to, double rate) {
  if (rate == 0) return;
  moves_.push_back({from, to, rate});
  leaving_[from] += rate;
}

void WaitingChain::serve(std::size_t from, double rate) {
  service_[from] += rate;
  leaving_[from] += rate;
}

Stages WaitingChain::stages(Effort& effort) const {
  Stages result{*std::ranges::max_element(leaving_), 0, {at_once_}};
  const double step = 1 / result.rate;
  std::vector<double> now = start_;
  std::vector<double> next(now.size());
  double left = sum_of(now);
  double served = 0;
  while (left > 1e-13 * served) {
    effort.spend(20 + static_cast<double>(now.size() + moves_.size()));
    double served_now = 0;
    left = 0;
    for (std::size_t state = 0; state < now.size(); ++state) {
      if (now[state] < 1e-200) now[state] = 0;  // subnormal numbers are slow
      left += now[state];
      served_now += now[state] * service_[state] * step;
      next[state] = now[state] * std::max(0.0, 1 - leaving_[state] * step);
    }
    for (const Move& move : moves_) next[move.to] += now[move.from] * move.rate * step;
    result.weights.push_back(served_now);
    served += served_now;
    now.swap(next);
  }
  return result;
}

}  // namespace nstar::core::exact
