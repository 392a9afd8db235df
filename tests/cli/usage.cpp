#include <filesystem>
#include <fstream>
#include <sstream>

#include "support/program.hpp"
#include "support/text.hpp"

namespace nstar::core::test {

TEST_CASE("help and version go to standard output") {
  const Outcome help = run({"--help"});
  CHECK(help.status == 0);
  CHECK_THAT(help.out, has("optimize FILE") && has("--set PATH=VALUE") && has("Examples:"));
  CHECK(run({"-h"}).out == help.out);
  CHECK_THAT(run({"sweep", "--help"}).out, has("--vary") && has("mean_wait"));
  CHECK_THAT(run({"serve", "--help"}).out, has("serve [FILE]") && has("--port N") && !has("--format"));
  CHECK_THAT(run({"check", "--help"}).out, !has("--vary"));
  CHECK(run({"--version"}).out.starts_with("nstar "));

  const Outcome bare = run({});
  CHECK(bare.status == 2);
  CHECK(bare.err == help.out);
}

TEST_CASE("a bad command line is refused with its cause") {
  const std::string file = "scenarios/n-policy.yaml";
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"optimise", file}, "optimize"},
      {{file}, "a command must come before the file"},
      {{"evaluate"}, "needs a file"},
      {{"evaluate", file, "other.yaml"}, "other.yaml"},
      {{"evaluate", "missing.yaml"}, "missing.yaml"},
      {{"evaluate", file, "--formt", "json"}, "--format"},
      {{"evaluate", file, "--format", "xml"}, "text, json, csv"},
      {{"evaluate", file, "--format"}, "--format"},
      {{"evaluate", file, "--threads", "0"}, "--threads"},
      {{"evaluate", file, "--seed", "-1"}, "--seed"},
      {{"evaluate", file, "--metrics", "mean_wiat"}, "mean_wait"},
      {{"evaluate", file, "--vary", "servers=1..3"}, "does not take --vary"},
      {{"evaluate", file, "--port", "8080"}, "does not take --port"},
      {{"sweep", file}, "--vary"},
      {{"transient", file}, "times"},
      {{"example", "n-polcy"}, "n-policy"},
  };
  for (const auto& [arguments, cause] : cases) {
    CAPTURE(arguments);
    const Outcome outcome = run(arguments);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, has(cause));
  }
}

TEST_CASE("options may come before or after the file") {
  const Outcome after = run({"check", "scenarios/n-policy.yaml", "--set", "servers=10", "--format", "csv"});
  CHECK(after.out == "load\n0.25\n");
  CHECK(run({"--format=csv", "check", "--set", "servers=10", "scenarios/n-policy.yaml"}).out == after.out);
  CHECK(run({"check", "--set=servers=3", "--set=servers=10", "--format=CSV", "--", "scenarios/n-policy.yaml"}).out ==
        after.out);
}

TEST_CASE("an overload is reported at its line") {
  for (const char* command : {"check", "evaluate"}) {
    const Outcome outcome = run({command, "-"}, "arrivals: {rate: 5}\nservice: {mean: 1}\nservers: 4\n");
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, has(":3:") && has("1.25") && has("6 servers"));
  }
}

TEST_CASE("every scenario in the repository is bundled, byte for byte") {
  const std::string list = run({"example"}).out;
  CHECK_THAT(list, has("Five servers that sleep when idle"));
  for (const auto& entry : std::filesystem::directory_iterator(NSTAR_SOURCE_DIR "/scenarios")) {
    if (entry.path().extension() != ".yaml") continue;
    std::ostringstream text;
    text << std::ifstream(entry.path()).rdbuf();
    CHECK_THAT(list, has(entry.path().stem()));
    CHECK(run({"example", entry.path().stem()}).out == text.str());
  }
}

}  // namespace nstar::core::test
