#include <filesystem>
#include <fstream>
#include <sstream>

#include <nlohmann/json.hpp>

#include "generated.hpp"
#include "support/program.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

using nlohmann::json;

/// A directory that is removed with all it holds.
class Scratch {
 public:
  Scratch() { std::filesystem::create_directory(path_); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { std::filesystem::remove_all(path_); }

  [[nodiscard]] std::string save(const std::string& name, const std::string& text) const {
    std::ofstream(path_ / name) << text;
    return path_ / name;
  }

 private:
  std::filesystem::path path_ = std::filesystem::temp_directory_path() / ("nstar-fit-" + std::to_string(getpid()));
};

std::string csv_log(const std::string& header, const Times& gaps, const Times& service = {}) {
  std::string text = header + "\n";
  double time = 0;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    time += gaps[i];
    text += std::to_string(time) + (service.empty() ? "" : "," + std::to_string(service[i])) + "\n";
  }
  return text;
}

json result_of(std::vector<std::string> arguments, const std::string& input = "") {
  arguments.insert(arguments.end(), {"--format", "json"});
  const Outcome outcome = run(arguments, input);
  INFO(input.substr(0, 4000) << outcome.err);
  REQUIRE(outcome.status == 0);
  return json::parse(outcome.out);
}

/// The last commented line with this key, as a user would uncomment it.
std::string suggested(const std::string& yaml, const std::string& key) {
  const std::size_t start = yaml.rfind("\n# " + key + ": ");
  REQUIRE(start != std::string::npos);
  return yaml.substr(start + 3, yaml.find('\n', start + 1) - start - 2);
}

TEST_CASE("the printed YAML is the scenario that was checked, however short the log") {
  const std::string log = GENERATE(csv_log("time", bursty_gaps(600)), csv_log("time", on_whole_clock(bursty_gaps(90))),
                                   std::string("time\n0\n5\n"), std::string("time\n1\n1\n4\n"));
  const Outcome text = run({"fit", "-", "--seed", "7"}, log);
  REQUIRE(text.status == 0);
  CHECK_THAT(text.out, has("# PLACEHOLDER"));
  CHECK_THAT(text.err, has("warning: service is a placeholder"));
  const json fit = result_of({"fit", "-", "--seed", "7"}, log);
  const json checked = result_of({"check", "-"}, text.out);
  CHECK(checked["scenario"] == fit["scenario"]);
  CHECK(checked["load"] == fit["load"]);
  CHECK(fit["fits"][0]["model"] == fit["scenario"]["arrivals"]);
  CHECK(fit["run"]["seed"] == 7);
}

TEST_CASE("awkward file and column names survive in the scenario, its suggestions and the report") {
  const Scratch scratch;
  const Times service = drawn(300, [](auto& engine) { return (unit_draw(engine) < 0.5 ? 1 : 9) + unit_draw(engine); });
  const std::string file =
      scratch.save("a: #b {c}, \"é\" \\ <i>\nservers: 0.csv",
                   csv_log("\"at: #1 [s]\",\"<b>\"\"null\"\", & it's\"", exponential_times(300, 10, 2), service));
  const std::string report = scratch.save("fit.html", "");
  const std::vector<std::string> command{
      "fit",    file,  "--column", "at: #1 [s]", "--service-column", "<b>\"null\", & it's",
      "--unit", "min", "--report", report};
  const Outcome text = run(command);
  INFO(text.err);
  REQUIRE(text.status == 0);
  const json fit = result_of(command);
  CHECK(result_of({"check", "-"}, text.out)["scenario"] == fit["scenario"]);
  result_of({"check", "-"}, text.out + suggested(text.out, "cost") + suggested(text.out, "constraints"));

  const std::string arrivals = "time_unit: min\n" + suggested(text.out, "arrivals");
  CHECK_THAT(arrivals, has("period: 1 d"));
  const std::string whole_log = "--set=arrivals.period=none";
  const json replay = result_of({"evaluate", "-", whole_log}, arrivals + suggested(text.out, "service"));
  const double wait = replay["metrics"]["mean_wait"]["value"];
  CHECK(std::abs(wait / fit["check"]["replay_wait"]["value"].get<double>() - 1) < 1e-9);
  const std::string empirical = suggested(text.out.substr(0, text.out.find("\nservers:")), "service");
  const double load = result_of({"check", "-", whole_log}, arrivals + empirical)["load"];
  CHECK(std::abs(load / fit["load"].get<double>() - 1) < 1e-3);

  std::ostringstream html;
  html << std::ifstream(report).rdbuf();
  CHECK_THAT(html.str(), has("&lt;b&gt;") && !has("<b>") && has("Service times") && has("(chosen)"));
}

