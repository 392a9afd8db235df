// Today's setting beside the answer of `optimize`.
#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/format.h>

#include "model/periods.hpp"
#include "model/rota.hpp"
#include "output/summary/controller_terms.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {
namespace {

/// The simulation noise of a figure over all periods, as a share of it. Nullopt if the periods lack the metric.
std::optional<double> relative_noise(std::span<const PeriodRow> periods, const Metric& metric) {
  std::optional<double> squares;
  double total = 0;
  for (const PeriodRow& period : periods) {
    const Estimate* estimate = find_estimate(period.row.metrics, metric);
    if (estimate == nullptr) continue;
    squares = squares.value_or(0) + std::pow(half_width(*estimate), 2);
    total += estimate->value;
  }
  if (!squares) return {};
  return total > 0 ? std::sqrt(*squares) / total : 0;
}

/// Both settings replay the same periods, so the variation between those is no part of the noise in their difference.
/// The interval of one period has simulation noise alone.
double noise_of(const Estimate& estimate, const Metric& metric, std::span<const PeriodRow> periods) {
  constexpr double tail_over_mean = 3;  // a generous guess at how much noisier a percentile is than the mean
  auto share = relative_noise(periods, metric);
  if (const auto of_mean = relative_noise(periods, {MetricKind::mean_wait}); !share && of_mean) {
    share = tail_over_mean * *of_mean;
  }
  return share ? std::min(*share * estimate.value, half_width(estimate)) : half_width(estimate);
}

bool is_clear_change(const OptimizeResult& result, const Metric& metric, const Estimate& before,
                     const Estimate& after) {
  if (metric == Metric{MetricKind::cost_rate} && result.saving)
    return result.saving->low > 0 || result.saving->high < 0;
  const double noise =
      std::hypot(noise_of(before, metric, result.baseline_periods), noise_of(after, metric, result.answer_periods));
  return std::abs(after.value - before.value) > noise + 1e-9 * std::abs(before.value);
}

bool gets_worse(const Metric& metric, const Estimate& before, const Estimate& after) {
  return info(metric.kind).preference == (after.value > before.value ? Preference::lower : Preference::higher);
}

/// "-39%", "6 times", "+2.1 points".
std::string size_of_change(double before, double after, Dimension dimension) {
  const char* sign = after > before ? "+" : "";
  if (dimension == Dimension::share) return fmt::format("{}{} points", sign, format_number(100 * (after - before), 2));
  if (before <= 0) return "";
  if (after >= 2 * before) return format_number(after / before, 2) + " times";
  return fmt::format("{}{}%", sign, format_number(100 * (after / before - 1), 2));
}

/// The cost with its parts, what customers notice, and whatever is constrained.
std::vector<Metric> compared_metrics(const Row& today, const Row& answer, const Scenario& scenario) {
  using enum MetricKind;
  std::vector<Metric> metrics = metrics_worth_showing(std::vector{today, answer});
  std::erase_if(metrics, [](const Metric& metric) { return !is_cost(metric); });
  metrics.insert(metrics.end(), {{mean_wait}, {wait_percentile, 95}, {wait_percentile, 99}});
  for (const Constraint& constraint : scenario.constraints) add_once(metrics, constraint.metric);
  for (const MetricKind kind : {loss_probability, abandon_probability, interrupt_probability}) {
    const auto happens = [&](const Row& row) {
      const Estimate* estimate = find_estimate(row.metrics, {kind});
      return estimate != nullptr && estimate->value > 0;
    };
    if (happens(today) || happens(answer)) add_once(metrics, {kind});
  }
  std::ranges::sort(metrics);
  return metrics;
}

/// On a log, the ± of the two figures would suggest a doubt that their difference does not have.
std::string change_cell(const Estimate* estimate, const Metric& metric, const Scenario& scenario) {
  if (estimate == nullptr) return "";
  const Dimension dimension = info(metric.kind).dimension;
  if (is_money(metric)) {
    std::string number = format_shown(in_shown_unit(*estimate, dimension, scenario), dimension, scenario);
    if (periods_of(scenario.system) != nullptr)
      number.resize(std::min({number.find(" ±"), number.find(" ("), number.size()}));
    return with_currency(number, scenario);
  }
  const bool is_replay = periods_of(scenario.system) != nullptr || is_one_log(scenario);
  return is_replay || estimate->low == estimate->high ? format_rounded(estimate->value, dimension, scenario)
                                                      : format_quantity(*estimate, dimension, scenario);
}

std::string change_label(const Metric& metric, Units units) {
  if (metric != Metric{MetricKind::cost_rate}) return metric_label(metric, units);
  units.currency.clear();  // it stands with the numbers
  return label(metric) + " " + unit(Dimension::cost_per_time, units);
}

void add_changed_settings(Table& table, const Row& today, const Row& answer, const Scenario& scenario) {
  const Settings before = effective_settings(scenario, today.settings);
  const Settings after = effective_settings(scenario, answer.settings);
  const auto cell = [&](const Settings& all, const Settings& effective, const std::string& path) -> std::string {
    if (path == "servers" && &all == &today.settings && has_rota(scenario.system)) return "a rota";
    const auto found = std::ranges::find(effective, path, &Setting::path);
    if (found != effective.end()) return controller_value(scenario, *found);
    return std::ranges::count(all, path, &Setting::path) > 0 ? "no effect" : "not set";
  };
  for (const Setting& setting : answer.settings) {
    const std::string& path = setting.path;
    if (std::ranges::count(before, path, &Setting::path) + std::ranges::count(after, path, &Setting::path) == 0)
      continue;
    const bool is_ceiling = path == "servers" && scales_up_to_servers(scenario);
    std::string label = is_ceiling ? "Servers, at most" : short_path(field_label(path));
    // A manifest's key keeps its small first letter.
    if (const auto term = controller_term(scenario, path))
      label = term->starts_with("the ") ? capitalised(term->substr(4)) : *term;
    table.rows.push_back({label, cell(today.settings, before, path), cell(answer.settings, after, path)});
  }
}

}  // namespace

