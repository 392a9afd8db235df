// Characters in a user's text that would command a terminal, or reorder what is shown.
#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

const std::vector<std::string> control_characters{"\x7f",   "\u0085", "\u009b", "\u061c", "\u200e", "\u200f",
                                                  "\u2028", "\u2029", "\u202a", "\u202b", "\u202c", "\u202d",
                                                  "\u202e", "\u2066", "\u2067", "\u2068", "\u2069"};

/// Hebrew, Persian with a non-joiner, accents, and an emoji with a joiner.
const std::string ordinary_text = "\u05ea\u05d5\u05e8\u0645\u06cc\u200c\u0631\u00e9e\u0301\U0001f469\u200d\U0001f4bb";

std::string hostile_name() {
  std::string name = ordinary_text;
  for (const std::string& character : control_characters) name += character;
  return name + "z";
}

void check_harmless(const std::string& text) {
  for (const std::string& character : control_characters) CHECK_THAT(text, !has(character));
}

void check_escaped(const std::string& text) {
  check_harmless(text);
  CHECK_THAT(text, has(ordinary_text) && has("\\u009b\\u061c"));
}

std::string hostile_scenario() {
  const std::string name = nlohmann::json(hostile_name()).dump(-1, ' ', true);
  return "name: " + name + "\ndescription: " + name + "\nvariants: {" + name +
         ": {service.mean: 0.5}}\narrivals: {mean: 2}\nservice: {mean: 1}\ncost: {holding: 1, startup: 1}\n"
         "constraints: {mean_wait: {max: 5}}\nsearch: {servers: [1, 2]}\ntransient: {times: [1]}\nrun: {customers: "
         "1e4}";
}

}  // namespace

TEST_CASE("control characters in names are escaped by every command, in every format") {
  const std::string command =
      GENERATE(as<std::string>{}, "optimize", "evaluate", "compare", "sweep", "plan", "transient", "check");
  for (const std::string format : {"text", "json", "csv"}) {
    CAPTURE(command, format);
    const Scratch scratch;
    std::vector<std::string> arguments{command, scratch.write(hostile_name(), hostile_scenario()), "--format", format};
    if (command == "sweep") arguments.emplace_back("--vary=servers=1,2");
    if (command != "check") arguments.push_back("--report=" + scratch.file("report.html"));
    const Outcome outcome = run(arguments);
    REQUIRE(outcome.status == 0);
    check_harmless(outcome.out + outcome.err);
    if (format != "csv" || command == "compare" || command == "plan") check_escaped(outcome.out);
    if (command != "check") check_escaped(scratch.read("report.html"));
    if (format == "json") CHECK(nlohmann::json::parse(outcome.out)["scenario"]["description"] == hostile_name());
  }
}

TEST_CASE("a stored scenario keeps the control characters of its names") {
  const std::string first = run({"check", "-", "--format", "json"}, hostile_scenario()).out;
  const auto stored = nlohmann::ordered_json::parse(first)["scenario"];
  CHECK(stored["variants"].contains(hostile_name()));
  CHECK(run({"check", "-", "--format", "json"}, stored.dump(-1, ' ', true)).out == first);
}

TEST_CASE("control characters in a log's name and columns are escaped, and the replay still finds them") {
  const Scratch scratch;
  const std::string name = hostile_name();
  std::string rows = "t" + name + ",n" + name + "\n";
  for (int i = 1; i <= 200; ++i) rows += std::to_string(10 * i + i * i % 7) + "," + std::to_string(i % 3) + "\n";
  const std::string log = scratch.write(name + ".csv", rows);
  for (const std::string format : {"json", "csv", "text"}) {
    CAPTURE(format);
    const Outcome outcome =
        run({"fit", log, "--column", "t" + name, "--format", format, "--report", scratch.file("fit.html")});
    REQUIRE(outcome.status == 0);
    check_harmless(outcome.out + outcome.err);
    check_escaped(scratch.read("fit.html"));
    if (format != "text") continue;
    const std::size_t start = outcome.out.rfind("arrivals: {type: trace");
    REQUIRE(start != std::string::npos);
    const std::string replay = outcome.out.substr(start, outcome.out.find('\n', start) - start);
    CHECK(run({"check", scratch.write("replay.yaml", replay + "\nservice: {mean: 1}")}).status == 0);
  }
  check_escaped(run({"fit", log, "--column", "absent"}).err);
}

TEST_CASE("control characters in errors are escaped") {
  const std::string name = hostile_name();
  const std::string example = "scenarios/n-policy.yaml";
  for (const auto& command :
       std::vector<std::vector<std::string>>{{name},
                                             {"--" + name},
                                             {"check", name},
                                             {"example", name},
                                             {"check", example, "--set", name + "=1"},
                                             {"check", example, "--format", name},
                                             {"evaluate", example, "--report", name + "/a.html"}}) {
    const Outcome outcome = run(command);
    CHECK(outcome.status > 0);
    check_escaped(outcome.err);
  }
}

}  // namespace nstar::core::test