TEST_CASE("the times are found among other columns, and service is in the unit that its name gives") {
  const Times gaps = exponential_times(400, 2);
  const Times service = exponential_times(400, 1000, 2);
  std::string log = "id,duration_ms,timestamp\n";
  double time = 1.7e9;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    log += std::to_string(i) + "," + std::to_string(service[i]) + "," + std::to_string(time += gaps[i]) + "\n";
  }
  const Scratch scratch;
  const std::vector<std::string> command{"fit", scratch.save("log.csv", log), "--service-column", "duration_ms"};
  const json fit = result_of(command);
  CHECK(fit["scenario"]["time_unit"] == "s");
  CHECK(std::abs(fit["scenario"]["arrivals"]["mean"].get<double>() / average(gaps) - 1) < 0.02);
  CHECK(std::abs(fit["scenario"]["service"]["mean"].get<double>() / average(service) - 0.001) < 1e-6);

  const std::string yaml = run(command).out;
  const json replay =
      result_of({"evaluate", "-"}, "time_unit: s\n" + suggested(yaml, "arrivals") + suggested(yaml, "service"));
  const double wait = replay["metrics"]["mean_wait"]["value"];
  CHECK(std::abs(wait / fit["check"]["replay_wait"]["value"].get<double>() - 1) < 1e-9);
}

TEST_CASE("a file of counts gets a profile that runs") {
  std::string log = "time,calls\n";
  for (int hour = 10; hour < 24; ++hour) log += "2024-03-04 " + std::to_string(hour) + ":00:00,7200\n";
  const Scratch scratch;
  const std::string yaml = run({"fit", scratch.save("counts.csv", log)}).out;
  const std::string profile = suggested(yaml.substr(0, yaml.find("\narrivals:")), "arrivals");
  const double load = result_of({"check", "-"}, "time_unit: s\nservice: {mean: 0.25}\n" + profile)["load"];
  CHECK(std::abs(load - 0.5) < 1e-9);
}

TEST_CASE("the profile for a week of counts takes the calls, and keeps weekdays apart from the weekend") {
  std::string log = "row,time,agents,calls\n";
  for (int hour = 0; hour < 14 * 24; ++hour) {
    const auto two_digits = [](int number) { return std::to_string(100 + number).substr(1); };
    log += std::to_string(hour) + ",2025-06-" + two_digits(2 + hour / 24) + " " + two_digits(hour % 24) + ":00,9," +
           (hour / 24 % 7 < 5 ? "3600\n" : "0\n");
  }
  const Scratch scratch;
  const std::string yaml = run({"fit", scratch.save("counts.csv", log)}).out;
  const std::string profile = suggested(yaml.substr(0, yaml.find("\narrivals:")), "arrivals");
  CHECK_THAT(profile, has("column: calls"));
  const json result =
      result_of({"evaluate", "-", "--set", "run.customers=1"}, "time_unit: s\nservice: {mean: 0.01}\n" + profile);
  REQUIRE(result["intervals"].size() == 7 * 24);
  CHECK(std::abs(result["intervals"][0]["metrics"]["mean_busy"]["value"].get<double>() / 0.01 - 1) < 0.1);
}

