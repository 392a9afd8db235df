// What one rank of a large job would compute and receive. Two ranks run as threads: rank 0 with one thread, and rank 1
// with the threads of all the rest. Rank 0 has the first task of every round, so none has more tasks than it.
#include <benchmark/benchmark.h>

#include <ctime>

#include "input/arguments.hpp"
#include "input/load.hpp"
#include "study/optimize.hpp"
#include "study/sweep.hpp"
#include "support/thread_ranks.hpp"

namespace nstar::core {
namespace {

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

void time_first_rank(benchmark::State& state, const std::function<void(const StudyOptions&)>& study) {
  const auto ranks = static_cast<int>(state.range(0));
  for ([[maybe_unused]] auto iteration : state) {
    testing::Board board(std::min(ranks, 2));
    const std::vector<double> seconds = testing::on_each_rank(board, [&](Cluster& cluster) {
      StudyOptions options;
      options.resources.threads = cluster.rank() == 0 ? 1 : ranks - 1;
      options.resources.cluster = &cluster;
      study(options);
      return thread_seconds();
    });
    state.counters["rank_seconds"] = seconds[0];
    state.counters["exchanges"] = static_cast<double>(board.exchanges);
    state.counters["megabytes"] = 1e-6 * static_cast<double>(board.bytes);
  }
}

/// On the event engine, with long replications.
void cluster_sweep(benchmark::State& state) {
  const LoadOptions changes{{"patience.mean=10", "run.customers=8e6"}};
  const Scenario scenario = load_scenario(NSTAR_SOURCE_DIR "/scenarios/n-policy.yaml", changes).scenario;
  const std::vector<Axis> axes = parse_axes(scenario, {"policy.N=1..31"});
  time_first_rank(state, [&](const StudyOptions& options) { sweep(scenario, axes, options); });
}
BENCHMARK(cluster_sweep)->Arg(1)->Arg(1000)->Iterations(1)->Unit(benchmark::kSecond);

/// Many short rounds, each with a few candidates.
void cluster_optimize(benchmark::State& state) {
  const LoadOptions changes{{"run.precision=0.1%"}};
  const Scenario scenario = load_scenario(NSTAR_SOURCE_DIR "/scenarios/n-policy.yaml", changes).scenario;
  time_first_rank(state, [&](const StudyOptions& options) { optimize(scenario, options); });
}
BENCHMARK(cluster_optimize)->Arg(1)->Arg(1000)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace nstar::core
