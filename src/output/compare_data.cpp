// The result of `compare` for programs: JSON and CSV.
#include <nlohmann/json.hpp>

#include "output/columns.hpp"
#include "output/compare.hpp"
#include "output/compare_summary.hpp"
#include "output/csv.hpp"
#include "output/json.hpp"

namespace nstar {
namespace {

Json json_of_variant(const ComparedVariant& compared) {
  Json verdicts = Json::object();
  for (const auto& [metric, verdict] : compared.verdicts) verdicts[name(metric)] = name(verdict);
  return {{"name", compared.variant.name},
          {"status", name(compared.row.status)},
          {"metrics", json_of(compared.row.metrics)},
          {"difference", json_of(compared.difference)},
          {"relative_difference", json_of(compared.relative_difference)},
          {"verdicts", verdicts}};
}

}  // namespace

void write_json(std::ostream& out, const CompareResult& result) {
  JsonResult json(out, "compare", result);
  json.add_list("variants", result.variants.size(), [&](std::size_t i) { return json_of_variant(result.variants[i]); });
  json.finish();
}

void write_csv(std::ostream& out, const CompareResult& result) {
  const std::vector<Metric> metrics = metrics_of(variant_rows(result));
  std::vector<std::string> cells{"name", "status"};
  for (const char* prefix : {"", "difference_", "relative_difference_"}) append_csv_headings(cells, metrics, prefix);
  write_csv_line(out, cells);
  for (const ComparedVariant& compared : result.variants) {
    cells = {csv_text(compared.variant.name), std::string(name(compared.row.status))};
    for (const Metrics* part : {&compared.row.metrics, &compared.difference, &compared.relative_difference}) {
      append_csv_estimates(cells, metrics, *part);
    }
    write_csv_line(out, cells);
  }
}

}  // namespace nstar
