#include "exact/waits.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "exact/numerics.hpp"
#include "model/load.hpp"

namespace nstar::exact {

void set_waits(Solution& solution, const Stages& stages) {
  std::vector<double> at_least = tail_sums(stages.weights);
  const double total = at_least.front();
  for (double& share : at_least) share /= total;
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
  // The wait goes on if it has more stages than have ended.
  solution.wait = [at_least = std::move(at_least), rate = stages.rate, growth = stages.growth](double time) {
    const CountShares ended = births(rate, growth, time, at_least.size());
    double sum = 0;
    for (std::size_t i = 0; i < ended.shares.size() && ended.first + i + 1 < at_least.size(); ++i) {
      sum += ended.shares[i] * at_least[ended.first + i + 1];
    }
    return sum;
  };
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

std::optional<Stages> WaitingChain::stages() const {
  constexpr std::size_t most_work = 600'000'000;
  Stages result{*std::ranges::max_element(leaving_), 0, {at_once_}};
  const double step = 1 / result.rate;
  std::vector<double> now = start_;
  std::vector<double> next(now.size());
  double left = std::accumulate(now.begin(), now.end(), 0.0);
  double served = 0;
  for (std::size_t work = 0; left > 1e-13 * served; work += now.size() + moves_.size()) {
    if (work > most_work) return {};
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

}  // namespace nstar::exact