TEST_CASE("every command says what it read, and an unanswered call still arrives") {
  const Scratch scratch;
  const std::string first =
      scratch.save("a.csv", "time,queue,talk\n2025-06-16 09:00:00,sales,1m\n2025-06-16 09:04:00,help,9m\n");
  const std::string second =
      scratch.save("b.csv", "time,queue,talk\n2025-06-17 09:00:00,sales,\n2025-06-17 09:10:00,sales,2m\n");
  const std::vector<std::string> command{"fit", first, second, "--where", "queue=sales", "--service-column", "talk"};
  const json data = result_of(command)["data"];
  CHECK(data["arrivals"] == json{{"files", {first, second}},
                                 {"column", "time"},
                                 {"rows", 3},
                                 {"skipped", 0},
                                 {"span_seconds", 87'000},
                                 {"first", "2025-06-16 09:00:00"},
                                 {"last", "2025-06-17 09:10:00"}});
  CHECK(data["service"] ==
        json{{"files", {first, second}}, {"column", "talk"}, {"rows", 2}, {"skipped", 1}, {"mean_seconds", 90}});

  const std::string yaml = run(command).out;
  const std::string line =
      "Read a.csv and b.csv: arrivals from 3 rows of \"time\", 2025-06-16 09:00:00 to 2025-06-17 09:10:00; "
      "service from 2 rows of \"talk\" (1 more skipped), mean 90 s.\n";
  CHECK_THAT(yaml, has(line));
  const std::string replay = "time_unit: s\n" + suggested(yaml, "arrivals") + suggested(yaml, "service") +
                             "cost: {server: 1}\nconstraints: {mean_wait: {max: 1 h}}\ntransient: {times: [5]}\nrun: "
                             "{customers: 100}\nvariants: {Two: {servers: 2}}\n";
  for (std::vector<std::string> other : std::vector<std::vector<std::string>>{{"check"},
                                                                              {"evaluate"},
                                                                              {"optimize"},
                                                                              {"compare"},
                                                                              {"plan"},
                                                                              {"transient"},
                                                                              {"sweep", "--vary", "servers=1,2"}}) {
    INFO(other[0]);
    other.emplace_back("-");
    CHECK(result_of(other, replay)["data"] == data);
    CHECK_THAT(run(other, replay).out, has(line));
  }
}

TEST_CASE("CSV has a line for each fit, and threads change nothing") {
  const std::string log = csv_log("time,work", exponential_times(500, 2), exponential_times(500, 1, 2));
  const auto with = [&](const std::string& option, const std::string& value) {
    return run({"fit", "-", "--service-column", "work", option, value}, log).out;
  };
  const std::string csv = with("--format", "csv");
  CHECK(csv.starts_with("section,type,parameters,log_likelihood,bic,distance,model\narrivals,exponential,1,"));
  CHECK_THAT(csv, has("\nservice,exponential,1,"));
  CHECK(std::cmp_equal(std::ranges::count(csv, '\n'), json::parse(with("--format", "json"))["fits"].size() + 1));
  CHECK(with("--threads", "1") == with("--threads", "3"));
}

TEST_CASE("fit refuses what it cannot use, and says why") {
  const auto refusal = [](const std::vector<std::string>& arguments, const std::string& log) {
    const Outcome outcome = run(arguments, log);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    return outcome.err;
  };
  CHECK_THAT(refusal({"fit", "-", "--unit", "weeks"}, "time\n1\n2\n"), has("--unit"));
  CHECK_THAT(refusal({"fit", "-", "--service-column", "work"}, "time,size\n1,1\n2,1\n"), has("size"));
  const std::string load_test = "timeStamp,elapsed\n1750065982000,469\n1750066300000,187\n";
  CHECK_THAT(refusal({"fit", "-", "--service-column", "elapsed"}, load_test), has("with --unit"));
  CHECK(result_of({"fit", "-", "--service-column", "elapsed", "--unit", "s"},
                  load_test)["data"]["service"]["mean_seconds"] == 328);
  CHECK_THAT(refusal({"fit", "-", "--service-column", "b"},
                     "a,b\n2025-06-16 09:00:00,09:01:00\n2025-06-16 10:00:00,10:02:00\n"),
             has("--end-column"));
  CHECK_THAT(refusal({"fit", "-", "--start-column", "a"}, load_test), has("needs --end-column"));
  CHECK_FALSE(refusal({"fit", "-"}, "time\n1\n").empty());
  CHECK_FALSE(refusal({"fit", "-"}, "time\n1\n1\n1\n").empty());
}

}  // namespace
}  // namespace nstar::core::test
