#include <nstar/nstar.hpp>

#include <atomic>
#include <cmath>
#include <future>
#include <locale>

#include "support/program.hpp"
#include "support/text.hpp"

namespace nstar::test {
namespace {

using namespace core::test;

const std::string example = NSTAR_SOURCE_DIR "/scenarios/n-policy.yaml";
const std::string mm1 = "arrivals: {rate: 0.5}\nservice: {mean: 1}\n";

/// 1234.5 as 1.234,5.
struct GermanNumbers : std::numpunct<char> {
  char do_decimal_point() const override { return ','; }
  char do_thousands_sep() const override { return '.'; }
  std::string do_grouping() const override { return "\3"; }
};

}  // namespace

TEST_CASE("a result has the bytes that the program prints") {
  const std::string rough = "run={customers: 2e4, seed: 1234}";
  const std::string times = "transient.times=[1, 2]";
  const std::string variant = "variants={More: {servers: 6}}";
  const Scenario scenario = Scenario::from_file(example, {rough, times, variant});
  const auto check_same = [&](const Result& result, std::vector<std::string> command) {
    INFO(command[0]);
    command.insert(command.end(), {example, "--set", rough, "--set", times, "--set", variant, "--format", "json"});
    CHECK(result.json() == run(command).out);
    command.back() = "csv";
    CHECK(result.csv() == run(command).out);
    command.back() = "text";
    CHECK(result.text() == run(command).out);
  };
  Options options;
  options.metrics = {"wait_p90"};
  check_same(optimize(scenario), {"optimize"});
  check_same(evaluate(scenario), {"evaluate"});
  check_same(sweep(scenario, {"policy.N=1..3"}, options),
             {"sweep", "--vary", "policy.N=1..3", "--metrics", "wait_p90"});
  check_same(compare(scenario), {"compare"});
  check_same(plan(scenario), {"plan"});
  check_same(transient(scenario), {"transient"});
  check_same(check(scenario), {"check"});
}

TEST_CASE("a sweep takes text, and gives distributions when they are named") {
  Options options;
  options.method = "exact";
  options.metrics = {"mean_wait,distributions"};
  const Result result = sweep(Scenario::from_text(mm1), {"service.type=gamma,uniform", "service.cv=0.5"}, options);
  CHECK(result.string("/rows/1/settings/service.type") == "uniform");
  // Pollaczek and Khinchine, at a load of a half.
  CHECK(std::abs(result.estimate("/rows/1/metrics/mean_wait").value - 0.625) < 1e-9);
  CHECK(std::abs(result.number("/rows/1/distributions/in_system/0") - 0.5) < 1e-9);
  CHECK_THROWS_AS(sweep(Scenario::from_text(mm1), {"service.type=uniform"}, options), InputError);
}

TEST_CASE("parts of a result are read by pointer") {
  Options options;
  options.method = "exact";
  const Result result = sweep(Scenario::from_text(mm1), {"waiting_room=0,unlimited"}, options);
  REQUIRE(result.size("/rows") == 2);
  CHECK(result.string("/rows/1/status") == "feasible");
  CHECK(std::isinf(result.number("/rows/1/settings/waiting_room")));
  CHECK(result.number("/run/precision_met") == 1);
  // rho / (1 + rho) with no room, and rho / (1 - rho) with all.
  CHECK(std::abs(result.estimate("/rows/0/metrics/mean_in_system").low - 1.0 / 3) < 1e-9);
  CHECK(std::abs(result.estimate("/rows/1/metrics/mean_in_system").high - 1) < 1e-9);

  CHECK_FALSE(result.has("/rows/2"));
  CHECK_THROWS_WITH(result.number("/rows/0/status"), has("no number at /rows/0/status"));
  CHECK_THROWS_AS(result.estimate("/rows"), std::out_of_range);
  CHECK_THROWS_AS(result.size("/command"), std::out_of_range);
  CHECK_THROWS_AS(result.string("/best"), std::out_of_range);
  CHECK_THROWS_WITH(result.has("rows.0"), has("JSON Pointer"));
}

TEST_CASE("bad input throws InputError with its place, whether reading or running finds it") {
  CHECK_THROWS_AS(Scenario::from_file("absent.yaml"), InputError);
  CHECK_THROWS_WITH(Scenario::from_text(mm1 + "servres: 2"), has("<text>:3:1"));
  const Scenario overloaded = Scenario::from_text(mm1, {"service.mean=3"});
  CHECK_THROWS_AS(evaluate(overloaded), InputError);
  CHECK_THROWS_WITH(evaluate(overloaded), has("<text>:1:"));
  CHECK_THROWS_AS(sweep(overloaded, {}), InputError);
  Options options;
  options.threads = -1;
  CHECK_THROWS_AS(evaluate(Scenario::from_text(mm1), options), InputError);
  options = {};
  options.method = "guess";
  CHECK_THROWS_AS(evaluate(Scenario::from_text(mm1), options), InputError);
}

TEST_CASE("a study stops when asked, and keeps what it has") {
  std::atomic<bool> has_begun = false;
  Options options;
  options.progress = [&](std::int64_t) { has_begun = true; };
  options.stop_requested = [&] { return has_begun.load(); };
  const Result result = evaluate(Scenario::from_text(mm1, {"run.customers=1e13"}), options);
  CHECK(result.interrupted());
  CHECK(result.number("/run/customers") > 0);
}

TEST_CASE("control characters are escaped in all but the strings that a caller asks for") {
  const std::string name = "a\u202eb\u202c";
  const std::string escaped = "a\\u202eb\\u202c";
  const Result result = check(Scenario::from_text(mm1, {"name=" + name}));
  CHECK_THAT(result.text(), has(escaped));
  CHECK_THAT(result.json(), has(escaped));
  CHECK(result.string("/scenario/name") == name);
  CHECK_THROWS_WITH(Scenario::from_file(name), has(escaped));
  CHECK_THROWS_WITH(result.number("/" + name), has(escaped));
  CHECK_THROWS_WITH(result.has(name), has(escaped));
}

TEST_CASE("studies of one scenario can run at once") {
  const Scenario scenario = Scenario::from_file(example, {"run.customers=1e5"});
  auto other = std::async(std::launch::async, [&] { return evaluate(scenario).json(); });
  const std::string mine = evaluate(scenario).json();
  CHECK(other.get() == mine);
}

TEST_CASE("the caller's locale changes nothing") {
  const auto everything = [] {
    const Result result = evaluate(Scenario::from_file(example, {"run={customers: 2e4, seed: 123456}"}));
    return result.text() + result.csv() + result.json();
  };
  const std::string plain = everything();
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new GermanNumbers));
  const std::string german = everything();
  std::locale::global(before);
  CHECK(german == plain);
}

}  // namespace nstar::test
