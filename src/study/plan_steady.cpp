#include "study/plan_steady.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fields/limits.hpp"
#include "model/load.hpp"

namespace nstar::core {
namespace {

/// The steady answers at many Poisson rates.
class SteadyTable {
 public:
  /// The rates ascend, and there is at least one.
  SteadyTable(const PlanBench& bench, std::vector<double> rates)
      : bench_(bench),
        rates_(std::move(rates)),
        servers_(rates_.size()),
        depth_(std::max<Count>(1, bench.depth() / std::max<Count>(4, std::ssize(rates_)))) {
    const std::size_t last = rates_.size() - 1;
    search(0, {});
    if (last > 0) search(last, 0);
    fill_between(0, last);
  }

  [[nodiscard]] std::optional<Count> at(double rate) const {
    return servers_[std::ranges::lower_bound(rates_, rate) - rates_.begin()];
  }

 private:
  /// Square-root staffing: at load a the servers are near a + grade * sqrt(a), and the grade changes slowly.
  void search(std::size_t index, std::optional<std::size_t> known) {
    if (bench_.interrupted()) return;
    System alone = bench_.scenario.system;
    alone.arrivals = Renewal{Exponential{1 / rates_[index]}};
    const double load = peak_load(alone);
    const double known_load = known ? load * rates_[*known] / rates_[index] : 0;
    const double grade = known && servers_[*known] && known_load >= 1
                             ? (static_cast<double>(*servers_[*known]) - known_load) / std::sqrt(known_load)
                             : 1;
    servers_[index] = SteadySearch(bench_, alone, depth_, SteadySearch::Proof::estimates)
                          .fewest(std::llround(load + grade * std::sqrt(load)));
  }

  /// Without a policy more load never needs fewer servers, so rates between two with one answer share it.
  void fill_between(std::size_t low, std::size_t high) {
    if (high - low < 2) return;
    const bool is_monotone =
        !bench_.scenario.system.policy && bench_.needs.size() == bench_.scenario.constraints.size();
    if (is_monotone && servers_[low] == servers_[high]) {
      std::fill(&servers_[low + 1], &servers_[high], servers_[low]);
      return;
    }
    const std::size_t middle = std::midpoint(low, high);
    search(middle, high);
    fill_between(low, middle);
    fill_between(middle, high);
  }

  const PlanBench& bench_;
  std::vector<double> rates_;
  std::vector<std::optional<Count>> servers_;
  Count depth_;
};

}  // namespace

SteadySearch::SteadySearch(const PlanBench& bench, System system, Count depth, Proof proof)
    : bench_(bench), system_(std::move(system)), depth_(depth), proof_(proof) {
  system_.schedule.clear();
}

StaffingTrial& SteadySearch::trial(Count servers) {
  system_.servers = servers;
  return trials_.try_emplace(servers, bench_, system_).first->second;
}

bool SteadySearch::meets(Count servers, std::span<const Constraint> constraints) {
  StaffingTrial& tried = trial(servers);
  tried.run_until_clear(depth_, constraints);
  return proof_ == Proof::bounds ? tried.status(constraints) == Status::feasible : tried.worst_excess(constraints) <= 0;
}

Count SteadySearch::fewest_stable() const {
  return std::max(fewest_stable_servers(system_), system_.policy ? system_.policy->min_servers.value_or(0) : 0);
}

// Strides that double bracket the answer, and bisection finds it.
std::optional<Count> SteadySearch::fewest_for_needs(Count least, Count guess) {
  Count too_few = least - 1;
  Count enough = std::clamp(guess, least, limits::servers);
  for (Count stride = 1; !meets(enough, bench_.needs); stride *= 2) {
    if (bench_.interrupted() || trial(enough).is_saturated()) return {};
    too_few = enough;
    enough = std::min(enough + stride, limits::servers);
  }
  for (Count stride = 1; enough - too_few > 1 && !bench_.interrupted();
       stride = std::min(2 * stride, limits::servers)) {
    const Count next = std::max(enough - stride, std::midpoint(too_few, enough));
    (meets(next, bench_.needs) ? enough : too_few) = next;
  }
  return enough;
}

std::optional<Count> SteadySearch::fewest(Count guess) {
  const auto& constraints = bench_.scenario.constraints;
  // More servers empty the system more often, so under a policy they can lengthen waits, and bisection is unsafe.
  const auto first = system_.policy ? fewest_stable() : fewest_for_needs(fewest_stable(), guess);
  if (!first) return {};
  // Past this many, next to nobody waits for a server, and more only add cost.
  const double load = peak_load(system_);
  const auto ample = static_cast<Count>(std::max(load, static_cast<double>(*first)) + 6 * std::sqrt(load) + 10);
  const Count last = std::min(ample, limits::servers);
  for (Count servers = *first; servers <= last; ++servers) {
    if (meets(servers, constraints)) return servers;
    if (bench_.interrupted()) return {};
  }
  const auto beyond = system_.policy ? fewest_for_needs(last, last) : std::nullopt;
  return beyond && meets(*beyond, constraints) ? beyond : std::nullopt;
}

Count SteadySearch::closest() const {
  const auto miss = [&](const auto& entry) { return entry.second.worst_excess(bench_.scenario.constraints); };
  return std::ranges::min_element(trials_, {}, miss)->first;
}

std::vector<std::optional<Count>> steady_schedule(const PlanBench& bench) {
  const auto& profile = std::get<Profile>(bench.scenario.system.arrivals);
  std::vector<double> rates = profile.rates;
  std::erase(rates, 0.0);
  std::ranges::sort(rates);
  rates.erase(std::unique(rates.begin(), rates.end()), rates.end());
  const SteadyTable table(bench, std::move(rates));
  std::vector<std::optional<Count>> schedule;
  schedule.reserve(profile.rates.size());
  for (const double rate : profile.rates) schedule.push_back(rate > 0 ? table.at(rate) : 0);
  return schedule;
}

}  // namespace nstar::core
