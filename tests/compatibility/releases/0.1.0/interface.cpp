// Uses every function and member of this release's header. Built with that header, it stands for an old program.
#include <atomic>
#include <iostream>

#include <nstar/nstar.hpp>

int main() {
  bool is_right = true;
  const auto expect = [&](bool holds, const char* what) {
    if (!holds) std::cerr << "wrong: " << what << '\n';
    is_right = is_right && holds;
  };
  const auto queue = nstar::Scenario::from_file(
      "more/solvable.yaml", {"variants={Two: {servers: 2}}", "transient.times=[1]", "run.customers=1e4"});
  nstar::Options exact;
  exact.method = "exact";
  exact.metrics = {"mean_busy"};
  exact.threads = 1;

  const nstar::Result solved = nstar::evaluate(queue, exact);
  const nstar::Estimate wait = solved.estimate("/metrics/mean_wait");
  expect(wait.low > 0.999 && wait.value == wait.low && wait.high < 1.001, "estimate");
  expect(!solved.text().empty() && solved.json().front() == '{' && solved.csv().find("status") == 0, "formats");
  expect(solved.string("/run/method") == "exact" && !solved.interrupted(), "method");
  expect(nstar::optimize(queue, exact).number("/best/settings/policy.N") == 4, "optimize");
  expect(nstar::compare(queue, exact).size("/variants") == 2, "compare");
  expect(nstar::sweep(queue, {"policy.N=1..3"}, exact).has("/rows/2/metrics/mean_busy"), "sweep");
  expect(nstar::plan(queue).number("/intervals/0/servers") == 1, "plan");
  expect(nstar::transient(queue).size("/times") == 1, "transient");
  expect(nstar::check(queue).number("/load") == 0.5, "check");
  expect(*nstar::version() != '\0', "version");

  std::atomic<bool> has_begun = false;
  nstar::Options stopping;
  stopping.progress = [&](std::int64_t) { has_begun = true; };
  stopping.stop_requested = [&] { return has_begun.load(); };
  const auto endless = nstar::Scenario::from_text("{arrivals: {mean: 2}, service: {mean: 1}}", {"run.customers=1e13"});
  expect(nstar::evaluate(endless, stopping).interrupted(), "stop_requested");
  try {
    nstar::Scenario::from_text("servers: none");
  } catch (const nstar::InputError&) {
    return is_right ? 0 : 1;
  }
  return 1;
}
