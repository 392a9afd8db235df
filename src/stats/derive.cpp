#include "stats/derive.hpp"

#include <cmath>

#include "model/capacity.hpp"
#include "model/rota.hpp"
#include "policies/autoscaler/defaults.hpp"

namespace nstar::core {
namespace {

std::ptrdiff_t groups_with(Groups groups, Sum sum) {
  return std::ranges::count_if(groups, [&](const Tally& group) { return group[sum] > 0; });
}

// A metric with no formula is an error in every build, and not only where warnings are errors.
#pragma GCC diagnostic error "-Wswitch"

/// Formulas give NaN where there is nothing to divide by; derive() turns that into "left out".
class Formulas : GroupSums {
 public:
  using GroupSums::GroupSums;

  [[nodiscard]] Measured operator()(const Metric& metric) const {
    using enum MetricKind;
    // Heavy tails can make a metric infinite, whatever the sample shows.
    const bool wait_has_mean = traits_.wait_tail_index > 1;
    const bool wait_has_variance = traits_.wait_tail_index > 2;
    switch (metric.kind) {
      case cost_rate:
        return sum_of_cost_parts<Measured>([&](MetricKind part) { return of(part); }, class_.has_value());
      case cost_holding:
        return priced_by_class(&Cost::holding, [](const Formulas& one) { return one.of(mean_in_system); });
      case cost_startup:
        return priced(system_.cost.startup, of(startup_rate));
      case cost_server:
        return priced(system_.cost.server, servers());
      case cost_running:
        return priced(system_.cost.running, servers_not_off());
      case cost_loss:
        if (has_sampled_losses()) return priced(system_.cost.loss, sampled_loss() * per_time(customers()));
        return priced_by_class(
            &Cost::loss, [](const Formulas& one) { return one.per_time(one.events(Sum::lost, one.traits_.can_lose)); });
      case cost_abandon:
        return priced_by_class(&Cost::abandon, [](const Formulas& one) {
          return one.per_time(one.events(Sum::abandoned, one.traits_.can_abandon));
        });
      case cost_batch:
        return priced(system_.cost.batch, per_time(total(system_.batch ? Sum::batches : Sum::served)));
      case mean_batch:
        return system_.batch ? batched() / total(Sum::batches) : 1.0;
      case down_fraction:
        if (!system_.breakdowns) return 0.0;
        return per_time(maybe_rare(Sum::down_area, true, mean(system_.breakdowns->repair))) / servers();
      case mean_in_system:
        if (!wait_has_mean) return unknown;
        return per_time(durations(Sum::present_area, true));
      case sd_in_system:
        if (!wait_has_variance && !traits_.can_lose) return unknown;
        return deviation(per_time(durations(Sum::present_squared_area, true)), per_time(total(Sum::present_area)));
      case mean_in_queue:
        if (!wait_has_mean) return unknown;
        return per_time(durations(Sum::queue_area,
                                  traits_.can_wait && (system_.waiting_room > 0 || system_.policy || system_.batch)));
      case mean_in_orbit:
        return per_time(durations(Sum::orbit_area, system_.retrial.has_value()));
      case mean_busy:
        return per_time(durations(Sum::busy_area, true));
      case utilization:
        return all_slots(system_) == unlimited ? 0.0 : per_time(busy_on_shift()) / (concurrency() * servers());
      case on_fraction:
        return servers_not_off() / servers();
      case mean_replicas:
        return servers_not_off();
      case full_fraction:
        return traits_.can_block ? per_time(part_of(sums(Sum::full_time), sums(Sum::time), unseen_duration())) : 0.0;
      case throughput:
        return per_time(total(Sum::served));
      case startup_rate:
        return per_time(maybe_rare(Sum::startups, traits_.can_start_up, 1));
      case retry_rate:
        return per_time(events(Sum::retries, system_.retrial.has_value()));
      case mean_wait:
        if (!wait_has_mean) return unknown;
        return per_served(durations(Sum::wait, traits_.can_wait));
      case mean_time_in_queue:
        if (!wait_has_mean) return unknown;
        return time_in_queue() / (total(Sum::served) + total(Sum::abandoned));
      case sd_wait:
        if (!wait_has_variance) return unknown;
        return deviation(per_served(maybe_rare(Sum::wait_squared, traits_.can_wait,
                                               traits_.burst * std::pow(traits_.typical_wait, 2))),
                         per_served(total(Sum::wait)));
      case wait_probability:
        return per_served(part_of(sums(Sum::waited), sums(Sum::served), traits_.can_wait ? traits_.burst : 0));
      case wait_percentile:
        return percentile(&Tally::waits, metric.parameter / 100);
      case mean_sojourn:
        if (!wait_has_mean) return unknown;
        return per_served(sojourns());
      case sojourn_percentile:
        return percentile(&Tally::sojourns, metric.parameter / 100);
      case service_level:
        return 1.0 - share_failing({Sum::late, Sum::lost, Sum::abandoned, Sum::quick_abandons}, metric, customers());
      case loss_probability:
        return has_sampled_losses() ? sampled_loss() : unserved(Sum::lost, traits_.can_lose) / customers();
      case abandon_probability:
        return unserved(Sum::abandoned, traits_.can_abandon) / customers();
      case interrupt_probability:
        return events(Sum::interrupted, traits_.can_interrupt) / customers();
      case attempt_service_level:
        return 1.0 - share_failing({Sum::late_attempts, Sum::blocked_attempts, Sum::abandoned_attempts,
                                    Sum::quick_abandoned_attempts},
                                   metric, attempts());
      case attempt_abandon_probability:
        return unserved(Sum::abandoned_attempts, system_.retrial ? has_patience(system_) : traits_.can_abandon) /
               attempts();
      case mean_busy_period:
        return per_cycle(total(Sum::busy_period_time));
      case cv_busy_period:
        if (traits_.service_tail_index <= 2) return unknown;
        return cv(Sum::busy_periods, Sum::whole_busy_time, Sum::whole_busy_time_squared, of(mean_busy_period));
      case mean_cycle:
        return per_cycle(total(Sum::time) + total(Sum::closed_time));
      case cv_cycle:
        if (std::min(traits_.service_tail_index, traits_.gap_tail_index) <= 2) return unknown;
        return cv(Sum::whole_cycles, Sum::whole_cycle_time, Sum::whole_cycle_time_squared, of(mean_cycle));
      case mean_idle_period:
        return per_cycle(total(Sum::time) + total(Sum::closed_time) - total(Sum::busy_period_time));
      case gaussian_distance:
        return unknown;
      case wait_at_most:
        return share_at_most(&Tally::waits, metric.parameter);
      case sojourn_at_most:
        return share_at_most(&Tally::sojourns, metric.parameter);
    }
    return unknown;
  }

