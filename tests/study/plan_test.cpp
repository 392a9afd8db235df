#include "study/plan.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "input/load.hpp"
#include "study/compare.hpp"
#include "study/evaluate.hpp"
#include "support/erlang.hpp"
#include "support/text.hpp"

namespace nstar::core {
namespace {

Scenario to_plan(const std::string& text, const std::vector<std::string>& overrides = {}) {
  LoadOptions options;
  options.overrides = overrides;
  return load_scenario_text(text, "test", "", options).scenario;
}

using test::erlang_c_level;

Count erlang_c_agents(double load) {
  Count servers = 1;
  while (erlang_c_level(servers, load, 20.0 / 180) < 0.8) ++servers;
  return servers;
}

const std::string eighty_twenty =
    "time_unit: s\nservice: {mean: 3 min}\nconstraints: {service_level: {min: 80%, within: 20 s}}\n";

/// Calls of an hour, and a half hour with ten times the usual arrivals.
const std::string sharp_peak =
    "time_unit: min\n"
    "arrivals: {type: profile, interval: 30, counts: [3, 3, 30, 3, 3, 3]}\n"
    "service: {type: lognormal, mean: 60, cv: 0.5}\n"
    "constraints: {service_level: {min: 80%, within: 5}}\n"
    "run: {max_customers: 4e6}\n";

std::vector<Count> planned_servers(const Plan& plan) {
  std::vector<Count> servers;
  servers.reserve(plan.intervals.size());
  for (const PlanInterval& interval : plan.intervals) servers.push_back(interval.servers);
  return servers;
}

/// The first constraint's metric in each interval, on random numbers that no plan has seen.
std::vector<Estimate> on_fresh_days(Scenario scenario, const std::vector<Count>& schedule) {
  scenario.system.schedule = schedule;
  scenario.system.servers = std::ranges::max(schedule);
  scenario.run.seed = 987;
  scenario.run.customers = 400'000;
  std::vector<Estimate> found;
  for (const IntervalRow& interval : evaluate(scenario, {}).intervals) {
    const auto estimate = interval.row.metrics.find(scenario.constraints.front().metric);
    if (estimate != interval.row.metrics.end()) found.push_back(estimate->second);
  }
  return found;
}

double lowest_value(const std::vector<Estimate>& levels) {
  return std::ranges::min(levels, {}, &Estimate::value).value;
}
double lowest_upper_end(const std::vector<Estimate>& levels) {
  return std::ranges::min(levels, {}, &Estimate::high).high;
}

bool warns_of(const ResultBase& result, const std::string& part) {
  return std::ranges::any_of(result.warnings, [&](const std::string& one) { return one.find(part) != one.npos; });
}

}  // namespace

TEST_CASE("a steady plan agrees with Erlang C in its servers, neighbours and headroom") {
  const int calls = GENERATE(7, 200, 2860, 40'000);
  const double load = calls / 20.0;
  const PlanResult result = plan(to_plan(eighty_twenty + "arrivals: {rate: " + std::to_string(calls) + "/h}"), {});
  const Count servers = erlang_c_agents(load);
  REQUIRE(planned_servers(result.plan) == std::vector{servers});
  CHECK(result.method == Method::exact);
  CHECK(result.plan.neighbours.front().status == Status::infeasible);
  CHECK(result.plan.neighbours.back().metrics.at({MetricKind::service_level, 20}).value ==
        Approx(erlang_c_level(servers + 1, load, 20.0 / 180)));
  CHECK(erlang_c_level(servers, load * result.plan.headroom.value_or(0), 20.0 / 180) == Approx(0.8).epsilon(1e-5));
}

TEST_CASE("an occupancy cap binds in a large centre") {
  const Scenario scenario = to_plan(eighty_twenty + "arrivals: {rate: 2860/h}", {"constraints.utilization.max=85%"});
  const Plan found = plan(scenario, {}).plan;
  CHECK(found.intervals[0].servers == 169);  // 143 / 0.85 = 168.2
  REQUIRE(found.binding.size() == 1);
  CHECK(found.binding[0].metric.kind == MetricKind::utilization);
  CHECK(found.headroom.value_or(0) == Approx(169 * 0.85 / 143));
}

// Erlang's loss formula holds for any service distribution: at load 2, B(5) = 0.0367 and B(4) = 0.0952, and B(5)
// reaches 0.05 at load 2.2185.
TEST_CASE("a simulated steady plan agrees with Erlang B") {
  const Plan found = plan(to_plan("arrivals: {rate: 1}\nservice: {type: lognormal, mean: 2, cv: 1.5}\nwaiting_room: 0\n"
                                  "constraints: {loss_probability: {max: 5%}}\nrun: {precision: 1%}"),
                          {})
                         .plan;
  CHECK(found.intervals[0].servers == 5);
  CHECK(found.headroom.value_or(0) == Approx(2.2185 / 2).margin(0.005));
}

TEST_CASE("shrinkage adds no server by rounding") {
  for (Count percent = 0; percent < 100; ++percent) {
    for (Count servers = 0; servers <= 300; ++servers) {
      const Count present = 100 - percent;
      const Count scheduled = with_shrinkage(servers, static_cast<double>(percent) / 100);
      if (scheduled != (100 * servers + present - 1) / present) FAIL(servers << " at " << percent << "%");
    }
  }
  CHECK(with_shrinkage(21, 0.3) == 30);
}

TEST_CASE("after a sharp peak the steady schedule misses its target, and the planned one meets it on fresh seeds") {
  const Scenario scenario = to_plan(sharp_peak);
  const Plan found = plan(scenario, {}).plan;
  REQUIRE(found.status == Status::feasible);
  std::vector<Count> steady;
  for (const PlanInterval& interval : found.intervals) steady.push_back(interval.servers_steady.value_or(0));
  const std::vector<Estimate> steady_levels = on_fresh_days(scenario, steady);
  CHECK(steady_levels[2].low > 0.8);
  CHECK(steady_levels[3].high < 0.6);

  const std::vector<Count> planned = planned_servers(found);
  CHECK(lowest_upper_end(on_fresh_days(scenario, planned)) > 0.8);
  for (std::size_t i = 0; i < planned.size(); ++i) {
    std::vector<Count> fewer = planned;
    --fewer[i];
    CAPTURE(i, planned);
    // An interval's standard error is half a point here, and the plan keeps 1.7 of them in hand.
    CHECK(lowest_value(on_fresh_days(scenario, fewer)) < 0.82);
  }
}

TEST_CASE("intervals far longer than a call get Erlang C's answer, and an empty one gets nobody") {
  const Scenario scenario = to_plan(
      eighty_twenty + "arrivals: {type: profile, interval: 50 h, rates: [80/h, 0, 200/h]}\nplan: {shrinkage: 30%}",
      {"constraints.service_level.min=82%", "run.max_customers=1.6e7"});
  const Plan found = plan(scenario, {}).plan;
  // At load 4, 6 agents give 77% and 7 give 90%; at load 10, 13 give 80% and 14 give 89%.
  CHECK(planned_servers(found) == std::vector<Count>{7, 0, 14});
  CHECK(found.intervals[1].servers_steady == 0);
  CHECK(found.intervals[2].servers_steady == 14);
  const ServerTime total = found.server_time.value_or(ServerTime{});
  CHECK(total.servers == Approx(21 * 50 * 3600));
  CHECK(total.scheduled == Approx(30 * 50 * 3600));
}

TEST_CASE("the steady answers of many intervals are each Erlang C's") {
  Scenario scenario =
      to_plan(eighty_twenty + "arrivals: {type: profile, interval: 1 h, counts: [1]}\nrun: {customers: 1}");
  auto& profile = std::get<Profile>(scenario.system.arrivals);
  profile.rates.clear();
  for (int i = 0; i < 24; ++i) profile.rates.push_back((30 + i * 37 % 61) / 3600.0);
  for (const PlanInterval& interval : plan(scenario, {}).plan.intervals) {
    CHECK(interval.servers_steady == erlang_c_agents(interval.arrival_rate * 180));
  }
}

TEST_CASE("days that differ need more servers, and a plan that ignores them warns and falls short") {
  Scenario even = to_plan(eighty_twenty +
                          "arrivals: {type: profile, interval: 1 h, counts: [300, 500]}\nrun: {max_customers: 4e6}");
  std::get<Profile>(even.system.arrivals).measured_volume_cv = 0.2;
  Scenario uneven = even;
  std::get<Profile>(uneven.system.arrivals).volume_cv = 0.2;
  const PlanResult naive = plan(even, {});
  const PlanResult wary = plan(uneven, {});
  CHECK(warns_of(naive, "set arrivals.volume_cv to 0.2"));
  CHECK_FALSE(warns_of(wary, "volume_cv"));
  CHECK(lowest_upper_end(on_fresh_days(uneven, planned_servers(naive.plan))) < 0.76);
  CHECK(lowest_upper_end(on_fresh_days(uneven, planned_servers(wary.plan))) > 0.8);
}

TEST_CASE("each variant gets a plan of its own") {
  const PlanResult result = plan(to_plan(eighty_twenty + "arrivals: {rate: 200/h}\n"
                                                         "variants: {Up: {arrivals.rate: +50%}, Same: {servers: 3}}"),
                                 {});
  REQUIRE(result.variants.size() == 2);
  CHECK(result.variants[0].name == "Up");
  CHECK(result.variants[0].intervals[0].servers == erlang_c_agents(15));
  CHECK(result.variants[1].intervals[0].servers == erlang_c_agents(10));
}

TEST_CASE("no number of servers shortens the service itself") {
  const std::string arrivals = GENERATE("{rate: 0.1}", "{type: profile, interval: 600, counts: [20, 40]}");
  const Scenario scenario = to_plan(eighty_twenty + "arrivals: " + arrivals, {"constraints.mean_sojourn.max=100"});
  const Plan found = plan(scenario, {}).plan;
  CHECK(found.status == Status::infeasible);
  CHECK_FALSE(found.headroom);
}

TEST_CASE("plan refuses what cannot guide it") {
  using test::has;
  CHECK_THROWS_WITH(plan(to_plan("arrivals: {rate: 1}\nservice: {mean: 1}"), {}), has("needs a target"));
  CHECK_THROWS_WITH(plan(to_plan(sharp_peak, {"constraints.mean_cycle.max=9"}), {}),
                    has("no value within one interval"));
  CHECK_THROWS_WITH(plan(to_plan(sharp_peak, {"constraints={abandon_probability: {max: 5%}}"}), {}), has("patience"));
  StudyOptions exact;
  exact.method = Method::exact;
  CHECK_THROWS_WITH(plan(to_plan(sharp_peak), exact), has("a profile needs exponential service"));
}

TEST_CASE("a plan that is stopped at any point claims nothing") {
  int polls = std::numeric_limits<int>::max();
  std::atomic<int> asked = 0;
  StudyOptions options;
  options.resources.threads = 1;
  options.resources.stop_requested = [&] { return asked++ >= polls; };
  REQUIRE_FALSE(plan(to_plan(sharp_peak), options).interrupted);
  const int in_whole_plan = asked;
  for (const int stop_at : {0, 1, 40, in_whole_plan / 4, in_whole_plan / 2, 3 * in_whole_plan / 4}) {
    polls = stop_at;
    asked = 0;
    const PlanResult result = plan(to_plan(sharp_peak), options);
    CHECK(result.interrupted);
    CHECK(result.plan.status == Status::undecided);
    CHECK(result.plan.intervals.size() == 6);
  }
}

TEST_CASE("compare shows the interval in which two schedules differ") {
  const Scenario scenario =
      to_plan(eighty_twenty +
              "arrivals: {type: profile, interval: 10 h, rates: [80/h, 200/h]}\nservers: [7, 14]\n"
              "variants: {Lean: {servers.1: 12}}\nrun: {customers: 5e5}");
  const CompareResult result = compare(scenario, {});
  const std::vector<IntervalRow>& lean = result.variants.at(1).intervals;
  REQUIRE(lean.size() == 2);
  CHECK(result.variants[0].intervals.at(1).row.status == Status::feasible);
  CHECK(lean[0].row.status == Status::feasible);
  CHECK(lean[1].row.status == Status::infeasible);
  CHECK(lean[1].servers == 12);
}

// With unlimited servers the mean number present m follows m' = rate - m / service.
TEST_CASE("evaluate gives each interval its own figures, however many there are") {
  const std::size_t count = GENERATE(6, 240);
  Scenario scenario = to_plan(
      "arrivals: {type: profile, interval: 2, rates: [1]}\nservice: {mean: 3}\nservers: unlimited\nrun: {customers: "
      "5e5}");
  auto& profile = std::get<Profile>(scenario.system.arrivals);
  profile.rates.resize(count);
  for (std::size_t i = 0; i < count; ++i) profile.rates[i] = i % 3 == 1 ? 0 : 1 + static_cast<double>(i % 4);
  const std::vector<IntervalRow> rows = evaluate(scenario, {}).intervals;
  REQUIRE(rows.size() == count);
  double present = 0;
  for (const IntervalRow& interval : rows) {
    const double level = 3 * interval.arrival_rate;
    const double fading = std::exp(-2.0 / 3);
    const Estimate found = interval.row.metrics.at({MetricKind::mean_in_system});
    CAPTURE(interval.start);
    CHECK(std::abs(found.value - (level + (present - level) * 1.5 * (1 - fading))) <= 1.25 * (found.high - found.low));
    present = level + (present - level) * fading;
  }
}

}  // namespace nstar::core
