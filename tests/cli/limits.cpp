// Input past a limit, and runs that need more than the machine has. The sanitizers cannot start under a cap on memory.
#ifndef NSTAR_SANITIZED

#include "support/program.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

const std::string small_queue = "arrivals: {mean: 2}\nservice: {mean: 1}\n";

Outcome run_capped(const std::vector<std::string>& arguments, const std::string& input, rlim_t megabytes) {
  const auto cap = [&] {
    set_limit(RLIMIT_AS, megabytes << 20U);
    set_limit(RLIMIT_CPU, 20);
  };
  return Program(arguments, input, -1, -1, cap).wait();
}

std::string copies(const std::string& text, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += text;
  return all;
}

/// Ten to the power of twenty nodes.
std::string nested_aliases() {
  std::string text = "a0: &a0 1\n";
  for (int level = 1; level <= 20; ++level) {
    const std::string name = "a" + std::to_string(level);
    const std::string items = copies("*a" + std::to_string(level - 1) + ", ", 10);
    text.append(name).append(": &").append(name).append(" [").append(items).append("1]\n");
  }
  return text;
}

}  // namespace

TEST_CASE("input past a limit is refused within 400 MB and 20 s") {
  const Scratch scratch;
  const std::string sparse_log = scratch.write("log.csv", "t\n1\n2\n");
  std::filesystem::resize_file(sparse_log, 4'000'000'001);
  const auto arriving = [](const std::string& arrivals) { return "service: {mean: 0.1}\narrivals: " + arrivals; };
  const std::vector<std::string> evaluate{"evaluate", "-", "--threads", "1"};
  struct Case {
    std::vector<std::string> command;
    std::string scenario;
    std::string limit;
  };
  for (const auto& [command, scenario, limit] : std::vector<Case>{
           {{"check", "/dev/zero"}, "", "4 MB"},
           {evaluate, copies("[", 3'000'000), "32 levels"},
           {evaluate, copies("? ", 1'900'000), "32 levels"},
           {evaluate, nested_aliases(), "1000000 nodes"},
           {evaluate, "[" + copies("a: b,", 700'000) + "]", "1000000 nodes"},
           {evaluate, arriving("{type: trace, file: " + sparse_log + "}"), "4 GB"},
           {evaluate, arriving("{type: trace, file: /dev/zero}"), "/dev/zero"},
           {evaluate, small_queue + "servers: 1e9", "1000000"},
           {evaluate, small_queue + "waiting_room: 1e9", "1000000"},
           {evaluate, small_queue + "policy: {N: 1e9}", "1000000"},
           {evaluate, "arrivals: {mean: 1}\nservice: {mean: 1e9}\nservers: unlimited", "10000000"},
           {{"transient", "-", "--threads", "1"}, arriving("{rate: 20}\ntransient: {times: [1e7]}"), "10000000"},
           {evaluate, arriving("{type: gamma, mean: 1, cv: 101}"), "100"},
           {evaluate,
            arriving("{type: markov_renewal, transitions: [" + copies("[" + copies("1/201,", 201) + "],", 201) +
                     "], gaps: [" + copies("{mean: 1},", 201) + "]}"),
            "limit of 200"},
           {evaluate, arriving("{type: profile, interval: 1, counts: [" + copies("1,", 100'001) + "]}"), "100000"},
           {{"sweep", "-", "--vary", "service.mean=0..1:1e-30"}, small_queue, "1e+30 points"},
           {{"sweep", "-", "--vary", "servers=1..1e4", "--vary", "waiting_room=1..1e4"}, small_queue, "100000"},
       }) {
    INFO(scenario.substr(0, 200));
    const Outcome outcome = run_capped(command, scenario, 400);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, has(limit));
  }
}

TEST_CASE("a run that is out of memory, or cannot start its threads, says so with status 1") {
  // Where it fails, and so in which thread, depends on the cap. The shared libraries take most of the lowest.
  const rlim_t megabytes = GENERATE(48, 54, 60, 84);
  const Outcome outcome = run_capped(
      {"sweep", "-", "--vary", "policy.N=1..50000", "--metrics", "all", "--threads", "8"}, small_queue, megabytes);
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, has("try fewer --threads"));
  CHECK(outcome.out.empty());
}

}  // namespace nstar::core::test

#endif