 private:
  [[nodiscard]] Measured of(MetricKind kind) const { return (*this)({kind}); }

  [[nodiscard]] Measured unserved(Sum sum, bool can_happen) const {
    const ByGroup with_served = each_group([&](const Tally& g) { return g[sum] + g[Sum::served]; });
    return can_happen ? part_of(sums(sum), with_served, traits_.burst) : total(sum);
  }

  [[nodiscard]] bool has_sampled_losses() const { return groups_.front()[Sum::customers_sampled] > 0; }

  /// The controls say nothing of that run. Its tilt has made the events that others miss common.
  [[nodiscard]] Measured sampled_loss() const {
    const GroupWeights even;
    const Formulas own(groups_, even, added_, system_, traits_, class_);
    Measured share = own.events(Sum::losses_sampled, true) / own.total(Sum::customers_sampled);
    // While few copies have filled the room, a low estimate comes with a low spread. The log scale allows for that.
    if (share.value > 0) share.skew = 1 / share.value;
    return share;
  }

  /// The sums of those who miss a service level, and of those among the abandoned whom it may leave out.
  struct Failures {
    Sum late;
    Sum blocked;
    Sum abandoned;
    Sum quick;
  };
  [[nodiscard]] Measured share_failing(const Failures& kinds, const Metric& level, const Measured& offered) const {
    const bool leaves_out = level.quick_abandon > 0;
    const auto abandoned = [&](const Tally& g) { return g[kinds.abandoned] - (leaves_out ? g[kinds.quick] : 0); };
    const auto counts = each_group([&](const Tally& g) { return g[kinds.late] + g[kinds.blocked] + abandoned(g); });
    const auto all = each_group([&](const Tally& g) { return g[Sum::served] + g[kinds.blocked] + abandoned(g); });
    return part_of(counts, all, traits_.can_wait || traits_.can_block ? traits_.burst : 0) /
           (leaves_out ? offered - total(kinds.quick) : offered);
  }

