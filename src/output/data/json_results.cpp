// What each result holds in JSON. docs/reference/results.md describes these keys, and they only ever gain new ones.
#include <algorithm>

#include <nlohmann/json.hpp>

#include "model/capacity.hpp"
#include "output/data/json_parts.hpp"
#include "output/summary/controller_terms.hpp"
#include "output/summary/data.hpp"
#include "output/summary/results.hpp"
#include "output/timeline.hpp"

namespace nstar::core {
namespace {

constexpr int format_version = 1;

std::vector<std::size_t> places_in_data(const auto& intervals, const Scenario& scenario) {
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < intervals.size(); ++i) {
    if (is_in_data(intervals[i], scenario)) places.push_back(i);
  }
  return places;
}

void add_rows(JsonSink& json, std::string_view key, const std::vector<Row>& rows) {
  json.add_list(key, rows.size(), [&](std::size_t i) { return json_of(rows[i]); });
}

void add_own_keys(JsonSink& json, const CheckResult& result) {
  json.add("command", "check");
  json.add("load", json_number(result.load));
}

/// For a variant or a row, if the list is not empty.
void add_json_distributions(Json& object, const std::vector<Distributions>& all, std::size_t index) {
  if (all.empty()) return;
  const Distributions& own = all.at(index);
  object["distributions"] = json_of(own);
  if (own.by_state) object["by_state"] = json_of(*own.by_state);
}

Json json_of_variant(const ComparedVariant& compared, bool with_settings) {
  Json verdicts = Json::object();
  for (const auto& [metric, verdict] : compared.verdicts) verdicts[name(metric)] = name(verdict);
  Json json{{"name", compared.variant.name}};
  if (with_settings) json["settings"] = json_of(compared.row.settings);
  json.update({{"status", name(compared.row.status)},
               {"metrics", json_of(compared.row.metrics)},
               {"difference", json_of(compared.difference)},
               {"relative_difference", json_of(compared.relative_difference)},
               {"verdicts", verdicts}});
  add_json_periods(json, compared.periods, *compared.variant.scenario);
  for (const std::size_t i : places_in_data(compared.intervals, *compared.variant.scenario))
    json["intervals"].push_back(json_of(compared.intervals[i], *compared.variant.scenario));
  return json;
}

void add_own_keys(JsonSink& json, const CompareResult& result) {
  json.add("command", "compare");
  const bool with_settings = is_tuned(result);
  json.add_list("variants", result.variants.size(), [&](std::size_t i) {
    Json variant = json_of_variant(result.variants[i], with_settings);
    add_json_distributions(variant, result.distributions, i);
    return variant;
  });
}

void add_own_keys(JsonSink& json, const EvaluateResult& result) {
  json.add("command", "evaluate");
  json.add("status", name(result.row.status));
  json.add("metrics", json_of(result.row.metrics));
  if (!result.intervals.empty()) {
    const std::vector<std::size_t> listed = places_in_data(result.intervals, result.scenario);
    json.add_list("intervals", listed.size(),
                  [&](std::size_t k) { return json_of(result.intervals[listed[k]], result.scenario); });
  }
  if (!result.days.empty())
    json.add_list("days", result.days.size(), [&](std::size_t i) { return json_of(result.days[i], result.scenario); });
  if (!result.periods.empty()) {
    json.add_list("periods", result.periods.size(),
                  [&](std::size_t i) { return json_of_period(result.periods, i, result.scenario); });
  }
  json.add("distributions", json_of(result.distributions));
  if (result.distributions.by_state) json.add("by_state", json_of(*result.distributions.by_state));
}

Json json_of_self_check(const std::optional<SelfCheck>& check) {
  if (!check) return nullptr;
  return {{"fitted_wait", json_of(check->fitted_wait)},
          {"replay_wait", json_of(check->replay_wait)},
          {"agrees", check->verdict != SelfCheck::Verdict::differs}};
}

void add_own_keys(JsonSink& json, const FitResult& result) {
  Json fits = Json::array();
  for (const auto& [section, fit] : all_fits(result)) {
    fits.push_back({{"section", section},
                    {"type", fitting::type_of(fit)},
                    {"parameters", fit.parameters},
                    {"log_likelihood", fit.log_likelihood},
                    {"bic", fit.bic},
                    {"distance", fit.distance},
                    {"model", json_of_tree(describe(fit.model))}});
  }
  json.add("command", "fit");
  json.add("load", json_number(result.load));
  json.add("fits", fits);
  json.add("check", json_of_self_check(result.check));
}

Json json_of_report(const ConstraintReport& report) {
  Json object = json_of(report.constraint);
  if (!report.variant.empty()) object["variant"] = report.variant;
  if (report.value) object["slack"] = report.slack;
  object["binds"] = report.binds;
  if (report.relaxed_saving) {
    object["relaxed"] = {{"limit", report.relaxed_limit},
                         {"saving", json_of(*report.relaxed_saving)},
                         {"settings", json_of(report.relaxed_settings)}};
  }
  return object;
}

/// The keys that say how the answer fares on other traffic than it was tuned to.
void add_risk_keys(JsonSink& json, const OptimizeResult& result) {
  if (result.holdout) json.add("holdout", json_of(*result.holdout, result.scenario));
  if (const auto& outlook = result.outlook) {
    json.add("outlook", {{"share_met", outlook->share_met}, {"logs", outlook->logs}});
  }
  if (const auto& busier = result.busier) {
    Json object{
        {"growth", busier->growth}, {"status", name(busier->row.status)}, {"metrics", json_of(busier->row.metrics)}};
    add_json_periods(object, busier->periods, result.scenario);
    json.add("busier", object);
  }
  if (!result.robust.empty()) {
    json.add_list("robust", result.robust.size(), [&](std::size_t i) { return json_of(result.robust[i]); });
  }
}

Json json_of_changes(const Scenario& scenario, const Settings& settings) {
  Json changes = Json::array();
  for (const ChangedSetting& change : changed_settings(scenario, settings)) {
    const auto term = controller_term(scenario, change.path);
    changes.push_back({{"path", change.path},
                       {"name", term ? Json(*term) : Json()},
                       {"from", change.from ? json_number(*change.from) : Json()},
                       {"to", json_number(change.to)}});
  }
  return changes;
}

void add_own_keys(JsonSink& json, const OptimizeResult& result) {
  const auto add_row = [&](std::string_view key, const std::optional<Row>& row, std::span<const PeriodRow> periods) {
    Json object = row ? json_of(*row) : Json();
    if (row) add_json_periods(object, periods, result.scenario);
    json.add(key, object);
  };
  json.add("command", "optimize");
  add_row("best", result.best, result.answer_periods);
  if (!result.best) add_row("closest", result.closest, result.answer_periods);
  add_row("baseline", result.baseline, result.baseline_periods);
  json.add("saving", result.saving ? json_of(*result.saving) : Json());
  json.add("keeps_baseline", result.keeps_baseline);
  if (result.best && has_autoscaler(result.scenario.system)) {
    json.add("changes", json_of_changes(result.scenario, result.best->settings));
  }
  json.add("guarantee", name(result.guarantee));
  if (!result.guarantee_reason.empty()) json.add("guarantee_reason", result.guarantee_reason);
  json.add_list("constraints", result.constraints.size(),
                [&](std::size_t i) { return json_of_report(result.constraints[i]); });
  add_risk_keys(json, result);
  if (result.always_on) {
    Json always_on = json_of(result.always_on->row);
    always_on["extra_cost"] = json_of(result.always_on->extra_cost);
    json.add("always_on", always_on);
  }
  add_rows(json, "candidates", result.candidates);
  const auto add_candidates = [&](const char* key, const std::vector<std::size_t>& indices) {
    json.add_list(key, indices.size(), [&](std::size_t i) { return json_of(result.candidates.at(indices[i])); });
  };
  add_candidates("frontier", result.frontier);
  add_candidates("as_good", result.as_good);
  json.add("search_customers", result.search_customers);
}

Json planned_interval_json(const Plan& plan, std::size_t i, const Scenario& scenario) {
  const PlanInterval& interval = plan.intervals[i];
  Json json = json_of(interval, scenario);
  json["scheduled"] = interval.scheduled;
  json["servers_steady"] = interval.servers_steady ? Json(*interval.servers_steady) : Json();
  if (interval.with_steady_servers) json["metrics_steady"] = json_of(interval.with_steady_servers->metrics);
  const std::string binds = binding_name(interval.binding);
  if (plan.server_time) json["binds"] = binds.empty() ? Json() : Json(binds);
  if (!plan.roster) return json;
  json["rostered"] = plan.roster->chosen.rostered[i];
  if (!plan.roster->intervals.empty()) json["metrics_rostered"] = json_of(plan.roster->intervals[i].row.metrics);
  return json;
}

Json roster_json(const Roster& roster, const Scenario& scenario) {
  const Timeline timeline(scenario);
  Json json{{"status", name(roster.row.status)},
            {"cost", json_number(roster.chosen.cost)},
            {"bound", json_number(roster.chosen.bound)},
            {"paid_time", json_number(roster.paid_time)},
            {"spare_time", json_number(roster.spare_time)},
            {"shifts", Json::array()},
            {"uncovered", Json::array()},
            {"metrics", json_of(roster.row.metrics)}};
  for (const auto& [shift, count] : roster.chosen.lines) {
    Json line{{"name", scenario.plan.shifts.value().each[shift.type].name}};
    line.update(json_of_start(timeline.start_of(shift.start), scenario));
    line["count"] = count;
    json["shifts"].push_back(std::move(line));
  }
  for (const std::size_t i : roster.chosen.uncovered)
    json["uncovered"].push_back(json_of_start(timeline.start_of(i), scenario));
  return json;
}

/// All but the intervals.
Json plan_json(const Plan& plan, const Scenario& scenario) {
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
  if (plan.wage_bill) json["wage_bill"] = json_number(*plan.wage_bill);
  if (plan.roster) json["roster"] = roster_json(*plan.roster, scenario);
  json["metrics"] = json_of(plan.metrics);
  for (std::size_t day = 0; day < plan.days.size(); ++day) {
    Json one = json_of(plan.days[day], scenario);
    if (plan.roster && !plan.roster->days.empty())
      one["metrics_rostered"] = json_of(plan.roster->days[day].row.metrics);
    json["days"].push_back(std::move(one));
  }
  add_json_periods(json, plan.periods, scenario);
  for (const WhatIf& what_if : plan.robust) json["robust"].push_back(json_of(what_if));
  return json;
}

void add_own_keys(JsonSink& json, const PlanResult& result) {
  json.add("command", "plan");
  const Json summary = plan_json(result.plan, result.scenario);
  for (const auto& item : summary.items()) json.add(item.key(), item.value());
  const std::vector<std::size_t> listed = places_in_data(result.plan.intervals, result.scenario);
  json.add_list("intervals", listed.size(),
                [&](std::size_t k) { return planned_interval_json(result.plan, listed[k], result.scenario); });
  json.add_list("variants", result.variants.size(), [&](std::size_t i) {
    const Plan& plan = result.variants[i];
    Json variant{{"name", plan.name}};
    const Scenario& scenario = *result.scenario.variants[i].scenario;
    variant.update(plan_json(plan, scenario));
    for (const std::size_t place : places_in_data(plan.intervals, scenario))
      variant["intervals"].push_back(planned_interval_json(plan, place, scenario));
    return variant;
  });
}

void add_own_keys(JsonSink& json, const SweepResult& result) {
  json.add("command", "sweep");
  if (!result.cheapest.empty()) json.add("cheapest_along", result.along);
  json.add_list("rows", result.rows.size(), [&](std::size_t i) {
    Json row = json_of(result.rows[i]);
    if (!result.cheapest.empty()) row["cheapest"] = static_cast<bool>(result.cheapest[i]);
    add_json_distributions(row, result.distributions, i);
    return row;
  });
}

void add_own_keys(JsonSink& json, const TransientResult& result) {
  json.add("command", "transient");
  json.add_list("times", result.times.size(), [&](std::size_t i) {
    const Snapshot& snapshot = result.times[i];
    return Json{{"time", json_number(snapshot.time)},
                {"status", name(snapshot.row.status)},
                {"metrics", json_of(snapshot.row.metrics)},
                {"distributions", json_of(snapshot.distributions)}};
  });
}

Json json_of_data(const std::vector<DataRead>& parts) {
  Json data = Json::object();
  for (const auto& [part, read] : parts) {
    Json& one = data[part] = {
        {"files", read->files}, {"column", read->column}, {"rows", read->rows}, {"skipped", read->skipped}};
    if (read->span_seconds) one["span_seconds"] = json_number(*read->span_seconds);
    if (read->mean_seconds) one["mean_seconds"] = json_number(*read->mean_seconds);
    if (!read->first.empty()) one.update({{"first", read->first}, {"last", read->last}});
  }
  return data;
}

}  // namespace

void add_result(JsonSink& json, const AnyResult& any) {
  json.add("format", format_version);
  std::visit([&](const auto& each) { add_own_keys(json, each); }, any);
  const ResultBase& result = common_part(any);
  if (const std::vector<DataRead> parts = data_read(any); !parts.empty()) json.add("data", json_of_data(parts));
  json.add("warnings", result.warnings);
  json.add("run", {{"method", name(result.method)},
                   {"seed", result.scenario.run.seed},
                   {"customers", result.customers},
                   {"precision_met", result.precision_met},
                   {"interrupted", result.interrupted},
                   {"timed_out", result.timed_out}});
  json.add("scenario", json_of_tree(describe(result.scenario)));
}

}  // namespace nstar::core
