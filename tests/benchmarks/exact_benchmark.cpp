// A whole exact study, with every metric and distribution that its solver gives.
#include <benchmark/benchmark.h>

#include "input/load.hpp"
#include "study/evaluate.hpp"
#include "study/optimize.hpp"
#include "study/transient.hpp"

namespace nstar::core {
namespace {

void exact(benchmark::State& state, const std::string& text) {
  const Scenario scenario = load_scenario_text(text, "benchmark").scenario;
  StudyOptions options;
  options.method = Method::exact;
  for ([[maybe_unused]] auto iteration : state) {
    if (scenario.transient) {
      benchmark::DoNotOptimize(transient(scenario, options));
    } else if (scenario.search.empty()) {
      benchmark::DoNotOptimize(evaluate(scenario, options));
    } else {
      benchmark::DoNotOptimize(optimize(scenario, options));
    }
  }
}

#define NSTAR_EXACT(name, text) BENCHMARK_CAPTURE(exact, name, text)->Unit(benchmark::kMillisecond)

NSTAR_EXACT(erlang_a, "{arrivals: {rate: 16}, service: {mean: 1}, servers: 14, patience: {mean: 0.3}}");
NSTAR_EXACT(erlang_c_5000, "{arrivals: {rate: 4995}, service: {mean: 1}, servers: 5000}");
NSTAR_EXACT(bilevel_setup_patience,
            "{arrivals: {rate: 2.5}, service: {mean: 1}, servers: 3, waiting_room: 6, patience: {mean: 5},"
            " policy: {p: 0.5, N1: 2, N2: 6, setup: {mean: 2}}}");
NSTAR_EXACT(mg1_best_n,
            "{arrivals: {rate: 0.6}, service: {type: gamma, mean: 1, cv: 2}, cost: {holding: 1, startup: 400},"
            " search: {policy.N: auto}}");
NSTAR_EXACT(gi_m_3_8, "{arrivals: {type: gamma, mean: 2, cv: 5}, service: {mean: 1}, servers: 3, waiting_room: 5}");
NSTAR_EXACT(gi_m_200, "{arrivals: {type: gamma, mean: 1, cv: 1.5}, service: {mean: 190}, servers: 200}");
NSTAR_EXACT(gi_erlang_3,
            "{arrivals: {type: uniform, min: 0, max: 2}, service: {type: erlang, k: 3, mean: 2.4}, servers: 3}");
NSTAR_EXACT(retrial_heavy,
            "{arrivals: {rate: 4.5}, service: {mean: 1}, servers: 5, waiting_room: 0, retrial: {delay: {mean: 20}}}");
NSTAR_EXACT(retrial_constant_gaps,
            "{arrivals: {type: deterministic, mean: 1}, service: {rate: 0.6}, servers: 2, waiting_room: 0,"
            " retrial: {delay: {rate: 10}}}");
NSTAR_EXACT(markov_renewal,
            "{arrivals: {type: markov_renewal, transitions: [[0.3, 0.7], [0.6, 0.4]],"
            " gaps: [{type: gamma, mean: 2, cv: 1.4}, {mean: 1}]}, service: {mean: 10}, servers: unlimited}");
NSTAR_EXACT(backlog,
            "{arrivals: {type: erlang, k: 2, mean: 2/3}, service: {mean: 1}, servers: 2,"
            " transient: {times: [0.5, 2, 10], initial: 6}}");

}  // namespace
}  // namespace nstar::core
