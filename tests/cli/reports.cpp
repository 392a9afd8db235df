// `compare` and --report, as a user meets them.
#include <filesystem>

#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

const std::string rough_queue = "arrivals: {rate: 0.5}\nservice: {mean: 1}\nrun: {precision: 5%, tolerance: 2%}\n";

}  // namespace

TEST_CASE("compare gives verdicts in text and JSON, and keeps a name from running in a spreadsheet") {
  const std::string scenario = rough_queue + "variants: {'=1+1': {servers: 2}, Swamped: {arrivals.rate: +100%}}";
  CHECK_THAT(run({"compare", "-"}, scenario).out, has("Mean wait is better with \"=1+1\".") && has("unstable"));
  CHECK_THAT(run({"compare", "-", "--format", "csv"}, scenario).out,
             has("name,status,cost_rate,") && has(",difference_mean_wait_low,") && has("\n'=1+1,feasible,") &&
                 has("\nSwamped,unstable,,"));
  const Outcome outcome = run({"compare", "-", "--format", "json", "--threads", "1"}, scenario);
  const auto variants = nlohmann::ordered_json::parse(outcome.out)["variants"];
  CHECK(variants[1]["name"] == "=1+1");
  CHECK(variants[1]["verdicts"]["mean_wait"] == "better");
  CHECK(variants[1]["relative_difference"]["mean_wait"]["value"].get<double>() == Approx(-14.0 / 15).margin(0.01));
  CHECK(run({"compare", "-", "--format", "json", "--threads", "3"}, scenario).out == outcome.out);
}

TEST_CASE("compare takes several files, and blames a fault on the right one") {
  const Scratch folder;
  const std::string today = folder.write("today.yaml", rough_queue + "name: Today");
  const std::string next = folder.write("next.yaml", rough_queue + "name: Next\nservers: 2");
  CHECK_THAT(run({"compare", today, next, "--report", folder.file("r.html")}).out, has("better with \"Next\""));
  CHECK_THAT(folder.read("r.html"), has("servers: 1") && has("servers: 2"));

  const Outcome other_unit = run({"compare", today, folder.write("hours.yaml", rough_queue + "time_unit: h")});
  CHECK(other_unit.status == 2);
  CHECK_THAT(other_unit.err, has("hours.yaml:4:") && has("time_unit is h here"));
  const Outcome alone = run({"compare", today});
  CHECK(alone.status == 2);
  CHECK_THAT(alone.err, has("nothing to compare"));
}

TEST_CASE("a report changes nothing that is printed, and leaves one file") {
  const Scratch folder;
  const std::string scenario = rough_queue + "policy: {N: 1}\ncost: {holding: 1, startup: 16}";
  const Outcome outcome = run({"optimize", "-", "--format", "json", "--report", folder.file("r.html")}, scenario);
  CHECK(outcome.out == run({"optimize", "-", "--format", "json"}, scenario).out);
  CHECK_THAT(folder.read("r.html"), has("Threshold tuning") && has("Cost against N") && has("with seed 1"));
  CHECK(folder.files() == 1);
}

TEST_CASE("a report that cannot be written, or would replace a scenario, is refused before the run") {
  const Scratch folder;
  const Outcome nowhere = run({"evaluate", "-", "--report", folder.file("missing/r.html")}, rough_queue);
  CHECK(nowhere.status == 1);
  CHECK(nowhere.out.empty());
  CHECK_THAT(nowhere.err, has("cannot write the report"));

  const std::string file = folder.write("queue.yaml", rough_queue);
  CHECK(run({"evaluate", file, "--report", file}).status == 2);
  CHECK(folder.read("queue.yaml") == rough_queue);
}

TEST_CASE("reports cope with results that have little to draw") {
  const Scratch folder;
  const std::string priced = rough_queue + "cost: {holding: 1, server: 1}\n";
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"optimize", "-", "--method", "exact"}, priced},
      {{"optimize", "-", "--set", "search.servers=[1]"}, priced + "constraints: {mean_wait: {max: 0.01}}"},
      {{"sweep", "-", "--vary", "servers=1,2,unlimited"}, rough_queue},
      {{"sweep", "-", "--vary", "arrivals.rate=3"}, rough_queue},
      {{"evaluate", "-", "--set", "arrivals={type: deterministic, mean: 2}", "--set",
        "service={type: deterministic, mean: 1}"},
       rough_queue},
      {{"compare", "-", "--set", "arrivals.rate=1.2"}, rough_queue + "variants: {Two: {servers: 2}}"}};
  for (auto [arguments, scenario] : cases) {
    CAPTURE(arguments);
    std::filesystem::remove(folder.file("r.html"));
    arguments.insert(arguments.end(), {"--report", folder.file("r.html")});
    CHECK(run(arguments, scenario).err.empty());
    CHECK_THAT(folder.read("r.html"), has("class=\"lead\"") && !has("nan") && !has("inf%"));
  }
}

}  // namespace nstar::core::test
