// The engines through the oracle, on one thread. The counter is the time for each customer and candidate.
#include <hwy/targets.h>

#include "benchmarks/per_item.hpp"
#include "oracle/simulation.hpp"
#include "simulate/events/engine.hpp"
#include "support/mixed_systems.hpp"

namespace nstar::core {
namespace {

Request usual_metrics() {
  Request request;
  request.metrics = {{MetricKind::cost_rate}, {MetricKind::mean_wait}, {MetricKind::mean_cycle}};
  return request;
}

Request every_metric() {
  Request request;
  request.metrics = all_metrics({});
  request.distributions = true;
  return request;
}

void time_candidates(benchmark::State& state, const std::vector<System>& systems, const Request& request,
                     Count customers) {
  RunSettings run;
  run.customers = customers;
  Count measured = 0;
  while (state.KeepRunning()) {
    const auto oracle = make_simulation_oracle(run, {.threads = 1, .stop_requested = {}, .progress = {}});
    const auto experiment = oracle->start(request);
    std::vector<CandidateId> ids(systems.size());
    std::ranges::transform(systems, ids.begin(), [&](const System& system) { return experiment->add(system); });
    experiment->run(ids, customers);
    measured = oracle->customers();
  }
  state.counters["per_customer"] = time_per_item(measured);
}

/// Sixteen thresholds from `first` on.
std::vector<System> thresholds_from(Count first) {
  std::vector<System> systems;
  for (Count n = first; n < first + 16; ++n) systems.push_back(test::five_servers(n));
  return systems;
}

void lanes_thresholds(benchmark::State& state) {
  time_candidates(state, thresholds_from(state.range(0)), usual_metrics(), 10'000'000);
}
BENCHMARK(lanes_thresholds)->Arg(1)->Arg(2000)->Unit(benchmark::kMillisecond);

void lanes_thresholds_avx2(benchmark::State& state) {
  hwy::DisableTargets(HWY_AVX3 | HWY_AVX3_DL);
  time_candidates(state, thresholds_from(1), usual_metrics(), 10'000'000);
  hwy::DisableTargets(0);
}
BENCHMARK(lanes_thresholds_avx2)->Unit(benchmark::kMillisecond);

void lanes_percentile(benchmark::State& state) {
  Request request = usual_metrics();
  request.metrics.push_back({MetricKind::wait_percentile, 95});
  time_candidates(state, thresholds_from(1), request, 4'000'000);
}
BENCHMARK(lanes_percentile)->Unit(benchmark::kMillisecond);

/// Four candidates that differ in servers, at a load of about 0.8. Past 256 they run on the event engine.
void servers_differ(benchmark::State& state) {
  const Count servers = state.range(0);
  std::vector<System> systems;
  for (Count more = 0; more < 4; ++more) {
    systems.push_back(test::queue(Exponential{1}, Exponential{0.8 * static_cast<double>(servers)}, servers + more));
  }
  // As many customers for each server, which keeps the share of warm-up alike.
  time_candidates(state, systems, usual_metrics(), std::max<Count>(4'000'000, 4000 * servers));
}
BENCHMARK(servers_differ)->Arg(5)->Arg(50)->Arg(250)->Arg(500)->Arg(5000)->Unit(benchmark::kMillisecond);

/// Sixteen time-outs for five servers that switch one by one, with a percentile.
void pools_time_outs(benchmark::State& state) {
  std::vector<System> systems(16, test::queue(Exponential{1}, test::gamma_of(3.2, 0.8), 5));
  for (std::size_t i = 0; i < systems.size(); ++i) {
    Policy& policy = systems[i].policy.emplace();
    policy.per_server = 1;
    policy.setup = Deterministic{18};
    policy.idle_timeout = Deterministic{static_cast<double>(2 * i)};
  }
  Request request = usual_metrics();
  request.metrics.push_back({MetricKind::wait_percentile, 95});
  if (state.range(0) == 0) hwy::DisableTargets(HWY_AVX3 | HWY_AVX3_DL);
  time_candidates(state, systems, request, 2'000'000);
  hwy::DisableTargets(0);
}
BENCHMARK(pools_time_outs)->ArgName("avx512")->Arg(1)->Arg(0)->Unit(benchmark::kMillisecond);

/// So many agents, with as much load, and callers who hang up.
void in_order_agents(benchmark::State& state) {
  const auto agents = static_cast<double>(state.range(0));
  System system = test::queue(Exponential{1}, test::gamma_of(agents, 0.9), state.range(0));
  system.patience = Exponential{agents};
  time_candidates(state, {system}, usual_metrics(), 20'000'000);
}
BENCHMARK(in_order_agents)->Arg(5)->Arg(500)->Unit(benchmark::kMillisecond);

void events_every_metric(benchmark::State& state) {
  time_candidates(state, {test::five_servers(7)}, every_metric(), 4'000'000);
}
BENCHMARK(events_every_metric)->Unit(benchmark::kMillisecond);

/// Five servers at a load of 0.7, shared by so many classes.
void events_classes(benchmark::State& state) {
  System system = test::queue(Exponential{1}, Exponential{3.5}, 5);
  for (Count k = 0; k < state.range(0); ++k) test::add_class(system, Exponential{static_cast<double>(state.range(0))});
  time_candidates(state, {system}, usual_metrics(), 2'000'000);
}
BENCHMARK(events_classes)->Arg(1)->Arg(2)->Arg(10)->Unit(benchmark::kMillisecond);

/// This many servers, all busy, and about as many customers in an orbit where each has its own clock. Twice the
/// servers' worth arrives, and a blocked customer retries about once.
void events_servers_and_orbit(benchmark::State& state) {
  const auto size = static_cast<double>(state.range(0));
  System system = test::queue(Exponential{0.5}, Exponential{size}, state.range(0));
  system.waiting_room = 0;
  system.retrial = Retrial{Uniform{0, 2 * size}, 0.5};
  // One replication, so that no warm-up is timed without being counted.
  constexpr Count customers = 4'000'000;
  SamplerCache samplers;
  const Prepared prepared(system, samplers);
  while (state.KeepRunning()) benchmark::DoNotOptimize(run_events(prepared, {}, {StreamKey(1), {.length = customers}}));
  state.counters["per_customer"] = time_per_item(customers);
}
BENCHMARK(events_servers_and_orbit)->RangeMultiplier(10)->Range(10, 10'000)->Unit(benchmark::kMillisecond);

/// Faster retries mean more that cannot succeed, which must cost nothing.
void events_retry_rate(benchmark::State& state) {
  System system = test::queue(Deterministic{1}, Exponential{1 / 0.6}, 2);
  system.waiting_room = 0;
  system.retrial = Retrial{Exponential{1 / static_cast<double>(state.range(0))}};
  time_candidates(state, {system}, every_metric(), 2'000'000);
}
BENCHMARK(events_retry_rate)->Arg(10)->Arg(100)->Arg(5000)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace nstar::core
