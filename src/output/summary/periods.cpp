#include "output/summary/periods.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "model/periods.hpp"
#include "output/summary/limits.hpp"

namespace nstar::core {
namespace {

std::vector<const Row*> rows_with_arrivals(std::span<const PeriodRow> periods) {
  return mapped(periods, [](const PeriodRow& period) { return period.arrivals > 0 ? &period.row : nullptr; });
}

std::string period_verdict(const PeriodRow& period) {
  if (period.arrivals == 0 || period.row.metrics.empty()) return "";
  if (period.row.status == Status::feasible) return "met";
  return period.row.status == Status::undecided ? "too close to call" : "missed";
}

/// With no ±, which everywhere else covers the variation between periods.
std::string period_cell(const PeriodRow& period, const Metric& metric, const Units& units) {
  const Estimate* estimate = find_estimate(period.row.metrics, metric);
  return estimate != nullptr ? rounded_number(estimate->value, info(metric.kind).dimension, units) : "";
}

}  // namespace

bool is_one_log(const Scenario& scenario) {
  return std::holds_alternative<Trace>(scenario.system.arrivals) && periods_of(scenario.system) == nullptr;
}

std::string interval_meaning(const Scenario& scenario) {
  if (is_one_log(scenario)) return "± is simulation noise on this log only.";
  if (periods_of(scenario.system) != nullptr) {
    return fmt::format("± covers the variation between {}s, and simulation noise.", period_noun(scenario.system));
  }
  return fmt::format("± gives a {}% confidence interval.", format_number(100 * scenario.run.confidence));
}

PeriodCount count_periods(std::span<const PeriodRow> periods) {
  PeriodCount count;
  for (const PeriodRow& period : periods) {
    if (period.arrivals == 0 || period.row.metrics.empty()) continue;
    ++count.all;
    count.met += period.row.status == Status::feasible ? 1 : 0;
    count.undecided += period.row.status == Status::undecided ? 1 : 0;
  }
  return count;
}

std::string periods_met_text(const PeriodCount& count, const Units& units) {
  std::string text = in_periods_text(fmt::format("{} of {}", count.met, count.all), units);
  return count.undecided == 0 ? text : fmt::format("{} ({} too close to call)", text, count.undecided);
}

std::string pooled_limit_sentence(const Scenario& scenario) {
  const auto pooled =
      std::ranges::count_if(scenario.constraints, [](const Constraint& one) { return !one.in_periods; });
  if (pooled == 0 || period_count(scenario.system) < 2) return "";
  return fmt::format("{0} is on all {1}s together, so single {1}s may miss it.",
                     scenario.constraints.size() == 1             ? "The limit"
                     : pooled == std::ssize(scenario.constraints) ? "Each limit"
                                                                  : "A limit without `in_periods`",
                     period_noun(scenario.system));
}

std::string worst_period(std::span<const PeriodRow> periods, const Scenario& scenario) {
  const std::vector<std::size_t> worst = worst_first(rows_with_arrivals(periods), scenario);
  if (worst.size() < 2) return "";
  return fmt::format("{}, with {}", period_name(scenario.system, worst.front()),
                     tightest_figure(periods[worst.front()].row, scenario, scenario));
}

std::string worst_period_sentence(std::span<const PeriodRow> periods, const Scenario& scenario) {
  const std::string worst = worst_period(periods, scenario);
  return worst.empty() ? "" : fmt::format("The worst {} is {}.", period_noun(scenario.system), worst);
}

std::vector<std::string> period_sentences(std::span<const PeriodRow> periods, const Scenario& scenario) {
  const PeriodCount count = count_periods(periods);
  if (count.all == 0) return {};
  std::vector<std::string> sentences;
  if (!scenario.constraints.empty()) {
    sentences.push_back(fmt::format("In the log, the limit{} met {}.",
                                    scenario.constraints.size() == 1 ? " is" : "s are",
                                    periods_met_text(count, scenario)));
  }
  sentences.push_back(worst_period_sentence(periods, scenario));
  sentences.push_back(pooled_limit_sentence(scenario));
  std::erase(sentences, "");
  return sentences;
}

Table period_table(std::span<const PeriodRow> periods, const Scenario& scenario, std::size_t most_lines) {
  if (count_periods(periods).all == 0) return {};
  const Units units(scenario);
  std::vector<Metric> metrics = staffing_metrics(scenario);
  const auto has_price = [](const PeriodRow& period) {
    const Estimate* cost = find_estimate(period.row.metrics, {MetricKind::cost_rate});
    return cost != nullptr && cost->value > 0;
  };
  if (std::ranges::any_of(periods, has_price)) add_once(metrics, {MetricKind::cost_rate});

  Table table{{{capitalised(units.period)}, number_column("Arrivals")}};
  for (const Metric& metric : metrics) {
    table.columns.push_back(number_column(label(metric), unit(info(metric.kind).dimension, units)));
  }
  table.columns.push_back({""});
  for (std::size_t k = 0; k < periods.size(); ++k) {
    std::vector<std::string> cells{period_name(scenario.system, k), fmt::format("{:.0f}", periods[k].arrivals)};
    for (const Metric& metric : metrics) cells.push_back(period_cell(periods[k], metric, units));
    cells.push_back(scenario.constraints.empty() ? "" : period_verdict(periods[k]));
    if (cells.back() == "missed" && periods.size() <= most_lines) table.flagged.push_back(k);
    table.rows.push_back(std::move(cells));
  }
  if (periods.size() <= most_lines) return table;
  return worst_lines(std::move(table), rows_with_arrivals(periods), scenario,
                     {periods.size(), units.period, "periods"});
}

}  // namespace nstar::core
