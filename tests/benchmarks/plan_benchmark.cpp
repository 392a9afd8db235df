#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdlib>

#include "input/load.hpp"
#include "study/plan.hpp"

namespace nstar::core {
namespace {

/// Fourteen hours and 31,000 calls a day: a steep rise to about 180 agents, and a long decline.
std::string generated_days(std::initializer_list<double> volumes) {
  std::string counts;
  for (int place = 0; place < 28 * std::ssize(volumes); ++place) {
    const int i = place % 28;
    const double height = i < 5 ? std::pow(i / 5.0, 1.5) : 1 - std::pow((i - 5) / 22.0, 1.3);
    counts +=
        (place > 0 ? ", " : "") + std::to_string(std::lround(std::data(volumes)[place / 28] * (450 + 1250 * height)));
  }
  return "{type: profile, interval: 30 min, open: {from: '07:00', to: '21:00'}, counts: [" + counts + "]}";
}

/// NSTAR_CALLS_CSV may name a file of counts, with the columns DateTime and Calls.
std::string calls(bool is_week) {
  const char* file = std::getenv("NSTAR_CALLS_CSV");  // NOLINT(concurrency-mt-unsafe): nothing sets the environment
  if (file == nullptr) return is_week ? generated_days({1.3, 1.1, 1.03, 1.02, 1.04}) : generated_days({1});
  return "{type: profile, file: '" + std::string(file) + "', time_column: DateTime, column: Calls, interval: 30 min, " +
         (is_week ? "from: 2003-03-03, to: 2003-03-07}" : "fold: day}");
}

/// A large centre's half-hourly plan for 80/20 on two threads. The argument is volume_cv in percent.
void plan_large_day(benchmark::State& state) {
  LoadOptions changes;
  changes.overrides = {"arrivals.volume_cv=" + std::to_string(static_cast<double>(state.range(0)) / 100)};
  const std::string text =
      "time_unit: s\nservice: {mean: 3 min}\nconstraints: {service_level: {min: 80%, within: 20 s}}\narrivals: " +
      calls(false);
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

/// A week of the same by a solver, on one thread; with shifts, on to the roster.
void plan_week(benchmark::State& state, Method method, bool has_shifts) {
  std::string text =
      "time_unit: s\nservice: {mean: 3 min}\nconstraints: {service_level: {min: 80%, within: 20 s}}\narrivals: " +
      calls(true) + "\nplan:\n  shrinkage: 30%\n";
  if (has_shifts) {
    text +=
        "  shifts:\n"
        "    Full time: {length: 8 h, cost: 200, breaks: [{after: 4 h, length: 30 min}]}\n"
        "    Long: {length: 10 h, cost: 245, breaks: [{after: 3 h, length: 30 min}, {after: 6 h, length: 30 min}]}\n"
        "    Part time: {length: 4 h, cost: 110, max: 100}\n";
  }
  for ([[maybe_unused]] auto iteration : state) {
    const Scenario scenario = load_scenario_text(text, "benchmark").scenario;
    const Plan found = plan(scenario, {.method = method, .metrics = {}, .resources = {}}).plan;
    if (!found.has_answer()) state.SkipWithError("there is no plan");
    state.counters["server_hours"] = found.server_time.value_or(ServerTime{}).servers / 3600;
    if (found.roster) state.counters["above_bound"] = found.roster->chosen.cost / found.roster->chosen.bound - 1;
  }
}
BENCHMARK_CAPTURE(plan_week, steady, Method::steady, false)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(plan_week, steady_shifts, Method::steady, true)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(plan_week, exact, Method::exact, false)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(plan_week, exact_shifts, Method::exact, true)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace nstar::core
