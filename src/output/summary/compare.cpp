// The result of `compare`, for any format that people read.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "model/periods.hpp"
#include "model/slots.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {
namespace {

std::string signed_estimate(const Estimate& estimate, Dimension dimension, const Units& units) {
  const std::string text = format_shown(estimate, dimension, units);
  const bool shows_zero = format_value(estimate).find_first_of("123456789") == std::string::npos;
  return estimate.value > 0 && !shows_zero ? "+" + text : text;
}

/// The metric by which the variants are called better or worse.
Metric deciding_metric(const CompareResult& result) {
  const std::vector<Metric> shown = main_metrics_shown(result);
  if (!shown.empty() && shown.front().kind == MetricKind::cost_rate) return shown.front();
  const std::vector<Constraint>& constraints = result.scenario.constraints;
  if (!constraints.empty()) return constraints.front().metric;
  // A slowdown shows in no wait.
  const auto is_slowed = [](const ComparedVariant& one) { return has_slowdown(one.variant.scenario->system); };
  if (std::ranges::any_of(result.variants, is_slowed)) return {MetricKind::mean_sojourn};
  const bool nobody_waits = std::ranges::all_of(result.variants, [](const ComparedVariant& compared) {
    const Estimate* wait = find_estimate(compared.row.metrics, {MetricKind::mean_wait});
    return wait == nullptr || wait->value == 0;
  });
  return {nobody_waits ? MetricKind::mean_in_system : MetricKind::mean_wait};
}

/// The names of those that pass the test, in a list; empty if there are none.
template <class Test>
std::string names_where(std::span<const ComparedVariant> variants, const Test& test) {
  std::vector<std::string> names;
  for (const ComparedVariant& compared : variants) {
    if (test(compared)) names.push_back(in_quotes(compared.variant.name));
  }
  constexpr std::size_t most_names = 5;
  if (names.size() > most_names) return fmt::format("{} variants", names.size());
  return listed(Words(names.begin(), names.end()), "and");
}

}  // namespace

std::vector<Metric> main_metrics_shown(const CompareResult& result) {
  std::vector<Metric> metrics = metrics_worth_showing(variant_rows(result));
  std::erase_if(metrics, [&](const Metric& metric) {
    return std::ranges::none_of(result.main_metrics, [&](const Metric& main) { return name(main) == name(metric); });
  });
  return metrics;
}

std::vector<std::string> comparison_sentences(const CompareResult& result) {
  const Metric metric = deciding_metric(result);
  std::vector<std::string> clauses;
  for (const Verdict verdict :
       {Verdict::better, Verdict::worse, Verdict::higher, Verdict::lower, Verdict::same, Verdict::unclear}) {
    const std::string names = names_where(std::span(result.variants).subspan(1), [&](const ComparedVariant& compared) {
      // A tuned setting that breaks a limit is only the closest miss, and its cost says nothing.
      if (!compared.row.settings.empty() && compared.row.status == Status::infeasible) return false;
      return compared.verdicts.contains(metric) && compared.verdicts.at(metric) == verdict;
    });
    const std::string_view state = verdict == Verdict::unclear ? "not clearly different"
                                   : verdict == Verdict::same  ? "the same"
                                                               : name(verdict);
    if (!names.empty()) clauses.push_back(fmt::format("{} with {}", state, names));
  }
  std::vector<std::string> sentences;
  if (!clauses.empty()) {
    sentences.push_back(fmt::format("{} is {}.", metric_label(metric, result.scenario), joined(clauses, "; ")));
  }
  const auto tell = [&](Status status, std::string_view opening) {
    const std::string names = names_where(result.variants, [&](const ComparedVariant& compared) {
      return compared.row.status == status && (status != Status::undecided || !compared.row.metrics.empty());
    });
    if (!names.empty()) sentences.push_back(fmt::format("{} with {}.", opening, names));
  };
  tell(Status::infeasible, "A constraint is broken");
  const std::string uneven = names_where(result.variants, [](const ComparedVariant& compared) {
    return compared.row.status != Status::infeasible && !missed_intervals(compared.intervals).empty();
  });
  if (!uneven.empty()) sentences.push_back(fmt::format("Some intervals miss a constraint with {}.", uneven));
  tell(Status::undecided, periods_of(result.scenario.system) != nullptr ? "A constraint could not be shown to hold"
                                                                        : "A constraint is too close to call");
  tell(Status::unstable, "The queue grows without bound");
  if (result.variants.front().row.status == Status::unstable) {
    sentences.emplace_back("With no figures for the baseline, there are no differences.");
  }
  if (sentences.empty()) sentences.emplace_back("No difference was measured.");
  if (is_tuned(result)) sentences.emplace_back("These figures are for the tuned settings, and not for today's.");
  return sentences;
}

std::vector<std::string> compared_systems(const CompareResult& result) {
  const std::vector<std::string> baseline = system_sentences(*result.variants.front().variant.scenario);
  std::vector<std::string> lines;
  for (const ComparedVariant& compared : result.variants) {
    std::vector<std::string> own = system_sentences(*compared.variant.scenario);
    if (&compared != &result.variants.front()) {
      std::erase_if(own, [&](const std::string& sentence) { return std::ranges::count(baseline, sentence) > 0; });
    }
    if (!own.empty()) lines.push_back(fmt::format("{}: {}", in_quotes(compared.variant.name), joined(own, " ")));
  }
  return lines;
}

