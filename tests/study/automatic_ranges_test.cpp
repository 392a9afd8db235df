// What `optimize` and `plan` find by themselves, against trying every value of a wide range.
#include <fmt/format.h>

#include "model/fields.hpp"
#include "study/optimize.hpp"
#include "study/plan.hpp"
#include "study/sweep.hpp"
#include "support/solved.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {
namespace {

double cost_of_row(const Row& row) { return row.metrics.at({MetricKind::cost_rate}).value; }

/// The feasible rows of a sweep from `least` to `most`.
std::vector<Row> feasible_rows(const Scenario& scenario, const std::string& path, int least, int most,
                               const StudyOptions& options) {
  Axis axis{{path}, {}};
  for (int value = least; value <= most; ++value) axis.points.push_back({{path, static_cast<double>(value)}});
  std::vector<Row> rows = sweep(scenario, {axis}, options).rows;
  std::erase_if(rows, [](const Row& row) { return row.status != Status::feasible; });
  return rows;
}

/// The answer of an automatic search may cost this share more than the cheapest row of the sweep.
void check_against_sweep(const std::string& text, const std::string& path, int least, int most,
                         const StudyOptions& options, double excess) {
  INFO(text);
  const Scenario scenario = scenario_of(text + fmt::format("search: {{{}: auto}}\n", path));
  const std::vector<Row> rows = feasible_rows(scenario, path, least, most, options);
  REQUIRE_FALSE(rows.empty());
  const Row best = optimize(scenario, options).best.value();
  INFO("chose " << best.settings.at(0).value);
  const int chosen = static_cast<int>(best.settings.at(0).value);
  Scenario unconstrained = scenario;
  unconstrained.constraints.clear();
  const double cost = cost_of_row(feasible_rows(unconstrained, path, chosen, chosen, options).at(0));
  CHECK(cost <= (1 + excess) * cost_of_row(std::ranges::min(rows, {}, cost_of_row)));
}

/// Exponential times, with any of patience, a finite room and an orbit.
std::string drawn_station(SystemGenerator& generator, bool with_orbit) {
  std::string text = fmt::format("arrivals: {{rate: {}}}\nservice: {{mean: 1}}\n", generator.tenths(15, 60));
  if (with_orbit || generator.one_in(2)) text += fmt::format("patience: {{mean: {}}}\n", generator.tenths(5, 20));
  if (with_orbit) text += "retrial: {delay: {mean: 1}}\n";
  return text;
}

}  // namespace

TEST_CASE("automatic servers are the cheapest of a wide range") {
  SystemGenerator generator(31);
  for (int drawn = 0; drawn < 24; ++drawn) {
    const bool with_orbit = drawn % 3 == 0;
    std::string text = drawn_station(generator, with_orbit);
    if (with_orbit || generator.one_in(2)) text += fmt::format("waiting_room: {}\n", generator.whole(3, 5));
    text += fmt::format("cost: {{server: 10, holding: {}, loss: {}, abandon: {}}}\n", generator.whole(0, 3),
                        generator.whole(0, 30), generator.whole(0, 15));
    text += fmt::format("constraints: {{mean_in_queue: {{max: {}}}}}\n", generator.tenths(1, 30));
    check_against_sweep(text, "servers", 1, 16, exactly(), 0.001);
    const Scenario scenario = scenario_of(text);
    const double fewest = feasible_rows(scenario, "servers", 1, 16, exactly()).at(0).settings[0].value;
    CHECK(static_cast<double>(plan(scenario, {}).plan.intervals.at(0).servers) == fewest);
  }
}

TEST_CASE("callers who give up can make fewer servers than the load the answer") {
  const Scenario scenario = scenario_of(
      "arrivals: {rate: 10}\nservice: {mean: 1}\nwaiting_room: 5\npatience: {mean: 1}\nretrial: {delay: {mean: 1}}\n"
      "cost: {server: 10}\nconstraints: {abandon_probability: {max: 0.3}}\nrun: {precision: 3%}");
  CHECK(optimize(scenario, {}).best.value().settings == Settings{{"servers", 8}});
  CHECK(plan(scenario, {}).plan.intervals.at(0).servers == 8);
}

TEST_CASE("automatic thresholds and rooms are the cheapest of a wide range") {
  SystemGenerator generator(32);
  for (int drawn = 0; drawn < 16; ++drawn) {
    const std::string station =
        drawn_station(generator, false) + "servers: 7\n" +
        fmt::format("cost: {{holding: 1, startup: {}, loss: {}}}\n", generator.whole(1, 300), generator.whole(1, 200));
    const std::string room = generator.one_in(2) ? fmt::format("waiting_room: {}\n", generator.whole(0, 25)) : "";
    // With patience, a threshold far above the load is so seldom reached that no solver can tell.
    const bool is_patient = station.find("patience") == std::string::npos;
    if (is_patient) check_against_sweep(station + room + "policy: {N: 1}\n", "policy.N", 1, 150, exactly(), 0.001);
    check_against_sweep(station + "waiting_room: 0\n", "waiting_room", 0, 150, exactly(), 0.001);
  }
}

TEST_CASE("a threshold past the room is searched where another trigger can fire") {
  const std::string trigger = GENERATE("T: 50", "oldest_wait: 50");
  const std::string room = GENERATE("waiting_room: 3\n", "waiting_room: 18\nservers: 2\n");
  check_against_sweep("arrivals: {rate: 1}\nservice: {mean: 0.3}\npolicy: {N: 2, " + trigger + "}\n" + room +
                          "cost: {startup: 100, holding: 0.01, loss: 0.5}\nrun: {customers: 65536}\n",
                      "policy.N", 1, 30, {}, 0.02);
}

TEST_CASE("automatic fields of a one-by-one policy are the cheapest of a wide range", "[full_length]") {
  SystemGenerator generator(33);
  for (int drawn = 0; drawn < 3; ++drawn) {
    const std::string text = drawn_station(generator, false) +
                             fmt::format(
                                 "servers: 8\npolicy: {{per_server: 1, min_servers: 1, setup: {{mean: 1}}}}\n"
                                 "cost: {{running: {}, startup: 1, holding: 1}}\nrun: {{customers: 32768}}\n",
                                 generator.whole(1, 20));
    check_against_sweep(text, "policy.min_servers", 0, 8, {}, 0.02);
    check_against_sweep(text, "policy.per_server", 1, 40, {}, 0.02);
  }
}

TEST_CASE("automatic times are as cheap as the best of a wide grid") {
  const std::string field = GENERATE("T", "D", "oldest_wait", "poll", "idle_timeout");
  const int startup = GENERATE(20, 1000);
  INFO(field);
  const Scenario scenario = scenario_of(
      fmt::format("arrivals: {{rate: 1}}\nservice: {{mean: 0.5}}\npolicy: {{{0}: 1}}\nsearch: {{policy.{0}: auto}}\n"
                  "cost: {{holding: 1, startup: {1}, running: {2}}}\nrun: {{customers: 65536, tolerance: 1%}}",
                  field, startup, field == "idle_timeout" ? 30 : 0));
  Axis axis{{"policy." + field}, {}};
  for (int step = -8; step <= 32; ++step) axis.points.push_back({{axis.paths[0], std::exp2(step / 4.0)}});
  const std::vector<Row> rows = sweep(scenario, {axis}, {}).rows;
  const Row best = optimize(scenario, {}).best.value();
  CHECK(cost_of_row(best) <= 1.03 * cost_of_row(std::ranges::min(rows, {}, cost_of_row)));
}

}  // namespace nstar::core::test
