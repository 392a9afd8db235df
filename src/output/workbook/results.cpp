// Any result as sheets: what its text opens with, and then its tables.
#include <algorithm>

#include "model/load.hpp"
#include "output/data/csv.hpp"
#include "output/data/tables.hpp"
#include "output/summary/caution.hpp"
#include "output/summary/data.hpp"
#include "output/summary/results.hpp"
#include "output/workbook/sheet.hpp"

namespace nstar::core {
namespace {

using Sentences = std::vector<std::string>;

Sentences answer_of(const EvaluateResult& result) {
  return {evaluation_verdict(result), missed_intervals(result.intervals)};
}
Sentences answer_of(const CompareResult& result) { return comparison_sentences(result); }
Sentences answer_of(const OptimizeResult& result) {
  Sentences sentences = cost_sentences(result);
  sentences.insert(sentences.begin(), recommendation(result));
  for (const Sentences& more : {result.answer() ? risk_sentences(result) : Sentences{}, search_sentences(result)})
    sentences.insert(sentences.end(), more.begin(), more.end());
  return sentences;
}
Sentences answer_of(const PlanResult& result) {
  Sentences sentences = plan_sentences(result.plan, result.scenario);
  std::ranges::copy(risk_sentences(result.plan, result.scenario), std::back_inserter(sentences));
  return sentences;
}
Sentences answer_of(const auto& /*result*/) { return {}; }

Sheet summary_of(const AnyResult& any) {
  const ResultBase& result = common_part(any);
  const Scenario& scenario = result.scenario;
  Sheet sheet{"Summary", {{"Figure", "Value", "Unit"}}};
  if (const auto* planned = std::get_if<PlanResult>(&any))
    std::ranges::copy(plan_figures(*planned), std::back_inserter(sheet.lines));
  sheet.lines.push_back({"Method", name(result.method)});
  if (scenario.time_unit != TimeUnit::none) sheet.lines.push_back({"Unit of time", name(scenario.time_unit)});
  if (result.customers > 0) {
    sheet.lines.push_back({"Customers simulated", count_cell(result.customers)});
    sheet.lines.push_back({"Seed", std::to_string(scenario.run.seed)});
    sheet.lines.push_back({"Confidence", {Cell::Kind::share, scenario.run.confidence}});
  }
  sheet.notes = std::visit([](const auto& each) { return answer_of(each); }, any);
  sheet.notes.insert(sheet.notes.begin(),
                     {scenario.name, std::visit([](const auto& each) { return caution_of(each); }, any)});
  for (const std::string& warning : result.warnings) sheet.notes.push_back("Warning: " + warning);
  sheet.notes.push_back(data_sentence(data_read(any)));
  std::erase(sheet.notes, "");
  return sheet;
}

Sheet sheet_of(const NamedTable& table) {
  Sheet sheet{capitalised(std::string(table.name))};
  std::ranges::replace(sheet.name, '_', ' ');
  table.write([&](const Cells& line) { sheet.lines.push_back(line); });
  return sheet;
}

}  // namespace

Cell metric_heading(const Metric& metric, const Units& units) {
  const Dimension dimension = info(metric.kind).dimension;
  return dimension == Dimension::share ? metric_label(metric, units) : label_with_unit(metric, units);
}

Cell metric_cell(const Metrics& metrics, const Metric& metric, const Units& units) {
  const Estimate* estimate = find_estimate(metrics, metric);
  if (estimate == nullptr) return {};
  if (info(metric.kind).dimension == Dimension::share) return {Cell::Kind::share, estimate->value};
  const double shown = in_shown_unit(*estimate, info(metric.kind).dimension, units).value;
  return {shown == 0 || shown >= 0.05 ? Cell::Kind::hundredths : Cell::Kind::number, shown};
}

std::vector<Sheet> sheets_of(const AnyResult& result) {
  std::vector<Sheet> sheets{summary_of(result)};
  const auto* planned = std::get_if<PlanResult>(&result);
  if (planned != nullptr && planned->plan.server_time)
    std::ranges::move(plan_sheets(*planned), std::back_inserter(sheets));
  std::vector<NamedTable> tables = tables_of(result);
  if (tables.empty()) tables.push_back({"result", [&](const Lines& out) { write_usual_table(out, result); }});
  for (const NamedTable& table : tables) {
    const auto is_written = [&](const Sheet& sheet) { return same_key(sheet.name, table.name); };
    if (std::ranges::none_of(sheets, is_written)) sheets.push_back(sheet_of(table));
  }
  return sheets;
}

}  // namespace nstar::core
