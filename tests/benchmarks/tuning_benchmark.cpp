// The whole of `optimize`, with no `search`, on a log of two weeks and 1e5 requests.
#include <benchmark/benchmark.h>

#include "study/optimize.hpp"
#include "support/traffic.hpp"

namespace nstar::core {
namespace {

/// With `period: 1 d`, so the time includes a further search with each day held out.
void tune_autoscaler(benchmark::State& state, const std::string& keys) {
  const std::string log = test::generated_log({.peak_sessions_an_hour = 190, .swing = 0.15}, 14, 1);
  const Scenario scenario =
      test::on_log(log, "servers: 30\ncost: {running: 4/h}\nconstraints: {wait_p95: {max: 30}}\n" + keys);
  StudyOptions options;
  options.resources.threads = 1;
  options.explains = state.range(0) != 0;
  for ([[maybe_unused]] auto iteration : state) {
    const OptimizeResult result = optimize(scenario, options);
    const double requests = static_cast<double>(std::get<Trace>(scenario.system.arrivals).gaps->size());
    state.counters["requests"] = requests;
    state.counters["replays"] = static_cast<double>(result.customers) / requests;
    if (result.best) state.counters["cost_an_hour"] = 3600 * result.best->metrics.at({MetricKind::cost_rate}).value;
  }
}

void with_and_without_explanations(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgName("explains")->Arg(0)->Arg(1)->Unit(benchmark::kSecond)->MeasureProcessCPUTime()->Iterations(1);
}

BENCHMARK_CAPTURE(tune_autoscaler, hpa, "policy: {type: hpa, target: 2, setup: 60}")
    ->Apply(with_and_without_explanations);
BENCHMARK_CAPTURE(tune_autoscaler, keda, "policy: {type: keda, target: 2, setup: 60}")
    ->Apply(with_and_without_explanations);
BENCHMARK_CAPTURE(tune_autoscaler, knative, "concurrency: 4\nslowdown: 0.1\npolicy: {type: knative, setup: 60}")
    ->Apply(with_and_without_explanations);

}  // namespace
}  // namespace nstar::core
