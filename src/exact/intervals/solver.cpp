#include "exact/intervals/solver.hpp"

#include <cmath>

#include "exact/solution.hpp"
#include "model/features.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

class IntervalFormulas {
 public:
  IntervalFormulas(std::span<const std::size_t> intervals, IntervalSolver& solver, const System& system)
      : intervals_(intervals), solver_(solver), system_(system) {
    for (const std::size_t i : intervals) {
      const std::optional<Areas> own = solver.areas(i);
      is_overloaded_ = is_overloaded_ || !own;
      areas_ += own.value_or(Areas{});
    }
  }

  [[nodiscard]] double operator()(const Metric& metric) const {
    using enum MetricKind;
    // Whoever reads a missing figure must be able to tell an overload from an interval with no arrivals.
    if (is_overloaded_) return metric.kind == throughput ? arrival_rate(system_.arrivals) : infinity;
    const Cost& price = system_.cost;
    const double time = areas_.time;
    const double servers = system_.servers == unlimited ? infinity : areas_.servers / time / concurrency();
    const auto priced = [](double each, const auto& amount) { return each == 0 ? 0 : each * amount(); };
    // clang-format off
    switch (metric.kind) {
      case cost_rate: return sum_of_cost_parts<double>([&](MetricKind part) { return of(part); });
      case cost_holding: return price.holding * of(mean_in_system);
      case cost_server: return priced(price.server, [&] { return servers; });
      case cost_running: return priced(price.running, [&] { return servers; });
      case cost_loss: return price.loss * areas_.lost / time;
      case cost_abandon: return priced(price.abandon, [&] { return abandoned() / time; });
      case cost_batch: return priced(price.batch, [&] { return of(throughput); });
      case mean_in_system: return of(mean_in_queue) + of(mean_busy);
      case mean_in_queue: return areas_.waiting / time;
      case mean_busy: return (areas_.busy + areas_.overtime) / time;
      case utilization: return areas_.busy / areas_.servers;
      case on_fraction: return servers / of(mean_replicas);
      case mean_replicas: return servers;
      case full_fraction: return areas_.full / time;
      case throughput: return served() / time;
      case mean_wait: return fates().wait_of_served / served();
      case mean_time_in_queue: return fates().wait_of_all / (areas_.arrivals - areas_.lost);
      case wait_probability: return (served() - areas_.served_at_once) / served();
      case mean_sojourn: return of(mean_wait) + mean_service_of_served();
      case wait_at_most: return served_within(metric.parameter) / served();
      case wait_percentile: return percentile(metric.parameter / 100);
      case service_level:
      case attempt_service_level: return served_within(metric.parameter) / offered(metric.quick_abandon);
      case loss_probability: return areas_.lost / areas_.arrivals;
      case abandon_probability:
      case attempt_abandon_probability: return abandoned() / areas_.arrivals;
      case cost_startup: case startup_rate: case mean_in_orbit: case retry_rate: case interrupt_probability: return 0;
      default: return unknown;
    }
    // clang-format on
  }

 private:
  [[nodiscard]] double of(MetricKind kind) const { return (*this)({kind}); }
  [[nodiscard]] double concurrency() const { return static_cast<double>(system_.concurrency); }

  [[nodiscard]] Fates sum_of_fates(const auto& of_interval) const {
    Fates all;
    for (const std::size_t i : intervals_) all += of_interval(i);
    return all;
  }
  [[nodiscard]] Fates fates() const {
    return sum_of_fates([&](std::size_t i) { return solver_.fates(i); });
  }
  [[nodiscard]] Fates fates_within(double time) const {
    return sum_of_fates([&](std::size_t i) { return solver_.fates_within(i, time); });
  }

  [[nodiscard]] double abandoned() const { return system_.patience ? fates().abandoned : 0; }
  [[nodiscard]] double served() const {
    return system_.patience ? areas_.served_at_once + fates().served : areas_.arrivals - areas_.lost;
  }
  [[nodiscard]] double served_within(double time) const { return areas_.served_at_once + fates_within(time).served; }
  [[nodiscard]] double offered(double quick_abandon) const {
    return areas_.arrivals - (system_.patience && quick_abandon > 0 ? fates_within(quick_abandon).abandoned : 0);
  }

  [[nodiscard]] double mean_service_of_served() const {
    double work = 0;
    for (const std::size_t& i : intervals_)
      work += mean_service_in(system_, i) * IntervalFormulas({&i, 1}, solver_, system_).served();
    return work / served();
  }

  [[nodiscard]] double percentile(double share) const {
    const double all = served();
    if (all == 0) return unknown;
    const auto above = [&](double time) { return 1 - served_within(time) / all; };
    return upper_quantile(above, 1 - share, of(MetricKind::mean_wait) / of(MetricKind::wait_probability));
  }

  std::span<const std::size_t> intervals_;
  IntervalSolver& solver_;
  const System& system_;
  Areas areas_;
  bool is_overloaded_ = false;
};

}  // namespace

std::optional<Fault> find_profile_obstacle(const System& system, CarryOver carry_over) {
  using enum Feature;
  const auto obstacle = [](const char* path, const char* clause) {
    return Fault{Fault::Kind::unsupported, path, clause};
  };
  Features supported{profile, unlimited_servers, schedule, limited_room, patience};
  // With carry-over, the state would have to say which interval each customer came in, and which server it is on.
  supported.add(service_by_interval, carry_over == CarryOver::ignored);
  supported.add(slots,
                system.concurrency != unlimited && (carry_over == CarryOver::ignored || slots_are_servers(system)));
  if (auto fault = find_unsupported(system, supported)) return fault;
  const auto& arrivals = std::get<Profile>(system.arrivals);
  if (arrivals.periods) return obstacle("arrivals.period", "the profile is a sample of periods");
  if (arrivals.volume_cv > 0) return obstacle("arrivals.volume_cv", "the volume differs from day to day");
  if (!std::ranges::all_of(service_distributions(system), is_exponential))
    return obstacle("service", "a profile needs exponential service");
  if (system.patience && !is_exponential(*system.patience)) return obstacle("patience", "patience is not exponential");
  return {};
}

bool is_solved_by_interval(MetricKind kind) {
  const MetricInfo& metric = info(kind);
  return !metric.is_spread && metric.over != MetricInfo::Over::cycles && metric.needs != MetricInfo::Needs::sojourns;
}

double value_over(const Metric& metric, std::span<const std::size_t> intervals, IntervalSolver& solver,
                  const System& system) {
  const double value = IntervalFormulas(intervals, solver, system)(metric);
  // Rounding may carry a share just past an end.
  return info(metric.kind).dimension == Dimension::share && std::isfinite(value) ? std::clamp(value, 0.0, 1.0) : value;
}

}  // namespace nstar::core::exact
