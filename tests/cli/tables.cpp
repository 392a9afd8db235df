// The periods, hold-out and what-ifs of a result in JSON, and the tables that --table names.
#include <sstream>

#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

using TableArguments = std::vector<std::string>;
using CsvLines = std::vector<std::vector<std::string>>;

/// For cells with no commas in them.
CsvLines cells_of(const std::string& csv) {
  CsvLines lines;
  std::istringstream in(csv);
  for (std::string line; std::getline(in, line);) {
    std::istringstream cells(line + ',');
    lines.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) lines.back().push_back(cell);
  }
  return lines;
}

std::vector<std::string> column_of(const CsvLines& lines, const std::string& heading) {
  const auto place = static_cast<std::size_t>(std::ranges::find(lines.at(0), heading) - lines.at(0).begin());
  std::vector<std::string> cells;
  for (std::size_t i = 1; i < lines.size(); ++i) cells.push_back(lines[i].at(place));
  return cells;
}

/// Five days with a burst every two hours, of two jobs of 10 s; on the fourth day, of four. With one server the mean
/// wait is then 5 s, or 15 s on that day. With two it is 0 s, or 5 s.
class FiveDays {
 public:
  FiveDays() {
    std::string log = "time\n";
    for (int day = 3; day <= 7; ++day) {
      for (int hour = 1; hour < 24; hour += 2) {
        const std::string row =
            "2025-03-0" + std::to_string(day) + (hour < 10 ? "T0" : "T") + std::to_string(hour) + ":00:00Z\n";
        for (int job = 0; job < (day == 6 ? 4 : 2); ++job) log += row;
      }
    }
    scenario_ = "time_unit: s\narrivals: {type: trace, period: 1 d, file: " + scratch_.write("log.csv", log) +
                "}\nservice: {type: deterministic, mean: 10}\nservers: 1\ncost: {server: 1}\nconstraints: {mean_wait: "
                "{max: 12, in_periods: 80%}}\n"
                "search: {servers: [1, 2, 4]}\nvariants: {'=Slower': {service.mean: 11}}\nrobust: ['=Slower']\n";
  }

  [[nodiscard]] Outcome run_with(TableArguments words) const {
    words.emplace_back("-");
    return run(words, scenario_);
  }

  [[nodiscard]] nlohmann::json json(TableArguments words) const {
    words.insert(words.end(), {"--format", "json"});
    const Outcome outcome = run_with(words);
    INFO(outcome.err);
    REQUIRE_FALSE(outcome.out.empty());
    return nlohmann::json::parse(outcome.out);
  }

  [[nodiscard]] CsvLines table(const std::string& command, const std::string& name) const {
    const Outcome outcome = run_with({command, "--format", "csv", "--table", name});
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    return cells_of(outcome.out);
  }

  [[nodiscard]] std::string log() const { return scratch_.file("log.csv"); }

 private:
  Scratch scratch_;
  std::string scenario_;
};

double wait_on_day(const nlohmann::json& owner, std::size_t day) {
  REQUIRE(owner.at("periods").size() == 5);
  return owner["periods"][day]["metrics"]["mean_wait"]["value"].get<double>();
}

}  // namespace

TEST_CASE("evaluate and each variant have their periods in JSON") {
  const FiveDays days;
  const auto evaluated = days.json({"evaluate"});
  CHECK(wait_on_day(evaluated, 0) == Approx(5));
  CHECK(wait_on_day(evaluated, 3) == Approx(15));
  const auto& busy = evaluated["periods"][3];
  CHECK(busy["start"] == 3 * 86400);
  CHECK(busy["clock"] == "2025-03-06");
  CHECK(busy["arrivals"] == 48);
  CHECK(busy["status"] == "infeasible");
  CHECK(evaluated["periods"][4]["status"] == "feasible");

  const auto variants = days.json({"compare"})["variants"];
  CHECK(variants[0]["periods"] == evaluated["periods"]);
  CHECK(wait_on_day(variants[1], 3) == Approx(16.5));
  CHECK_FALSE(variants[1].contains("settings"));
}

TEST_CASE("optimize has the periods, the hold-out and the what-ifs of its answer in JSON") {
  const auto result = FiveDays().json({"optimize"});
  CHECK(result["best"]["settings"]["servers"] == 2);
  CHECK(wait_on_day(result["best"], 3) == Approx(5));
  CHECK(wait_on_day(result["baseline"], 3) == Approx(15));

  // Without the busy day one server looks enough, and fails on it.
  const auto& holdout = result.at("holdout");
  CHECK(holdout["periods"] == 5);
  CHECK(holdout["met"] == 4);
  CHECK(holdout["worst"] == holdout["held_out"][3]);
  CHECK(holdout["worst"]["clock"] == "2025-03-06");
  CHECK(holdout["worst"]["settings"]["servers"] == 1);
  CHECK(holdout["worst"]["met"] == false);

  CHECK(result["busier"]["growth"] == 0.1);
  CHECK(wait_on_day(result["busier"], 3) == Approx(5));
  CHECK(result["robust"][0]["name"] == "=Slower");
  CHECK(result["robust"][0]["status"] == "feasible");
  CHECK_FALSE(result["constraints"][0].contains("variant"));
  CHECK(result["constraints"][0]["in_periods"] == 0.8);
  CHECK(result["constraints"][1]["variant"] == "=Slower");
  CHECK_FALSE(result.contains("outlook"));
}

