#include "model/metric.hpp"

#include <array>

#include <fmt/format.h>

#include "fields/read_double.hpp"
#include "model/capacity.hpp"

namespace nstar::core {
namespace {

using Takes = MetricInfo::Takes;
using Over = MetricInfo::Over;
using Needs = MetricInfo::Needs;
using With = MetricInfo::With;

/// "wait_percentile" is written "wait_p", and any other kind in full.
constexpr std::string_view written_name(std::string_view kind) {
  return kind.ends_with("_percentile") ? kind.substr(0, kind.rfind("_p") + 2) : kind;
}

constexpr std::array declared_metrics{
#define METRIC(id, text, unit, better, ...)    \
  MetricInfo{.kind = MetricKind::id,           \
             .name = written_name(#id),        \
             .label = (text),                  \
             .dimension = Dimension::unit,     \
             .preference = Preference::better, \
             __VA_ARGS__},
#include "model/metrics.def"
#undef METRIC
};

std::optional<double> parse_percent(std::string_view digits) {
  double percent = 0;
  const char* end = digits.data() + digits.size();
  const bool whole_text_read = read_double(digits, percent, std::chars_format::fixed).ptr == end;
  if (whole_text_read && percent > 0 && percent < 100) return percent;
  return {};
}

}  // namespace

std::span<const MetricInfo> metric_table() {
  static const std::vector<MetricInfo> named = [] {
    std::vector all(declared_metrics.begin(), declared_metrics.end());
    std::erase_if(all, [](const MetricInfo& metric) { return metric.parameter == Takes::limit; });
    return all;
  }();
  return named;
}

const MetricInfo& info(MetricKind kind) { return declared_metrics.at(static_cast<std::size_t>(kind)); }

std::string name(const Metric& metric) {
  if (!metric.customer_class.empty()) return fmt::format("{}.{}", metric.customer_class, name(metric.of_class("")));
  const std::string_view stem = info(metric.kind).name;
  return is_percentile(metric.kind) ? fmt::format("{}{}", stem, metric.parameter) : std::string(stem);
}

std::string label(const Metric& metric) {
  if (!metric.customer_class.empty()) return fmt::format("{} ({})", label(metric.of_class("")), metric.customer_class);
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
  switch (info(kind).applies_with) {
    case With::anything:
      break;
    case With::limited_servers:
      return system.servers != unlimited;
    case With::limited_slots:
      return all_slots(system) != unlimited;
    case With::limited_room:
      return has_limited_room(system);
    case With::patience:
      return has_patience(system);
    case With::retrial:
      return system.retrial.has_value();
    case With::policy:
      return system.policy.has_value();
    case With::autoscaler:
      return has_autoscaler(system);
    case With::batches:
      return system.batch.has_value();
    case With::batch_price:
      return system.batch || system.cost.batch > 0;
    case With::breakdowns:
      return system.breakdowns.has_value();
    case With::chain:
      return std::holds_alternative<MarkovRenewal>(system.arrivals);
  }
  return true;
}

bool applies(const System& system, const Metric& metric) {
  return (metric.customer_class.empty() || find_class(system, metric.customer_class)) && applies(system, metric.kind);
}

bool goes_by_class(MetricKind kind) {
  const MetricInfo& metric = info(kind);
  return metric.splits_by_class ||
         (metric.over != Over::other && metric.over != Over::time && metric.over != Over::cycles);
}

Metric as_spelt_in(const System& system, Metric metric, std::string_view path) {
  if (!metric.customer_class.empty())
    metric.customer_class = system.classes[require_class(system, metric.customer_class, path)].name;
  return metric;
}

bool needs_only_totals(const System& system, MetricKind kind) {
  const Needs needs = info(kind).needs;
  return needs == Needs::totals || (needs == Needs::running_cost && (system.cost.running == 0 || !system.policy));
}

std::vector<Metric> all_metrics(std::optional<double> within) {
  std::vector<Metric> metrics;
  for (const MetricInfo& metric : metric_table()) {
    if (is_percentile(metric.kind)) {
      for (const double percent : {50, 90, 95, 99}) metrics.push_back({metric.kind, percent});
    } else if (is_service_level(metric.kind)) {
      if (within) metrics.push_back({metric.kind, *within});
    } else if (!metric.is_on_request) {
      metrics.push_back({metric.kind});
    }
  }
  return metrics;
}

}  // namespace nstar::core
