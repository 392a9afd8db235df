// The result of `optimize` for programs: JSON and CSV.
#include <nlohmann/json.hpp>

#include "output/data/csv.hpp"
#include "output/data/json.hpp"
#include "output/optimize.hpp"

namespace nstar::core {
namespace {

template <class Value>
Json json_or_null(const std::optional<Value>& value) {
  return value ? json_of(*value) : Json(nullptr);
}

Json json_of_report(const ConstraintReport& report) {
  Json object = Json::object();
  object["metric"] = name(report.constraint.metric);
  object[report.constraint.bound == Constraint::Bound::max ? "max" : "min"] = json_number(report.constraint.limit);
  if (report.value) object["slack"] = report.slack;
  object["binds"] = report.binds;
  if (report.relaxed_saving) {
    object["relaxed"] = {{"limit", report.relaxed_limit},
                         {"saving", json_of(*report.relaxed_saving)},
                         {"settings", json_of(report.relaxed_settings)}};
  }
  return object;
}

}  // namespace

void write_json(std::ostream& out, const OptimizeResult& result) {
  JsonResult json(out, "optimize", result);
  json.add("best", json_or_null(result.best));
  if (!result.best) json.add("closest", json_or_null(result.closest));
  json.add("baseline", json_or_null(result.baseline));
  json.add("saving", json_or_null(result.saving));
  json.add("keeps_baseline", result.keeps_baseline);
  json.add("guarantee", name(result.guarantee));
  if (!result.guarantee_reason.empty()) json.add("guarantee_reason", result.guarantee_reason);
  json.add_list("constraints", result.constraints.size(),
                [&](std::size_t i) { return json_of_report(result.constraints[i]); });
  if (result.always_on) {
    Json always_on = json_of(result.always_on->row);
    always_on["extra_cost"] = json_of(result.always_on->extra_cost);
    json.add("always_on", always_on);
  }
  json.add_rows("candidates", result.candidates);
  const auto add_candidates = [&](const char* key, const std::vector<std::size_t>& indices) {
    json.add_list(key, indices.size(), [&](std::size_t i) { return json_of(result.candidates.at(indices[i])); });
  };
  add_candidates("frontier", result.frontier);
  add_candidates("as_good", result.as_good);
  json.add("search_customers", result.search_customers);
  json.finish();
}

void write_csv(std::ostream& out, const OptimizeResult& result) { write_csv_rows(out, result.candidates); }

}  // namespace nstar::core
