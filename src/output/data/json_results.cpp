// What each result holds in JSON. docs/results.md describes these keys, and they only ever gain new ones.
#include <algorithm>
#include <cmath>

#include <nlohmann/json.hpp>

#include "output/data/json.hpp"
#include "output/summary/data.hpp"
#include "output/summary/results.hpp"
#include "output/timeline.hpp"

namespace nstar::core {
namespace {

constexpr int format_version = 1;

Json json_of(const Estimate& estimate) {
  return {{"value", estimate.value}, {"low", estimate.low}, {"high", estimate.high}};
}

/// Leaves out a metric that is not finite.
Json json_of(const Metrics& metrics) {
  Json object = Json::object();
  for (const auto& [metric, estimate] : metrics) {
    if (std::isfinite(estimate.value) && std::isfinite(estimate.high - estimate.low)) {
      object[name(metric)] = json_of(estimate);
    }
  }
  return object;
}

Json json_of(const Settings& settings) {
  Json object = Json::object();
  for (const Setting& setting : settings) object[setting.path] = json_number(setting.value);
  return object;
}

Json json_of(const Row& row) {
  return {{"settings", json_of(row.settings)}, {"status", name(row.status)}, {"metrics", json_of(row.metrics)}};
}

Json json_of_histogram(const TimeHistogram& histogram) {
  return {{"edges", histogram.edges},
          {"probabilities", histogram.probabilities},
          {"zero", histogram.zero},
          {"overflow", histogram.overflow}};
}

/// Those that were computed, but for `by_state` and the sample path.
Json json_of(const Distributions& distributions) {
  Json object = Json::object();
  const auto add_counts = [&](const char* key, const auto& list) {
    if (!list.empty()) object[key] = list;
  };
  const auto add_times = [&](const char* key, const std::optional<TimeHistogram>& histogram) {
    if (histogram) object[key] = json_of_histogram(*histogram);
  };
  add_counts("in_system", distributions.in_system);
  add_counts("at_arrival", distributions.at_arrival);
  add_counts("station_by_orbit", distributions.station_by_orbit);
  add_times("wait", distributions.wait);
  add_times("cycle", distributions.cycle);
  add_times("busy_period", distributions.busy_period);
  add_times("idle_period", distributions.idle_period);
  return object;
}

Json json_of(const BusyByState& by_state) {
  Json object = Json::object();
  object["mean_busy"] = by_state.mean_busy;
  object["covariance"] = by_state.covariance;
  for (const auto& [suffix, sign] : {std::pair{"_low", -1.0}, std::pair{"_high", 1.0}}) {
    std::vector<double> means = by_state.mean_busy;
    auto covariance = by_state.covariance;
    for (std::size_t i = 0; i < by_state.mean_busy_error.size(); ++i) {
      means[i] = std::max(means[i] + sign * by_state.mean_busy_error[i], 0.0);
      for (std::size_t j = 0; j < means.size(); ++j) covariance[i][j] += sign * by_state.covariance_error[i][j];
      covariance[i][i] = std::max(covariance[i][i], 0.0);
    }
    object[std::string("mean_busy") + suffix] = means;
    object[std::string("covariance") + suffix] = covariance;
  }
  if (by_state.gaussian) {
    object["gaussian"]["covariance"] = by_state.gaussian->covariance;
    if (const auto distance = by_state.gaussian->distance) {
      object["gaussian"].update({{"distance", distance->value},
                                 {"distance_low", distance->low},
                                 {"distance_high", distance->high},
                                 {"distance_over", by_state.gaussian->is_joint ? "joint" : "marginals"}});
    }
  }
  return object;
}

Json json_of(const IntervalRow& interval, const Scenario& scenario) {
  Json json{{"start", json_number(interval.start)}};
  if (const auto clock = clock_label(scenario, interval.start)) json["clock"] = *clock;
  json["arrival_rate"] = json_number(interval.arrival_rate);
  json["servers"] = interval.servers == unlimited ? json_number(infinity) : Json(interval.servers);
  json["status"] = name(interval.row.status);
  json["metrics"] = json_of(interval.row.metrics);
  return json;
}

template <class Value>
Json json_or_null(const std::optional<Value>& value) {
  return value ? json_of(*value) : Json(nullptr);
}

void add_rows(JsonSink& json, std::string_view key, const std::vector<Row>& rows) {
  json.add_list(key, rows.size(), [&](std::size_t i) { return json_of(rows[i]); });
}

void add_own_keys(JsonSink& json, const CheckResult& result) {
  json.add("command", "check");
  json.add("load", json_number(result.load));
}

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

void add_own_keys(JsonSink& json, const CompareResult& result) {
  json.add("command", "compare");
  json.add_list("variants", result.variants.size(), [&](std::size_t i) { return json_of_variant(result.variants[i]); });
}

void add_own_keys(JsonSink& json, const EvaluateResult& result) {
  json.add("command", "evaluate");
  json.add("status", name(result.row.status));
  json.add("metrics", json_of(result.row.metrics));
  if (!result.intervals.empty()) {
    json.add_list("intervals", result.intervals.size(),
                  [&](std::size_t i) { return json_of(result.intervals[i], result.scenario); });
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
  Json object = Json::object();
  object["metric"] = name(report.constraint.metric);
  object[report.constraint.is_max() ? "max" : "min"] = json_number(report.constraint.limit);
  if (report.value) object["slack"] = report.slack;
  object["binds"] = report.binds;
  if (report.relaxed_saving) {
    object["relaxed"] = {{"limit", report.relaxed_limit},
                         {"saving", json_of(*report.relaxed_saving)},
                         {"settings", json_of(report.relaxed_settings)}};
  }
  return object;
}

void add_own_keys(JsonSink& json, const OptimizeResult& result) {
  json.add("command", "optimize");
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
  add_rows(json, "candidates", result.candidates);
  const auto add_candidates = [&](const char* key, const std::vector<std::size_t>& indices) {
    json.add_list(key, indices.size(), [&](std::size_t i) { return json_of(result.candidates.at(indices[i])); });
  };
  add_candidates("frontier", result.frontier);
  add_candidates("as_good", result.as_good);
  json.add("search_customers", result.search_customers);
}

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

void add_own_keys(JsonSink& json, const PlanResult& result) {
  json.add("command", "plan");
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
}

void add_own_keys(JsonSink& json, const SweepResult& result) {
  json.add("command", "sweep");
  add_rows(json, "rows", result.rows);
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
  json.add("run", {{"method", result.method == Method::exact ? "exact" : "simulate"},
                   {"seed", result.scenario.run.seed},
                   {"customers", result.customers},
                   {"precision_met", result.precision_met},
                   {"interrupted", result.interrupted}});
  json.add("scenario", json_of_tree(describe(result.scenario)));
}

}  // namespace nstar::core
