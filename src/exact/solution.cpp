#include "exact/solution.hpp"

#include <algorithm>
#include <cmath>

#include "exact/numerics.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

double at_most(const Survival& survival, double time) { return survival ? 1 - survival(time) : unknown; }

/// The share of the arrivals that a service level counts.
double counted_share(const Metric& level, const Solution& solution) {
  if (level.quick_abandon == 0 || solution.abandon_probability == 0) return 1;
  return solution.abandoned_within ? 1 - solution.abandoned_within(level.quick_abandon) : unknown;
}

/// By Little's law, where all who have waited are among those admitted.
double time_in_queue(const Solution& solution, const System& system) {
  if (!has_patience(system)) return solution.mean_wait;
  if (system.retrial && solution.loss_probability > 0) return unknown;
  return (solution.mean_in_queue + solution.mean_in_orbit) / (customer_rate(system) * (1 - solution.loss_probability));
}

double priced(double price, double amount) { return price == 0 ? 0 : price * amount; }

/// Equal bins up to the 99.9th percentile of the times that are not 0.
TimeHistogram histogram_of(const Survival& survival, double typical) {
  constexpr int bins = 50;
  TimeHistogram histogram;
  double above = survival(0);
  histogram.zero = 1 - above;
  const double end = upper_quantile(survival, above * 1e-3, typical);
  histogram.edges.push_back(0);
  for (int bin = 1; bin <= bins && end > 0; ++bin) {
    histogram.edges.push_back(end * bin / bins);
    const double next = std::min(above, survival(histogram.edges.back()));
    histogram.probabilities.push_back(above - next);
    above = next;
  }
  histogram.overflow = above;
  return histogram;
}

/// Drops the last shares for as long as they add up to no more than rounding error.
void trim_tail(std::vector<double>& shares) {
  for (double dropped = 0; shares.size() > 1 && (dropped += shares.back()) < 1e-14;) shares.pop_back();
}

}  // namespace

double upper_quantile(const Survival& survival, double share, double typical) {
  if (!survival) return unknown;
  if (survival(0) <= share) return 0;
  double low = 0;
  double high = std::isfinite(typical) && typical > 0 ? typical : 1;
  while (survival(high) > share) {
    low = high;
    high *= 2;
    if (!std::isfinite(high)) return infinity;
  }
  return root([&](double t) { return survival(t) - share; }, low, high);
}

void set_in_system(Solution& solution, std::vector<double> shares) {
  const double average = expectation(shares, [](double n) { return n; });
  solution.mean_in_system = average;
  solution.sd_in_system = std::sqrt(expectation(shares, [&](double n) { return (n - average) * (n - average); }));
  solution.distributions.in_system = std::move(shares);
}

bool needs_waits(const System& system, MetricKind kind) {
  const MetricInfo& metric = info(kind);
  if (metric.parameter != MetricInfo::Takes::nothing) return true;
  // Little's law gives the mean over all who wait, which is that of the served only if nobody abandons.
  return metric.over == MetricInfo::Over::served && (metric.is_spread || has_patience(system));
}

