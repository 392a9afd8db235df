// Rotas with times of their own, and service whose mean goes by interval.
#include <cmath>

#include <fmt/format.h>

#include "input/load.hpp"
#include "study/evaluate.hpp"
#include "study/transient.hpp"
#include "support/solved.hpp"
#include "support/text.hpp"

namespace nstar::core::rotas {
namespace {

using enum MetricKind;
using test::as_lines;
using test::has;
using test::scenario_of;

/// Services of one minute, for calls at the times in `log`. The scenario may read `rota` too.
EvaluateResult replayed(const std::string& log, const std::string& servers, const std::string& rota = "",
                        const std::string& more_keys = "") {
  const FileReader files = [&](const std::string& path, Count) {
    return path.ends_with("log") ? "time\n" + log : "time,agents\n" + rota;
  };
  const std::string text = fmt::format(
      "time_unit: min\narrivals: {{type: trace, file: log{}}}\nservice: {{type: deterministic, mean: 1}}\n"
      "cost: {{server: 1}}\nservers: {}\nrun: {{customers: 1000}}",
      more_keys, servers);
  return evaluate(load_scenario_text(text, "test", "/", {{}, files}).scenario, {});
}

double value_of(const EvaluateResult& result, MetricKind kind) { return result.row.metrics.at({kind}).value; }

void check_agree(const Row& simulated, const Row& solved) {
  for (const MetricKind kind : {mean_in_system, mean_wait, utilization, abandon_probability, mean_time_in_queue}) {
    const Estimate& seen = simulated.metrics.at({kind});
    INFO(name({kind}));
    CHECK(seen.high - seen.low < 0.1 * seen.value);
    CHECK(std::abs(seen.value - solved.metrics.at({kind}).value) <= 2 * (seen.high - seen.value));
  }
}

const std::string from_file = "{file: rota, time_column: time, column: agents}";

}  // namespace

TEST_CASE("a rota that repeats under Poisson arrivals, or that changes within an interval, is a finer profile") {
  const std::string rest = "\nservice: {mean: 1}\npatience: {mean: 3}\nrun: {customers: 3e5}\n";
  const std::string rota = "servers: {interval: 2, counts: [5, 0, 6, 2], repeat: true}\n";
  const Row repeating =
      test::solved("arrivals: {type: profile, interval: 2, rates: [3, 3, 3, 3], repeat: true}" + rest + rota).row;
  check_agree(evaluate(scenario_of("arrivals: {rate: 3}" + rest + rota), {}).row, repeating);
  check_agree(evaluate(scenario_of("arrivals: {type: profile, interval: 4, rates: [3, 1]}" + rest + rota), {}).row,
              test::solved("arrivals: {type: profile, interval: 2, rates: [3, 3, 1, 1]}" + rest + rota).row);
}

TEST_CASE("under steady arrivals a rota that ends has the long run of its last count") {
  const std::string system = "arrivals: {rate: 1}\nservice: {mean: 1}\nservers: {interval: 5, counts: [0, 2]}\n";
  const EvaluateResult result = test::solved(system);
  CHECK(value_of(result, mean_wait) == test::closely(1.0 / 3));
  CHECK_THAT(as_lines(result.warnings), has("its last count"));
  const TransientResult early = transient(scenario_of(system + "transient: {times: [4]}\nrun: {customers: 1e5}"), {});
  const Estimate waiting = early.times.at(0).row.metrics.at({mean_in_queue});
  CHECK(std::abs(waiting.value - 4) <= 2 * (waiting.high - waiting.value));
}

TEST_CASE("a listed rota goes by the log's clock") {
  const std::string log = "2025-06-16 09:01:00\n2025-06-16 09:02:00\n2025-06-16 09:41:00\n";
  CHECK(value_of(replayed(log, "{start: '09:00', interval: 5, counts: [0, 1]}"), mean_wait) == Approx(8.0 / 3));
  CHECK(value_of(replayed(log, "{start: '09:00', interval: 5, counts: [0, 1], repeat: true}"), mean_wait) == Approx(4));
  CHECK(value_of(replayed(log, "{interval: 5, counts: [0, 1]}"), mean_wait) == Approx(10.0 / 3));
  // Last night's rota is still running.
  CHECK(value_of(replayed(log, "{start: '22:10', interval: 11 h, counts: [0, 1]}"), mean_wait) == Approx(6));
  const EvaluateResult late = replayed(log, "{start: '09:10', interval: 60, counts: [2]}");
  CHECK(value_of(late, mean_wait) == Approx(17.0 / 3));
  CHECK_THAT(as_lines(late.warnings), has("66.7% of the arrivals come before the rota begins"));
  CHECK_THROWS_WITH(replayed(log, "{start: '09:00', interval: 5, counts: [1, 0]}"), has("would wait for ever"));
}

TEST_CASE("a daily rota keeps its hours when summer time begins") {
  const EvaluateResult result =
      replayed("2025-03-29 07:50:00\n2025-03-31 07:50:00\n",
               "{start: '00:00', interval: 8 h, counts: [0, 1, 0], repeat: true}", "", ", timezone: Europe/Paris");
  CHECK(value_of(result, mean_wait) == Approx(10));
}

TEST_CASE("a rota in a file needs no rows at night, and next week's meets last week's log") {
  const std::string log =
      "2025-06-16 09:00:00\n2025-06-16 09:59:30\n2025-06-16 09:59:30\n2025-06-17 09:00:00\n2025-06-17 09:59:00\n";
  const auto rows = [](int monday) {
    return fmt::format("2025-06-{0} 09:00,1\n2025-06-{0} 09:30,1\n2025-06-{1} 09:00,3\n2025-06-{1} 09:30,3\n", monday,
                       monday + 1);
  };
  for (const int monday : {16, 23, 9}) {
    const std::string rota =
        monday < 10 ? "2025-06-09 09:00,1\n2025-06-09 09:30,1\n2025-06-10 09:00,3\n2025-06-10 09:30,3\n" : rows(monday);
    const EvaluateResult result = replayed(log, from_file, rota);
    // The last caller of Monday is served after closing. The night is not paid for, but counts as time, as it does for
    // a fixed count: 4 server-hours in 25 hours.
    CHECK(value_of(result, mean_wait) == Approx(0.2));
    CHECK(value_of(result, cost_server) == Approx(4.0 / 25));
    CHECK((as_lines(result.warnings).find("moved 7 days") != std::string::npos) == (monday != 16));
  }
  CHECK_THAT(as_lines(replayed(log + "2025-06-16 23:00:00\n", from_file, rows(16)).warnings), has("1 of the gaps"));
}

TEST_CASE("a rota of bare numbers is on the log's own scale") {
  CHECK(value_of(replayed("1002\n1003\n1030\n", from_file, "1000,0\n1010,2\n"), mean_wait) == Approx(5));
}

TEST_CASE("a customer has the mean service of the interval in which it arrives") {
  const EvaluateResult result = evaluate(
      scenario_of("arrivals: {type: profile, interval: 1, rates: [30, 0, 10], repeat: true}\nservers: unlimited\n"
                  "service: {type: deterministic, mean: [2.5, 9, 0.5]}\nrun: {customers: 1e5}"),
      {});
  CHECK(result.intervals[0].row.metrics.at({mean_sojourn}).value == Approx(2.5));
  CHECK(result.intervals[2].row.metrics.at({mean_sojourn}).value == Approx(0.5));
  const Estimate busy = result.row.metrics.at({mean_busy});
  CHECK(std::abs(busy.value - (30 * 2.5 + 10 * 0.5) / 3) <= 2 * (busy.high - busy.value));
}

TEST_CASE("a limit over each interval fails the run in which one interval misses it") {
  const std::string day = "arrivals: {type: profile, interval: 20, rates: [1, 2.6]}\nservice: {mean: 1}\nservers: 3\n";
  CHECK(test::solved(day + "constraints: {utilization: {max: 0.7}}").row.status == Status::feasible);
  CHECK(test::solved(day + "constraints: {utilization: {max: 0.7, over: interval}}").row.status == Status::infeasible);
}

}  // namespace nstar::core::rotas
