#include "output/summary/models.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "model/load.hpp"
#include "output/numbers.hpp"

namespace nstar::core {
namespace {

std::string class_sentence(const System& system) {
  const Words names = mapped(system.classes, [](const CustomerClass& kind) { return std::string_view(kind.name); });
  if (system.discipline == Discipline::fifo)
    return fmt::format("The classes {} are served in order of arrival.", listed(names, "and"));
  return fmt::format("The classes are {}, the most urgent first. {}", listed(names, "and"),
                     preempts(system) ? "A more urgent customer puts another out of service, who resumes later."
                                      : "No service is interrupted for a more urgent customer.");
}

std::string group_sentence(const Traffic& traffic) {
  return fmt::format("Customers{}{} come in groups of {}{}.", traffic.name.empty() ? "" : " of ", traffic.name,
                     format_number(traffic.group->mean(), 4), traffic.group->is_constant() ? "" : " on average");
}

std::string batch_sentence(const Batch& batch, TimeUnit unit) {
  std::string text = fmt::format("A free server takes up to {} in one batch", batch.max);
  if (batch.fewest() == 1) return text + ", as soon as anyone is waiting.";
  text += fmt::format(", once {} are waiting", batch.fewest());
  return text +
         (batch.window ? fmt::format(" or the oldest has waited {}.", format_duration(*batch.window, unit)) : ".");
}

/// Where classes are held to different times, each cell says its own.
std::vector<std::string> class_cells(const Metrics& metrics, const Metric& column, const Scenario& scenario) {
  std::vector<std::string> cells{""};
  std::set<std::string> labels;
  std::vector<std::string> times;
  for (const CustomerClass& kind : scenario.system.classes) {
    const Metric metric = column.of_class(kind.name);
    const auto found = std::ranges::find(metrics, name(metric), [](const auto& entry) { return name(entry.first); });
    cells.push_back(estimate_cell(metrics, metric, scenario));
    times.push_back(found != metrics.end() ? format_time(found->first.parameter, 4, scenario.time_unit) : "-");
    if (found != metrics.end()) labels.insert(metric_label(found->first.of_class(""), scenario));
  }
  cells.front() =
      labels.size() == 1 ? *labels.begin() : fmt::format("{} within {}", label(column), joined(times, " / "));
  cells.push_back(unit(info(column.kind).dimension, scenario));
  return cells;
}

}  // namespace

std::vector<std::string> model_sentences(const Scenario& scenario) {
  const System& system = scenario.system;
  std::vector<std::string> sentences;
  if (system.classes.size() > 1) sentences.push_back(class_sentence(system));
  for (const Traffic& traffic : traffic_of(system)) {
    if (traffic.group) sentences.push_back(group_sentence(traffic));
  }
  if (system.batch) sentences.push_back(batch_sentence(*system.batch, scenario.time_unit));
  if (const auto& wear = system.breakdowns) {
    sentences.push_back(fmt::format("On average a server fails after {} of work, and its repair takes {}.",
                                    format_time(mean(wear->up), 4, scenario.time_unit),
                                    format_time(mean(wear->repair), 4, scenario.time_unit)));
  }
  return sentences;
}

Row without_classes(Row row) {
  std::erase_if(row.metrics, [](const auto& entry) { return !entry.first.customer_class.empty(); });
  return row;
}

Table class_table(const Row& row, const Scenario& scenario) {
  Table table{{{""}}};
  for (const CustomerClass& kind : scenario.system.classes) table.columns.push_back(number_column(kind.name));
  table.columns.push_back({""});
  std::set<Metric> shown;
  for (const Metric& metric : metrics_worth_showing({&row, 1})) {
    if (!metric.customer_class.empty()) shown.insert(metric.of_class(""));
  }
  for (const Metric& metric : shown) table.rows.push_back(class_cells(row.metrics, metric, scenario));
  return table;
}

}  // namespace nstar::core