double value_of(const Metric& metric, const Solution& solution, const System& system) {
  using enum MetricKind;
  const auto of = [&](MetricKind kind) { return value_of(metric.sibling(kind), solution, system); };
  if (metric.kind == cost_rate) return sum_of_cost_parts<double>(of, !metric.customer_class.empty());
  if (!metric.customer_class.empty()) {
    const auto index = find_class(system, metric.customer_class);
    return index ? value_of(metric.of_class(""), solution.classes.at(*index), class_alone(system, *index)) : unknown;
  }
  if (info(metric.kind).is_cost_part && goes_by_class(metric.kind) && !system.classes.empty()) {
    double total = 0;
    for (const CustomerClass& kind : system.classes) total += value_of(metric.of_class(kind.name), solution, system);
    return total;
  }
  const double servers = system.servers == unlimited ? infinity : static_cast<double>(system.servers);
  const double slots = all_slots(system) == unlimited ? infinity : static_cast<double>(all_slots(system));
  const double served = 1 - solution.loss_probability - solution.abandon_probability;
  const Cost& price = system.cost;
  // clang-format off
  switch (metric.kind) {
    case cost_holding: return priced(price.holding, solution.mean_in_system);
    case cost_startup: return priced(price.startup, solution.startup_rate);
    case cost_server: return priced(price.server, servers);
    case cost_running: return priced(price.running, servers * solution.on_fraction);
    case cost_loss: return price.loss * customer_rate(system) * solution.loss_probability;
    case cost_abandon: return price.abandon * customer_rate(system) * solution.abandon_probability;
    case cost_batch: return priced(price.batch, of(throughput) / solution.mean_batch);
    case mean_batch: return solution.mean_batch;
    case down_fraction: return solution.down_fraction;
    case mean_in_system: return solution.mean_in_system;
    case sd_in_system: return solution.sd_in_system;
    case mean_in_queue: return solution.mean_in_queue;
    case mean_in_orbit: return solution.mean_in_orbit;
    case mean_busy: return solution.mean_busy;
    case utilization: return solution.mean_busy / solution.mean_batch / slots;
    case on_fraction: return solution.on_fraction;
    case mean_replicas: return servers * solution.on_fraction;
    case full_fraction: return solution.full_fraction;
    case throughput: return customer_rate(system) * served;
    case startup_rate: return solution.startup_rate;
    case retry_rate: return system.retrial ? solution.retry_rate.value_or(solution.mean_in_orbit / mean(system.retrial->delay)) : 0;
    case mean_wait: return solution.mean_wait;
    case mean_time_in_queue: return time_in_queue(solution, system);
    case sd_wait: return solution.sd_wait;
    case wait_probability: return solution.wait_probability;
    case mean_sojourn: return solution.mean_wait + solution.mean_time_in_service.value_or(mean_service(system));
    case wait_percentile: return upper_quantile(solution.wait, 1 - metric.parameter / 100, of(mean_sojourn));
    case sojourn_percentile: return upper_quantile(solution.sojourn, 1 - metric.parameter / 100, of(mean_sojourn));
    case wait_at_most: return at_most(solution.wait, metric.parameter);
    case sojourn_at_most: return at_most(solution.sojourn, metric.parameter);
    case service_level: return served * at_most(solution.wait, metric.parameter) / counted_share(metric, solution);
    case loss_probability: return solution.loss_probability;
    case abandon_probability: return solution.abandon_probability;
    case interrupt_probability: return 0;
    case attempt_service_level:
      if (!system.retrial) return value_of({service_level, metric.parameter, metric.quick_abandon}, solution, system);
      // With no waiting room, every attempt that gets in is served at once.
      if (system.policy || system.batch) return unknown;
      return system.waiting_room == 0 ? of(throughput) / (customer_rate(system) + of(retry_rate)) : unknown;
    case attempt_abandon_probability:
      if (!system.retrial || !has_patience(system)) return solution.abandon_probability;
      if (!system.classes.empty()) return value_of(metric.of_class(system.classes.front().name), solution, system);
      return solution.mean_in_queue / mean(*system.patience) / (customer_rate(system) + of(retry_rate));
    case mean_busy_period: return solution.mean_busy_period;
    case cv_busy_period: return solution.cv_busy_period;
    case mean_cycle: return solution.mean_busy_period + solution.mean_idle_period;
    case cv_cycle: return solution.cv_cycle;
    case mean_idle_period: return solution.mean_idle_period;
    default: return unknown;  // An exact value is optional.
  }
  // clang-format on
}

Distributions distributions_of(const Solution& solution) {
  Distributions result = solution.distributions;
  trim_tail(result.in_system);
  trim_tail(result.at_arrival);
  if (solution.wait && solution.mean_wait > 0 && solution.wait_probability > 1e-14) {
    result.wait = histogram_of(solution.wait, solution.mean_wait / solution.wait_probability);
  }
  return result;
}

}  // namespace nstar::core::exact
