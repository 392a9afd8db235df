// That runs under an autoscaler forget their empty start, and say so where they cannot.
#include "oracle/trial.hpp"
#include "policies/autoscaler/defaults.hpp"
#include "simulate/events/engine.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

/// Times are in seconds.
System autoscaled(PolicyType type, double rate, double service, double target) {
  System system = queue(Exponential{1 / rate}, Exponential{service}, 200);
  Policy policy;
  policy.type = type;
  policy.second = 1;
  policy.target = target;
  policy.setup = Deterministic{20};
  system.policy = with_defaults(policy);
  return system;
}

/// One replication, so long that its start counts for nothing.
Tally one_long_run(const System& system) {
  SamplerCache samplers;
  return run_events(Prepared(system, samplers), {}, {StreamKey(99), {.warm_up = 200'000, .length = 4'000'000}}).whole;
}

void check_against_long_run(const System& system) {
  const Tally truth = one_long_run(system);
  const Trial trial(system, Trial::asking({{MetricKind::mean_replicas}, {MetricKind::mean_in_system}}), 200'000);
  trial.check({MetricKind::mean_replicas}, truth[Sum::not_off_area] / truth[Sum::time]);
  trial.check({MetricKind::mean_in_system}, truth[Sum::present_area] / truth[Sum::time]);
  CHECK_THAT(as_lines(trial->warnings(0)), !has("settles") && !has("more than one count"));
}

}  // namespace

TEST_CASE("short runs under each autoscaler agree with one long run", "[full_length]") {
  for (const PolicyType type : {PolicyType::hpa, PolicyType::keda, PolicyType::knative}) {
    INFO(static_cast<int>(type));
    check_against_long_run(autoscaled(type, 4, 3, 1));
    check_against_long_run(autoscaled(type, 0.02, 10, 1));
  }
}

TEST_CASE("replicas that an HPA sheds slowly after its start are not charged to the long run") {
  System system = autoscaled(PolicyType::hpa, 2, 3, 1);
  system.policy->setup = Deterministic{120};
  system.policy->behavior.emplace().scale_down.emplace().policies = {{ScalingLimit::Unit::pods, 1, 120}};
  system.policy = with_defaults(*system.policy);
  check_against_long_run(system);
}

TEST_CASE("a count that the HPA's tolerance leaves where it is gets a warning") {
  System system = autoscaled(PolicyType::hpa, 10, 300, 100);
  system.concurrency = unlimited;
  system.policy->tolerance = 0.3;
  const Trial trial(system, Trial::asking({{MetricKind::mean_replicas}}), 10'000);
  CHECK_THAT(as_lines(trial->warnings(0)), has("more than one count"));
}

TEST_CASE("an autoscaler that never starts the replicas that it needs is unstable") {
  System system = autoscaled(PolicyType::hpa, 3, 1, 1);
  system.policy->behavior.emplace().scale_up.emplace().select_policy = ScalingRules::Select::disabled;
  system.policy = with_defaults(*system.policy);
  const Trial trial(system, 10'000);
  CHECK(trial->fault(0).value().kind == Fault::Kind::unstable);
  CHECK(trial->fault(0).value().path == "policy");
}

TEST_CASE("so is one that watches a queue which never forms") {
  System system = autoscaled(PolicyType::hpa, 0.2, 20, 1);
  system.concurrency = unlimited;
  system.slowdown = {1};
  system.policy->metric = HpaSettings::Reading::waiting;
  CHECK_THAT(Trial(system, 10'000)->fault(0).value().message, has("does not keep the replicas"));
}

TEST_CASE("a scale-up that no run saw still widens the number of replicas") {
  const Trial trial(autoscaled(PolicyType::hpa, 0.1, 1, 50), 65'536);
  const Estimate replicas = interval(trial[MetricKind::mean_replicas], 0.95);
  CHECK(replicas.value == Approx(1));
  CHECK(replicas.low == Approx(1));
  CHECK(replicas.high > 1.001);
}

TEST_CASE("a scale to zero widens the wait of a busy system only if it could happen") {
  const auto allowance = [](HpaSettings::Reading metric) {
    System system = autoscaled(PolicyType::keda, 10, 3, 1);
    system.servers = 34;
    system.policy->metric = metric;
    system.policy->cooldown_period = 3000;
    return unseen_allowance(Trial(system, Trial::asking({{MetricKind::mean_wait}}), 65'536)[MetricKind::mean_wait], 1);
  };
  CHECK(allowance(HpaSettings::Reading::present) < 0.01);
  CHECK(allowance(HpaSettings::Reading::waiting) > 0.5);
}

TEST_CASE("nobody can be cut short if the grace outlasts every service") {
  System system = autoscaled(PolicyType::hpa, 0.1, 1, 50);
  system.service = Uniform{0, 20};
  const auto highest = [&] { return interval(Trial(system, 10'000)[MetricKind::interrupt_probability], 0.95).high; };
  CHECK(highest() == 0);
  system.concurrency = 2;
  system.slowdown = {0.6};
  CHECK(highest() > 0);
}

}  // namespace nstar::core::test
