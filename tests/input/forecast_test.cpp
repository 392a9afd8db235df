// What a forecast brings beside its counts: opening hours, values by interval, rotas and shifts.
#include "logs.hpp"
#include "model/days.hpp"
#include "model/describe.hpp"
#include "model/fields.hpp"
#include "model/forecast_warnings.hpp"
#include "support/text.hpp"
#include "support/tree_json.hpp"

namespace nstar::core::testing {
namespace {

std::string forecast(const std::string& keys, const std::string& rest = "service: {mean: 1}\n") {
  return "time_unit: s\narrivals: {type: profile, file: log, time_column: time, " + keys + "}\n" + rest;
}

std::vector<double> open_counts(const Scenario& scenario) {
  const auto& profile = std::get<Profile>(scenario.system.arrivals);
  return mapped(open_places(profile), [&](std::size_t i) {
    return clean_decimal(arrivals_in(profile, {i, i + 1}), 12);
  });
}

std::vector<double> handling_times(const Scenario& scenario) {
  return while_open(std::get<Profile>(scenario.system.arrivals),
                    std::get<ServiceByInterval>(scenario.system.service).means.each);
}

/// A Friday, a Saturday and a Monday.
const std::string three_days =
    "time,calls\n2025-03-07 07:00,1\n2025-03-07 08:00,10\n2025-03-07 09:00,20\n2025-03-07 10:00,2\n"
    "2025-03-08 08:00,3\n2025-03-08 09:00,4\n2025-03-10 08:00,30\n2025-03-10 09:00,40\n";
const std::string open_mornings = "column: calls, interval: 1 h, open: {from: '08:00', to: '10:00', days: Mon-Fri}";

const std::string two_listed_days =
    "time_unit: min\narrivals: {type: profile, interval: 60, counts: [1, 2, 3, 4], open: {from: '08:00', to: '10:00', "
    "days: Sun-Mon}}\n";

}  // namespace

TEST_CASE("opening hours leave a file's other rows out, before days are folded") {
  const Scenario week = scenario_with_file(forecast(open_mornings), three_days);
  const auto& profile = std::get<Profile>(week.system.arrivals);
  CHECK(open_counts(week) == std::vector<double>{10, 20, 30, 40});
  CHECK(profile.share_after_hours == Approx(10.0 / 110));
  CHECK(profile.clock_start == 8 * 3600);
  CHECK(days_of(profile).size() == 2);
  CHECK(open_counts(scenario_with_file(forecast(open_mornings + ", fold: day"), three_days)) ==
        std::vector<double>{20, 30});
}

TEST_CASE("opening hours follow summer time, and a night is one day") {
  const std::string rows =
      "time,calls\n2025-03-29 07:00Z,1\n2025-03-29 08:00Z,2\n2025-03-30 06:00Z,3\n2025-03-30 07:00Z,4\n";
  CHECK(open_counts(scenario_with_file(
            forecast("column: calls, interval: 1 h, timezone: Europe/Paris, open: {from: '08:00', to: '09:00'}"),
            rows)) == std::vector<double>{1, 3});
  const Scenario nights = scenario_of(
      "time_unit: h\nservice: {mean: 1}\narrivals: {type: profile, interval: 2, counts: [1, 2, 3, 4], open: {from: "
      "'22:00', to: '02:00'}}");
  const std::vector<IntervalRange> days = days_of(std::get<Profile>(nights.system.arrivals));
  REQUIRE(days.size() == 2);
  CHECK((days[0].end == 2 && days[1].first == 12));
}

TEST_CASE("handling times are averaged over the calls of an interval's rows, and shrinkage over the rows") {
  const Scenario scenario = scenario_with_file(
      forecast("column: calls, interval: 30 min",
               "service: {mean: {column: aht}}\nplan: {shrinkage: {column: away}}\n"),
      "time,calls,aht,away\n09:00,10,100,20%\n09:15,30,200,0.4\n09:30,0,,10%\n09:45,5,00:05:00,10%\n10:00,0,-,\n");
  CHECK(handling_times(scenario) == std::vector<double>{175, 300, 8500.0 / 45});
  CHECK(scenario.plan.shrinkage.at(0) == Approx(0.3));
  CHECK(scenario.plan.shrinkage.at(1) == Approx(0.1));
  check_file_refusals(
      forecast("column: calls, interval: 30 min", "service: {mean: {column: x}}\nplan: {shrinkage: {column: y}}\n"),
      {{"time,calls,x,y\n09:00,1,5,0.1\n09:30,2,,0.1\n", "3:3", "missing"},
       {"time,calls,x,y\n09:00,1,5,0.1\n09:30,2,5,30\n", "3:4", "30% or 0.3"}});
}

TEST_CASE("columns that are named by dates keep them, and from and to choose among them") {
  const Scenario scenario = scenario_with_file(forecast("columns: all, interval: 1 h, from: 2025-03-04"),
                                               "time,2025-03-03,2025-03-04,2025-03-05\n08:00,1,2,3\n09:00,4,5,6\n");
  CHECK(open_counts(scenario) == std::vector<double>{2, 5, 3, 6});
  constexpr Moment fourth_of_march_at_eight = 1'741'075'200 * one_second;
  CHECK(interval_readings(std::get<Profile>(scenario.system.arrivals)).front() == fourth_of_march_at_eight);
}

TEST_CASE("lists count the open intervals, or those of one day") {
  const Scenario scenario = scenario_of(two_listed_days + "service: {mean: [5, 6]}\nservers: [1, 2, 3, 4]\n");
  CHECK(handling_times(scenario) == std::vector<double>{5, 6, 5, 6});
  CHECK(scenario.system.schedule.size() == 26);
  CHECK(scenario.system.schedule[10] == 2);
  CHECK(with(scenario, {{"servers.2", 9}}).system.schedule[24] == 9);
  CHECK(open_counts(with(scenario, {{"arrivals.counts.2", 7}})) == std::vector<double>{1, 2, 7, 4});
  const std::vector<double> longer =
      handling_times(scenario_of(two_listed_days + "service: {mean: [5, 6]}", {"service.mean=+50%"}));
  CHECK((longer[0] == Approx(7.5) && longer[3] == Approx(9)));
}

TEST_CASE("a scenario with hours, a rota and shifts reads back as it was described") {
  const Scenario scenario =
      scenario_of(two_listed_days +
                  "service: {type: weibull, cv: 0.7, mean: [5, 6, 7, 8]}\nservers: {start: '08:00', interval: 60, "
                  "counts: [2, 3], repeat: true}\n"
                  "constraints: {service_level: {min: 80%, within: 1, over: day, ignore_abandons_within: 5 s}}\n"
                  "plan: {shrinkage: [0.1, 0.2], min_servers: 2, shifts: {'A. M.': {length: 2 h, cost: $9, max: 3, "
                  "starts: '00:15', "
                  "breaks: [{after: 30, length: 15}]}}}");
  const Scenario again = scenario_of(as_json(describe(scenario)));
  CHECK(again.system == scenario.system);
  CHECK(again.plan == scenario.plan);
  CHECK(describe(again) == describe(scenario));
  CHECK(again.money.currency == "$");
}

TEST_CASE("a forecast that may not be what was meant gets a warning") {
  const auto warnings = [](const Scenario& scenario) { return test::as_lines(forecast_warnings(scenario)); };
  const auto listed = [&](const std::string& keys) {
    return warnings(
        scenario_of("time_unit: h\narrivals: {type: profile, interval: 1, " + keys + "}\nservice: {mean: 1}"));
  };
  CHECK(listed("counts: [1, 2, 3, 4], open: {from: '08:00', to: '12:00'}").empty());
  CHECK(listed("counts: [1, 2, 3, 4], open: {from: '08:00', to: '10:00', days: Sat-Sun}").empty());
  CHECK_THAT(listed("counts: [1, 2, 3, 4], open: {from: '08:00', to: '10:00'}"), test::has("opening hours of 2 days"));

  // The clocks go forward in the night between these days.
  std::string log = "time,calls,aht\n";
  for (const char* day : {"27", "28"}) {
    for (int hour = 8; hour < 12; ++hour)
      log += fmt::format("2027-03-{} {}:00,5,{}\n", day, hour, hour == 9 ? "" : "60");
  }
  const std::string london = "column: calls, timezone: Europe/London, open: {from: '08:00', to: '12:00'}, ";
  const auto from_log = [&](const std::string& text) { return warnings(scenario_with_file(text, log)); };
  CHECK(from_log(forecast(london + "interval: 1 h")).empty());
  CHECK_THAT(from_log(forecast(london + "interval: 2 h")), test::has("on 1 of the days"));
  CHECK_THAT(from_log(forecast(london + "interval: 1 h, missing: skip", "service: {mean: {column: aht, unit: s}}")),
             test::has("no value in 2 of the rows"));
}

TEST_CASE("what does not fit a forecast is refused at its line") {
  const std::string day = two_listed_days + "service: {mean: 1}\n";
  const std::string shift = day + "plan: {shifts: {A: {length: 60, cost: $1, ";
  check_refusals({
      {two_listed_days + "service: {mean: [1, 2, 3]}", 3, "4 open intervals"},
      {two_listed_days + "service: {mean: [1, 0]}", 3, "is 0 in an interval"},
      {two_listed_days + "service: {type: gamma, mean: [1, 2], sd: 1}", 3, "as a cv"},
      {two_listed_days + "service: {mean: {column: aht}}", 3, "has no file"},
      {serving("{mean: [1, 2]}"), 2, "type profile"},
      {day + "servers: [1, 2, 3]", 4, "4 open intervals"},
      {day + "servers: {interval: 5, counts: [0, 0]}", 4, "0 in every interval"},
      {day + "servers: {file: x, column: n, interval: 5}", 4, "cannot go with a file"},
      {day + "constraints: {mean_wait: {max: 1, over: week}}", 4, "interval, day or run"},
      {day + "constraints: {mean_wait: {max: 1, ignore_abandons_within: 1}}", 4, "only to a service level"},
      {shift + "breaks: [{after: 50, length: 20}]}}}", 4, "ends after its shift"},
      {shift + "breaks: [{after: 10, length: 20}, {after: 20, length: 5}]}}}", 4, "overlaps"},
      {shift + "max: 1}, B: {length: 60, cost: £1}}}", 4, "one currency"},
      {"time_unit: min\n" +
           arriving("{type: profile, interval: 60, counts: [1, 2, 3], open: {from: '08:00', to: '10:00'}}"),
       2, "whole days"},
  });
}

}  // namespace nstar::core::testing
