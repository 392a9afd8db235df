// --output, and what a roster prints.
#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

const std::vector<std::string> erlang_week{"plan", "scenarios/call-centre-week.yaml", "--method", "steady"};

Outcome week_with(const std::vector<std::string>& more) {
  std::vector<std::string> arguments = erlang_week;
  arguments.insert(arguments.end(), more.begin(), more.end());
  return run(arguments);
}

}  // namespace

TEST_CASE("the option --output writes each format that its extension names, beside the usual output") {
  const Scratch folder;
  const Outcome outcome = week_with({"--output", folder.file("a.txt"), "--output", folder.file("a.JSON"), "--output",
                                     folder.file("a.csv"), "--output", folder.file("a.html"), "--table", "roster"});
  CHECK(outcome.status == 0);
  CHECK(folder.files() == 4);
  CHECK(folder.read("a.txt") == outcome.out);
  CHECK_THAT(outcome.out, has("No roster that covers the schedule costs less") && has("Mon 11 Jan 08:00"));
  CHECK_THAT(folder.read("a.csv"),
             has("shift,start,clock,date,weekday,length,count,cost\n") && has(",2027-01-15,Fri,"));
  CHECK_THAT(folder.read("a.html"), has("Need and roster") && has("What binds") && has("Service level over each day"));

  const auto result = nlohmann::json::parse(folder.read("a.JSON"));
  CHECK(result["run"]["method"] == "steady");
  CHECK(result["intervals"].size() == 100);
  CHECK(result["intervals"][20]["date"] == "2027-01-12");
  CHECK(result["intervals"][20]["weekday"] == "Tue");
  CHECK(result["days"].size() == 5);
  double cost = 0;
  for (const auto& shift : result["roster"]["shifts"])
    cost += shift["count"].get<double>() * (shift["name"] == "Full time" ? 200 : 110);
  CHECK(result["roster"]["cost"] == cost);
  CHECK(result["wage_bill"] == cost);
  for (const auto& interval : result["intervals"]) CHECK(interval["rostered"] >= interval["scheduled"]);
}

TEST_CASE("the option --output refuses an unknown format, and never replaces what the command reads") {
  const Scratch folder;
  const std::string counts = "time,calls\n09:00,5\n09:30,6\n";
  const std::string data = folder.write("calls.csv", counts);
  const std::string scenario = folder.write(
      "day.json", R"({"time_unit": "s", "service": {"mean": 9}, "arrivals": {"type": "profile", "file": "calls.csv",
                      "time_column": "time", "column": "calls", "interval": 1800}})");
  for (const std::string& target : {data, scenario}) {
    const Outcome outcome = run({"check", scenario, "--output", target});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, has("which this command reads"));
  }
  CHECK(run({"fit", folder.file("call*.csv"), "--output", data}).status == 2);
  CHECK(folder.read("calls.csv") == counts);
  CHECK_THAT(run({"check", scenario, "--output", folder.file("a.pdf")}).err,
             has("use .txt, .json, .csv, .xlsx or .html"));
  CHECK_THAT(run({"evaluate", scenario, "--method", "steady"}).err, has("only plan"));
  CHECK(folder.files() == 2);
}

TEST_CASE("a schedule that no roster covers names the interval, and exits with 3") {
  const Outcome outcome = week_with(
      {"--set", "plan.shifts={Early: {length: 9.5 h, cost: 1, starts: '08:00'}}", "--set", "arrivals.to=2027-01-11"});
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.out, has("No shift can work in the interval from Mon 11 Jan 17:30"));
}

}  // namespace nstar::core::test
