// Studies of a log that is a sample of days.
#include "model/periods.hpp"

#include <boost/math/distributions/students_t.hpp>

#include "model/fields.hpp"
#include "study/compare.hpp"
#include "study/evaluate.hpp"
#include "study/optimize.hpp"
#include "study/plan.hpp"
#include "support/text.hpp"
#include "support/traffic.hpp"

namespace nstar::core::test {
namespace {

constexpr Traffic light_traffic{.peak_sessions_an_hour = 6, .swing = 0.2};
const std::string one_worker =
    "policy: {N: 1, setup: 60, idle_timeout: 300}\ncost: {running: 4/h}\n"
    "search: {policy.idle_timeout: [60, 120, 300, 600, 1200, 2400, 4800]}\n";

/// Each day has a crowd at noon, of jobs that take 10 s, and one lone job at either end. With one server, a crowd of n
/// waits 5 n (n - 1) seconds in all.
std::string crowds(const std::vector<int>& sizes) {
  std::string log = "time,work\n";
  for (std::size_t day = 0; day < sizes.size(); ++day) {
    const auto row = [&](const char* time) { log += fmt::format("2025-03-{:02} {},10\n", day + 1, time); };
    row("00:10:00");
    for (int i = 0; i < sizes[day]; ++i) row("12:00:00");
    row("23:50:00");
  }
  return log;
}

double crowd_wait(double size) { return 5 * size * (size - 1) / (size + 2); }

Estimate wait_in(const Row& row) { return row.metrics.at({MetricKind::mean_wait}); }

std::string all_warnings(const ResultBase& result) { return as_lines(result.warnings); }

}  // namespace

TEST_CASE("each day has its own figures, and the interval is Student's over the days on a log scale") {
  const std::vector sizes{4, 6, 5, 9, 3};
  const EvaluateResult result = evaluate(on_log(crowds(sizes), "constraints: {mean_wait: {max: 17}}\n"), {});
  REQUIRE(result.periods.size() == sizes.size());
  double waited = 0;
  double customers = 0;
  for (std::size_t day = 0; day < sizes.size(); ++day) {
    const PeriodRow& period = result.periods[day];
    CHECK(period.arrivals == sizes[day] + 2);
    CHECK(wait_in(period.row).value == Approx(crowd_wait(sizes[day])));
    CHECK(period.row.status == (crowd_wait(sizes[day]) <= 17 ? Status::feasible : Status::infeasible));
    CHECK(period.row.metrics.at({MetricKind::utilization}).value == Approx(10 * period.arrivals / 86'400));
    waited += period.arrivals * crowd_wait(sizes[day]);
    customers += period.arrivals;
  }

  const double ratio = waited / customers;
  double squares = 0;
  for (const int size : sizes) squares += std::pow((size + 2) * (crowd_wait(size) - ratio) / customers, 2);
  const double reach = quantile(boost::math::students_t(4), 0.975) * std::sqrt(squares * 5 / 4) / ratio;
  CHECK(wait_in(result.row).value == Approx(ratio));
  CHECK(wait_in(result.row).low == Approx(ratio * std::exp(-reach)));
  CHECK(wait_in(result.row).high == Approx(ratio * std::exp(reach)));
  CHECK(result.row.status == Status::undecided);
}

TEST_CASE("a limit on each day is harder to meet than one on all days") {
  const std::string log = crowds({4, 6, 5, 9, 3, 4, 6, 5, 8, 3, 4, 6, 5, 9, 3, 4, 6, 5, 8, 3});
  const auto status_at = [&](const std::string& limit) {
    return evaluate(on_log(log, "constraints: {mean_wait: {" + limit + "}}\n"), {}).row.status;
  };
  CHECK(status_at("max: 24") == Status::feasible);
  CHECK(status_at("max: 24, in_periods: 90%") == Status::undecided);
  CHECK(status_at("max: 34, in_periods: 90%") == Status::feasible);
  CHECK(status_at("max: 15, in_periods: 90%") == Status::infeasible);
}

TEST_CASE("a limit on each day is not met if too many of the log's own days miss it") {
  // Three days in 14 wait 32.7 s. The mean and 1.4 standard deviations come to only 27.6 s.
  const std::string log = crowds({3, 3, 3, 3, 9, 3, 3, 3, 3, 9, 3, 3, 3, 9});
  const auto status_at = [&](const std::string& limit) {
    return evaluate(on_log(log, "constraints: {mean_wait: {" + limit + "}}\n"), {}).row.status;
  };
  CHECK(status_at("max: 30, in_periods: 90%") == Status::undecided);
  CHECK(status_at("max: 33, in_periods: 90%") == Status::feasible);
  CHECK(status_at("max: 30, in_periods: 75%") == Status::feasible);
}

TEST_CASE("one freak day in many does not decide a limit on each day") {
  std::vector sizes(30, 3);
  sizes[9] = 200;
  const std::string limit = "constraints: {mean_wait: {max: 7, in_periods: 80%}}\n";
  CHECK(evaluate(on_log(crowds(sizes), limit), {}).row.status == Status::feasible);
  sizes.resize(10);
  CHECK(evaluate(on_log(crowds(sizes), limit), {}).row.status == Status::undecided);
}

TEST_CASE("a percentile that is exactly at its limit meets it") {
  // On each day, the longest wait is 30 s.
  const std::string log = crowds(std::vector(28, 4));
  const auto on_first_day = [&](const std::string& limit) {
    return evaluate(on_log(log, "constraints: {wait_p90: {max: " + limit + "}}\n"), {}).periods.at(0).row;
  };
  CHECK(on_first_day("30").status == Status::feasible);
  CHECK(on_first_day("30").metrics.at({MetricKind::wait_percentile, 90}).value == 30);
  CHECK(on_first_day("29.99").status == Status::infeasible);
}

TEST_CASE("days that bring more work than they have time for are unstable") {
  const std::string log = crowds({4, 6, 5, 9, 3});
  const std::string slow = "service.columns.work=1500 s";  // 37 jobs of 15,000 s in 5 days
  CHECK_THROWS_WITH(evaluate(on_log(log, "", {slow}), {}), has("unstable"));
  CHECK_NOTHROW(evaluate(on_log(log, "", {slow, "arrivals.period=none"}), {}));
  CHECK(plan(on_log(log, "constraints: {mean_wait: {max: 1e9}}\n", {slow}), {}).plan.intervals.at(0).servers == 2);
}

TEST_CASE("a log that begins in the middle of a day's traffic gets a warning") {
  const std::string log = generated_log(light_traffic, 5, 1);
  CHECK_THAT(all_warnings(evaluate(on_log(log, ""), {})), !has("seems to"));
  CHECK_THAT(all_warnings(evaluate(on_log(log, "", {"arrivals.from=2025-03-03 11:00"}), {})), has("seems to begin"));
}

TEST_CASE("cutting a log into days changes no customer's wait") {
  for (unsigned seed = 1; seed <= 3; ++seed) {
    const std::string log = generated_log(light_traffic, 5, seed);
    const EvaluateResult cut = evaluate(on_log(log, one_worker), {});
    const EvaluateResult whole = evaluate(on_log(log, one_worker, {"arrivals.period=none"}), {});
    double waited = 0;
    double customers = 0;
    double cost = 0;
    for (const PeriodRow& period : cut.periods) {
      waited += period.arrivals * wait_in(period.row).value;
      customers += period.arrivals;
      cost += period.row.metrics.at({MetricKind::cost_rate}).value / 5;
    }
    CHECK(customers == static_cast<double>(std::ranges::count(log, '\n') - 1));
    CHECK(waited / customers == Approx(wait_in(whole.row).value).epsilon(1e-9));
    CHECK(wait_in(cut.row).value == Approx(wait_in(whole.row).value).epsilon(1e-9));
    CHECK(cut.row.metrics.at({MetricKind::cost_rate}).value == Approx(cost).epsilon(1e-9));
  }
}

TEST_CASE("a difference is paired by day") {
  const CompareResult result =
      compare(on_log(generated_log(light_traffic, 8, 1), one_worker + "variants: {Slower: {policy.setup: 61}}\n"), {});
  const Estimate difference = result.variants.at(1).difference.at({MetricKind::mean_wait});
  const Estimate own = wait_in(result.variants.at(1).row);
  CHECK(difference.low > 0);
  CHECK(difference.high - difference.low < (own.high - own.low) / 10);
  CHECK(result.variants.at(1).periods.size() == 8);
}

TEST_CASE("the hold-out judges a day by the setting that is chosen without it") {
  // One server would do but for the fourth day.
  const OptimizeResult result =
      optimize(on_log(crowds({3, 4, 3, 20, 4, 3, 4}),
                      "cost: {server: 1}\nconstraints: {mean_wait: {max: 20}}\nsearch: {servers: {min: 1, max: 12}}\n"),
               {});
  REQUIRE((result.best && result.holdout));
  const Holdout holdout = result.holdout.value_or(Holdout{});
  CHECK(result.best.value_or(Row{}).settings.at(0).value > 3);
  CHECK(holdout.periods.size() == 7);
  CHECK(holdout.met() == 6);
  const HeldOut& worst = holdout.periods.at(holdout.worst);
  CHECK(worst.period == 3);
  CHECK(worst.settings.at(0).value == 1);
  CHECK(worst.value == Approx(crowd_wait(20)));
}

TEST_CASE("the answer for the days to come is safer than that for the log") {
  const std::string log = generated_log(light_traffic, 6, 2);
  const std::string text = one_worker + "constraints: {mean_wait: {max: 24}}\n";
  const OptimizeResult ahead = optimize(on_log(log, text), {});
  const OptimizeResult behind = optimize(on_log(log, text, {"arrivals.period=none"}), {});
  REQUIRE((ahead.best && behind.best));
  CHECK(ahead.best.value_or(Row{}).settings.at(0).value > behind.best.value_or(Row{}).settings.at(0).value);
  CHECK_FALSE(ahead.outlook);
  CHECK_FALSE(behind.holdout);
  CHECK(behind.outlook.value_or(Outlook{}).share_met > 0.1);
  CHECK(behind.outlook.value_or(Outlook{1}).share_met < 0.95);
}

TEST_CASE("with under four days the answer is rough, and has no guarantee") {
  const OptimizeResult result =
      optimize(on_log(generated_log(light_traffic, 2, 1), one_worker + "constraints: {mean_wait: {max: 40}}\n"), {});
  REQUIRE(result.best);
  CHECK(result.guarantee == Guarantee::none);
  CHECK_THAT(all_warnings(result), has("rough") && has("2 more"));
  const Estimate wait = wait_in(result.best.value_or(Row{}));
  CHECK(wait.high > 1.1 * wait.low);
}

TEST_CASE("plan staffs a log for the days to come") {
  const std::string log = crowds({3, 4, 3, 20, 4, 3, 4});
  const std::string limit = "constraints: {mean_wait: {max: 20}}\n";
  const Plan ahead = plan(on_log(log, limit), {}).plan;
  const Count servers = ahead.intervals.at(0).servers;
  const auto status_with = [&](Count count) {
    return evaluate(on_log(log, limit, {fmt::format("servers={}", count)}), {}).row.status;
  };
  CHECK(status_with(servers) == Status::feasible);
  CHECK(status_with(servers - 1) != Status::feasible);
  CHECK(servers > plan(on_log(log, limit, {"arrivals.period=none"}), {}).plan.intervals.at(0).servers);
  CHECK(ahead.periods.size() == 7);
}

}  // namespace nstar::core::test
