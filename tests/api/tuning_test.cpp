// Tuned comparisons, named tables, the gate and the time limit, as a caller of the library sees them.
#include <nstar/nstar.hpp>

#include <algorithm>
#include <cmath>

#include "support/program.hpp"
#include "support/text.hpp"

namespace nstar::test {
namespace {

using namespace core::test;

/// M/M/1 whose best N is the root of half the start-up cost, and whose mean wait is N.
const std::string retuned_text =
    "arrivals: {rate: 0.5}\nservice: {mean: 1}\npolicy: {N: 2}\ncost: {holding: 1, startup: 50}\n"
    "run: {customers: 1e4}\n";

Options solving() {
  Options options;
  options.method = "exact";
  return options;
}

Result retuned(const std::string& more, const Options& options = solving()) {
  return compare_optimized({Scenario::from_text(retuned_text + more)}, options);
}

std::string all_warnings(const Result& result) { return as_lines(result.warnings()); }

}  // namespace

TEST_CASE("a tuned comparison gives each variant its own best setting, and compares those") {
  const Result result = retuned("variants: {Dearer: {cost.startup: 200}, Swamped: {arrivals.rate: 2}}");
  CHECK(result.number("/variants/0/settings/policy.N") == 5);
  CHECK(result.number("/variants/1/settings/policy.N") == 10);
  CHECK(result.estimate("/variants/1/difference/cost_rate").value == Approx(5));
  CHECK(result.string("/variants/2/status") == "unstable");
  CHECK(result.number("/scenario/policy/N") == 2);
  CHECK_THAT(result.csv(), has("name,policy.N,status") && has("\nDearer,10,feasible"));
}

TEST_CASE("a tuned comparison searches the triggers of each kind of policy") {
  const std::string search = GENERATE("", "search: {policy.N: {min: 1, max: 9}}\n");
  const Result result = retuned(search + "variants: {Timer: {policy: {T: 3}}, Always on: {policy: none}}");
  CHECK(result.number("/variants/0/settings/policy.N") == 5);
  // The cost is 1 + T/4 + 25 (1 - exp(-T/2)) / T, which is least near T = 9.8.
  CHECK(result.number("/variants/1/settings/policy.T") == Approx(10).epsilon(0.1));
  CHECK(result.estimate("/variants/1/metrics/cost_rate").value == Approx(5.982).epsilon(0.001));
  CHECK_FALSE(result.has("/variants/1/settings/policy.N"));
  CHECK(result.has("/variants/2/settings"));
  CHECK(result.estimate("/variants/2/metrics/cost_rate").value == Approx(1));
  CHECK_THAT(all_warnings(result), has("Always on"));
}

TEST_CASE("a variant's own value or range is kept out of the scenario's search") {
  const Result result = retuned(
      "search: {policy.N: {min: 1, max: 9}}\nvariants: {Fixed: {policy.N: 3}, Narrow: {search.policy.N: [1, 4]}, "
      "Restated: {policy: {N: 2}}}");
  CHECK_FALSE(result.has("/variants/1/settings/policy.N"));
  CHECK(result.estimate("/variants/1/metrics/mean_wait").value == Approx(3));
  CHECK_THAT(all_warnings(result), has("Fixed: the search leaves policy.N as the variant has it"));
  CHECK(result.number("/variants/2/settings/policy.N") == 4);
  CHECK(result.number("/variants/3/settings/policy.N") == 5);
}

TEST_CASE("the default search replaces a variant's value and says so, unless the variant has an empty search") {
  const Result result = retuned("variants: {Moved: {policy.N: 3}, Kept: {policy.N: 3, search: {}}}");
  CHECK(result.number("/variants/1/settings/policy.N") == 5);
  CHECK(result.estimate("/variants/2/metrics/mean_wait").value == Approx(3));
  CHECK_THAT(all_warnings(result), has("Moved: its value for policy.N is replaced") && !has("Kept"));
}

TEST_CASE("a tuned variant meets its own limits, or is compared at the closest setting") {
  const Result result = retuned(
      "constraints: {mean_wait: {max: 4.5}}\nvariants: {Strict: {constraints.mean_wait.max: 2.5}, "
      "Hopeless: {constraints.mean_wait.max: 0.5}}");
  CHECK(result.number("/variants/0/settings/policy.N") == 4);
  CHECK(result.number("/variants/1/settings/policy.N") == 2);
  CHECK(result.number("/variants/2/settings/policy.N") == 1);
  CHECK(result.not_feasible() == std::vector<std::string>{"\"Hopeless\" is infeasible"});
  CHECK_THAT(all_warnings(result), has("Hopeless: no setting was found"));
}

TEST_CASE("tuned files keep their robust variants, and a lone file says that it does not") {
  const std::string robust =
      "constraints: {mean_wait: {max: 4.5}}\nvariants: {Quiet: {arrivals.rate: -30%}}\nrobust: [Quiet]\n";
  const Result lone = retuned(robust);
  CHECK(lone.number("/variants/0/settings/policy.N") == 4);
  CHECK_THAT(all_warnings(lone), has("`robust` is not used"));

  const Result files = compare_optimized(
      {Scenario::from_text(retuned_text + "name: A"), Scenario::from_text(retuned_text + robust + "name: B")},
      solving());
  CHECK(files.number("/variants/0/settings/policy.N") == 5);
  CHECK(files.number("/variants/1/settings/policy.N") == 3);
}

TEST_CASE("a tuned comparison refuses a search that cannot start, and names the variant") {
  CHECK_THROWS_WITH(retuned(""), has("nothing to compare"));
  CHECK_THROWS_WITH(retuned("variants: {Free: {cost.holding: 0}}"), has("in the variant \"Free\""));
}

TEST_CASE("a simulated tuned comparison has the bytes that the program prints") {
  const std::string more = "search: {policy.N: [2, 5, 10]}\nvariants: {Dearer: {cost.startup: 200}}";
  const Result result = retuned(more, {});
  CHECK(result.number("/variants/1/settings/policy.N") == 10);
  CHECK(result.json() == run({"compare", "-", "--optimize", "--format", "json"}, retuned_text + more).out);
}

TEST_CASE("each table that a result lists is one that the program prints, with lines of one length") {
  const std::string text = retuned_text +
                           "constraints: {mean_wait: {max: 4.5}}\nvariants: {Quiet: {arrivals.rate: -30%}}\n"
                           "robust: [Quiet]\nsearch: {policy.N: [1, 3]}\n";
  const Scenario scenario = Scenario::from_text(text);
  for (const auto& [command, result] :
       std::vector<std::pair<std::string, Result>>{{"evaluate", evaluate(scenario, solving())},
                                                   {"optimize", optimize(scenario, solving())},
                                                   {"compare", compare(scenario, solving())},
                                                   {"plan", plan(scenario, solving())}}) {
    REQUIRE(result.tables().size() > 1);
    for (const std::string& name : result.tables()) {
      CAPTURE(command, name);
      const std::string table = result.table(name);
      CHECK(table == run({command, "-", "--method", "exact", "--format", "csv", "--table", name}, text).out);
      const std::string headings = table.substr(0, table.find('\n'));
      CHECK(std::ranges::count(table, ',') == std::ranges::count(headings, ',') * std::ranges::count(table, '\n'));
    }
    CHECK_THROWS_AS(result.table("nothing"), InputError);
  }
}

TEST_CASE("the gate refuses a result that has no limit to fail") {
  const Scenario scenario = Scenario::from_text(retuned_text);
  CHECK_THROWS_AS(evaluate(scenario, solving()).not_feasible(), InputError);
  CHECK_THROWS_AS(check(scenario).not_feasible(), NotSupported);
  CHECK(evaluate(scenario.with({"constraints.mean_wait.max=3"}), solving()).not_feasible().empty());
}

TEST_CASE("a result tells a time limit from a request to stop") {
  const Scenario scenario = Scenario::from_text(retuned_text);
  const Result late = optimize(scenario, with_time_limit({}, 1e-12));
  CHECK(late.timed_out());
  CHECK(late.interrupted());
  CHECK_FALSE(late.has_answer());
  CHECK_THAT(late.string("/guarantee_reason"), has("time limit"));

  Options stopping;
  stopping.stop_requested = [] { return true; };
  const Result stopped = optimize(scenario, with_time_limit(stopping, 1e9));
  CHECK(stopped.interrupted());
  CHECK_FALSE(stopped.timed_out());
  CHECK_THAT(all_warnings(stopped), has("interrupted") && !has("time limit"));

  // Of two limits, the earlier counts.
  CHECK_THAT(all_warnings(evaluate(scenario, with_time_limit(with_time_limit({}, 1e-12), 1e9))), has("1e-12 s"));
  for (const double seconds : {0.0, -1.0, std::nan("")}) CHECK_THROWS_AS(with_time_limit({}, seconds), InputError);
}

}  // namespace nstar::test
