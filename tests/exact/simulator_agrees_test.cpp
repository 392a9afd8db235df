// Each solver against the simulator, on drawn systems.
#include <cmath>

#include "model/reshape.hpp"
#include "model/scenario_metrics.hpp"
#include "oracle/exact.hpp"
#include "oracle/precision.hpp"
#include "support/catch.hpp"
#include "support/mixed_systems.hpp"

namespace nstar::core::test {
namespace {

/// Draws systems for one solver. Each has a mean gap of 1, and is busy enough for waits and losses to be common.
class SolvableSystems : MixedGenerator {
 public:
  using MixedGenerator::MixedGenerator;

  System birth_death() {
    System system = loaded(Exponential{1}, Exponential{1}, whole(1, 4));
    if (one_in(2)) system.waiting_room = whole(2, 5);
    if (one_in(2)) system.patience = Exponential{tenths(20, 60)};
    if (!one_in(4)) system.policy = counting_policy(Exponential{tenths(5, 20)});
    return system;
  }

  System single_server() {
    System system = loaded(Exponential{1}, any_shape(), 1);
    if (one_in(4)) return with_orbit(system);
    if (!one_in(4)) system.policy = counting_policy(any_shape());
    if (one_in(3)) system.policy.emplace().t = Deterministic{tenths(5, 40)};
    return system;
  }

  System general_gaps() {
    System system = loaded(any_shape(), Exponential{1}, whole(1, 4));
    if (one_in(2)) system.waiting_room = whole(0, 3);
    return system;
  }

  System phase_type_service() { return loaded(any_shape(), phase_type(), whole(1, 3)); }

  System retrial() {
    System system = with_orbit(loaded(any_shape(), Exponential{1}, whole(1, 3)));
    if (one_in(3)) system.arrivals = Sequence{{0.5, 1.5}};
    if (one_in(3)) system.retrial->probability = tenths(5, 9);
    return system;
  }

  System markov_renewal() {
    System system = queue(Exponential{1}, Exponential{1}, unlimited);
    const double stay = tenths(1, 8);
    system.arrivals = MarkovRenewal{{{stay, 1 - stay, 0}, {0.2, 0.3, 0.5}, {0.9, 0, 0.1}},
                                    {scaled(any_shape(), 0.3), any_shape(), scaled(any_shape(), 2)}};
    system.service = ServiceByState{{Exponential{tenths(5, 40)}, Exponential{tenths(5, 40)}, Exponential{1}}};
    return system;
  }

  System phase_type_gaps() { return loaded(phase_type(), Exponential{1}, whole(1, 3)); }

  System constant_service() { return loaded(Exponential{1}, Deterministic{1}, whole(1, 6)); }

  System mixed_single_server() {
    System system = queue(Exponential{1}, any_shape());
    for (Count k = whole(0, 3); k > 0; --k) add_class(system, Exponential{tenths(20, 50)}, any_shape());
    if (!system.classes.empty()) system.discipline = static_cast<Discipline>(whole(0, 2));
    (system.classes.empty() ? system.group : system.classes.back().group) = group();
    if (one_in(2)) system.breakdowns = Breakdowns{Exponential{tenths(30, 90)}, any_shape()};
    if (!one_in(4)) system.policy = counting_policy(any_shape());
    if (one_in(3)) system.policy.emplace().t = scaled(any_shape(), 3);
    if (system.policy && one_in(2)) system.policy->idle_timeout = any_shape();
    scale_arrivals(system, 0.6 / load(system), "");
    return system;
  }

  System mixed_chain() {
    System system = queue(Exponential{1}, Exponential{1}, whole(1, 3));
    system.waiting_room = whole(3, 8);
    const Count kind = whole(0, 3);
    if (kind == 0) {
      for (const double service : {0.5, 1.5}) add_class(system, Exponential{2}, Exponential{service});
      system.discipline = static_cast<Discipline>(whole(0, 1));
    }
    if (kind == 1) system.batch = Batch{4, whole(1, 4)};
    if (kind == 2) system.retrial = Retrial{Exponential{0.3}, tenths(5, 10), 0, Retrial::Who::head};
    if (kind == 2) system.waiting_room = whole(0, 1);
    if (kind % 2 == 1 && one_in(2)) system.group = group();
    if (kind != 3 && one_in(2)) system.breakdowns = Breakdowns{Exponential{6}, Exponential{1}};
    if (kind != 2 && !preempts(system) && one_in(3)) system.patience = Exponential{6};
    if (kind == 3) {
      Policy& policy = system.policy.emplace(threshold(4));
      policy.off_at = whole(1, 3);
      policy.min_servers = whole(0, system.servers - 1);
      if (one_in(2)) policy.setup = Exponential{1};
      if (one_in(3)) policy.idle_timeout = Exponential{1};
    }
    scale_arrivals(system, (kind == 2 ? 0.45 : 0.8) / load(system), "");
    return system;
  }

 private:
  Distribution phase_type() {
    return one_in(2) ? Distribution(Erlang{whole(2, 3), 1}) : Hyperexponential{{0.75, 0.25}, {0.6, 2.2}};
  }

