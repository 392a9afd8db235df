// The fewest servers for a load that does not follow a profile.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "fields/limits.hpp"
#include "model/days.hpp"
#include "optimize/staffing/searches.hpp"
#include "optimize/staffing/tuning.hpp"

namespace nstar::core::staffing {
namespace {

/// The steady answers at many Poisson rates, for one kind of service. Classes keep their own rates, and so have one.
class SteadyTable {
 public:
  /// The rates ascend. `among` is the number in all tables.
  SteadyTable(const StaffingProblem& problem, System system, std::vector<double> rates, Count among)
      : problem_(problem),
        system_(std::move(system)),
        rates_(std::move(rates)),
        servers_(rates_.size()),
        length_(std::max<Count>(1, problem.trial_length() / std::max<Count>(tuning::fewest_steady_rates, among))) {
    expects(!rates_.empty(), "a profile with arrivals");
    const std::size_t last = rates_.size() - 1;
    search(0, {});
    if (last > 0) search(last, 0);
    fill_between(0, last);
  }

  [[nodiscard]] std::optional<Count> at(double rate) const {
    return servers_[std::ranges::lower_bound(rates_, rate) - rates_.begin()];
  }

 private:
  /// By square-root staffing, load a needs about a + grade * sqrt(a) servers. The grade changes slowly with the load,
  /// so that of a known rate gives a good first guess.
  void search(std::size_t index, std::optional<std::size_t> known) {
    if (problem_.interrupted()) return;
    System alone = system_;
    if (alone.classes.empty()) alone.arrivals = Renewal{Exponential{1 / rates_[index]}};
    const double load = peak_servers(alone);
    const double known_load = known ? load * rates_[*known] / rates_[index] : 0;
    const double grade = known && servers_[*known] && known_load >= 1
                             ? (static_cast<double>(*servers_[*known]) - known_load) / std::sqrt(known_load)
                             : 1;
    servers_[index] =
        SteadySearch(problem_, alone, length_, Proof::estimates).fewest(std::llround(load + grade * std::sqrt(load)));
  }

  /// Without a policy or a wait for batches, more load never needs fewer servers, so rates between two with one answer
  /// share it.
  void fill_between(std::size_t low, std::size_t high) {
    if (high - low < 2) return;
    const bool is_monotone =
        !system_.policy && !waits_for_batches(system_) && problem_.needs.size() == problem_.scenario.constraints.size();
    if (is_monotone && servers_[low] == servers_[high]) {
      std::fill(&servers_[low + 1], &servers_[high], servers_[low]);
      return;
    }
    const std::size_t middle = std::midpoint(low, high);
    search(middle, high);
    fill_between(low, middle);
    fill_between(middle, high);
  }

