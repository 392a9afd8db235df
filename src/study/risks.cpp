#include "study/risks.hpp"

#include <array>
#include <cmath>

#include "model/fields.hpp"
#include "model/load.hpp"
#include "model/periods.hpp"
#include "model/reshape.hpp"
#include "model/validity.hpp"
#include "model/variants.hpp"
#include "oracle/forecast.hpp"
#include "study/common.hpp"

namespace nstar::core {
namespace {

/// Those of a plain row, and the shares of customers who leave unserved.
std::vector<Metric> risk_metrics(const Scenario& scenario, const StudyOptions& options) {
  StudyOptions plain = options;
  plain.metrics.clear();
  plain.all_metrics = false;
  return metric_union({row_metrics(scenario, plain), metrics_for_warnings()});
}

Row row_of(const Experiment& experiment, const Scenario& scenario, std::span<const Metric> metrics) {
  const double confidence = scenario.run.confidence;
  return {{},
          status(experiment, 0, scenario.constraints, confidence),
          estimates(experiment, 0, scenario.system, metrics, confidence)};
}

}  // namespace

std::vector<WhatIf> try_robust_variants(Oracle& oracle, const Scenario& scenario, const Settings& settings,
                                        const StudyOptions& options) {
  return mapped(robust_variants(scenario), [&](const Variant& variant) -> WhatIf {
    Scenario tried = with(*variant.scenario, settings);
    tried.run = scenario.run;
    if (const auto fault = find_invalid(tried.system)) return {variant, {{}, status_of(*fault), {}}};
    const std::vector<Metric> metrics = risk_metrics(tried, options);
    const auto experiment = oracle.start({metrics});
    // Only its limits matter, and the cost is the scenario's own.
    run_until_precise(*experiment, std::array{experiment->add(tried.system)}, {{}, tried.constraints, tried.run});
    return {variant, row_of(*experiment, tried, metrics)};
  });
}

std::optional<Outlook> try_resampled_logs(Oracle& oracle, const Scenario& chosen) {
  const auto* trace = std::get_if<Trace>(&chosen.system.arrivals);
  if (trace == nullptr || trace->periods || chosen.constraints.empty()) return {};
  // Of group_count logs each. Four give a standard error of under 5 points, and one of under 9 will do for a long log.
  constexpr std::size_t rows_in_all_sets = 800'000;
  const std::uint64_t sets = std::clamp<std::size_t>(rows_in_all_sets / trace->gaps->size(), 1, 4);
  System system = chosen.system;
  system.arrivals = in_equal_periods(*trace, 1);
  const std::vector<Constraint> limits = mapped(chosen.constraints, linear_form);
  Outlook outlook;
  for (std::uint64_t set = 0; set < sets; ++set) {
    const auto experiment = run_alone(oracle, {.metrics = metrics_of(limits), .resampling = set}, system, 1);
    std::array<bool, group_count> misses{};
    for (const Constraint& limit : limits) {
      const auto sample = period_sample(*experiment, 0, limit.metric);
      if (!sample || oracle.interrupted()) return {};
      for (std::size_t log = 0; log < group_count; ++log) {
        const PeriodValue& whole = sample->resamples.at(log).front();
        misses[log] = misses[log] || whole.weight == 0 || limit.excess(whole.value) > rounding_error * limit.limit;
      }
    }
    outlook.share_met += static_cast<double>(std::ranges::count(misses, false));
    outlook.logs += group_count;
  }
  outlook.share_met /= static_cast<double>(outlook.logs);
  return outlook;
}

std::optional<Busier> try_more_load(Oracle& oracle, const Scenario& chosen, const StudyOptions& options,
                                    Count customers) {
  constexpr double growth = 0.1;
  const double rate = arrival_rate(chosen.system.arrivals);
  if (!std::isfinite(rate) || oracle.interrupted()) return {};
  Scenario busier = chosen;
  scale_arrivals(busier.system, 1 + growth, "arrivals");
  if (find_invalid(busier.system)) return {};
  const std::vector<Metric> metrics = risk_metrics(busier, options);
  try {
    const auto experiment = run_alone(oracle, {.metrics = metrics, .screens = true}, busier.system, customers);
    if (oracle.interrupted()) return {};
    return Busier{growth, row_of(*experiment, busier, metrics), period_rows(*experiment, 0, busier, metrics)};
  } catch (const NotSupported&) {
    return {};  // An exact solver may find the busier system too large.
  }
}

}  // namespace nstar::core
