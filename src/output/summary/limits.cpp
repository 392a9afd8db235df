#include "output/summary/limits.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <fmt/format.h>

#include "model/periods.hpp"
#include "output/summary/system.hpp"

namespace nstar::core {
namespace {

/// How far the estimate is from the limit, either way.
std::string distance_text(const Constraint& constraint, const Estimate& estimate, const Units& units) {
  const Dimension dimension = info(constraint.metric.kind).dimension;
  const double size = std::abs(constraint.slack(estimate.value));
  if (is_money(constraint.metric) && !units.currency.empty()) return format_rounded(size, dimension, units);
  const Estimate distance{size, size - (estimate.value - estimate.low), size + (estimate.high - estimate.value)};
  const std::string number = format_value(in_shown_unit(distance, dimension, units));
  return dimension == Dimension::share ? number + " points" : with_unit(number, dimension, units);
}

bool straddles(const Constraint& constraint, const Estimate& estimate) {
  return estimate.low < estimate.high && estimate.low <= constraint.limit && constraint.limit <= estimate.high;
}

std::string slack_text(const Constraint& constraint, const Estimate& estimate, Status status, const Units& units) {
  const double slack = constraint.slack(estimate.value);
  // The status rests on one-sided bounds, which can settle what the two-sided interval leaves open.
  if (straddles(constraint, estimate) && status != Status::feasible && (status == Status::undecided || slack >= 0)) {
    if (slack == 0) return "no miss was seen, but no run can show that there is none";
    const bool is_wide = estimate.high - estimate.low > std::abs(constraint.limit) / 2;
    return is_wide ? "the interval is too wide to tell" : "too close to the limit to call";
  }
  const std::string amount = distance_text(constraint, estimate, units);
  return slack >= 0 || status == Status::feasible ? fmt::format("met, with {} to spare", amount)
                                                  : "missed by " + amount;
}

/// Whether a row's status may be the doing of another limit, or of a variant in `robust`.
bool has_other_limits(const Scenario& scenario) { return scenario.constraints.size() > 1 || !scenario.robust.empty(); }

/// The verdict is about the periods to come, so an estimate inside the limit is not enough for it.
std::string pooled_text(const Constraint& constraint, const Estimate& estimate, Status status,
                        const Scenario& scenario) {
  const bool is_inside = constraint.slack(estimate.value) >= 0;
  const std::string amount = distance_text(constraint, estimate, scenario);
  if (status == Status::feasible) return is_inside ? fmt::format("met, with {} to spare", amount) : "met";
  if (!is_inside) return fmt::format("missed by {}{}", amount, status == Status::undecided ? " on this log" : "");
  const bool may_be_another = has_other_limits(scenario) && !straddles(constraint, estimate);
  return may_be_another ? "inside the limit on this log" : "inside on this log, but not shown to hold";
}

/// The figure over all periods says nothing of such a limit, so only the row's status can.
std::string each_period_text(Status status, const Scenario& scenario) {
  if (status == Status::feasible) return "expected to hold";
  if (has_other_limits(scenario)) {
    return status == Status::infeasible ? "not every limit is expected to hold" : "not every limit is shown to hold";
  }
  return status == Status::infeasible ? "not expected to hold" : "not shown to hold";
}

/// "13 of 14 days"; empty if no period has the metric.
std::string periods_within(const Constraint& constraint, std::span<const PeriodRow> periods, const Units& units) {
  Count all = 0;
  Count within = 0;
  for (const PeriodRow& period : periods) {
    const Estimate* estimate = find_estimate(period.row.metrics, constraint.metric);
    if (period.arrivals == 0 || estimate == nullptr) continue;
    ++all;
    within += constraint.slack(estimate->value) >= 0 ? 1 : 0;
  }
  return all == 0 ? "" : fmt::format("{} of {}", within, format_plural(all, units.period));
}

/// "27 of 28 intervals", and a verdict. Those in which nobody arrives have no figure, or do not count.
std::vector<std::string> line_over_spans(const std::string& caption, const Constraint& constraint, const auto& spans,
                                         std::string_view noun) {
  Count all = 0;
  Count within = 0;
  Count missed = 0;
  Count unproven = 0;
  for (const auto& one : spans) {
    const Estimate* estimate = find_estimate(one.row.metrics, constraint.metric);
    const Estimate* served = find_estimate(one.row.metrics, {MetricKind::throughput});
    if (estimate == nullptr || (served != nullptr && served->value == 0 && one.row.status == Status::feasible))
      continue;
    const bool is_met = one.row.status == Status::feasible;
    const bool is_inside = is_met || constraint.slack(estimate->value) >= 0;
    ++all;
    within += Count{is_inside};
    missed += Count{!is_inside && one.row.status == Status::infeasible};
    unproven += Count{!is_met && (!is_inside || straddles(constraint, *estimate))};
  }
  return {caption, fmt::format("{} of {}", within, format_plural(all, noun)),
          missed > 0     ? "missed"
          : unproven > 0 ? "too close to the limit to call"
                         : "met"};
}

struct Strain {
  Metric metric;
  double value = 0;
  /// Higher is worse. For a limit it is the excess, as a share of what the limit allows.
  double degree = 0;
};

std::optional<Strain> greatest_strain(const Row& row, const Scenario& scenario) {
  std::optional<Strain> greatest;
  for (const Constraint& constraint : scenario.constraints) {
    const Estimate* estimate = find_estimate(row.metrics, constraint.metric);
    if (estimate == nullptr) continue;
    const double degree = constraint.excess(estimate->value) / excess_scale(constraint);
    if (!greatest || degree > greatest->degree) greatest = {constraint.metric, estimate->value, degree};
  }
  if (!scenario.constraints.empty()) return greatest;
  const Metric metric = judged_metrics(scenario).front();
  const Estimate* estimate = find_estimate(row.metrics, metric);
  return estimate != nullptr ? std::optional(Strain{metric, estimate->value, estimate->value}) : std::nullopt;
}

/// "Mean wait runs from 0.2 s to 14 s, with a median of 3 s. "; empty if no row has the metric.
std::string range_sentence(std::span<const Row* const> rows, const Metric& metric, const Units& units) {
  std::vector<double> values;
  for (const Row* row : rows) {
    const Estimate* estimate = row != nullptr ? find_estimate(row->metrics, metric) : nullptr;
    if (estimate != nullptr) values.push_back(estimate->value);
  }
  if (values.empty()) return "";
  std::ranges::sort(values);
  const auto text = [&](double value) { return format_rounded(value, info(metric.kind).dimension, units); };
  return fmt::format("Over all, {} runs from {} to {}, with a median of {}. ", metric_phrase(metric, units),
                     text(values.front()), text(values.back()), text(values[values.size() / 2]));
}

}  // namespace

std::string in_periods_text(std::string_view amount, const Units& units) {
  return fmt::format("{} {}{}{}{}", units.period == "day" ? "on" : "in", amount, amount.empty() ? "" : " ",
                     units.period, amount.ends_with(" of 1") ? "" : "s");
}

std::string_view the_limits(const Scenario& scenario) {
  return scenario.constraints.size() == 1 ? "the limit" : "the limits";
}

bool has_limit_on_each_period(const Scenario& scenario) {
  return std::ranges::any_of(scenario.constraints, [](const Constraint& one) { return one.in_periods.has_value(); });
}

std::string robust_status_note(const Scenario& scenario) {
  return scenario.robust.empty() ? "" : "The figures are the scenario's own, but a status covers `robust` too.";
}

std::string span_text(const Constraint& constraint) {
  constexpr std::array texts{" in each interval", " over each day", " over the whole run"};
  return constraint.over ? texts.at(static_cast<std::size_t>(*constraint.over)) : "";
}

std::string limit_text(const Constraint& constraint, const Units& units) {
  std::string text = fmt::format("at {} {}", constraint.is_max() ? "most" : "least",
                                 format_quantity(constraint.limit, info(constraint.metric.kind).dimension, units));
  if (!constraint.in_periods) return text + span_text(constraint);
  return text + " " + in_periods_text(format_quantity(*constraint.in_periods, Dimension::share, units) + " of", units);
}

std::string constraint_label(const Constraint& constraint, const Units& units) {
  const char* separator = constraint.metric.parameter == 0 ? " " : ", ";
  return metric_label(constraint.metric, units) + separator + limit_text(constraint, units);
}

Table constraint_list(const Row& row, const Scenario& scenario, std::span<const PeriodRow> periods,
                      std::span<const IntervalRow> intervals, std::span<const DayRow> days) {
  Table table{{{""}, number_column(""), {""}}};
  for (const Constraint& constraint : scenario.constraints) {
    const std::string caption = constraint_label(constraint, scenario);
    const Estimate* estimate = find_estimate(row.metrics, constraint.metric);
    if (estimate == nullptr) {
      const bool exists = applies(scenario.system, constraint.metric.kind);
      table.rows.push_back({caption, "", exists ? "could not be estimated" : "does not apply to this system"});
    } else if (constraint.over == Constraint::Over::interval && !intervals.empty()) {
      table.rows.push_back(line_over_spans(caption, constraint, intervals, "interval"));
    } else if (constraint.over == Constraint::Over::day && days.size() > 1) {
      table.rows.push_back(line_over_spans(caption, constraint, days, "day"));
    } else if (constraint.in_periods) {
      table.rows.push_back(
          {caption, periods_within(constraint, periods, scenario), each_period_text(row.status, scenario)});
    } else {
      table.rows.push_back({caption, format_quantity(*estimate, info(constraint.metric.kind).dimension, scenario),
                            periods_of(scenario.system) != nullptr
                                ? pooled_text(constraint, *estimate, row.status, scenario)
                                : slack_text(constraint, *estimate, row.status, scenario)});
    }
  }
  return table;
}

std::vector<Metric> judged_metrics(const Scenario& scenario) {
  std::vector<Metric> metrics;
  for (const Constraint& constraint : scenario.constraints) add_once(metrics, constraint.metric);
  if (metrics.empty()) metrics.push_back(delay_metric(scenario.system));
  return metrics;
}

std::string tightest_figure(const Row& row, const Scenario& scenario, const Units& units) {
  const auto strain = greatest_strain(row, scenario);
  return strain ? figure_phrase(strain->metric, strain->value, units) : "";
}

std::vector<std::size_t> worst_first(std::span<const Row* const> rows, const Scenario& scenario) {
  std::vector<std::pair<double, std::size_t>> ranked;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto strain = rows[i] != nullptr ? greatest_strain(*rows[i], scenario) : std::nullopt;
    if (strain) ranked.emplace_back(-strain->degree, i);
  }
  std::ranges::sort(ranked);
  return mapped(ranked, [](const auto& entry) { return entry.second; });
}

Table worst_lines(Table table, std::span<const Row* const> rows, const Scenario& scenario, const Listed& listed) {
  constexpr std::size_t few = 5;
  std::vector<std::size_t> worst = worst_first(rows, scenario);
  // Among thousands of noisy figures the highest is luck, so those that are known to miss come first.
  std::stable_partition(worst.begin(), worst.end(),
                        [&](std::size_t i) { return rows[i]->status == Status::infeasible; });
  const bool has_figures = !worst.empty();
  for (std::size_t i = 0; !has_figures && i < rows.size(); ++i) worst.push_back(i);
  worst.resize(std::min(worst.size(), few));
  table.rows = mapped(worst, [&](std::size_t line) { return table.rows.at(line); });
  table.note = fmt::format("These are the {} {} of {} {}s. {}`--format csv --table {}` lists them all.",
                           has_figures ? "worst" : "first", worst.size(), listed.count, listed.noun,
                           range_sentence(rows, judged_metrics(scenario).front(), scenario), listed.table_name);
  return table;
}

}  // namespace nstar::core
