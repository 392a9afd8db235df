#include <cmath>
#include <sstream>

#include <nlohmann/json.hpp>

#include "output/data/json.hpp"
#include "output/summary/rows.hpp"
#include "support/text.hpp"

namespace nstar::core {
namespace {

using test::has;

template <class Result>
std::string written(const Result& result, Format format) {
  std::ostringstream out;
  write(out, result, format);
  return out.str();
}

template <class Result>
Result empty_result() {
  Result result;
  result.scenario.time_unit = TimeUnit::min;
  result.scenario.system.arrivals = Renewal{Exponential{2}};
  result.scenario.system.policy.emplace().n = 3;
  result.scenario.constraints = {{{MetricKind::mean_wait}, Constraint::Bound::max, 2}};
  return result;
}

Row row_at(double n, double cost, double wait) {
  return {{{"policy.N", n}},
          wait <= 2 ? Status::feasible : Status::infeasible,
          {{{MetricKind::cost_rate}, {cost, cost - 0.5, cost + 0.5}},
           {{MetricKind::cost_server}, {}},
           {{MetricKind::mean_wait}, {wait, wait - 0.04, wait + 0.04}}}};
}

}  // namespace

TEST_CASE("optimize says what to do, what it saves and how much slack is left") {
  auto result = empty_result<OptimizeResult>();
  result.best = row_at(7, 129.48, 1.77);
  result.baseline = row_at(3, 142.06, 0.5);
  result.saving = Estimate{12.58, 12.28, 12.88};
  result.candidates = {row_at(6, 130.24, 1.4), *result.best};
  result.runners_up = {0};
  CHECK_THAT(written(result, Format::text), has("Switch on at N = 7.") && has("It costs 129.5 ± 0.5 per min.") &&
                                                has("saves 12.6 ± 0.3 per min (8.9%) against today's N = 3") &&
                                                has("0.23 min to spare") && has("130.2 ± 0.5") && !has("Server cost"));

  result.baseline = row_at(9, 120, 2.5);
  result.saving = Estimate{-9.5, -9.8, -9.2};
  CHECK_THAT(written(result, Format::text), has("9.5 ± 0.3 per min more than") && has("breaks a constraint"));
}

TEST_CASE("optimize says which limit binds, what is as good, and why it has no guarantee") {
  auto result = empty_result<OptimizeResult>();
  result.best = row_at(7, 129.48, 1.77);
  result.candidates = {row_at(6, 129.5, 1.4), *result.best};
  result.as_good = {0};
  result.guarantee_reason = "the search was interrupted";
  result.search_customers = 2'500'000;
  ConstraintReport& report = result.constraints.emplace_back();
  report.constraint = result.scenario.constraints.at(0);
  report.binds = true;
  CHECK_THAT(written(result, Format::text), has("The limit on mean_wait binds.") && has("on 2.5 million customers"));
  const auto json = nlohmann::json::parse(written(result, Format::json));
  CHECK(json.at("as_good").at(0).at("settings").dump() == R"({"policy.N":6})");
  CHECK(json.at("guarantee_reason") == "the search was interrupted");
}

TEST_CASE("with nothing feasible, optimize gives the closest setting and its miss") {
  auto result = empty_result<OptimizeResult>();
  result.closest = row_at(1, 175, 2.4);
  CHECK_THAT(written(result, Format::text), has("The closest is N = 1.") && has("missed by 0.40 min"));
  const auto json = nlohmann::json::parse(written(result, Format::json));
  CHECK(json.at("best").is_null());
  CHECK(json.at("baseline").is_null());
  CHECK(json["closest"]["settings"].dump() == R"({"policy.N":1})");
}

TEST_CASE("a hostile name stays text, and a metric that is not finite is left out") {
  auto result = empty_result<EvaluateResult>();
  result.scenario.name = "a\x1b[2J\xff";
  result.row = row_at(3, 10, 1);
  result.row.metrics[{MetricKind::sd_wait}] = {std::nan(""), 0, infinity};
  result.distributions.by_state = BusyByState{{1}, {{4}}, {}, {}};
  const auto json = nlohmann::json::parse(written(result, Format::json));
  CHECK(json["scenario"]["name"] == "a\x1b[2J\uFFFD");
  CHECK(json["metrics"].contains("mean_wait"));
  CHECK_FALSE(json["metrics"].contains("sd_wait"));
  CHECK(json["by_state"]["covariance"][0][0] == 4);
  result.row.metrics.erase({MetricKind::sd_wait});
  CHECK(written(result, Format::text).starts_with("a\\x1b[2J\\xff\n"));
}

TEST_CASE("the JSON value of a result is what is printed") {
  auto result = empty_result<OptimizeResult>();
  result.best = row_at(7, 129.48, 1.77);
  result.candidates = {row_at(6, 130.24, 1.4), *result.best};
  CHECK(json_value(result).dump() == Json::parse(written(result, Format::json)).dump());
}

TEST_CASE("a field's label is the declared one, or else its path") {
  CHECK(field_label("policy.idle_timeout") == "Idle time-out");
  CHECK(field_label("servers") == "Servers");
  CHECK(field_label("service.mean") == "Mean service time");
  for (const char* path : {"servers.0", "patience.mean", "policy.poll"}) CHECK(field_label(path) == path);
}

TEST_CASE("every declared metric is shown by its label in text, and by its name in JSON and CSV") {
  auto result = empty_result<EvaluateResult>();
  double value = 0;
  for (const Metric& metric : all_metrics(20)) {
    value += 0.01;
    result.row.metrics[metric] = {value, value, value};
  }
  for (const auto& [metric, estimate] : result.row.metrics) {
    CHECK_THAT(written(result, Format::text), has(label(metric)));
    CHECK_THAT(written(result, Format::csv), has("," + name(metric) + "_low,"));
    CHECK(json_value(result)["metrics"][name(metric)]["value"] == estimate.value);
  }
}

TEST_CASE("CSV has a column for any metric that some row has") {
  auto result = empty_result<SweepResult>();
  result.rows = {{{{"servers", 1}}, Status::unstable, {}},
                 {{{"servers", infinity}}, Status::feasible, {{{MetricKind::service_level, 20}, {0.5, 0.25, 0.75}}}}};
  CHECK(written(result, Format::csv) ==
        "servers,status,service_level,service_level_low,service_level_high\n"
        "1,unstable,,,\n"
        "unlimited,feasible,0.5,0.25,0.75\n");
  CHECK(nlohmann::json::parse(written(result, Format::json))["rows"][1]["settings"]["servers"] == "unlimited");
}

}  // namespace nstar::core
