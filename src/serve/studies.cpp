#include "serve/studies.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "output/html/parts.hpp"
#include "output/summary/results.hpp"
#include "serve/limits_view.hpp"
#include "serve/sliders.hpp"
#include "serve/what_ifs.hpp"
#include "study/each_limit.hpp"

namespace nstar::core::serve {
namespace {

using nlohmann::json;

/// A few milliseconds on the slowest engine. A log or a forecast is still run through at least once.
constexpr Count rough_customers = 30'000;

template <class Kind>
const Kind& inner_result(const nstar::Result& result) {
  return std::get<Kind>(Access::state(result)->result);
}

StudyOptions further_runs(const nstar::Options& options) {
  StudyOptions chosen;
  chosen.resources = resources_of(options, {});
  return chosen;
}

/// The parts of a report, with all that qualifies them.
json report_view(const Report& report, const nstar::Result& result) {
  return {{"html", report.all_parts().markup()}, {"caution", report.caution()}, {"warnings", result.warnings()}};
}

Scenario shortened_run(Scenario scenario) {
  const RunSettings& run = scenario.run;
  scenario.run.customers = std::min(rough_customers, run.customers.value_or(run.max_customers));
  return scenario;
}

json figures_view(const EvaluateResult& result, const std::optional<std::vector<Status>>& statuses) {
  Report figures("", result);
  figures.key_figures(evaluation_figures(result));
  return {{"figures", figures.all_parts().markup()}, {"limits", limits_view(result, statuses)}};
}

/// How the second differs from the first, in the metrics that matter most.
std::string differences_html(const CompareResult& result, bool is_rough) {
  std::vector<Metric> metrics = main_metrics_shown(result);
  std::erase_if(metrics, [&](const Metric& metric) {
    const auto is_limited = [&](const Constraint& limit) { return name(limit.metric) == name(metric); };
    const bool is_detail =
        metric.kind == MetricKind::mean_in_system || (is_cost(metric) && metric.kind != MetricKind::cost_rate);
    return is_detail && std::ranges::none_of(result.scenario.constraints, is_limited);
  });
  std::stable_partition(metrics.begin(), metrics.end(), is_cost);
  Table table = difference_table(result, result.variants.at(1), metrics);
  table.columns.at(2).title = "Now";
  for (std::vector<std::string>& row : table.rows) {
    if (is_rough) row.pop_back();  // the verdict
  }
  Report report("", result);
  if (result.variants.front().row.status == Status::unstable)
    report.paragraph("The baseline's queue grows without bound, so there are no differences.");
  report.table(table);
  return report.all_parts().markup();
}

Variant named(std::string name, Scenario scenario) {
  scenario.variants.clear();
  scenario.robust.clear();
  return {std::move(name), std::make_shared<const Scenario>(std::move(scenario))};
}

nstar::Result compare_all(const nstar::Scenario& baseline, const std::vector<Variant>& all,
                          const nstar::Options& options) {
  return run_study(baseline, options,
                   [&](const Scenario&, const StudyOptions& chosen) { return compare(all, chosen); });
}

std::vector<std::string> overrides_of(const nstar::Scenario& scenario, const OptimizeResult& result) {
  if (!result.best || result.keeps_baseline) return {};
  return mapped(result.best->settings, [&](const Setting& setting) { return override_for(scenario, setting); });
}

std::vector<std::string> overrides_of(const Plan& plan) {
  if (!plan.is_found || plan.intervals.empty()) return {};
  if (!plan.server_time) return {fmt::format("servers={}", plan.intervals.front().servers)};
  std::vector<Count> rota;
  for (const PlanInterval& interval : plan.intervals) {
    if (!interval.is_closed) rota.push_back(interval.servers);
  }
  return {fmt::format("servers=[{}]", fmt::join(rota, ", "))};
}

}  // namespace

Outcome rough_figures(const Draft& draft, const std::optional<std::string>& baseline, const nstar::Options& options) {
  const nstar::Scenario scenario = draft.load();
  const nstar::Result result = run_study(scenario, options, [](const Scenario& whole, const StudyOptions& chosen) {
    return evaluate(shortened_run(whole), chosen);
  });
  json view = figures_view(inner_result<EvaluateResult>(result), std::nullopt);
  if (!baseline) return {view};
  try {
    const nstar::Scenario pinned = pinned_scenario(draft, *baseline);
    if (describe_same_system(model_of(pinned), model_of(scenario))) return {view};
    const nstar::Result paired = compare_all(
        pinned, {named("Baseline", shortened_run(model_of(pinned))), named("Now", model_of(scenario))}, options);
    view["differences"] = differences_html(inner_result<CompareResult>(paired), /*is_rough=*/true);
  } catch (const nstar::InputError&) {
    // The comparison that follows will say what is wrong, and the figures need no baseline.
  }
  return {view};
}

Outcome refined_figures(const Draft& draft, const nstar::Options& options) {
  const nstar::Scenario scenario = draft.load();
  const nstar::Result result = nstar::evaluate(scenario, options);
  const auto& evaluated = inner_result<EvaluateResult>(result);
  json view = figures_view(evaluated, status_of_each_limit(evaluated, further_runs(options)));
  Report details("", evaluated);
  add_evaluation_details(details, evaluated);
  view["details"] = report_view(details, result);
  // A limit over the whole run can be met while the peak hour misses it.
  if (const std::string missed = missed_intervals(evaluated.intervals); !missed.empty())
    view["details"]["warnings"].push_back(missed);
  view["meaning"] = interval_meaning(evaluated.scenario);
  return {view, result};
}

Outcome comparison(const Draft& draft, const std::optional<std::string>& baseline, const nstar::Options& options) {
  const nstar::Scenario scenario = draft.load();
  const nstar::Scenario first = baseline ? pinned_scenario(draft, *baseline) : scenario;
  const bool has_moved = !describe_same_system(model_of(first), model_of(scenario));
  std::vector<Variant> all{named("Baseline", model_of(first))};
  if (has_moved) all.push_back(named("Now", model_of(scenario)));
  std::ranges::copy(model_of(first).variants, std::back_inserter(all));
  if (all.size() == 1) return {json::object()};

  const nstar::Result result = has_moved ? compare_all(first, all, options) : nstar::compare(first, options);
  const auto& compared = inner_result<CompareResult>(result);
  Report overview("", compared);
  overview.lead(joined(comparison_sentences(compared), " "));
  overview.table(variant_overview(compared));
  Report details("", compared);
  add_comparison_details(details, compared);
  json view{{"overview", report_view(overview, result)}, {"details", details.all_parts().markup()}};
  if (has_moved) view["differences"] = differences_html(compared, /*is_rough=*/false);
  return {view, result};
}

bool is_for_plan(const Scenario& scenario) { return scenario.search.empty() && !scenario.system.policy; }

Outcome best_setting(const Draft& draft, const nstar::Options& options) {
  const nstar::Scenario scenario = draft.load();
  const auto outcome = [&](const nstar::Result& result, const Report& report,
                           const std::vector<std::string>& settings) {
    return Outcome{
        {{"report", report_view(report, result)}, {"settings", settings}, {"wasStopped", options.stop_requested()}},
        result};
  };
  if (is_for_plan(model_of(scenario))) {
    const nstar::Result result = nstar::plan(scenario, options);
    const auto& planned = inner_result<PlanResult>(result);
    return outcome(result, report_of(planned), overrides_of(planned.plan));
  }
  const nstar::Result result = nstar::optimize(scenario, options);
  const auto& optimized = inner_result<OptimizeResult>(result);
  return outcome(result, report_of(optimized, surroundings_of(optimized, further_runs(options))),
                 overrides_of(scenario, optimized));
}

}  // namespace nstar::core::serve
