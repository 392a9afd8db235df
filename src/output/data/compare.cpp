// The result of `compare` for programs: JSON and CSV.
#include <algorithm>

#include <nlohmann/json.hpp>

#include "output/compare.hpp"
#include "output/data/columns.hpp"
#include "output/data/csv.hpp"
#include "output/data/json.hpp"
#include "output/intervals.hpp"
#include "output/text/compare_summary.hpp"

namespace nstar::core {
namespace {

Json json_of_variant(const ComparedVariant& compared) {
  Json verdicts = Json::object();
  for (const auto& [metric, verdict] : compared.verdicts) verdicts[name(metric)] = name(verdict);
  Json json{{"name", compared.variant.name},
            {"status", name(compared.row.status)},
            {"metrics", json_of(compared.row.metrics)},
            {"difference", json_of(compared.difference)},
            {"relative_difference", json_of(compared.relative_difference)},
            {"verdicts", verdicts}};
  for (const IntervalRow& interval : compared.intervals) {
    json["intervals"].push_back(json_of(interval, *compared.variant.scenario));
  }
  return json;
}

}  // namespace

void write_json(std::ostream& out, const CompareResult& result) {
  JsonResult json(out, "compare", result);
  json.add_list("variants", result.variants.size(), [&](std::size_t i) { return json_of_variant(result.variants[i]); });
  json.finish();
}

void write_csv(std::ostream& out, const CompareResult& result) {
  const std::vector<Metric> metrics = metrics_of(variant_rows(result));
  const IntervalColumns columns(result.scenario, std::ranges::any_of(result.variants, [](const ComparedVariant& one) {
                                  return !one.intervals.empty();
                                }));
  std::vector<std::string> headings = columns.headings();
  headings.insert(headings.begin(), "name");
  headings.emplace_back("status");
  for (const char* prefix : {"", "difference_", "relative_difference_"}) append_csv_headings(headings, metrics, prefix);
  write_csv_line(out, headings);
  for (const ComparedVariant& compared : result.variants) {
    const auto write_line = [&](const IntervalRow* interval, Status status, std::initializer_list<Metrics> parts) {
      std::vector<std::string> cells = columns.cells(interval, *compared.variant.scenario);
      cells.insert(cells.begin(), csv_text(compared.variant.name));
      cells.emplace_back(name(status));
      for (const Metrics& part : parts) append_csv_estimates(cells, metrics, part);
      write_csv_line(out, cells);
    };
    write_line(nullptr, compared.row.status, {compared.row.metrics, compared.difference, compared.relative_difference});
    for (const IntervalRow& interval : compared.intervals)
      write_line(&interval, interval.row.status, {interval.row.metrics, {}, {}});
  }
}

}  // namespace nstar::core