TEST_CASE("the closest setting and a plan have their periods in JSON") {
  const FiveDays days;
  const auto missed = days.json({"optimize", "--set", "search={servers: [1]}", "--set", "constraints.mean_wait.max=1"});
  CHECK(missed["best"].is_null());
  CHECK(wait_on_day(missed["closest"], 3) == Approx(15));

  const auto planned = days.json({"plan"});
  CHECK(planned["intervals"][0]["servers"] == 2);
  CHECK(wait_on_day(planned, 3) == Approx(5));
  CHECK(planned["robust"][0]["name"] == "=Slower");
}

TEST_CASE("a log with no period has an outlook in JSON, and no periods") {
  const FiveDays days;
  const auto result = days.json({"optimize", "--set", "arrivals={type: trace, file: " + days.log() + "}", "--set",
                                 "constraints={mean_wait: {max: 12}}"});
  CHECK(result["best"]["settings"]["servers"] == 1);
  CHECK(result["outlook"]["share_met"] > 0.5);
  CHECK(result["outlook"]["share_met"] <= 1);
  CHECK(result["outlook"]["logs"] > 1);
  CHECK_FALSE(result.contains("holdout"));
  CHECK_FALSE(result["best"].contains("periods"));
}

TEST_CASE("the tables of periods, the hold-out and the what-ifs have a line for each") {
  using Cells = std::vector<std::string>;
  const FiveDays days;
  const CsvLines periods = days.table("evaluate", "periods");
  CHECK(column_of(periods, "clock") == Cells{"2025-03-03", "2025-03-04", "2025-03-05", "2025-03-06", "2025-03-07"});
  CHECK(column_of(periods, "arrivals") == Cells{"24", "24", "24", "48", "24"});
  CHECK(std::stod(column_of(periods, "mean_wait").at(3)) == Approx(15));
  CHECK(column_of(days.table("optimize", "holdout"), "met") == Cells{"true", "true", "true", "false", "true"});

  const CsvLines both = days.table("optimize", "periods");
  CHECK(column_of(both, "name").at(4) == "best");
  CHECK(column_of(both, "name").at(5) == "baseline");

  // A spreadsheet must not run the variant's name.
  CHECK(column_of(days.table("optimize", "robust"), "name") == Cells{"'=Slower"});
  CHECK(column_of(days.table("optimize", "constraints"), "variant") == Cells{"", "'=Slower"});
  CHECK(column_of(days.table("compare", "periods"), "name").back() == "'=Slower");
}

TEST_CASE("a distribution's table has shares that add up to 1") {
  const FiveDays days;
  for (const char* name : {"in_system", "at_arrival", "wait", "busy_period"}) {
    CAPTURE(name);
    double total = 0;
    for (const std::string& share : column_of(days.table("evaluate", name), "probability")) total += std::stod(share);
    CHECK(total == Approx(1));
  }
}

TEST_CASE("a long profile has a line for each interval, with the percentile that is constrained") {
  std::string counts = "3";
  for (int i = 1; i < 210; ++i) counts += ", 3";
  const Outcome outcome = run({"evaluate", "-", "--format", "csv", "--table", "intervals"},
                              "arrivals: {type: profile, interval: 6, counts: [" + counts +
                                  "]}\nservice: {mean: 1}\nconstraints: {wait_p50: {max: 9}}\nrun: {customers: 1e4}");
  REQUIRE(outcome.status == 0);
  const CsvLines lines = cells_of(outcome.out);
  const auto statuses = column_of(lines, "status");
  CHECK(statuses.size() == 210);
  CHECK(std::ranges::count(statuses, "infeasible") == 0);
  CHECK(std::ranges::count(column_of(lines, "wait_p50"), "") == 0);
  double total = 0;
  for (const std::string& busy : column_of(lines, "mean_busy")) total += std::stod(busy);
  CHECK(total / 210 == Approx(0.5).margin(0.03));
}

TEST_CASE("a table that cannot be given is refused, with those that can") {
  const FiveDays days;
  for (const auto& [words, cause] : std::vector<std::pair<TableArguments, std::string>>{
           {{"evaluate", "--table", "periods"}, "add --format csv"},
           {{"evaluate", "--table", "periods", "--format", "json"}, "add --format csv"},
           {{"evaluate", "--table", "holdout", "--format", "csv"}, "its tables are metrics, periods, in_system"},
           {{"evaluate", "--table", "\x1b[2J", "--format", "csv"}, "\\x1b[2J"},
           {{"check", "--table", "metrics", "--format", "csv"}, "does not take --table"},
           // Only the run shows that there is no answer to hold out.
           {{"optimize", "--table", "holdout", "--format", "csv", "--set", "search={servers: [1]}", "--set",
             "constraints.mean_wait.max=1"},
            "this result has no table \"holdout\"; its tables are candidates"}}) {
    CAPTURE(words);
    const Outcome outcome = days.run_with(words);
    CHECK(outcome.status == (words[0] == "optimize" ? 3 : 2));
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, has(cause));
  }
}

}  // namespace nstar::core::test
