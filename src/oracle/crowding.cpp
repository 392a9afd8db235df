#include "oracle/crowding.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "model/features.hpp"
#include "model/load.hpp"
#include "oracle/inflow.hpp"
#include "random/tape.hpp"

namespace nstar::core {
namespace {

/// A value for each age of a customer that the bound looks at.
using ByAge = std::vector<double>;

/// Ascending, in steps of 4%.
ByAge ages_up_to(double horizon) {
  constexpr int steps = 1024;
  ByAge ages;
  for (int step = steps; step >= 0; --step) ages.push_back(horizon * std::exp2(-step / 16.0));
  return ages;
}

/// Covers the error of the samplers' tables.
constexpr double sampling_slack = 1 + 1e-5;

/// The share of draws that are above each age, by bisection, since a sampler is a quantile function.
ByAge shares_above(const Distribution& distribution, const ByAge& ages, SamplerCache& samplers) {
  const Sampler sampler = samplers.get(distribution);
  ByAge shares;
  for (const double age : ages) {
    std::uint64_t above = 0;
    for (std::uint64_t bit = std::uint64_t{1} << 63U; bit >> 12U != 0; bit >>= 1U) {
      if (sampler(~(above | bit)) > age * sampling_slack) above |= bit;
    }
    shares.push_back(std::ldexp(static_cast<double>(above), -64));
  }
  return shares;
}

/// At least these shares have not left unserved: a newcomer either enters and is patient, or is blocked and waits to
/// retry.
ByAge shares_persisting(const System& system, const ByAge& ages, SamplerCache& samplers) {
  const bool gives_up = system.patience && (can_abandon(system) || can_lose(system));
  ByAge shares = gives_up ? shares_above(*system.patience, ages, samplers) : ByAge(ages.size(), 1);
  if (!can_lose(system)) return shares;
  const Retrial retrial = system.retrial.value_or(Retrial{Deterministic{0}, 0});
  const ByAge delayed = shares_above(retrial.delay, ages, samplers);
  for (std::size_t i = 0; i < ages.size(); ++i) shares[i] = std::min(shares[i], retrial.probability * delayed[i]);
  return shares;
}

/// Service times over all types of customer.
struct ServiceTimes {
  ByAge shares_above;
  double mean = 0;
  double mean_square = 0;
};

ServiceTimes service_times_of(const System& system, const ByAge& ages, SamplerCache& samplers) {
  std::vector<Distribution> types = service_distributions(system);
  // Logged times may come in any order, so only the shortest is sure.
  if (const auto* logged = std::get_if<ServiceTrace>(&system.service)) {
    types = {Deterministic{logged->scale * std::ranges::min(*logged->times)}};
  }
  const std::vector<double> weights =
      types.size() > 1 ? stationary_shares(std::get<MarkovRenewal>(system.arrivals)) : std::vector{1.0};
  ServiceTimes times{ByAge(ages.size())};
  for (std::size_t type = 0; type < types.size(); ++type) {
    if (weights[type] == 0) continue;
    const ByAge shares = shares_above(types[type], ages, samplers);
    for (std::size_t i = 0; i < ages.size(); ++i) times.shares_above[i] += weights[type] * shares[i];
    times.mean += weights[type] * mean(types[type]);
    times.mean_square += weights[type] * (variance(types[type]) + std::pow(mean(types[type]), 2));
  }
  return times;
}

/// The most that the servers can offer in any span of a given length.
struct ServerSupply {
  double time = 0;
  /// Services that go on outside that time: at the end of the span, or of a shift.
  double overruns = 0;
};

ServerSupply supply_in(const System& system, double span) {
  const auto servers = static_cast<double>(system.servers);
  if (system.schedule.empty()) return {servers * span, servers};
  const auto& profile = std::get<Profile>(system.arrivals);
  Count going_off = 0;
  Count before = system.schedule.back();
  for (const Count on_shift : system.schedule)
    going_off += std::max<Count>(0, std::exchange(before, on_shift) - on_shift);
  if (!profile.repeat) return {servers * span, servers + static_cast<double>(going_off)};
  const double pass = profile.interval * static_cast<double>(system.schedule.size());
  const double passes = std::ceil(span / pass);
  return {std::min(servers * span, mean_servers(system) * pass * passes),
          servers + passes * static_cast<double>(going_off)};
}

/// The most services that can start in a span of each length. Let each service count for min(its time, cap). Together
/// they then take no more than the servers' time, plus one cap for each overrun. Any cap gives a bound, and the best
/// is taken: with none, a few very long services would swell the mean, though each blocks one server only.
ByAge most_services(const System& system, const ByAge& ages, const ServiceTimes& times, double persistence) {
  ByAge most(ages.size(), infinity);
  if (system.servers == unlimited) return most;
  for (std::size_t i = 0; i < ages.size(); ++i) {
    const ServerSupply supply = supply_in(system, ages[i]);
    double area = 0;
    for (std::size_t j = 0; j < ages.size(); ++j) {
      const double cap = ages[j];
      area += (cap - (j > 0 ? ages[j - 1] : 0)) * times.shares_above[j];
      if (area == 0) continue;
      const double capped_mean = std::max(area, times.mean - times.mean_square / (4 * cap)) / sampling_slack;
      const double dispersion = persistence * std::min(cap, times.mean_square / capped_mean) / capped_mean;
      const double fitting = (supply.time + supply.overruns * cap) / capped_mean;
      // The n for which n - 2 sqrt(n dispersion) is that many.
      most[i] = std::min(most[i], std::pow(std::sqrt(dispersion) + std::sqrt(dispersion + fitting), 2));
    }
  }
  return most;
}

class CrowdBound {
 public:
  CrowdBound(const System& system, const Inflow& inflow, Count initial, ByAge ages)
      : inflow_(inflow), initial_(static_cast<double>(initial)), ages_(std::move(ages)) {
    SamplerCache samplers;
    const ServiceTimes times = service_times_of(system, ages_, samplers);
    persisting_ = shares_persisting(system, ages_, samplers);
    most_served_ = most_services(system, ages_, times, types_persistence(system.arrivals));
    unfinished_ = times.shares_above;
  }

