// The report of `compare`: differences with their intervals.
#include <algorithm>

#include <fmt/format.h>

#include "output/html/parts.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"
#include "output/yaml.hpp"

namespace nstar::core {
namespace {

/// More would make a page that nobody reads, and the overview still lists them.
constexpr std::size_t most_variants_in_detail = 24;

DifferenceChart::Entry difference_entry(const ComparedVariant& compared, const Metric& metric, const Units& units) {
  DifferenceChart::Entry entry{
      compared.variant.name, {}, compared.row.status == Status::unstable ? "unstable" : "no figure"};
  entry.value = shown_estimate(compared.difference, metric, units);
  if (!entry.value) return entry;
  const DifferenceText text = difference_text(compared, metric, units);
  entry.text = text.verdict == name(Verdict::same) ? text.verdict : fmt::format("{}, {}", text.amount, text.verdict);
  if (text.verdict == name(Verdict::better)) entry.tone = DifferenceChart::Tone::good;
  if (text.verdict == name(Verdict::worse)) entry.tone = DifferenceChart::Tone::bad;
  return entry;
}

DifferenceChart difference_chart(std::span<const ComparedVariant> variants, const Metric& metric, const Units& units) {
  const Dimension dimension = info(metric.kind).dimension;
  const std::string axis = "Difference from the baseline";
  DifferenceChart chart{label(metric), axis_of(axis, dimension, units).label};
  if (dimension == Dimension::share) chart.axis_label = axis + " (percentage points)";
  if (dimension == Dimension::customers) chart.axis_label = axis + " (customers)";
  for (const ComparedVariant& compared : variants) chart.entries.push_back(difference_entry(compared, metric, units));
  return chart;
}

/// The footer lists the baseline with its variants, but knows nothing of other files.
bool is_own_variant(const Scenario& baseline, const Variant& variant) {
  return std::ranges::count(baseline.variants, variant.scenario, &Variant::scenario) > 0;
}

void add_compared_intervals(Report& report, const CompareResult& result) {
  constexpr std::size_t most_schedules = 8;
  std::vector<NamedIntervals> schedules;
  for (const ComparedVariant& compared : result.variants) {
    if (compared.intervals.empty() || !shares_timeline(result.scenario, *compared.variant.scenario)) continue;
    if (schedules.size() < most_schedules) schedules.push_back({compared.variant.name, compared.intervals});
  }
  if (result.variants.front().intervals.empty()) return;
  report.heading("By interval");
  add_interval_charts(report, schedules, result.scenario);
}

/// A chart for each variant, all to one scale.
void add_compared_periods(Report& report, const CompareResult& result, std::span<const ComparedVariant> variants) {
  report.heading("By " + Units(result.scenario).period);
  for (const Metric& metric : judged_metrics(result.scenario)) {
    std::vector<Chart> charts;
    double highest = 0;
    for (const ComparedVariant& compared : variants) {
      auto chart = period_chart(compared.periods, metric, shown_scenario(result, compared));
      if (!chart) continue;
      chart->title += ": " + compared.variant.name;
      for (const Series& series : chart->series) {
        for (const ChartPoint& point : series.points) highest = std::max(highest, point.y.value);
      }
      charts.push_back(std::move(*chart));
    }
    for (Chart& chart : charts) {
      chart.y.reach = highest;
      report.figure(draw(chart));
    }
  }
}

void add_compared_distributions(Report& report, const CompareResult& result,
                                const std::vector<Distributions>& distributions) {
  std::vector<NamedDistributions> owners;
  for (std::size_t i = 0; i < distributions.size(); ++i)
    owners.push_back({result.variants.at(i).variant.name, &distributions[i]});
  report.heading(owners.size() == result.variants.size() ? "Distributions"
                                                         : fmt::format("Distributions of the first {}", owners.size()));
  add_overlaid_distributions(report, owners, result.scenario.time_unit);
}

}  // namespace

void add_comparison_details(Report& report, const CompareResult& result,
                            const std::vector<Distributions>& distributions) {
  report.heading("The systems, where they differ from the first");
  for (const std::string& line : compared_systems(result)) report.paragraph(line);
  report.heading("Tuned settings").table(tuned_settings(result));

  const auto detailed =
      std::span(result.variants).subspan(1, std::min(result.variants.size() - 1, most_variants_in_detail));
  if (detailed.size() + 1 < result.variants.size()) {
    report.paragraph(fmt::format("The rest of this report covers the first {} variants; --format csv has them all.",
                                 detailed.size()));
  }
  report.heading("Differences from the baseline");
  std::vector<Metric> charted = main_metrics_shown(result);
  std::stable_partition(charted.begin(), charted.end(),
                        [](const Metric& metric) { return metric.kind == MetricKind::cost_rate || !is_cost(metric); });
  for (const Metric& metric : charted) {
    const DifferenceChart chart = difference_chart(detailed, metric, result.scenario);
    if (std::ranges::any_of(chart.entries, [](const auto& entry) { return entry.value.has_value(); })) {
      report.figure(draw(chart));
    }
  }
  add_compared_distributions(report, result, distributions);
  add_compared_periods(report, result, std::span(result.variants).first(detailed.size() + 1));
  add_compared_intervals(report, result);
  const std::vector<Metric> metrics = metrics_worth_showing(variant_rows(result));
  for (const ComparedVariant& compared : detailed) {
    report.heading(compared.variant.name).table(difference_table(result, compared, metrics));
    add_interval_table(report, compared.intervals, shown_scenario(result, compared));
    if (!is_own_variant(result.scenario, compared.variant))
      report.listing(scenario_listing(*compared.variant.scenario));
  }
}

Report report_of(const CompareResult& result, const std::vector<Distributions>& distributions) {
  Report report("What-if comparison", result);
  report.lead(joined(comparison_sentences(result), " "));
  report.table(variant_overview(result));
  add_comparison_details(report, result, distributions);
  return report;
}

}  // namespace nstar::core
