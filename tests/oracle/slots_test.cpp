// Servers with slots, against formulas, a Markov chain and the engines for plain servers.
#include "oracle/exact.hpp"
#include "oracle/trial.hpp"
#include "support/slot_chain.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

using enum MetricKind;

System slotted(System system, Count concurrency, Slowdown slowdown = {}) {
  system.concurrency = concurrency;
  system.slowdown = std::move(slowdown);
  return system;
}

double erlang_c(Count servers, double load) {
  double blocked = 1;
  for (Count k = 1; k <= servers; ++k) blocked = load * blocked / (static_cast<double>(k) + load * blocked);
  return blocked / (1 - load / static_cast<double>(servers) * (1 - blocked));
}

}  // namespace

TEST_CASE("three servers of four slots are Erlang's twelve, and are priced as three") {
  System system = slotted(queue(Exponential{0.1}, Exponential{1}, 3), 4);
  system.cost = {.server = 0.1, .running = 7};
  const std::map<Metric, double> truths{{{wait_probability}, erlang_c(12, 10)},
                                        {{mean_wait}, erlang_c(12, 10) / 2},
                                        {{mean_busy}, 10},
                                        {{utilization}, 10.0 / 12},
                                        {{cost_running}, 21},
                                        {{on_fraction}, 1}};
  const Metrics solved = quick_exact_metrics(system, all_metrics({}));
  const Trial trial(system, 500'000);
  for (const auto& [metric, truth] : truths) {
    trial.check(metric, truth);
    CHECK(solved.at(metric).value == Approx(truth).epsilon(1e-9));
  }
  CHECK(trial[cost_server].value == 0.1 * 3);
}

TEST_CASE("servers with slots that switch together give the figures of their slots, and the cost of whole servers") {
  System plain = queue(Exponential{0.5}, gamma_of(1, 1.5), 6);
  plain.policy = threshold(3);
  plain.policy->setup = Deterministic{0.4};
  plain.cost = {.startup = 5, .running = 1};
  System system = slotted(plain, 3);
  system.servers = 2;
  system.cost.running = 3;
  const Request on_lanes = Trial::asking({{cost_rate}, {mean_wait}, {on_fraction}, {utilization}});
  for (const Request& request : {on_lanes, Trial::everything()}) {
    const Trial expected(plain, request, 100'000);
    const Trial trial(system, request, 100'000);
    for (const MetricKind kind : {cost_rate, mean_wait, on_fraction, utilization}) {
      CHECK(trial[kind].value == Approx(expected[kind].value).epsilon(1e-12));
    }
  }
  const std::vector<PathPoint> path = Trial(system, 1000)->distributions(0, {}).sample_path;
  CHECK(std::ranges::max(path, {}, &PathPoint::not_off).not_off == 2);
}

TEST_CASE("servers with unlimited slots never keep anyone waiting, and still have a price") {
  System system = slotted(queue(Exponential{0.05}, Uniform{0, 2}, 2), unlimited);
  system.cost.running = 4;
  const Trial trial(system, 100'000);
  trial.check({mean_in_system}, 20);
  CHECK(interval(trial[mean_wait], 0.95).high == 0);
  CHECK(trial[cost_rate].value == 8);
  CHECK(quick_exact_metrics(system, all_metrics({})).at({cost_rate}).value == 8);
}

TEST_CASE("no solver takes a slowdown, or slots on servers that switch singly") {
  System system = slotted(queue(Exponential{1}, Exponential{1}, 3), 4, {0.1});
  CHECK_THAT(exact_obstacle(system).value(), has("slow one another"));
  system.slowdown = {};
  system.policy.emplace().per_server = 4;
  CHECK_THAT(exact_obstacle(system).value(), has("per_server"));
}

TEST_CASE("under processor sharing the number present depends only on the mean service time") {
  for (const Distribution& service : std::vector<Distribution>{Deterministic{1}, Exponential{1}, gamma_of(1, 2)}) {
    for (const Count concurrency : {Count{500}, unlimited}) {
      const Trial trial(slotted(queue(Exponential{1 / 0.6}, service), concurrency, {1}), 300'000);
      trial.check({mean_in_system}, 0.6 / 0.4);
      trial.check({mean_sojourn}, 1 / 0.4);
      trial.check({sd_in_system}, std::sqrt(0.6) / 0.4);
    }
  }
}

TEST_CASE("slowdown, routing, patience and a finite room match their Markov chain") {
  const std::vector<std::pair<Slowdown, std::vector<double>>> slowdowns{
      {{0.3}, {1, 1.3, 1.6}}, {{0, {{2, 1.1}, {4, 2.5}}}, {1, 1.1, 1.8, 2.5}}};
  for (const auto& [slowdown, factors] : slowdowns) {
    for (const Routing routing : {Routing::spread, Routing::pack}) {
      const SlotChain chain{4.5, 3, factors, routing == Routing::pack, 3, 0.5};
      System system = slotted(queue(Exponential{1 / 4.5}, Exponential{1}, 3), std::ssize(factors), slowdown);
      system.routing = routing;
      system.waiting_room = 3;
      system.patience = Exponential{2};
      const SlotChain::Means truth = chain.solved();
      const Trial trial(system, 400'000);
      trial.check({mean_busy}, truth.busy);
      trial.check({utilization}, truth.busy / static_cast<double>(3 * factors.size()));
      trial.check({mean_in_queue}, truth.waiting);
      trial.check({loss_probability}, truth.full);
      trial.check({abandon_probability}, 0.5 * truth.waiting / 4.5);
    }
  }
}

TEST_CASE("a slowdown that is the same at every count is a longer service on the plain engine") {
  SystemGenerator generator(17);
  for (int drawn = 0; drawn < 12; ++drawn) {
    INFO("system " << drawn);
    const Count servers = generator.whole(1, 3);
    const Count concurrency = generator.whole(2, 4);
    const double service = generator.tenths(3, 8) * static_cast<double>(servers * concurrency);
    System plain = queue(Exponential{1}, gamma_of(service, 1.5), servers * concurrency);
    // Both engines then measure the whole of the same run.
    plain.arrivals = Profile{.interval = 100, .rates = {1, 1.5, 0.2}, .open_times = {}, .clock_start = {}};
    if (drawn % 2 == 0) plain.policy = threshold(generator.whole(1, 3));
    if (drawn % 3 == 0) plain.patience = Exponential{2};
    if (drawn % 4 == 1) plain.waiting_room = 2;
    System slowed = slotted(plain, concurrency, {0, {{1, 2}, {concurrency, 2}}});
    slowed.servers = servers;
    slowed.service = gamma_of(service / 2, 1.5);
    const Trial expected(plain, 20'000);
    const Trial trial(slowed, 20'000);
    for (const MetricKind kind : {mean_wait, mean_sojourn, mean_busy, utilization, on_fraction, startup_rate,
                                  abandon_probability, loss_probability}) {
      CHECK(trial[kind].value == Approx(expected[kind].value).epsilon(1e-5));
    }
  }
}

TEST_CASE("95% intervals cover processor sharing with a long tail") {
  const System system = slotted(queue(Exponential{1 / 0.7}, gamma_of(1, 3)), unlimited, {1});
  int covered = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    const Estimate estimate =
        interval(Trial(system, Trial::asking({{mean_sojourn}}), 65'536, seed)[mean_sojourn], 0.95);
    covered += static_cast<int>(estimate.low <= 1 / 0.3 && 1 / 0.3 <= estimate.high);
    CHECK(estimate.high < 2 * estimate.low);
  }
  // 95 are expected, with a standard error of 2.2.
  CHECK(covered >= 89);
}

TEST_CASE("a server that does less when it is crowded gets a warning of collapse") {
  System system = slotted(queue(Exponential{1 / 1.2}, Exponential{1}), 16, {0, {{12, 1}, {16, 20}}});
  system.waiting_room = 100;
  CHECK_THAT(as_lines(Trial(system, 10'000)->warnings(0)), has("full servers cannot keep up"));
}

}  // namespace nstar::core::test
