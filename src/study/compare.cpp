#include "study/compare.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "model/describe.hpp"
#include "model/variants.hpp"
#include "study/common.hpp"
#include "study/contender.hpp"
#include "study/distributions.hpp"

namespace nstar::core {
namespace {

/// Runs the step. Any fault, of whatever kind, is thrown on as that of the scenario with this index.
void blaming(std::size_t index, const auto& step) {
  try {
    step();
  } catch (const ScenarioError& error) {
    throw VariantError(error.fault(), index);
  }
}

void require_same_unit(const Scenario& scenario, const Scenario& baseline) {
  if (scenario.time_unit == baseline.time_unit) return;
  const auto shown = [](TimeUnit unit) { return unit == TimeUnit::none ? "not set" : name(unit); };
  refuse("time_unit", fmt::format("time_unit is {} here but {} in the first file; give both the same, and write "
                                  "durations with their own units, as in `90 s`",
                                  shown(scenario.time_unit), shown(baseline.time_unit)));
}

/// Whether the two are sure to have the same value, whatever the random numbers.
bool must_agree(System one, const System& other, const Metric& metric) {
  if (info(metric.kind).dimension != Dimension::cost_per_time) one.cost = other.cost;
  return one == other;
}

/// `own` and `reference` are the figures of the two for the metric.
std::optional<Measured> paired_difference(const Contender& contender, const Contender& baseline, const Metric& metric,
                                          const std::optional<Measured>& own,
                                          const std::optional<Measured>& reference) {
  if (!own || !reference) return {};
  if (must_agree(contender.scenario().system, baseline.scenario().system, metric)) return 0.0;
  const Measured difference = *own - *reference;
  // Two solutions of one value differ by rounding.
  const Estimate spread = interval(difference, baseline.goal.run.confidence);
  const bool is_rounding = std::max(-spread.low, spread.high) <= 1e-9 * std::abs(reference->value);
  return is_rounding ? 0.0 : difference;
}

/// By how many times the run must grow to know the difference in cost to a tenth of itself, or to the tolerance.
/// To stop as soon as the interval left out 0 would find differences that are not there.
double difference_shortfall(const Contender& contender, const Contender& baseline) {
  const Metric cost{MetricKind::cost_rate};
  const auto& reference = baseline.reading.replayed_cost;
  const auto difference = paired_difference(contender, baseline, cost, contender.reading.replayed_cost, reference);
  if (!difference || !reference) return 0;
  const RunSettings& run = baseline.goal.run;
  const double wanted = std::max(std::abs(difference->value) / 10, run.tolerance * reference->value);
  const Estimate estimate = interval(*difference, run.confidence);
  return wanted > 0 ? std::pow((estimate.high - estimate.low) / 2 / wanted, 2) : 0;
}

struct ComparisonEnd {
  bool precise = true;
  /// The names of those whose difference in cost is still too vague.
  Words unresolved;
};

/// Runs until each is precise and its difference in cost is known. All run equally far, to keep the differences paired.
ComparisonEnd run_until_resolved(std::vector<Contender>& contenders, Method method) {
  // More would take too much memory, so each round then runs them afresh, one at a time. Solutions are small.
  constexpr std::size_t most_kept = 64;
  const bool keeps_experiments = contenders.size() <= most_kept || method == Method::exact;
  const Contender& baseline = contenders.front();
  ComparisonEnd end;
  lengthen(baseline.goal.run.customers.value_or(1), pace_of_precision(baseline.goal.run), [&](Count customers) {
    for (std::size_t i = 0; i < contenders.size(); ++i) {
      blaming(i, [&] { contenders[i].run(customers); });
      if (!keeps_experiments) contenders[i].release();
    }
    end = {};
    std::vector<RunState> states;
    for (const Contender& contender : contenders) {
      if (contender.reading.fault) continue;
      const RunState& own = contender.reading.state;
      const double paired = difference_shortfall(contender, baseline);
      end.precise = end.precise && own.shortfall <= 1;
      if (paired > 1) end.unresolved.push_back(contender.variant.name);
      states.push_back({own.reached, own.finished, std::max(own.shortfall, paired)});
      states.push_back({baseline.reading.state.reached, baseline.reading.state.finished, paired});
    }
    return states;
  });
  return end;
}

Verdict verdict_on(const Metric& metric, const Estimate& difference) {
  if (difference.low == 0 && difference.high == 0) return Verdict::same;
  if (difference.low <= 0 && difference.high >= 0) return Verdict::unclear;
  const bool is_higher = difference.value > 0;
  const Preference preference = info(metric.kind).preference;
  if (preference == Preference::neither) return is_higher ? Verdict::higher : Verdict::lower;
  return is_higher == (preference == Preference::higher) ? Verdict::better : Verdict::worse;
}

/// A system with no policy has a start-up rate of 0, but unlimited servers have no utilization at all.
bool is_comparable(MetricKind kind, const System& one, const System& other) {
  using enum MetricInfo::With;
  const bool needs_both = info(kind).applies_with == limited_servers || info(kind).applies_with == limited_slots;
  return needs_both ? applies(one, kind) && applies(other, kind) : applies(one, kind) || applies(other, kind);
}

ComparedVariant with_differences(const Contender& contender, const Contender& baseline) {
  const Scenario& scenario = contender.scenario();
  const double confidence = baseline.goal.run.confidence;
  ComparedVariant compared{contender.variant, contender.row()};
  compared.reached = contender.reading.state.reached;
  for (const Metric& metric : contender.metrics) {
    if (!is_comparable(metric.kind, scenario.system, baseline.scenario().system)) continue;
    if (std::ranges::count(baseline.metrics, metric) == 0) continue;
    const auto reference = baseline.measure(metric);
    const auto difference = paired_difference(contender, baseline, metric, contender.measure(metric), reference);
    if (!difference || !reference) continue;
    compared.difference[metric] = interval(*difference, confidence);
    compared.verdicts[metric] = verdict_on(metric, compared.difference[metric]);
    if (interval(*reference, confidence).low > 0) {
      compared.relative_difference[metric] = interval(*difference / *reference, confidence);
    }
  }
  return compared;
}

std::vector<Metric> main_metrics_of(const std::vector<Contender>& contenders, const StudyOptions& options) {
  std::set<Metric> chosen{{MetricKind::mean_wait},
                          {MetricKind::wait_percentile, 95},
                          {MetricKind::loss_probability},
                          {MetricKind::interrupt_probability},
                          {MetricKind::abandon_probability}};
  for (const Contender& contender : contenders) {
    // A slowdown, a longer batch or a repair shows in no wait of those whom it holds up.
    const System& system = contender.scenario().system;
    if (has_slowdown(system) || system.batch || system.breakdowns)
      chosen.insert({{MetricKind::mean_sojourn}, {MetricKind::sojourn_percentile, 95}});
    for (const CustomerClass& kind : system.classes) chosen.insert(Metric{MetricKind::mean_wait}.of_class(kind.name));
    chosen.insert(contender.goal.relative.begin(), contender.goal.relative.end());
    for (const Constraint& constraint : contender.goal.constraints) chosen.insert(constraint.metric);
    for (const Metric& metric : contender.metrics) {
      if (options.all_metrics ||
          (info(metric.kind).dimension == Dimension::cost_per_time && metric.customer_class.empty()))
        chosen.insert(metric);
    }
  }
  return {chosen.begin(), chosen.end()};
}

Distributions distributions_of_variant(Oracle& oracle, const System& system, const Row& row, Count reached,
                                       const RunSettings& run) {
  return row.metrics.empty() ? Distributions{} : run_for_distributions(oracle, system, reached, run);
}

/// "a, b, c and 5 others".
std::string few_names(Words names) {
  constexpr std::size_t most_names = 4;
  const std::string others = fmt::format("{} others", names.size() - std::min(names.size(), most_names - 1));
  if (names.size() > most_names) {
    names.resize(most_names - 1);
    names.push_back(others);
  }
  return listed(names, "and");
}

/// Each warning stands once, with the names of those that it concerns unless that is all of them.
void warn_of_contenders(CompareResult& result, const std::vector<Contender>& contenders, const StudyOptions& options,
                        const Oracle& oracle) {
  std::map<std::string, Words> concerned;
  for (const Contender& contender : contenders) {
    ResultBase own = result_base(contender.scenario(), options, oracle, true);
    add_warnings(own, contender.reading.warnings);
    if (contender.reading.fault) warn(own, contender.reading.fault->message);
    if (contender.scenario().run != result.scenario.run) {
      warn(own, "its own `run` settings are not used; those of the baseline hold for all");
    }
    for (const std::string& warning : own.warnings) concerned[warning].push_back(contender.variant.name);
  }
  for (const auto& [warning, names] : concerned) {
    if (std::ranges::count(result.warnings, warning) > 0) continue;
    warn(result, names.size() == contenders.size() ? warning : fmt::format("{}: {}", few_names(names), warning));
  }
}

}  // namespace

std::string_view name(Verdict verdict) {
  constexpr std::array<std::string_view, 6> names{"better", "worse", "higher", "lower", "same", "unclear"};
  return names.at(static_cast<std::size_t>(verdict));
}

void blame_variant(const VariantError& error, const Scenario& scenario) {
  if (error.index() == 0) throw VariantError(error);
  const std::string& culprit = scenario.variants.at(error.index() - 1).name;
  Fault fault = in_variant(culprit, error.fault());
  fault.path = "variants." + culprit;
  throw ScenarioError(fault);
}

CompareResult compare(const std::vector<Variant>& scenarios, const StudyOptions& options) {
  const Scenario& baseline = *scenarios.at(0).scenario;
  const auto oracle = make_oracle(baseline, options);
  StudyOptions shared = options;
  shared.beside_retrials =
      std::ranges::any_of(scenarios, [](const Variant& one) { return one.scenario->system.retrial.has_value(); });
  shared.beside_patience =
      std::ranges::any_of(scenarios, [](const Variant& one) { return has_patience(one.scenario->system); });
  std::vector<Contender> contenders;
  contenders.reserve(scenarios.size());
  for (std::size_t i = 0; i < scenarios.size(); ++i) {
    blaming(i, [&] {
      require_complete(*scenarios[i].scenario);
      require_same_unit(*scenarios[i].scenario, baseline);
      contenders.emplace_back(*oracle, scenarios[i], baseline.run, shared);
    });
  }
  const ComparisonEnd end = run_until_resolved(contenders, options.method);
  if (std::ranges::all_of(contenders, [](const Contender& one) { return one.reading.fault.has_value(); })) {
    blaming(0, [&] { require_no_fault(contenders.front().reading.fault); });
  }
  for (Contender& contender : contenders) {
    contender.release();
    contender.add_slow_metrics();
  }

  std::vector<Distributions> distributions;
  for (std::size_t i = 0; options.distributions && i < contenders.size(); ++i) {
    Contender& one = contenders[i];
    const Count before = oracle->customers();
    blaming(i, [&] {
      distributions.push_back(
          distributions_of_variant(*oracle, one.scenario().system, one.row(), one.reading.state.reached, baseline.run));
    });
    one.reading.customers += oracle->customers() - before;
  }

  CompareResult result{result_base(baseline, options, *oracle, end.precise),
                       {},
                       main_metrics_of(contenders, options),
                       std::move(distributions)};
  result.customers = 0;
  for (Contender& contender : contenders) {
    result.variants.push_back(with_differences(contender, contenders.front()));
    result.variants.back().intervals = std::move(contender.reading.intervals);
    result.variants.back().periods = std::move(contender.reading.periods);
    add_warnings(result, contender.reading.interval_warnings);
    result.customers += contender.reading.customers;
  }
  result.precision_met = result.precision_met && end.unresolved.empty();
  if (!end.unresolved.empty() && !result.interrupted && !baseline.run.customers) {
    warn(result, fmt::format("run.max_customers ({}) was reached before the difference in cost was resolved for {}; "
                             "raise it, or ask for less with run.tolerance",
                             baseline.run.max_customers, few_names(end.unresolved)));
  }
  warn_of_contenders(result, contenders, options, *oracle);
  warn_of_missing_metrics(result, options, mapped(result.variants, &ComparedVariant::row));
  return result;
}

std::vector<Distributions> distributions_of_first(const CompareResult& result, std::size_t most,
                                                  const Resources& resources) {
  std::vector<Distributions> found = result.distributions;
  found.resize(std::min(most, result.variants.size()));
  if (!result.distributions.empty()) return found;
  const auto oracle = make_oracle(result.scenario, {.method = result.method, .metrics = {}, .resources = resources});
  for (std::size_t i = 0; i < found.size(); ++i) {
    const ComparedVariant& one = result.variants[i];
    try {
      found[i] =
          distributions_of_variant(*oracle, one.variant.scenario->system, one.row, one.reached, result.scenario.run);
    } catch (const ScenarioError&) {
      found[i] = {};  // a solver may give the means of a system whose distributions are beyond it
    }
  }
  return found;
}

CompareResult compare(const Scenario& scenario, const StudyOptions& options) {
  if (scenario.variants.empty()) {
    refuse("variants",
           "there is nothing to compare; name a second file, or add variants, such as "
           "`variants: {Busier: {arrivals.rate: +20%}}`");
  }
  std::vector<Variant> scenarios{{"Baseline", std::make_shared<const Scenario>(scenario)}};
  scenarios.insert(scenarios.end(), scenario.variants.begin(), scenario.variants.end());
  try {
    return compare(scenarios, options);
  } catch (const VariantError& error) {
    blame_variant(error, scenario);
  }
}

}  // namespace nstar::core
