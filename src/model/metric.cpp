#include "model/metric.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "fields/read_double.hpp"
#include "model/load.hpp"

namespace nstar::core {
namespace {

using K = MetricKind;

constexpr std::array declared_metrics{
    MetricInfo{K::cost_rate, "cost_rate", "Cost", Dimension::cost_per_time, Preference::lower},
    MetricInfo{K::cost_holding, "cost_holding", "Holding cost", Dimension::cost_per_time, Preference::lower},
    MetricInfo{K::cost_startup, "cost_startup", "Start-up cost", Dimension::cost_per_time, Preference::lower},
    MetricInfo{K::cost_server, "cost_server", "Server cost", Dimension::cost_per_time, Preference::lower},
    MetricInfo{K::cost_running, "cost_running", "Running cost", Dimension::cost_per_time, Preference::lower},
    MetricInfo{K::cost_loss, "cost_loss", "Cost of losses", Dimension::cost_per_time, Preference::lower},
    MetricInfo{K::cost_abandon, "cost_abandon", "Cost of abandonment", Dimension::cost_per_time, Preference::lower},
    MetricInfo{K::mean_in_system, "mean_in_system", "Mean in system", Dimension::customers, Preference::lower},
    MetricInfo{K::sd_in_system, "sd_in_system", "SD in system", Dimension::customers, Preference::lower},
    MetricInfo{K::mean_in_queue, "mean_in_queue", "Mean in queue", Dimension::customers, Preference::lower},
    MetricInfo{K::mean_in_orbit, "mean_in_orbit", "Mean in orbit", Dimension::customers, Preference::lower},
    MetricInfo{K::mean_busy, "mean_busy", "Mean busy servers", Dimension::servers, Preference::neither},
    MetricInfo{K::utilization, "utilization", "Utilization", Dimension::share, Preference::neither},
    MetricInfo{K::on_fraction, "on_fraction", "Share of time on", Dimension::share, Preference::neither},
    MetricInfo{K::full_fraction, "full_fraction", "Share of time full", Dimension::share, Preference::lower},
    MetricInfo{K::throughput, "throughput", "Throughput", Dimension::rate, Preference::higher},
    MetricInfo{K::startup_rate, "startup_rate", "Start-up rate", Dimension::rate, Preference::lower},
    MetricInfo{K::retry_rate, "retry_rate", "Retry rate", Dimension::rate, Preference::lower},
    MetricInfo{K::mean_wait, "mean_wait", "Mean wait", Dimension::time, Preference::lower},
    MetricInfo{K::sd_wait, "sd_wait", "SD of wait", Dimension::time, Preference::lower},
    MetricInfo{K::wait_probability, "wait_probability", "Share who wait", Dimension::share, Preference::lower},
    MetricInfo{K::wait_percentile, "wait_p", "Wait", Dimension::time, Preference::lower},
    MetricInfo{K::mean_sojourn, "mean_sojourn", "Mean time in system", Dimension::time, Preference::lower},
    MetricInfo{K::sojourn_percentile, "sojourn_p", "Time in system", Dimension::time, Preference::lower},
    MetricInfo{K::service_level, "service_level", "Service level", Dimension::share, Preference::higher},
    MetricInfo{K::loss_probability, "loss_probability", "Share lost", Dimension::share, Preference::lower},
    MetricInfo{K::abandon_probability, "abandon_probability", "Share who abandon", Dimension::share, Preference::lower},
    MetricInfo{K::attempt_service_level, "attempt_service_level", "Service level by attempt", Dimension::share,
               Preference::higher},
    MetricInfo{K::attempt_abandon_probability, "attempt_abandon_probability", "Share of attempts abandoned",
               Dimension::share, Preference::lower},
    MetricInfo{K::mean_busy_period, "mean_busy_period", "Mean busy period", Dimension::time, Preference::neither},
    MetricInfo{K::cv_busy_period, "cv_busy_period", "CV of busy period", Dimension::ratio, Preference::neither},
    MetricInfo{K::mean_cycle, "mean_cycle", "Mean cycle", Dimension::time, Preference::neither},
    MetricInfo{K::cv_cycle, "cv_cycle", "CV of cycle", Dimension::ratio, Preference::neither},
    MetricInfo{K::mean_idle_period, "mean_idle_period", "Mean idle period", Dimension::time, Preference::neither},
    MetricInfo{K::wait_at_most, "wait_at_most", "Share with a wait within the limit", Dimension::share,
               Preference::higher},
    MetricInfo{K::sojourn_at_most, "sojourn_at_most", "Share with a stay within the limit", Dimension::share,
               Preference::higher},
};

static_assert([] {
  for (std::size_t i = 0; i < declared_metrics.size(); ++i) {
    if (declared_metrics[i].kind != static_cast<K>(i)) return false;
  }
  return true;
}());

bool is_percentile(K kind) { return kind == K::wait_percentile || kind == K::sojourn_percentile; }

std::optional<double> parse_percent(std::string_view digits) {
  double percent = 0;
  const char* end = digits.data() + digits.size();
  const bool whole_text_read = read_double(digits, percent, std::chars_format::fixed).ptr == end;
  if (whole_text_read && percent > 0 && percent < 100) return percent;
  return {};
}

}  // namespace

std::span<const MetricInfo> metric_table() {
  return std::span<const MetricInfo>(declared_metrics).first(static_cast<std::size_t>(K::wait_at_most));
}

const MetricInfo& info(MetricKind kind) { return declared_metrics.at(static_cast<std::size_t>(kind)); }

std::string name(const Metric& metric) {
  const std::string_view stem = info(metric.kind).name;
  return is_percentile(metric.kind) ? fmt::format("{}{}", stem, metric.parameter) : std::string(stem);
}

std::string label(const Metric& metric) {
  const std::string_view stem = info(metric.kind).label;
  return is_percentile(metric.kind) ? fmt::format("{}, percentile {}", stem, metric.parameter) : std::string(stem);
}

std::optional<Metric> parse_metric(std::string_view text) {
  for (const MetricInfo& metric : metric_table()) {
    if (!is_percentile(metric.kind)) {
      if (text == metric.name) return Metric{metric.kind};
    } else if (text.starts_with(metric.name)) {
      if (const auto percent = parse_percent(text.substr(metric.name.size()))) return Metric{metric.kind, *percent};
    }
  }
  return {};
}

bool applies(const System& system, MetricKind kind) {
  switch (kind) {
    case K::mean_in_orbit:
    case K::retry_rate:
      return system.retrial.has_value();
    case K::utilization:
    case K::on_fraction:
      return system.servers != unlimited;
    case K::full_fraction:
    case K::loss_probability:
      return system.servers != unlimited && system.waiting_room != unlimited;
    case K::abandon_probability:
    case K::attempt_abandon_probability:
      return system.patience.has_value();
    case K::startup_rate:
      return system.policy.has_value();
    default:
      return true;
  }
}

bool is_by_attempt(MetricKind kind) {
  return kind == K::attempt_service_level || kind == K::attempt_abandon_probability;
}

std::vector<Metric> all_metrics(std::optional<double> within) {
  std::vector<Metric> metrics;
  for (const MetricInfo& metric : metric_table()) {
    if (is_percentile(metric.kind)) {
      for (const double percent : {50, 90, 95, 99}) metrics.push_back({metric.kind, percent});
    } else if (metric.kind == K::service_level || metric.kind == K::attempt_service_level) {
      if (within) metrics.push_back({metric.kind, *within});
    } else {
      metrics.push_back({metric.kind});
    }
  }
  return metrics;
}

}  // namespace nstar::core