  /// Take the customers up to some age who have not left unserved. All are present but those whom the servers could
  /// have taken meanwhile; and so is each whose service is longer than their age. The largest such count is the bound.
  [[nodiscard]] double fewest_present(double time) const {
    double fewest = 0;
    double staying = 0;
    double in_long_service = 0;
    double older = inflow_.mean_by(time);
    for (std::size_t i = 0; i < ages_.size(); ++i) {
      const bool is_from_start = ages_[i] >= time;
      const double still_older = is_from_start ? 0 : inflow_.mean_by(time - ages_[i]);
      const double of_this_age = std::exchange(older, still_older) - still_older;
      const double unfinished = persisting_[i] * unfinished_[i];
      staying += of_this_age * persisting_[i];
      in_long_service += of_this_age * unfinished;
      const double initial = is_from_start ? initial_ : 0;
      fewest = std::max({fewest, inflow_.fewest_of(staying) + fewest_chosen(initial, persisting_[i]) - most_served_[i],
                         inflow_.fewest_of(in_long_service) + fewest_chosen(initial, unfinished)});
      if (is_from_start) break;
    }
    return fewest;
  }

 private:
  static double fewest_chosen(double count, double share) {
    return count * share - 2 * std::sqrt(count * share * std::max(0.0, 1 - share));
  }

  const Inflow& inflow_;
  double initial_;
  ByAge ages_;
  ByAge persisting_;
  ByAge unfinished_;
  ByAge most_served_;
};

Fault crowding_fault(const System& system, double time) {
  const std::string cure = system.servers == unlimited
                               ? "check the units of arrivals and service"
                               : fmt::format("the load is {:.4g}, so add servers", load(system));
  return {Fault::Kind::unstable, "servers",
          fmt::format("more than {} customers would be present at once by time {:.3g}, which is the limit; {}, lessen "
                      "the work, or lower transient.times or transient.initial",
                      limits::present, time, cure)};
}

}  // namespace

std::optional<Fault> foresee_crowding(const System& system, const TransientSettings& settings) {
  // A policy of these kinds can only lengthen the queue of servers that are always on.
  if (!features_of(system).is_within(one_at_a_time | threshold_policies)) return {};
  // The engine counts once in each block of arrivals.
  constexpr auto too_many = static_cast<double>(limits::present + TapeBlock::capacity + 1);
  const Inflow inflow(system.arrivals);
  const double horizon = std::min(settings.times.back() * (1 - 1e-9), inflow.horizon());
  if (static_cast<double>(settings.initial) + inflow.mean_by(horizon) <= too_many) return {};

  std::vector<double> times = ages_up_to(horizon);
  const CrowdBound bound(system, inflow, settings.initial, times);
  for (const double peak : inflow.peak_ends()) {
    if (peak < horizon) times.push_back(peak);
  }
  std::ranges::sort(times);
  for (const double time : times) {
    if (bound.fewest_present(time) > too_many) return crowding_fault(system, time);
  }
  return {};
}

}  // namespace nstar::core
