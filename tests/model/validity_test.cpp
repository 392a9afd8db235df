#include "model/validity.hpp"

#include "fields/limits.hpp"
#include "model/fields.hpp"
#include "support/catch.hpp"

namespace nstar::core {
namespace {

/// The path that find_invalid blames, or "valid".
std::string blamed(const System& system, const Settings& settings) {
  Scenario scenario;
  scenario.system = system;
  const auto fault = find_invalid(with(scenario, settings).system);
  return fault ? fault->path : "valid";
}

}  // namespace

TEST_CASE("a policy is valid exactly when some trigger can fire") {
  System small;
  small.waiting_room = 2;
  small.service = Uniform{0, 2};
  CHECK(blamed(small, {{"policy.N", 3}}) == "valid");
  CHECK(blamed(small, {{"policy.N", 4}}) == "policy.N");
  CHECK(blamed(small, {{"policy.N", 4}, {"policy.T", 1}}) == "valid");
  CHECK(blamed(small, {{"policy.N", 4}, {"policy.oldest_wait", 1}}) == "valid");
  CHECK(blamed(small, {{"policy.N", 4}, {"retrial.delay.mean", 1}}) == "valid");
  CHECK(blamed(small, {{"policy.N2", 4}, {"policy.p", 1}}) == "valid");
  CHECK(blamed(small, {{"policy.N2", 4}, {"policy.p", 0.9}}) == "policy.N2");
  CHECK(blamed(small, {{"policy.D", 5.9}}) == "valid");
  CHECK(blamed(small, {{"policy.D", 6}}) == "policy.D");
  CHECK(blamed({}, {{"policy.D", 0}, {"service.mean", 0}}) == "policy.D");

  System impatient;
  impatient.arrivals = Renewal{Deterministic{1}};
  impatient.patience = Deterministic{3};
  CHECK(blamed(impatient, {{"policy.N", 3}}) == "valid");
  CHECK(blamed(impatient, {{"policy.N", 4}}) == "policy.N");
  CHECK(blamed(impatient, {{"policy.oldest_wait", 3}}) == "valid");
  CHECK(blamed(impatient, {{"policy.oldest_wait", 3.1}}) == "policy.oldest_wait");
  CHECK(blamed(impatient, {{"policy.oldest_wait", 3.1}, {"retrial.after_abandon", 0.5}}) == "valid");
}

TEST_CASE("an HPA's list of policies cannot be empty") {
  Policy policy;
  policy.type = PolicyType::hpa;
  policy.second = 1;
  policy.target = 1;
  policy.behavior.emplace().scale_down.emplace();
  CHECK(!find_invalid_for_type({}, policy));
  policy.behavior->scale_down->policies.emplace();
  CHECK(find_invalid_for_type({}, policy).value().path == "policy.behavior.scale_down.policies");
}

TEST_CASE("a retrial needs a way into the orbit") {
  CHECK(blamed({}, {{"retrial.delay.mean", 1}}) == "retrial");
  CHECK(blamed({}, {{"retrial.delay.mean", 1}, {"waiting_room", 0}}) == "valid");
  CHECK(blamed({}, {{"retrial.probability", 0}, {"waiting_room", 0}}) == "retrial");
  CHECK(blamed({}, {{"retrial.after_abandon", 1}, {"patience.mean", 1}}) == "valid");
  CHECK(blamed({}, {{"retrial.delay.mean", 0}, {"waiting_room", 0}}) == "retrial.delay");
}

TEST_CASE("unlimited servers need a finite cost and crowd") {
  CHECK(blamed({}, {{"servers", infinity}, {"cost.server", 1}}) == "cost.server");
  CHECK(blamed({}, {{"servers", infinity}, {"cost.running", 1}}) == "cost.running");
  CHECK(blamed({}, {{"servers", infinity}, {"cost.running", 1}, {"policy.per_server", 1}}) == "valid");
  CHECK(blamed({}, {{"servers", infinity}, {"arrivals.rate", 2e7}}) == "servers");
}

TEST_CASE("a chain may have up to the limit of states") {
  const auto ring = [](std::size_t states) {
    MarkovRenewal chain{std::vector(states, std::vector(states, 0.0)), std::vector<Distribution>(states)};
    for (std::size_t k = 0; k < states; ++k) chain.transitions[k][(k + 1) % states] = 1;
    return Arrivals(chain);
  };
  CHECK_FALSE(find_invalid(ring(limits::chain_states)));
  CHECK(find_invalid(ring(limits::chain_states + 1)));
}

}  // namespace nstar::core
