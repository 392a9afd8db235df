#include "output/plan.hpp"

#include <algorithm>
#include <ostream>

#include <nlohmann/json.hpp>

#include "output/data/columns.hpp"
#include "output/data/csv.hpp"
#include "output/intervals.hpp"
#include "output/text/plan_summary.hpp"
#include "output/text/text.hpp"

namespace nstar::core {
namespace {

Json planned_interval_json(const PlanInterval& interval, const Scenario& scenario) {
  Json json = json_of(interval, scenario);
  json["scheduled"] = interval.scheduled;
  json["servers_steady"] = interval.servers_steady ? Json(*interval.servers_steady) : Json();
  if (interval.with_steady_servers) json["metrics_steady"] = json_of(interval.with_steady_servers->metrics);
  return json;
}

/// All but the intervals.
Json plan_json(const Plan& plan) {
  Json json{{"status", name(plan.status)}, {"headroom", plan.headroom ? Json(*plan.headroom) : Json()}};
  if (plan.server_time) {
    json["server_time"] = {{"servers_steady", json_number(plan.server_time->steady)},
                           {"servers", json_number(plan.server_time->servers)},
                           {"scheduled", json_number(plan.server_time->scheduled)}};
  } else {
    json["binding"] = json["neighbours"] = Json::array();
    for (const Constraint& constraint : plan.binding) json["binding"].push_back(name(constraint.metric));
    for (const Row& row : plan.neighbours) json["neighbours"].push_back(json_of(row));
  }
  json["metrics"] = json_of(plan.metrics);
  return json;
}

}  // namespace

void write_text(std::ostream& out, const PlanResult& result) {
  const Scenario& scenario = result.scenario;
  const Plan& plan = result.plan;
  write_title(out, scenario);
  for (const std::string& sentence : plan_sentences(plan, scenario)) write_paragraph(out, sentence);
  if (plan.server_time) {
    write_section(out, "Schedule", schedule_table(plan, scenario));
    write_section(out, "All intervals together", overall_table(plan, scenario));
  } else {
    write_section(out, "Constraints", constraint_list(plan.intervals.front().row, scenario));
    write_section(out, "One server fewer, and one more", neighbour_table(plan, scenario));
  }
  write_section(out, "Variants", planned_variant_table(result));
  write_footer(out, result);
}

void write_json(std::ostream& out, const PlanResult& result) {
  JsonResult json(out, "plan", result);
  const Json summary = plan_json(result.plan);
  for (const auto& item : summary.items()) json.add(item.key(), item.value());
  json.add_list("intervals", result.plan.intervals.size(),
                [&](std::size_t i) { return planned_interval_json(result.plan.intervals[i], result.scenario); });
  json.add_list("variants", result.variants.size(), [&](std::size_t i) {
    const Plan& plan = result.variants[i];
    Json variant{{"name", plan.name}};
    variant.update(plan_json(plan));
    for (const PlanInterval& interval : plan.intervals) {
      variant["intervals"].push_back(planned_interval_json(interval, *result.scenario.variants[i].scenario));
    }
    return variant;
  });
  json.finish();
}

void write_csv(std::ostream& out, const PlanResult& result) {
  const std::vector<ScenarioPlan> plans = all_plans(result);
  const IntervalColumns columns(result.scenario, true);
  std::vector<Row> rows;
  for (const ScenarioPlan& one : plans) {
    for (const PlanInterval& interval : one.plan.intervals) rows.push_back(interval.row);
  }
  const std::vector<Metric> metrics = metrics_of(rows);
  std::vector<std::string> cells = columns.headings();
  if (plans.size() > 1) cells.insert(cells.begin(), "name");
  cells.insert(cells.end(), {"scheduled", "servers_steady", "status"});
  append_csv_headings(cells, metrics);
  write_csv_line(out, cells);
  for (const ScenarioPlan& one : plans) {
    for (const PlanInterval& interval : one.plan.intervals) {
      cells = columns.cells(&interval, one.scenario);
      if (plans.size() > 1) cells.insert(cells.begin(), csv_text(one.name));
      cells.insert(cells.end(), {std::to_string(interval.scheduled),
                                 interval.servers_steady ? std::to_string(*interval.servers_steady) : "",
                                 std::string(name(interval.row.status))});
      append_csv_estimates(cells, metrics, interval.row.metrics);
      write_csv_line(out, cells);
    }
  }
}

}  // namespace nstar::core
