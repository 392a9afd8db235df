#include "optimize/mixture.hpp"

#include <algorithm>
#include <cmath>

namespace nstar::core::search {
namespace {

/// What a metric is an average over. Both parts have the same arrivals per time, so arrivals weigh as time does.
enum class Population { time, served, cycles, other };

Population population(MetricKind kind) {
  switch (kind) {
    case MetricKind::mean_wait:
    case MetricKind::mean_sojourn:
    case MetricKind::wait_probability:
    case MetricKind::wait_percentile:
    case MetricKind::sojourn_percentile:
    case MetricKind::wait_at_most:
    case MetricKind::sojourn_at_most:
      return Population::served;
    case MetricKind::mean_cycle:
    case MetricKind::mean_busy_period:
    case MetricKind::mean_idle_period:
      return Population::cycles;
    case MetricKind::sd_in_system:
    case MetricKind::sd_wait:
    case MetricKind::cv_busy_period:
    case MetricKind::cv_cycle:
    case MetricKind::attempt_service_level:
    case MetricKind::attempt_abandon_probability:
      return Population::other;
    default:
      return Population::time;
  }
}

/// Members of the population per time, up to a factor that both parts share.
std::optional<Measured> members_per_time(Population members, const Measurements& part) {
  if (members == Population::time) return 1.0;
  if (members == Population::served) return part({MetricKind::throughput});
  const auto cycle = part({MetricKind::mean_cycle});
  if (!cycle || cycle->value <= 0) return {};
  return 1.0 / *cycle;
}

}  // namespace

bool is_mixture(const System& system) {
  const auto* renewal = std::get_if<Renewal>(&system.arrivals);
  if (renewal == nullptr || !system.policy) return false;
  const Policy& policy = *system.policy;
  // A timer that starts at the switch-off carries its phase past the next arrival, unless arrivals have no memory.
  const bool timer_remembers = policy.poll || (policy.t && !is_exponential(renewal->gap));
  return policy.bilevel && !policy.n && !timer_remembers && !policy.per_server && policy.min_servers.value_or(0) == 0;
}

bool can_mix(const Metric& metric) { return population(metric.kind) != Population::other; }

std::vector<Metric> mixing_metrics() {
  return {{MetricKind::startup_rate}, {MetricKind::throughput}, {MetricKind::mean_cycle}};
}

System with_threshold(System system, Count threshold) {
  if (system.policy) {
    system.policy->bilevel.reset();
    system.policy->n = threshold;
  }
  return system;
}

std::optional<Measured> mix(const Metric& metric, double p, const Measurements& first, const Measurements& second) {
  if (p >= 1) return first(metric);
  if (p <= 0) return second(metric);
  const auto a = first(metric);
  const auto b = second(metric);
  const auto starts_a = first({MetricKind::startup_rate});
  const auto starts_b = second({MetricKind::startup_rate});
  const auto members_a = members_per_time(population(metric.kind), first);
  const auto members_b = members_per_time(population(metric.kind), second);
  if (!a || !b || !starts_a || !starts_b || !members_a || !members_b) return {};

  // p / starts_a against (1 - p) / starts_b, multiplied out because a system that never empties has no starts.
  const Measured weight_a = p * *starts_b * *members_a;
  const Measured total = weight_a + (1 - p) * *starts_a * *members_b;
  const Measured share = total.value > 0 ? weight_a / total : Measured(p);
  Measured result = share.value * *a + (1 - share.value) * *b + (share - share.value) * (a->value - b->value);
  if (metric.kind == MetricKind::wait_percentile || metric.kind == MetricKind::sojourn_percentile) {
    result.resolution += std::max(share.value, 1 - share.value) * std::abs(a->value - b->value);
  }
  return result;
}

}  // namespace nstar::core::search