  [[nodiscard]] Measured time_in_queue() const {
    const ByGroup waits = each_group([](const Tally& g) { return g[Sum::wait] + g[Sum::abandoned_wait]; });
    return traits_.can_wait ? with_rare_allowance(waits, unseen_duration()) : weights_.mean(waits, groups_.size());
  }

  /// The total time in system. A rare wait would add as much to it as to the total wait.
  [[nodiscard]] Measured sojourns() const {
    Measured result = total(Sum::sojourn);
    result.rare_above = durations(Sum::wait, traits_.can_wait).rare_above;
    return result;
  }

  [[nodiscard]] Measured customers() const { return total(Sum::served) + total(Sum::lost) + total(Sum::abandoned); }
  [[nodiscard]] Measured attempts() const {
    return total(Sum::served) + total(Sum::blocked_attempts) + total(Sum::abandoned_attempts);
  }
  [[nodiscard]] Measured per_time(const Measured& amount) const { return amount / total(Sum::time); }
  [[nodiscard]] Measured per_cycle(const Measured& amount) const {
    return has_cycles(groups_) ? amount / total(Sum::busy_periods) : unknown;
  }
  static Measured priced(double price, const Measured& amount) { return price == 0 ? 0.0 : price * amount; }

  /// The price times amount(formulas), where each class may have a price of its own.
  [[nodiscard]] Measured priced_by_class(double Cost::*price, Measured (*amount)(const Formulas&)) const {
    if (system_.classes.empty()) return priced(system_.cost.*price, amount(*this));
    const std::vector<Traffic> traffic = traffic_of(system_);
    if (class_) return priced(traffic[*class_].cost.*price, amount(*this));
    const auto is_same = [&](const Traffic& one) { return one.cost.*price == traffic.front().cost.*price; };
    if (std::ranges::all_of(traffic, is_same)) return priced(traffic.front().cost.*price, amount(*this));
    Measured sum = 0;
    for (std::size_t k = 0; k < traffic.size(); ++k)
      sum = sum + priced(traffic[k].cost.*price, amount({groups_, weights_, added_, system_, traits_, k}));
    return sum;
  }

  /// The customers in all batches. Batches that are not full, or that are above their least size, may be rare.
  [[nodiscard]] Measured batched() const {
    const Batch& batch = *system_.batch;
    const auto least = static_cast<double>(batch.window ? 1 : batch.fewest());
    const double range = static_cast<double>(batch.max) - least;
    const ByGroup extra = each_group([&](const Tally& g) { return g[Sum::batched] - least * g[Sum::batches]; });
    const ByGroup most = each_group([&](const Tally& g) { return range * g[Sum::batches]; });
    return least * total(Sum::batches) + part_of(extra, most, std::min(range, traits_.burst));
  }

  [[nodiscard]] double concurrency() const { return static_cast<double>(system_.concurrency); }
  [[nodiscard]] Measured servers() const {
    if (system_.servers == unlimited) return unknown;
    return has_rota(system_) ? per_time(total(Sum::server_area)) : static_cast<double>(system_.servers);
  }
  [[nodiscard]] Measured servers_not_off() const {
    if (!traits_.can_start_up) return servers();
    const Count together = switches_singly(*system_.policy) ? 1 : system_.servers;
    if (together == unlimited) return unknown;
    const ByGroup paid = each_group([&](const Tally& g) { return g[Sum::not_off_area] / traits_.counted_per_server; });
    Measured area = part_of(paid, server_time(), static_cast<double>(together) * unseen_duration());
    if (has_autoscaler(system_)) allow_for_rare_moves(area);
    return per_time(area);
  }