  Distribution any_shape() {
    const std::vector<Distribution> shapes{Deterministic{1},  Uniform{0, 2},           gamma_of(1, 1.3), Weibull{2, 1},
                                           Lognormal{0, 0.5}, Triangular{0, 0.5, 2.5}, phase_type()};
    const Distribution& shape = shapes[whole(0, std::ssize(shapes) - 1)];
    return scaled(shape, 1 / mean(shape));
  }

  System loaded(Distribution gap, const Distribution& service, Count servers) {
    return queue(std::move(gap), scaled(service, tenths(6, 7) * static_cast<double>(servers)), servers);
  }

  System with_orbit(System system) {
    system.waiting_room = 0;
    system.retrial = Retrial{Exponential{tenths(3, 20)}};
    return system;
  }

  Policy counting_policy(Distribution setup) {
    Policy policy;
    if (one_in(2)) {
      policy.n = whole(1, 3);
    } else {
      policy.bilevel = Bilevel{tenths(1, 9), whole(1, 2), 3};
    }
    if (one_in(2)) policy.setup = std::move(setup);
    return policy;
  }
};

/// A system's metrics miss together, so the share that is covered is one observation.
double share_covered(const System& system, Request request, std::uint64_t seed) {
  request.metrics = with_those_of_classes(request.metrics, system);
  constexpr Count customers = 65'536;
  const Slice slice = request.transient ? Slice(0) : std::nullopt;
  const auto figures = [&](const std::unique_ptr<Oracle>& oracle, double confidence) {
    const auto experiment = oracle->start(request);
    experiment->run(std::array{experiment->add(system)}, customers);
    return estimates(*experiment, 0, system, request.metrics, confidence, slice);
  };
  const Metrics truth = figures(make_exact_oracle(), 0.95);
  const Metrics simulated = figures(make_simulation_oracle({.seed = seed, .customers = customers}, {}), 0.95);

  double compared = 0;
  double covered = 0;
  for (const auto& [metric, estimate] : simulated) {
    if (!truth.contains(metric)) continue;
    const double value = truth.at(metric).value;
    INFO(name(metric) << " with seed " << seed << ": " << estimate.value << " against " << value);
    // Three half-widths are six standard errors. The cap keeps a wide interval from excusing any error.
    // A percentile just above the atom at 0 is small beside its error, so times get some room on their own scale.
    const bool is_time = info(metric.kind).dimension == Dimension::time;
    const double cap = 0.4 * value + (is_time ? 0.1 * mean_service(system) : 0.002);
    CHECK(std::abs(estimate.value - value) <= std::min(1.5 * (estimate.high - estimate.low), cap) + 1e-9);
    if (estimate.low == estimate.high) continue;
    ++compared;
    covered += static_cast<double>(estimate.low <= value && value <= estimate.high);
  }
  REQUIRE(compared >= 3);
  return covered / compared;
}

void check_nominal_coverage(System (SolvableSystems::*draw)(), const std::optional<TransientSettings>& transient = {}) {
  constexpr int draws = 60;
  Request request;
  request.metrics = all_metrics(1);
  request.transient = transient;
  SolvableSystems systems(1);
  double sum = 0;
  double squares = 0;
  for (int seed = 1; seed <= draws; ++seed) {
    const double share = share_covered((systems.*draw)(), request, seed);
    sum += share;
    squares += share * share;
  }
  const double standard_error = std::sqrt((squares - sum * sum / draws) / (draws * (draws - 1)));
  INFO("covered " << sum / draws << " with a standard error of " << standard_error);
  // A few systems that miss in every metric would inflate the standard error enough to excuse themselves. If each
  // system's metrics all missed together, the standard error would be sqrt(0.95 * 0.05 / 60) = 0.028.
  CHECK(std::abs(sum / draws - 0.95) <= std::min(3.5 * standard_error, 0.06));
}

}  // namespace

TEST_CASE("95% intervals cover the solution of M/M/c/K") { check_nominal_coverage(&SolvableSystems::birth_death); }

TEST_CASE("95% intervals cover the solution of M/G/1") { check_nominal_coverage(&SolvableSystems::single_server); }

TEST_CASE("95% intervals cover the solution of GI/M/c/K") { check_nominal_coverage(&SolvableSystems::general_gaps); }

TEST_CASE("95% intervals cover the solution of GI/PH/c") {
  check_nominal_coverage(&SolvableSystems::phase_type_service);
}

TEST_CASE("95% intervals cover the solution of M/D/c") { check_nominal_coverage(&SolvableSystems::constant_service); }

TEST_CASE("95% intervals cover the closed forms for classes, groups, vacations and breakdowns", "[full_length]") {
  check_nominal_coverage(&SolvableSystems::mixed_single_server);
}

TEST_CASE("95% intervals cover the chains for classes, batches, hysteresis and the head of the orbit",
          "[full_length]") {
  check_nominal_coverage(&SolvableSystems::mixed_chain);
}

TEST_CASE("95% intervals cover the solution of a retrial queue") { check_nominal_coverage(&SolvableSystems::retrial); }

TEST_CASE("95% intervals cover the solution under Markov-renewal arrivals") {
  check_nominal_coverage(&SolvableSystems::markov_renewal);
}

TEST_CASE("95% intervals cover the transient solution", "[full_length]") {
  check_nominal_coverage(&SolvableSystems::phase_type_gaps, TransientSettings{{4}, 5});
}

}  // namespace nstar::core::test