Table variant_overview(const CompareResult& result) {
  const Metric deciding = deciding_metric(result);
  std::vector<Metric> metrics{deciding};
  add_once(metrics, {MetricKind::mean_wait});
  for (const Constraint& constraint : result.scenario.constraints) add_once(metrics, constraint.metric);
  const bool with_status = std::ranges::any_of(result.variants, [](const ComparedVariant& compared) {
    return compared.row.status != Status::feasible || !compared.variant.scenario->constraints.empty();
  });
  // Each variant may have tuned other fields, so their settings have a table of their own.
  std::vector<Row> rows = variant_rows(result);
  for (Row& row : rows) row.settings.clear();
  Table table = row_table(rows, metrics, result.scenario, with_status);
  // The change stands beside the figure that it is a change of.
  const std::ptrdiff_t after_deciding = with_status ? 2 : 1;
  table.columns.insert(table.columns.begin() + after_deciding, number_column("Change"));
  table.columns.insert(table.columns.begin(), {""});
  table.columns.push_back({capitalised(Units(result.scenario).period) + "s met"});
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    std::vector<std::string>& cells = table.rows[i];
    cells.insert(cells.begin() + after_deciding,
                 i == 0 ? "" : difference_text(result.variants[i], deciding, result.scenario).percent);
    cells.insert(cells.begin(), result.variants[i].variant.name);
    const PeriodCount count = count_periods(result.variants[i].periods);
    if (count.all > 0 && !result.variants[i].variant.scenario->constraints.empty()) {
      cells.push_back(fmt::format("{} of {}", count.met, count.all));
    }
  }
  return table;
}

bool is_tuned(const CompareResult& result) {
  return std::ranges::any_of(result.variants, [](const ComparedVariant& one) { return !one.row.settings.empty(); });
}

Table tuned_settings(const CompareResult& result) {
  Table table{{{""}, {""}}};
  for (const ComparedVariant& compared : result.variants) {
    if (compared.row.settings.empty()) continue;
    const Scenario& scenario = *compared.variant.scenario;
    const Settings effective = effective_settings(scenario, compared.row.settings);
    table.rows.push_back({compared.variant.name, effective.empty() ? "the searched fields have no effect"
                                                                   : short_settings(scenario, effective)});
  }
  return table;
}

Table worst_periods(const CompareResult& result) {
  Table table{{{""}, {""}}};
  for (const ComparedVariant& compared : result.variants) {
    const std::string worst = worst_period(compared.periods, shown_scenario(result, compared));
    if (!worst.empty()) table.rows.push_back({compared.variant.name, worst});
  }
  table.note = fmt::format("`--format csv --table periods` lists every {}.", period_noun(result.scenario.system));
  return table;
}

Scenario shown_scenario(const CompareResult& result, const ComparedVariant& compared) {
  Scenario scenario = *compared.variant.scenario;
  scenario.money = result.scenario.money;
  return scenario;
}

DifferenceText difference_text(const ComparedVariant& compared, const Metric& metric, const Units& units) {
  const auto found =
      std::ranges::find_if(compared.verdicts, [&](const auto& entry) { return name(entry.first) == name(metric); });
  if (found == compared.verdicts.end()) return {};
  DifferenceText text;
  const Dimension dimension = info(metric.kind).dimension;
  text.amount =
      signed_estimate(in_shown_unit(compared.difference.at(found->first), dimension, units), dimension, units);
  if (const Estimate* share = find_estimate(compared.relative_difference, metric)) {
    const Estimate percent = in_shown_unit(*share, Dimension::share, units);
    const bool is_exact = percent.high - percent.low <= 1e-9 * std::abs(percent.value);
    text.percent = (is_exact ? (percent.value > 0 ? "+" : "") + format_number(percent.value, 3)
                             : signed_estimate(percent, Dimension::share, units)) +
                   "%";
  }
  text.verdict = found->second == Verdict::unclear ? "no clear difference" : name(found->second);
  return text;
}

Table difference_table(const CompareResult& result, const ComparedVariant& compared, std::span<const Metric> metrics) {
  Table table{{{""},
               number_column("Baseline"),
               number_column("Variant"),
               number_column("Difference"),
               number_column("Change"),
               {""}}};
  if (compared.row.metrics.empty()) return table;
  for (const Metric& metric : metrics) {
    const std::string before = estimate_cell(result.variants.front().row.metrics, metric, result.scenario);
    const std::string after = estimate_cell(compared.row.metrics, metric, result.scenario);
    if (before.empty() && after.empty()) continue;
    // The overview gives the unit of costs, and there is no room to repeat it.
    const std::string title = is_money(metric) ? label(metric) : label_with_unit(metric, result.scenario);
    const DifferenceText text = difference_text(compared, metric, result.scenario);
    table.rows.push_back({title, before, after, text.amount, text.percent, text.verdict});
  }
  return table;
}

}  // namespace nstar::core