  /// A count that seldom moves shows no spread between the groups. One more move would last a replica's life.
  void allow_for_rare_moves(Measured& area) const {
    const double move = maybe_rare(Sum::startups, true, 1).rare_above * (traits_.replica_life + unseen_duration());
    const double least = static_cast<double>(fewest_servers(*system_.policy)) * total(Sum::time).value;
    area.rare_above = std::max(area.rare_above, move);
    area.rare_below = std::max(area.rare_below, std::min(move, area.value - least));
  }

  /// The time of all the servers on shift, each counted so many times.
  [[nodiscard]] ByGroup server_time(double each = 1) const {
    if (has_rota(system_)) return each_group([&](const Tally& g) { return g[Sum::server_area] * each; });
    return each_group([&](const Tally& g) { return g[Sum::time] * static_cast<double>(system_.servers) * each; });
  }

  [[nodiscard]] Measured busy_on_shift() const {
    const ByGroup busy = system_.batch
                             ? sums(Sum::at_work_area)
                             : each_group([](const Tally& g) { return g[Sum::busy_area] - g[Sum::overtime_area]; });
    return part_of(busy, server_time(concurrency()), unseen_duration());
  }

  static Measured deviation(const Measured& mean_square, const Measured& average) {
    const Measured spread = mean_square - average * average;
    // A variance of 0 comes out as a rounding error, which the square root would make far larger.
    constexpr double rounding = 1e-11;
    const bool is_rounding = spread.value <= rounding * mean_square.value && spread.rare_above == 0;
    return is_rounding ? 0.0 : sqrt(spread);
  }

  [[nodiscard]] Measured cv(Sum count, Sum length, Sum squared_length, const Measured& unbiased_mean) const {
    const Measured average = total(length) / total(count);
    // Periods too long to fit in a replication are missing from the whole ones, and it shows in their mean.
    constexpr double tolerated_bias = 0.1;
    const bool is_representative =
        std::abs(average.value - unbiased_mean.value) <= tolerated_bias * unbiased_mean.value;
    return is_representative ? deviation(total(squared_length) / total(count), average) / average : unknown;
  }
};

/// Controls can explain a figure wholly, as they do the throughput if no loss was seen. It then keeps the error of the
/// samplers, or that of a few customers who fare otherwise. That is alike in each candidate, and cancels in a
/// difference.
void keep_least_error(Measured& measured, Groups groups, const Traits& traits) {
  constexpr double of_samplers = 1e-6;
  constexpr double few_bursts = 2;
  double customers = 1;
  for (const Tally& group : groups) customers += group[Sum::arrivals];
  const double error = standard_error(measured);
  const double least = std::max(of_samplers, few_bursts * traits.burst / customers) * std::abs(measured.value);
  if (measured.freedom == group_count - 1 || error >= least || measured.rare_above + measured.rare_below > 0) return;
  const double added = std::sqrt((least * least - error * error) * (group_count - 1));
  for (std::size_t g = 0; g < group_count; ++g) measured.deviations[g] += g % 2 == 0 ? added : -added;
}

}  // namespace

std::optional<Measured> derive(const Metric& metric, Groups groups, const System& system, const Traits& traits,
                               const UnseenTallies& unseen, const GroupWeights& weights) {
  const std::optional<std::size_t> subject = find_class(system, metric.customer_class);
  if (!subject && !metric.customer_class.empty()) return {};
  Measured result = Formulas(groups, weights, {}, system, traits, subject)(metric);
  if (!std::isfinite(result.value + standard_error(result) + result.rare_above + result.rare_below)) return {};
  if (!weights.are_even()) keep_least_error(result, groups, traits);
  for (std::size_t kind = 0; kind < unseen_kinds; ++kind) {
    const std::optional<Tally>& added = unseen[kind];
    const double shift =
        added ? Formulas(groups, weights, *added, system, traits, subject)(metric).value - result.value : 0;
    if (std::isfinite(shift) && std::abs(shift) > 1e-12 * std::abs(result.value)) result.unseen[kind] = shift;
  }
  return result;
}

bool has_cycles(Groups groups) {
  return groups_with(groups, Sum::busy_periods) >=
         std::min(groups_for_common_event(groups), groups_with(groups, Sum::time));
}

}  // namespace nstar::core
