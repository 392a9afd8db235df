#include "benchmarks/baseline.hpp"

#include <cmath>
#include <queue>
#include <random>
#include <vector>

#include "benchmarks/per_item.hpp"

namespace nstar::core::baseline {
namespace {

struct Event {
  enum Kind { arrival, departure, retry };
  double time = 0;
  Kind kind = arrival;
  double first_arrival = 0;  // of the customer who retries
  bool operator>(const Event& other) const { return time > other.time; }
};
using EventList = std::priority_queue<Event, std::vector<Event>, std::greater<>>;

}  // namespace

SwitchedMeans simulate_switched(Thresholds policy, std::int64_t customers, std::uint64_t seed, double load) {
  constexpr int servers = 5;
  std::mt19937_64 engine(seed);
  std::gamma_distribution<> gap(1 / 2.25, 2.25);
  std::uniform_real_distribution<> service(0, 2 * servers * load);
  std::bernoulli_distribution coin(policy.p);
  const auto next_threshold = [&] { return policy.n1 == policy.n2 || coin(engine) ? policy.n1 : policy.n2; };

  EventList events;
  std::queue<double> waiting;  // arrival times
  int threshold = next_threshold();
  int in_system = 0;
  int busy = 0;
  bool on = false;
  double now = 0;
  double area = 0;
  double waits = 0;
  std::int64_t started = 0;
  std::int64_t cycles = 0;

  events.push({gap(engine), Event::arrival});
  while (started < customers) {
    const Event event = events.top();
    events.pop();
    area += in_system * (event.time - now);
    now = event.time;
    if (event.kind == Event::arrival) {
      events.push({now + gap(engine), Event::arrival});
      waiting.push(now);
      if (++in_system >= threshold) on = true;
    } else {
      --busy;
      if (--in_system == 0) {
        on = false;
        threshold = next_threshold();
        ++cycles;
      }
    }
    for (; on && busy < servers && !waiting.empty(); ++busy, ++started) {
      waits += now - waiting.front();
      waiting.pop();
      events.push({now + service(engine), Event::departure});
    }
  }
  return {area / now, waits / static_cast<double>(started), now / static_cast<double>(cycles)};
}

RetrialMeans simulate_retrial(double service_rate, double retry_rate, std::int64_t customers, std::uint64_t seed) {
  constexpr int servers = 2;
  std::mt19937_64 engine(seed);
  std::exponential_distribution<> service(service_rate);
  std::exponential_distribution<> delay(retry_rate);

  EventList events;
  int in_orbit = 0;
  int busy = 0;
  double now = 0;
  double area = 0;
  double waits = 0;
  std::int64_t started = 0;

  events.push({1, Event::arrival, 1});
  while (started < customers) {
    const Event event = events.top();
    events.pop();
    area += in_orbit * (event.time - now);
    now = event.time;
    if (event.kind == Event::departure) {
      --busy;
      continue;
    }
    if (event.kind == Event::arrival) {
      events.push({now + 1, Event::arrival, now + 1});
    } else {
      --in_orbit;
    }
    if (busy < servers) {
      ++busy;
      ++started;
      waits += now - event.first_arrival;
      events.push({now + service(engine), Event::departure});
    } else {
      ++in_orbit;
      events.push({now + delay(engine), Event::retry, event.first_arrival});
    }
  }
  return {area / now, waits / static_cast<double>(started)};
}

namespace {

constexpr std::int64_t baseline_customers = 1'000'000;

// The estimates are shown beside the times, as evidence that the work was done.
void baseline_switched(benchmark::State& state, Thresholds policy) {
  SwitchedMeans means;
  for ([[maybe_unused]] auto iteration : state) {
    means = simulate_switched(policy, baseline_customers, 1);
    benchmark::DoNotOptimize(means);
  }
  state.counters["per_customer"] = time_per_item(baseline_customers);
  state.counters["cost"] = 15 * means.in_system + 1500 / means.cycle;
  state.counters["mean_wait"] = means.wait;
}
BENCHMARK_CAPTURE(baseline_switched, n_7, Thresholds{7, 7})->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(baseline_switched, bilevel_4_5, Thresholds{4, 5, 0.7})->Unit(benchmark::kMillisecond);

/// Replications until the 95% interval of the mean number present is within 0.5% of it. The argument is the load in
/// percent.
void baseline_to_precision(benchmark::State& state) {
  const double load = static_cast<double>(state.range(0)) / 100;
  const std::int64_t length = std::llround(5000 / std::pow(1 - load, 2));  // long enough to need no warm-up
  constexpr double fewest_runs = 16;
  double runs = 0;
  double sum = 0;
  for ([[maybe_unused]] auto iteration : state) {
    double squares = runs = sum = 0;
    const auto half_width = [&] { return 1.96 * std::sqrt((squares - sum * sum / runs) / (runs - 1) / runs); };
    while (runs < fewest_runs || half_width() > 0.005 * sum / runs) {
      const double present = simulate_switched({7, 7}, length, static_cast<std::uint64_t>(++runs), load).in_system;
      sum += present;
      squares += present * present;
    }
  }
  state.counters["customers"] = runs * static_cast<double>(length);
  state.counters["mean_in_system"] = sum / runs;
}
BENCHMARK(baseline_to_precision)->Arg(50)->Arg(90)->Iterations(1)->Unit(benchmark::kSecond);

void baseline_retrial(benchmark::State& state, double service_rate, double retry_rate) {
  RetrialMeans means;
  for ([[maybe_unused]] auto iteration : state) {
    means = simulate_retrial(service_rate, retry_rate, baseline_customers, 1);
    benchmark::DoNotOptimize(means);
  }
  state.counters["per_customer"] = time_per_item(baseline_customers);
  state.counters["mean_in_orbit"] = means.in_orbit;
  state.counters["mean_wait"] = means.wait;
}
BENCHMARK_CAPTURE(baseline_retrial, light, 1, 1)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(baseline_retrial, heavy, 0.6, 10)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace nstar::core::baseline