  const StaffingProblem& problem_;
  System system_;
  std::vector<double> rates_;
  std::vector<std::optional<Count>> servers_;
  Count length_;
};

}  // namespace

SteadySearch::SteadySearch(const StaffingProblem& problem, System system, Count length, Proof proof)
    : problem_(problem), system_(std::move(system)), length_(length), proof_(proof) {
  expects(proof != Proof::none, "something to show");
  system_.schedule.clear();
}

StaffingTrial& SteadySearch::trial(Count servers) {
  system_.servers = servers;
  return trials_.try_emplace(servers, problem_, system_).first->second;
}

bool SteadySearch::meets(Count servers, Held held) {
  StaffingTrial& tried = trial(servers);
  // For an estimate alone, the length stands for a precision, which controls reach sooner.
  const auto is_long_enough = [&] {
    return proof_ == Proof::estimates &&
           static_cast<double>(tried.experiment().reached(0)) * tried.gain_of_controls() >=
               static_cast<double>(length_);
  };
  tried.run(length_, [&] { return tried.is_clear(held) || is_long_enough(); });
  if (proof_ == Proof::estimates) return tried.worst_excess(held) <= 0;
  const bool is_met = tried.status(held) == Status::feasible;
  if (Onlooker* onlooker = problem_.oracle.onlooker(); onlooker != nullptr && is_met)
    onlooker->sees_best({{"servers", static_cast<double>(servers)}});
  return is_met;
}

// Strides that double bracket the answer, and bisection finds it.
std::optional<Count> SteadySearch::fewest_for_needs(Count least, Count guess) {
  Count too_few = least - 1;
  Count enough = std::clamp(guess, least, limits::servers);
  for (Count stride = 1; !meets(enough, Held::to_needs); stride *= 2) {
    if (problem_.interrupted() || trial(enough).is_saturated()) return {};
    too_few = enough;
    enough = std::min(enough + stride, limits::servers);
  }
  for (Count stride = 1; enough - too_few > 1 && !problem_.interrupted();
       stride = std::min(2 * stride, limits::servers)) {
    const Count next = std::max(enough - stride, std::midpoint(too_few, enough));
    (meets(next, Held::to_needs) ? enough : too_few) = next;
  }
  return enough;
}

std::optional<Count> SteadySearch::fewest(Count guess) {
  const Count stable = std::max(fewest_stable_servers(system_), problem_.scenario.plan.min_servers.value_or(0));
  // More servers empty the system more often, so under a policy they can lengthen waits, and bisection is unsafe.
  const auto first =
      system_.policy ? std::max(stable, system_.policy->min_servers.value_or(0)) : fewest_for_needs(stable, guess);
  if (!first) return {};
  // From there each count is tried in turn against all the constraints, until next to nobody waits for a server.
  const auto last = static_cast<Count>(std::min(ample_servers(system_, *first), double{limits::servers}));
  for (Count servers = *first; servers <= last; ++servers) {
    if (meets(servers, Held::to_all)) return servers;
    if (problem_.interrupted()) return {};
  }
  const auto beyond = system_.policy ? fewest_for_needs(last, last) : std::nullopt;
  return beyond && meets(*beyond, Held::to_all) ? beyond : std::nullopt;
}

Count SteadySearch::closest() const {
  const auto miss = [&](const auto& entry) { return entry.second.worst_excess(Held::to_all); };
  return std::ranges::min_element(trials_, {}, miss)->first;
}

std::vector<std::optional<Count>> steady_schedule(const StaffingProblem& problem) {
  const auto& profile = std::get<Profile>(problem.scenario.system.arrivals);
  const System& system = problem.scenario.system;
  const std::vector<Slice> open = open_intervals(profile);
  // Intervals share a table if they have the same mean service time. With classes, each has its own.
  const auto table_of = [&](std::size_t i) {
    return system.classes.empty() ? mean_service_in(system, i) : static_cast<double>(i);
  };
  std::map<double, std::set<double>> rates_by_table;
  for (const Slice i : open) rates_by_table[table_of(*i)].insert(profile.rates[*i]);
  Count among = 0;
  for (const auto& [table, rates] : rates_by_table) among += std::ssize(rates);
  const StaffingProblem alone = problem.without_robust();
  std::map<double, SteadyTable> tables;
  std::vector<std::optional<Count>> schedule(profile.rates.size(), 0);
  for (const std::size_t i : open_places(profile)) schedule[i] = problem.scenario.plan.min_servers.value_or(0);
  for (const Slice i : open) {
    const double table = table_of(*i);
    const std::set<double>& rates = rates_by_table[table];
    if (!tables.contains(table))
      tables.try_emplace(table, alone, alone_in_interval(system, *i), std::vector(rates.begin(), rates.end()), among);
    schedule[*i] = tables.at(table).at(profile.rates[*i]);
  }
  for (const StaffingProblem& variant : problem.robust) {
    std::ranges::transform(schedule, steady_schedule(variant), schedule.begin(),
                           [](auto own, auto other) { return own && other ? std::max(own, other) : std::nullopt; });
  }
  return schedule;
}

}  // namespace nstar::core::staffing
