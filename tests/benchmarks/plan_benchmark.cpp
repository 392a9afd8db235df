#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdlib>

#include "input/load.hpp"
#include "study/plan.hpp"

namespace nstar::core {
namespace {

/// Fourteen hours and 31,000 calls: a steep rise to about 180 agents, and a long decline.
std::string generated_day() {
  std::string counts;
  for (int i = 0; i < 28; ++i) {
    const double height = i < 5 ? std::pow(i / 5.0, 1.5) : 1 - std::pow((i - 5) / 22.0, 1.3);
    counts += (i > 0 ? ", " : "") + std::to_string(std::lround(450 + 1250 * height));
  }
  return "{type: profile, interval: 30 min, counts: [" + counts + "]}";
}

/// NSTAR_CALLS_CSV may name a file of counts, with the columns DateTime and Calls.
std::string day_of_calls() {
  const char* file = std::getenv("NSTAR_CALLS_CSV");  // NOLINT(concurrency-mt-unsafe): nothing sets the environment
  if (file == nullptr) return generated_day();
  return "{type: profile, file: '" + std::string(file) +
         "', time_column: DateTime, column: Calls, interval: 30 min, fold: day}";
}

/// A large centre's half-hourly plan for 80/20 on two threads. The argument is volume_cv in percent.
void plan_large_day(benchmark::State& state) {
  LoadOptions changes;
  changes.overrides = {"arrivals.volume_cv=" + std::to_string(static_cast<double>(state.range(0)) / 100)};
  const std::string text =
      "time_unit: s\nservice: {mean: 3 min}\nconstraints: {service_level: {min: 80%, within: 20 s}}\narrivals: " +
      day_of_calls();
  const Scenario scenario = load_scenario_text(text, "benchmark", "", changes).scenario;
  StudyOptions options;
  options.resources.threads = 2;
  for ([[maybe_unused]] auto iteration : state) {
    const PlanResult result = plan(scenario, options);
    state.counters["server_hours"] = result.plan.server_time.value_or(ServerTime{}).servers / 3600;
    state.counters["customers"] = static_cast<double>(result.customers);
  }
}
BENCHMARK(plan_large_day)
    ->Arg(0)
    ->Arg(9)
    ->Unit(benchmark::kSecond)
    ->UseRealTime()
    ->MeasureProcessCPUTime()
    ->Iterations(1);

}  // namespace
}  // namespace nstar::core