bool has_change(const OptimizeResult& result) {
  const std::optional<Row>& answer = result.answer();
  if (!answer || !result.baseline || result.keeps_baseline) return false;
  if (answer->metrics.empty() || result.baseline->metrics.empty()) return false;
  const Scenario& scenario = result.scenario;
  return has_rota(scenario.system) ||
         effective_settings(scenario, answer->settings) != effective_settings(scenario, result.baseline->settings);
}

Table change_table(const OptimizeResult& result) {
  const std::optional<Row>& answer = result.answer();
  if (!answer || !result.baseline || !has_change(result)) return {};
  const Scenario& scenario = result.scenario;
  const Row& today = *result.baseline;
  Table table{{{""}, {"Today"}, {result.best ? "Recommended" : "Closest"}, {"Change"}}};
  add_changed_settings(table, today, *answer, scenario);
  for (const Metric& metric : compared_metrics(today, *answer, scenario)) {
    const Estimate* before = find_estimate(today.metrics, metric);
    const Estimate* after = find_estimate(answer->metrics, metric);
    if (before == nullptr && after == nullptr) continue;
    std::vector<std::string>& cells = table.rows.emplace_back(std::vector{
        change_label(metric, scenario), change_cell(before, metric, scenario), change_cell(after, metric, scenario)});
    if (before == nullptr || after == nullptr) continue;
    if (!is_clear_change(result, metric, *before, *after)) {
      cells.emplace_back(before->value == after->value ? "same" : "no clear change");
      continue;
    }
    const bool is_worse = gets_worse(metric, *before, *after);
    const char* word = is_worse ? "worse" : "better";
    if (info(metric.kind).preference == Preference::neither) word = after->value > before->value ? "higher" : "lower";
    const std::string size = size_of_change(before->value, after->value, info(metric.kind).dimension);
    cells.push_back(fmt::format("{}{}{}", word, size.empty() ? "" : ": ", size));
    if (is_worse) table.flagged.push_back(table.rows.size() - 1);
  }
  if (const std::size_t count = period_count(scenario.system); count > 0) {
    table.note = fmt::format("Both settings replay the same {}.",
                             format_plural(static_cast<Count>(count), period_noun(scenario.system)));
  }
  return table;
}

std::string worsening_sentence(const OptimizeResult& result) {
  using enum MetricKind;
  if (!result.best || !result.baseline || !has_change(result)) return "";
  const Metrics& today = result.baseline->metrics;
  const Metrics& answer = result.best->metrics;
  const Units units(result.scenario);
  std::vector<std::string> clauses;
  const auto add = [&](const Metric& metric) {
    const Estimate* before = find_estimate(today, metric);
    const Estimate* after = find_estimate(answer, metric);
    if (before == nullptr || after == nullptr) return false;
    if (!is_clear_change(result, metric, *before, *after) || !gets_worse(metric, *before, *after)) return false;
    const Dimension dimension = info(metric.kind).dimension;
    clauses.push_back(fmt::format("the {} goes from {} to {}", metric_phrase(metric, units),
                                  format_rounded(before->value, dimension, units),
                                  format_rounded(after->value, dimension, units)));
    return true;
  };
  if (!add({wait_percentile, 99}) && !add({wait_percentile, 95})) add({mean_wait});
  add({loss_probability});
  add({abandon_probability});
  add({interrupt_probability});
  if (clauses.empty()) return "";
  const bool saves = result.saving && result.saving->low > 0;
  return capitalised((saves ? "in return, " : "") + joined(clauses, ", and ")) + ".";
}

}  // namespace nstar::core
