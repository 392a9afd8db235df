#include "output/data/json_parts.hpp"

#include <algorithm>
#include <cmath>

#include <nlohmann/json.hpp>

#include "model/periods.hpp"
#include "output/summary/distributions.hpp"
#include "output/summary/rows.hpp"
#include "output/timeline.hpp"

namespace nstar::core {
namespace {

Json json_of_histogram(const TimeHistogram& histogram) {
  const CumulativeTimes cumulative = cumulative_of(histogram);
  return {{"edges", histogram.edges},
          {"probabilities", histogram.probabilities},
          {"zero", histogram.zero},
          {"overflow", histogram.overflow},
          {"cumulative", {{"times", cumulative.times}, {"probabilities", cumulative.probabilities}}}};
}

/// The keys that say which period is meant.
Json json_of_period_start(double start, std::size_t period, const Scenario& scenario) {
  Json json{{"start", json_number(start)}};
  if (const auto clock = period_clock(scenario.system, period)) json["clock"] = *clock;
  return json;
}

Json json_of_held_out(const HeldOut& held_out, const Scenario& scenario) {
  Json json = json_of_period_start(period_start(scenario.system, held_out.period), held_out.period, scenario);
  json["settings"] = json_of(held_out.settings);
  json["met"] = held_out.met;
  json.update(json_of(held_out.tightest));
  json["value"] = held_out.value;
  return json;
}

}  // namespace

Json json_of(const Estimate& estimate) {
  return {{"value", estimate.value}, {"low", estimate.low}, {"high", estimate.high}};
}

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
  for (const Setting& setting : settings)
    object[setting.path] = setting.is_text() ? Json(setting.text) : json_number(setting.value);
  return object;
}

Json json_of(const Row& row) {
  return {{"settings", json_of(row.settings)}, {"status", name(row.status)}, {"metrics", json_of(row.metrics)}};
}

Json json_of(const Distributions& distributions) {
  Json object = Json::object();
  const auto add_counts = [&](const char* key, const auto& list) {
    if (!list.empty()) object[key] = list;
  };
  add_counts("in_system", distributions.in_system);
  add_counts("at_arrival", distributions.at_arrival);
  add_counts("station_by_orbit", distributions.station_by_orbit);
  for (const TimeKind& kind : time_kinds) {
    if (const auto& histogram = distributions.*kind.histogram)
      object[std::string(kind.name)] = json_of_histogram(*histogram);
  }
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

Json json_of_start(double start, const Scenario& scenario) {
  Json json{{"start", json_number(start)}};
  const auto timeline = clocked_timeline(scenario);
  if (!timeline) return json;
  json["clock"] = timeline->clock(start);
  if (timeline->has_dates()) json["date"] = date_text(timeline->date(start));
  if (timeline->has_weekdays()) json["weekday"] = timeline->weekday(start);
  return json;
}

Json json_of(const DayRow& day, const Scenario& scenario) {
  const Timeline timeline(scenario);
  Json json = json_of_start(timeline.start_of(day.intervals.first), scenario);
  json["arrivals"] = json_number(clean_decimal(arrivals_in(timeline.profile(), day.intervals), 12));
  json["status"] = name(day.row.status);
  json["metrics"] = json_of(day.row.metrics);
  return json;
}

Json json_of(const IntervalRow& interval, const Scenario& scenario) {
  Json json = json_of_start(interval.start, scenario);
  if (interval.is_closed) json["closed"] = true;
  json["arrival_rate"] = json_number(interval.arrival_rate);
  if (std::holds_alternative<Profile>(scenario.system.arrivals))
    json["arrivals"] = json_number(arrivals_of(interval, scenario));
  json["servers"] = interval.servers == unlimited ? json_number(infinity) : Json(interval.servers);
  json["status"] = name(interval.row.status);
  json["metrics"] = json_of(interval.row.metrics);
  return json;
}

Json json_of(const Constraint& constraint) {
  Json json{{"metric", name(constraint.metric)}, {constraint.is_max() ? "max" : "min", json_number(constraint.limit)}};
  if (constraint.in_periods) json["in_periods"] = *constraint.in_periods;
  if (constraint.over) json["over"] = name(*constraint.over);
  return json;
}

Json json_of(const Holdout& holdout, const Scenario& scenario) {
  Json json{{"periods", holdout.periods.size()}, {"met", holdout.met()}, {"worst", nullptr}};
  Json list = Json::array();
  for (const HeldOut& held_out : holdout.periods) list.push_back(json_of_held_out(held_out, scenario));
  if (!list.empty()) json["worst"] = list.at(holdout.worst);
  json["held_out"] = std::move(list);
  return json;
}

Json json_of(const WhatIf& what_if) {
  return {
      {"name", what_if.variant.name}, {"status", name(what_if.row.status)}, {"metrics", json_of(what_if.row.metrics)}};
}

Json json_of_period(std::span<const PeriodRow> periods, std::size_t index, const Scenario& scenario) {
  const PeriodRow& period = periods[index];
  Json json = json_of_period_start(period.start, index, scenario);
  json["arrivals"] = json_number(period.arrivals);
  json["status"] = name(period.row.status);
  json["metrics"] = json_of(period.row.metrics);
  return json;
}

void add_json_periods(Json& object, std::span<const PeriodRow> periods, const Scenario& scenario) {
  for (std::size_t i = 0; i < periods.size(); ++i) object["periods"].push_back(json_of_period(periods, i, scenario));
}

}  // namespace nstar::core
