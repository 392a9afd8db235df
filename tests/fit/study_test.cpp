#include "generated.hpp"
#include "model/load.hpp"
#include "study/fit.hpp"
#include "support/catch.hpp"

namespace nstar::core::test {
namespace {

ArrivalLog log_of(Times gaps, const Times& service = {}) {
  gaps.front() = 0;
  ArrivalLog log;
  log.source = {.files = {"log.csv"}, .column = "time"};
  log.gaps = std::make_shared<const Times>(std::move(gaps));
  if (!service.empty()) log.service = std::make_shared<const Times>(service);
  return log;
}

FitResult fitted(const ArrivalLog& log) {
  StudyOptions options;
  options.resources.threads = 1;
  return fit(log, 1, options);
}

bool warns(const FitResult& result, std::string_view words) {
  return std::ranges::any_of(result.warnings, [&](const auto& text) { return text.find(words) != std::string::npos; });
}

/// Lindley's recursion for one server.
double mean_wait_of(const ArrivalLog& log) {
  Times waits{0};
  for (std::size_t i = 1; i < log.gaps->size(); ++i) {
    waits.push_back(std::max(0.0, waits.back() + (*log.service)[i - 1] - (*log.gaps)[i]));
  }
  return average(waits);
}

TEST_CASE("the check of an M/M/1 log gives the formula's wait and the log's, and agrees") {
  const ArrivalLog log = log_of(exponential_times(20'000, 2), exponential_times(20'000, 1, 2));
  const FitResult result = fitted(log);
  REQUIRE(result.scenario.system.servers == 1);
  REQUIRE(result.check);
  const Estimate& wait = result.check->fitted_wait;
  const double formula = average(*log.service) * result.load / (1 - result.load);
  CHECK(std::abs(wait.value - formula) < wait.high - wait.low);
  CHECK(std::abs(result.check->replay_wait.value / mean_wait_of(log) - 1) < 1e-9);
  CHECK(result.check->verdict == SelfCheck::Verdict::agrees);
  CHECK(result.warnings.empty());
}

TEST_CASE("long services that come together defeat the fit, and the trace is recommended") {
  Times service = exponential_times(5000, 1, 2);
  for (auto run = service.begin(); run != service.end(); run += 100) std::sort(run, run + 100);
  const FitResult result = fitted(log_of(exponential_times(5000, 2), service));
  CHECK(result.check.value().verdict == SelfCheck::Verdict::differs);
  CHECK(warns(result, "type trace"));
}

TEST_CASE("a chain gives the waits of a bursty log") {
  const FitResult result = fitted(log_of(bursty_gaps(20'000), exponential_times(20'000, 0.2, 2)));
  CHECK(std::holds_alternative<MarkovRenewal>(result.scenario.system.arrivals));
  CHECK(result.check.value().verdict == SelfCheck::Verdict::agrees);
}

TEST_CASE("a rate that changes is noted, and kept in the model") {
  const FitResult result = fitted(log_of(varying_gaps(2100, [](double time) { return time < 700 ? 1 : 2; })));
  CHECK(warns(result, "changes over time"));
  CHECK(2 * mean_service(result.scenario.system) < 0.8);
  // The log never goes back to its first rate, yet that keeps its third of the arrivals.
  const auto& chain = std::get<MarkovRenewal>(result.scenario.system.arrivals);
  CHECK(std::abs(stationary_shares(chain).back() - 1.0 / 3) < 0.05);
  CHECK(std::abs(mean(chain.gaps.back()) - 1) < 4 / std::sqrt(700));
}

TEST_CASE("a long log with no service times is replayed once") {
  const FitResult result = fitted(log_of(exponential_times(250'000, 1)));
  CHECK(warns(result, "placeholder"));
  CHECK(result.check.value().verdict == SelfCheck::Verdict::agrees);
  CHECK(result.customers < 32 * 250'000);
}

TEST_CASE("a large pool is sized so that the check sees waits") {
  const FitResult result = fitted(log_of(exponential_times(20'000, 1), exponential_times(20'000, 100, 2)));
  CHECK(result.load > 0.88);
  CHECK(result.load < 0.92);
  CHECK(result.check.value().fitted_wait.low > 1);
}

TEST_CASE("a queue in which nobody waits is no cause for alarm") {
  const FitResult result = fitted(log_of(Times(200, 2), Times(200, GENERATE(0.0, 1.0))));
  CHECK(result.check.value().verdict == SelfCheck::Verdict::negligible);
  CHECK(result.warnings.empty());
}

TEST_CASE("likely mistakes are named") {
  ArrivalLog counts = log_of(Times(200, 300));
  counts.count_columns = {"calls"};
  CHECK(warns(fitted(counts), "type profile"));

  const FitResult in_microseconds = fitted(log_of(exponential_times(200, 1), exponential_times(200, 5e6, 2)));
  CHECK(warns(in_microseconds, "--unit"));
  CHECK(warns(in_microseconds, "not checked"));
  CHECK_FALSE(in_microseconds.check);
}

TEST_CASE("an interrupted fit keeps its best model and claims no check") {
  StudyOptions options;
  options.resources.stop_requested = [] { return true; };
  const FitResult result = fit(log_of(bursty_gaps(1000)), 1, options);
  CHECK(result.interrupted);
  CHECK_FALSE(result.check);
  CHECK(result.scenario.system.arrivals == result.gaps.fits.front().model);
}

}  // namespace
}  // namespace nstar::core::test
