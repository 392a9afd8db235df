#include "oracle/crowding.hpp"

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/load.hpp"
#include "study/transient.hpp"
#include "support/text.hpp"

namespace nstar::core {
namespace {

bool is_foreseen(const std::string& text) {
  const Scenario scenario = load_scenario_text("{" + text + "}", "test").scenario;
  return foresee_crowding(scenario.system, scenario.transient.value()).has_value();
}

}  // namespace

TEST_CASE("a crowd is foreseen past the limit, and never short of it") {
  // With X at `fits` the fluid limit peaks just below 1e7 present.
  struct Case {
    std::string scenario;
    double fits;
    double too_many;
  };
  const std::string doubled = "arrivals: {rate: 2}, service: {mean: 1}, ";
  const std::string at_x = ", transient: {times: [1, X]}";
  const std::string late = ", transient: {times: [1e30]}";
  for (const Case& one : std::vector<Case>{
           {"arrivals: {rate: 2}, service: {mean: 1}" + at_x, 0.999e7, 1.01e7},
           {"arrivals: {rate: 1.001}, service: {mean: 1}" + at_x, 0.99e10, 1.1e10},
           {"arrivals: {type: sequence, gaps: [0, 1]}, service: {type: deterministic, value: 1}" + at_x, 1e7, 1.01e7},
           {"arrivals: {rate: 2}, service: {type: pareto, shape: 1.5, mean: 1}" + at_x, 0.98e7, 1.2e7},
           {"arrivals: {type: gamma, rate: 2, cv: 10}, service: {mean: 1}, policy: {N: 5}" + at_x, 0.99e7, 1.02e7},
           {"arrivals: {type: markov_renewal, transitions: [[0.3, 0.7], [0.7, 0.3]], gaps: [{mean: 0.1}, {mean: 0.9}]},"
            "service: {by_state: [{mean: 0.2}, {mean: 1.8}]}" +
                at_x,
            0.99e7, 1.02e7},
           {doubled + "waiting_room: 0, retrial: {delay: {mean: 1e6}}, transient: {times: [X]}", 0.8e7, 1.01e7},
           {doubled + "transient: {times: [X], initial: 1e7}", 10, 1000},
           {"arrivals: {rate: X}, service: {mean: 1}, transient: {times: [1e6], initial: 9e6}", 1.99, 2.02},
           {"arrivals: {rate: X}, service: {type: deterministic, value: 1}, servers: unlimited,"
            "transient: {times: [5], initial: 5e6}",
            4.9e6, 5.5e6},
           {"arrivals: {rate: 2}, service: {mean: 1}, patience: {type: deterministic, value: X}" + late, 4.99e6, 1.1e7},
           {"arrivals: {rate: 100}, service: {mean: 1}, patience: {mean: X}" + late, 1e5, 1.1e5},
           {"arrivals: {rate: 100}, service: {mean: 1}, waiting_room: 0,"
            "retrial: {delay: {mean: X}, probability: 10%}" +
                late,
            0.9e6, 2e6},
           {"arrivals: {type: profile, interval: 1, rates: [0, X, 0]}, service: {mean: 1}, servers: unlimited" + late,
            1.58e7, 1.7e7},
           {"arrivals: {type: profile, interval: 1, rates: [1, X, 1]}, service: {mean: 1}" + late, 0.999e7, 1.01e7},
           {"arrivals: {type: profile, interval: 1000, rates: [3, 5], repeat: true}, service: {mean: 1},"
            "servers: [1, 5]" +
                at_x,
            0.99e7, 1.5e7},
       }) {
    CAPTURE(one.scenario);
    const auto with_x = [&](double x) {
      return std::string(one.scenario).replace(one.scenario.find('X'), 1, fmt::format("{}", x));
    };
    CHECK_FALSE(is_foreseen(with_x(one.fits)));
    CHECK(is_foreseen(with_x(one.too_many)));
  }
}

// Even the one takes 2 GB, and a sanitizer would multiply that.
#ifndef NSTAR_SANITIZED
TEST_CASE("a crowd that is not foreseen is refused after one replication") {
  const std::string text =
      "arrivals: {type: pareto, shape: 1.9, mean: 0.001}, service: {type: deterministic, value: 1}, "
      "servers: unlimited, transient: {times: [1], initial: 1e7}";
  REQUIRE_FALSE(is_foreseen(text));
  Count simulated = 0;
  StudyOptions options;
  options.resources.threads = 1;
  options.resources.progress = [&](Count customers) { simulated = customers; };
  CHECK_THROWS_WITH(transient(load_scenario_text("{" + text + "}", "test").scenario, options), test::has("10000000"));
  CHECK(simulated < 2 * limits::present);
  CHECK(simulated > limits::present);
}
#endif

TEST_CASE("no crowd is foreseen where many arrive but few stay") {
  const std::string scenario = GENERATE(
      as<std::string>{}, "arrivals: {rate: 0.99}, service: {mean: 1}",
      "arrivals: {rate: 2}, service: {mean: 1}, waiting_room: 1e6",
      "arrivals: {rate: 2}, service: {mean: 1}, patience: {mean: 1000}",
      "arrivals: {rate: 2}, service: {mean: 1}, waiting_room: 0, retrial: {delay: {mean: 1}, probability: 99%}",
      "arrivals: {rate: 9e6}, service: {mean: 1}, servers: unlimited", "arrivals: {rate: 1e9}, service: {mean: 0}",
      // The load is 20, but the rare long jobs that make it so have yet to take many of the servers.
      "arrivals: {rate: 0.02}, service: {type: hyperexponential, probabilities: [0.999, 0.001], means: [1, 1e12]},"
      "servers: 1e6",
      // Each shift leaves its customers to finish in overtime.
      "arrivals: {type: profile, interval: 1, rates: [2, 2], repeat: true}, service: {mean: 1000}, servers: [10, 0]");
  CAPTURE(scenario);
  CHECK_FALSE(is_foreseen(scenario + ", transient: {times: [1e10]}"));
}

}  // namespace nstar::core
