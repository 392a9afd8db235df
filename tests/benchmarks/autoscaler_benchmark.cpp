// One replay of a two-week log of 1e5 requests under each controller, in processor time.
#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <random>

#include "benchmarks/per_item.hpp"
#include "input/load.hpp"
#include "simulate/events/engine.hpp"
#include "support/scratch.hpp"

namespace nstar::core {
namespace {

constexpr Count logged_requests = 100'000;

/// The rate swings between a tenth of the mean at midnight and 1.9 times it at noon. A request takes 15 s on average.
std::string fortnight_of_requests() {
  constexpr double day = 86'400;
  constexpr double swing = 0.9;
  std::mt19937_64 random(1);
  const auto uniform = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
  std::vector<double> times;
  while (std::ssize(times) < logged_requests) {
    const double time = 14 * day * uniform();
    if ((1 + swing) * uniform() < 1 - swing * std::cos(2 * std::numbers::pi * time / day)) times.push_back(time);
  }
  std::ranges::sort(times);
  std::string text = "time,seconds\n";
  for (const double time : times) text += fmt::format("{:.3f},{:.3f}\n", time, 5 - 10 * std::log(1 - uniform()));
  return text;
}

void replay_fortnight(benchmark::State& state, std::string_view policy) {
  const test::Scratch scratch;
  static_cast<void>(scratch.write("log.csv", fortnight_of_requests()));
  const std::string text = fmt::format(
      "time_unit: s\narrivals: {{type: trace, file: log.csv, column: time}}\n"
      "service: {{type: trace, columns: {{seconds: 1 s}}}}\nservers: 20\npolicy: {{setup: 20, {}}}",
      policy);
  const System system = load_scenario_text(text, "benchmark", scratch.path).scenario.system;
  SamplerCache samplers;
  const Prepared prepared(system, samplers);
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(run_events(prepared, {}, {StreamKey(1), {.length = logged_requests}}));
  }
  state.counters["per_request"] = time_per_item(logged_requests);
}
BENCHMARK_CAPTURE(replay_fortnight, per_server, "per_server: 1, idle_timeout: 300")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(replay_fortnight, hpa, "type: hpa, target: 1")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(replay_fortnight, keda, "type: keda, target: 1")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(replay_fortnight, knative, "type: knative")->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace nstar::core
