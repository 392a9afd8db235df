// Targets over a day, the methods of `plan`, and shifts.
#include <cmath>
#include <map>
#include <numeric>
#include <random>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/load.hpp"
#include "study/evaluate.hpp"
#include "study/optimize.hpp"
#include "study/plan.hpp"
#include "support/erlang.hpp"
#include "support/text.hpp"

namespace nstar::core::rosters {
namespace {

using test::as_lines;
using test::has;

Scenario read(const std::string& text, const std::vector<std::string>& overrides = {}) {
  return load_scenario_text(text, "test", "", {overrides}).scenario;
}

StudyOptions by(Method method) { return {.method = method, .metrics = {}, .resources = {}}; }

std::vector<Count> servers_of(const Plan& plan) { return mapped(plan.intervals, &PlanInterval::servers); }

Status status_with(Scenario scenario, const std::vector<Count>& schedule, Method method) {
  scenario.system.schedule = schedule;
  scenario.system.servers = std::ranges::max(schedule);
  for (Constraint& constraint : scenario.constraints)
    constraint.over = constraint.over.value_or(Constraint::Over::interval);
  return evaluate(scenario, by(method)).row.status;
}

/// By dynamic programming over the total: the fewest servers with which so many of the calls are answered in time.
Count fewest_for_day(const std::vector<double>& calls, const std::vector<double>& handling, double level) {
  std::map<Count, double> most_answered{{0, 0}};
  for (std::size_t i = 0; i < calls.size(); ++i) {
    const double load = calls[i] * handling[i] / 1800;
    const auto least = static_cast<Count>(load) + 1;
    std::map<Count, double> next;
    for (Count servers = least; servers < least + 25; ++servers) {
      const double answered = calls[i] * test::erlang_c_level(servers, load, 20 / handling[i]);
      for (const auto& [total, before] : most_answered)
        next[total + servers] = std::max(next[total + servers], before + answered);
    }
    most_answered = std::move(next);
  }
  const double wanted = level * std::accumulate(calls.begin(), calls.end(), 0.0);
  return std::ranges::find_if(most_answered, [&](const auto& one) { return one.second >= wanted; })->first;
}

struct SmallShift {
  int length = 0;
  /// The hour of its break, if it is above 0.
  int rest = 0;
  int cost = 0;
  int most = 0;
};

/// Tries every way to give the first hour that is short one more person.
double cheapest_by_force(std::vector<Count>& short_of, std::vector<SmallShift>& shifts, double budget) {
  const auto hours = static_cast<int>(short_of.size());
  const auto hour = static_cast<int>(std::ranges::find_if(short_of, [](Count n) { return n > 0; }) - short_of.begin());
  if (hour == hours) return 0;
  double best = infinity;
  for (SmallShift& shift : shifts) {
    for (int start = std::max(hour - shift.length + 1, 0); start <= std::min(hour, hours - shift.length); ++start) {
      if (shift.most == 0 || shift.cost >= budget || (shift.rest > 0 && start + shift.rest == hour)) continue;
      const auto add = [&](int people) {
        for (int k = 0; k < shift.length; ++k) short_of[start + k] -= k > 0 && k == shift.rest ? 0 : people;
        shift.most -= people;
      };
      add(1);
      best = std::min(best, shift.cost + cheapest_by_force(short_of, shifts, std::min(budget, best) - shift.cost));
      add(-1);
    }
  }
  return best;
}

const std::string morning =
    "time_unit: s\narrivals: {type: profile, interval: 30 min, counts: [20, 70, 130, 90, 30, 10]}\n"
    "service: {mean: 6 min}\nconstraints: {service_level: {min: 80%, within: 20 s}}\n";

}  // namespace

TEST_CASE("under a target for the day, the Erlang plan has the fewest servers that any has") {
  std::mt19937 random(7);
  for (int day = 0; day < 25; ++day) {
    std::vector<double> calls;
    std::vector<double> handling;
    for (int i = 0; i < 8; ++i) {
      calls.push_back(static_cast<double>(2 + random() % (i % 2 == 0 ? 300 : 40)));
      handling.push_back(static_cast<double>(121 + 2 * (random() % 120)));
    }
    const double level = 0.6 + 0.05 * static_cast<double>(random() % 8);
    const std::string text = fmt::format(
        "time_unit: s\narrivals: {{type: profile, interval: 1800, counts: [{}]}}\nservice: {{mean: [{}]}}\n"
        "constraints: {{service_level: {{min: {}, within: 20, over: day}}}}",
        fmt::join(calls, ", "), fmt::join(handling, ", "), level);
    INFO(text);
    const Plan found = plan(read(text), by(Method::steady)).plan;
    CHECK(found.status == Status::feasible);
    CHECK(found.server_time.value_or(ServerTime{}).servers ==
          1800.0 * static_cast<double>(fewest_for_day(calls, handling, level)));
  }
}

TEST_CASE("each day meets its own target, and one for the run lets the days share") {
  const std::string days =
      "time_unit: s\nservice: {mean: 3 min}\n"
      "arrivals: {type: profile, interval: 1 h, counts: [400, 500, 12, 15], open: {from: '09:00', to: '11:00'}}\n"
      "constraints: {service_level: {min: 80%, within: 20 s, over: day}}";
  const Metric level{MetricKind::service_level, 20};
  for (const Method method : {Method::steady, Method::exact}) {
    const Plan each = plan(read(days), by(method)).plan;
    REQUIRE(each.days.size() == 2);
    for (const DayRow& day : each.days) CHECK(day.row.metrics.at(level).value >= 0.8);
    const Plan whole = plan(read(days, {"constraints.service_level.over=run"}), by(method)).plan;
    CHECK(whole.metrics.at(level).value >= 0.8);
    CHECK(whole.days.at(1).row.metrics.at(level).value < 0.8);
    CHECK(whole.server_time.value_or(ServerTime{}).servers < each.server_time.value_or(ServerTime{}).servers);
  }
  CHECK_THROWS_WITH(optimize(read(days), {}), has("cannot hold a limit over each day"));
}

TEST_CASE("an exact plan meets its limits, and no interval can spare a server") {
  for (const std::vector<std::string>& changes : std::vector<std::vector<std::string>>{
           {}, {"patience={mean: 120}"}, {"arrivals.repeat=true"}, {"constraints.service_level.over=day"}}) {
    const Scenario scenario = read(morning, changes);
    const std::vector<Count> planned = servers_of(plan(scenario, by(Method::exact)).plan);
    INFO(as_lines(changes));
    CHECK(status_with(scenario, planned, Method::exact) == Status::feasible);
    for (std::size_t i = 0; i < planned.size(); ++i) {
      std::vector<Count> fewer = planned;
      if (static_cast<double>(--fewer[i]) <= std::get<Profile>(scenario.system.arrivals).rates[i] * 360) continue;
      CHECK(status_with(scenario, fewer, Method::exact) == Status::infeasible);
    }
  }
}

TEST_CASE("a simulated plan for a day's target holds when it is solved, and is within a server of the solved one") {
  const Scenario scenario = read(morning, {"constraints.service_level.over=day", "run.precision=3%"});
  const Plan simulated = plan(scenario, {}).plan;
  CHECK(simulated.status == Status::feasible);
  CHECK(status_with(scenario, servers_of(simulated), Method::exact) == Status::feasible);
  CHECK(simulated.server_time.value_or(ServerTime{}).servers <=
        plan(scenario, by(Method::exact)).plan.server_time.value_or(ServerTime{}).servers + 1800);
}

TEST_CASE("a plan says what binds, keeps its floor, and prices the scheduled hours") {
  const Plan found = plan(read("time_unit: s\narrivals: {type: profile, interval: 1 h, counts: [0, 2, 200, 4000]}\n"
                               "service: {mean: 3 min}\ncost: {server: 20/h}\n"
                               "constraints: {service_level: {min: 80%, within: 20 s}, utilization: {max: 90%}}\n"
                               "plan: {min_servers: 3, shrinkage: [0, 0, 30%, 50%]}"),
                          by(Method::steady))
                         .plan;
  CHECK(servers_of(found) == std::vector<Count>{3, 3, 14, 223});
  CHECK(found.intervals[0].binding.kind == Binding::Kind::floor);
  CHECK(found.intervals[2].binding.limit.value_or(Constraint{}).metric.kind == MetricKind::service_level);
  CHECK(found.intervals[3].binding.limit.value_or(Constraint{}).metric.kind == MetricKind::utilization);
  CHECK(found.wage_bill == 20 * (3 + 3 + 20 + 446));
}

TEST_CASE("an Erlang calculator says what it leaves out, and refuses what it does not know") {
  const PlanResult lognormal = plan(read(morning, {"service={type: lognormal, mean: 360, cv: 2}"}), by(Method::steady));
  CHECK(servers_of(lognormal.plan) == servers_of(plan(read(morning), by(Method::steady)).plan));
  CHECK_THAT(as_lines(lognormal.warnings), has("makes service exponential"));
  CHECK_THROWS_WITH(plan(read(morning, {"policy.N=2"}), by(Method::steady)), has("there is a policy"));
}

TEST_CASE("the roster is the cheapest that brute force finds, or else there is none") {
  std::mt19937 random(11);
  const auto draw = [&](int least, int most) { return least + static_cast<int>(random() % (most - least + 1)); };
  int uncoverable = 0;
  for (int day = 0; day < 60; ++day) {
    std::vector<Count> need;
    for (int hour = draw(5, 7); hour > 0; --hour) need.push_back(draw(0, 3));
    std::vector<SmallShift> shifts{{draw(4, 5), draw(1, 2), draw(90, 130), draw(2, 9)},
                                   {draw(2, 3), 0, draw(50, 90), draw(1, 3)}};
    const std::string text = fmt::format(
        "arrivals: {{type: profile, interval: 1, counts: [{}]}}\nservice: {{mean: 1}}\nplan: {{shifts: {{"
        "Long: {{length: {}, breaks: [{{after: {}, length: 1}}], cost: {}, max: {}}}, Short: {{length: {}, cost: {}, "
        "max: {}}}}}}}",
        fmt::join(std::vector(need.size(), 1), ", "), shifts[0].length, shifts[0].rest, shifts[0].cost, shifts[0].most,
        shifts[1].length, shifts[1].cost, shifts[1].most);
    INFO(text << fmt::format("\nfor {}", need));
    const staffing::ChosenShifts chosen = staffing::choose_shifts(read(text), need, [] { return false; });
    CHECK(chosen.bound == chosen.cost);
    CHECK(std::ranges::equal(chosen.rostered, need, std::greater_equal()) == chosen.uncovered.empty());
    const double truth = cheapest_by_force(need, shifts, infinity);
    CHECK((chosen.must_fall_short ? infinity : chosen.cost) == truth);
    uncoverable += truth == infinity ? 1 : 0;
  }
  CHECK(uncoverable > 3);
  CHECK(uncoverable < 30);
}

TEST_CASE("shifts keep to their starts, their days and the open time, and the roster is tried itself") {
  const std::string text =
      "time_unit: min\nservice: {mean: 3}\nconstraints: {service_level: {min: 80%, within: 20 s}}\n"
      "arrivals: {type: profile, interval: 1 h, counts: [200, 20, 20, 200, 200, 20, 20, 200],\n"
      "           open: {from: '08:00', to: '12:00'}}\n"
      "plan: {shrinkage: 30%, shifts: {Whole: {length: 4 h, cost: 100}, Peak: {length: 1 h, cost: 30, max: 6, starts: "
      "['08:00', '11:00']}}}";
  const Plan found = plan(read(text), by(Method::steady)).plan;
  const Roster roster = found.roster.value_or(Roster{});
  // Each day needs 20, 5, 5 and 20. Three pairs of peak shifts are all that `max` allows.
  CHECK(roster.chosen.cost == 2 * (17 * 100 + 6 * 30));
  CHECK(roster.spare_time == 2 * 2 * 12 * 60);
  CHECK(roster.paid_time == 2 * (17 * 4 + 6) * 60);
  CHECK(roster.chosen.rostered.at(4) == 0);
  CHECK(roster.intervals.at(1).servers == 11);
  CHECK(roster.intervals[1].row.metrics.at({MetricKind::utilization}).value == Approx(1.0 / 11));

  const Plan gap = plan(read(text, {"plan.shifts.Whole=none", "plan.shifts.Peak.max=40"}), by(Method::steady)).plan;
  CHECK_FALSE(gap.has_answer());
  CHECK(gap.status == Status::infeasible);
  CHECK(gap.roster.value_or(Roster{}).chosen.unreached == std::vector<std::size_t>{1, 2, 25, 26});
  CHECK_THROWS_WITH(plan(read(text, {"plan.shifts.Peak.starts=08:30"}), {}), has("no open interval does"));
}

TEST_CASE("a night shift runs over the end of a day that repeats") {
  const Scenario day = read(
      "time_unit: h\narrivals: {type: profile, interval: 4, counts: [1, 1, 1, 1, 1, 1], repeat: true}\n"
      "service: {mean: 1}\ncost: {server: 10}\nplan: {shifts: {Eight: {length: 8}}}");
  const staffing::ChosenShifts chosen = staffing::choose_shifts(day, {2, 0, 0, 0, 0, 2}, [] { return false; });
  CHECK(chosen.cost == 160);
  CHECK(chosen.lines.at(0).shift.start == 5);
}

}  // namespace nstar::core::rosters
