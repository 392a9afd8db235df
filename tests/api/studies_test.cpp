// Reports, fits, comparisons of files and verdicts, against what the program prints and how it exits.
#include <nstar/nstar.hpp>

#include <atomic>

#include "support/program.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace nstar::test {
namespace {

using namespace core::test;

const std::string tunable_queue =
    "arrivals: {rate: 0.5}\nservice: {mean: 1}\npolicy: {N: 2}\ncost: {holding: 1, startup: 9, server: 1}\n"
    "constraints: {mean_wait: {max: 9}}\nsearch: {policy.N: [1, 3, 5]}\nvariants: {Two: {servers: 2}}\n"
    "transient: {times: [1, 2]}\nrun: {customers: 1e4}\n";

/// Each word must be one that a shell takes without quotes.
void check_like_program(const Result& result, std::vector<std::string> command) {
  INFO(command[0]);
  const Scratch scratch;
  const std::string report = scratch.file("report.html");
  // A report lists the options in the order of their names.
  const auto later = std::ranges::find_if(
      command, [](const std::string& word) { return word.starts_with("--") && word > "--report"; });
  command.insert(later, {"--report", report});
  std::string line = "nstar";
  for (const std::string& word : command) line += " " + word;
  CHECK(result.text() == run(command).out);
  CHECK(result.html(line) == scratch.read("report.html"));
}

}  // namespace

TEST_CASE("a report has the bytes that the program saves") {
  const Scratch scratch;
  const std::string file = scratch.write("queue.yaml", tunable_queue);
  const Scenario scenario = Scenario::from_file(file);
  Options exact;
  exact.method = "exact";
  check_like_program(optimize(scenario), {"optimize", file});
  check_like_program(optimize(scenario, exact), {"optimize", file, "--method", "exact"});
  check_like_program(evaluate(scenario), {"evaluate", file});
  check_like_program(compare(scenario), {"compare", file});
  check_like_program(sweep(scenario, {"policy.N=1..3"}), {"sweep", file, "--vary", "policy.N=1..3"});
  check_like_program(plan(scenario), {"plan", file});
  check_like_program(transient(scenario), {"transient", file});
  CHECK_THAT(evaluate(scenario).html(), has("with its defaults filled in") && !has("makes it again"));
  CHECK_THROWS_AS(check(scenario).html(), NotSupported);
}

TEST_CASE("the report of optimize runs under its own options, and never calls those of the study") {
  std::atomic<int> study_polls = 0;
  std::atomic<int> report_polls = 0;
  Options study;
  study.stop_requested = [&] { return ++study_polls < 0; };
  Options report;
  report.stop_requested = [&] { return ++report_polls < 0; };
  const Result result = optimize(Scenario::from_text(tunable_queue), study);
  const int polls_before = study_polls;
  CHECK(result.html("", report) == result.html());
  CHECK(report_polls > 0);
  CHECK(study_polls == polls_before);
}

TEST_CASE("fit takes the program's options, and its text is a scenario") {
  std::string rows = "id,start,took\n";
  for (int i = 0, time = 0; i < 60; ++i, time += 100 + i * i * 37 % 900) {
    rows += std::to_string(i) + "," + std::to_string(time) + "," + std::to_string(50 + i * 53 % 200) + "\n";
  }
  const Scratch scratch;
  const std::string log = scratch.write("log.csv", rows);
  const Result result = fit({log}, {"column=start", "Service_Column=took", "unit=ms", "seed=7"});
  check_like_program(result,
                     {"fit", log, "--column", "start", "--seed", "7", "--service-column", "took", "--unit", "ms"});
  CHECK(result.number("/run/seed") == 7);
  CHECK(check(Scenario::from_text(result.text())).string("/scenario/time_unit") == "ms");
  REQUIRE_FALSE(result.warnings().empty());
  CHECK(result.warnings().size() == result.size("/warnings"));
  CHECK(result.warnings().front() == result.string("/warnings/0"));

  CHECK_THROWS_WITH(fit({log}, {"colum=start"}), has("did you mean \"column\""));
  CHECK_THROWS_WITH(fit({log}, {"start"}), has("NAME=VALUE"));
  CHECK_THROWS_AS(fit({log}, {"unit=weeks"}), InputError);
  CHECK_THROWS_AS(fit({scratch.file("absent.csv")}), InputError);
}

TEST_CASE("scenarios are compared as the program compares files, and a fault is placed in its own") {
  const Scratch scratch;
  const std::string first = scratch.write("a.yaml", tunable_queue);
  const std::string second = scratch.write("b.yaml", tunable_queue + "servers: 3\n");
  const Scenario today = Scenario::from_file(first);
  check_like_program(compare_scenarios({today, Scenario::from_file(second)}), {"compare", first, second});
  CHECK(compare_scenarios({today, today.with({"name=Other"})}).string("/variants/1/name") == "Other");
  CHECK(compare_scenarios({today}).json() == compare(today).json());
  CHECK_THROWS_WITH(compare_scenarios({today, Scenario::from_text("time_unit: h\n" + tunable_queue)}),
                    has("<text>:1:"));
  CHECK_THROWS_AS(compare_scenarios({}), InputError);
}

TEST_CASE("a result has no answer just where the program exits with 3") {
  const Scratch scratch;
  const std::string file = scratch.write("queue.yaml", tunable_queue);
  for (const auto& [limit, can_be_met] :
       {std::pair{"constraints.mean_sojourn.max=9", true}, {"constraints.mean_sojourn.max=0.1", false}}) {
    const Scenario scenario = Scenario::from_file(file, {limit});
    CHECK(optimize(scenario).has_answer() == can_be_met);
    CHECK(plan(scenario).has_answer() == can_be_met);
    CHECK(evaluate(scenario).has_answer());
    CHECK(run({"optimize", file, "--set", limit}).status == (can_be_met ? 0 : 3));
    CHECK(run({"plan", file, "--set", limit}).status == (can_be_met ? 0 : 3));
  }
}

TEST_CASE("a string that is not UTF-8 reads as it is printed") {
  const Scratch scratch;
  const Result result = compare_scenarios({Scenario::from_file(scratch.write("a.yaml", tunable_queue)),
                                           Scenario::from_text(tunable_queue, {"name=a\xff"})});
  CHECK(result.string("/variants/1/name") == "a\uFFFD");
}

}  // namespace nstar::test
