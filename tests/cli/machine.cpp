// Signals, terminals and failed writes.
#include <poll.h>
#include <sys/stat.h>

#include <cstdlib>

#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

/// A pseudo-terminal to give the program as its standard error.
class Terminal {
 public:
  Terminal() : screen_(posix_openpt(O_RDWR | O_NOCTTY)) {
    REQUIRE((screen_ >= 0 && grantpt(screen_) == 0 && unlockpt(screen_) == 0));
    device_ = open(ptsname(screen_), O_RDWR | O_NOCTTY);
    REQUIRE(device_ >= 0);
  }
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal() {
    close(device_);
    close(screen_);
  }

  [[nodiscard]] int device() const { return device_; }

  /// What has been shown, waiting this long for it.
  [[nodiscard]] std::string shown(int milliseconds) const {
    pollfd waiting{screen_, POLLIN, 0};
    if (poll(&waiting, 1, milliseconds) != 1) return "";
    std::string text(4096, '\0');
    text.resize(static_cast<std::size_t>(std::max<ssize_t>(read(screen_, text.data(), text.size()), 0)));
    return text;
  }

 private:
  int screen_;
  int device_ = -1;
};

/// These runs would take hours.
std::vector<std::string> endless(std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"scenarios/n-policy.yaml", "--format", "json", "--threads", "1", "--set",
                                     "run={precision: 1e-6, tolerance: 1e-6, max_customers: 1e13}"});
  return arguments;
}

}  // namespace

TEST_CASE("a long run shows progress on a terminal, and Ctrl-C prints what is known") {
  using Words = std::vector<std::string>;
  const auto& [command, known] =
      GENERATE(table<Words, std::string>({{Words{"evaluate"}, "/metrics/cost_rate"},
                                          {Words{"sweep", "--vary", "policy.N=1..4"}, "/rows/0/metrics/cost_rate"},
                                          {Words{"optimize"}, "/candidates/0/metrics/cost_rate"}}));
  const Terminal terminal;
  Program program(endless(command), "", -1, terminal.device());
  REQUIRE_THAT(terminal.shown(60'000), has("Ctrl-C"));
  program.interrupt();
  const Outcome outcome = program.wait();
  CHECK(outcome.status == 130);
  const auto result = nlohmann::json::parse(outcome.out);
  CHECK(result["run"]["precision_met"] == false);
  CHECK(result.contains(nlohmann::json::json_pointer(known)));
  CHECK_THAT(result["warnings"].dump(), has("interrupted"));
}

TEST_CASE("progress gives the time left and the best answer so far") {
  using Words = std::vector<std::string>;
  const auto& [command, news] = GENERATE(table<Words, std::string>(
      {{Words{"evaluate"}, "So far: cost_rate 1"}, {Words{"optimize"}, "Best so far: policy.N"}}));
  const Terminal terminal;
  Program program(endless(command), "", -1, terminal.device());
  std::string shown;
  for (int lines = 0;
       lines < 600 && (shown.find(news) == std::string::npos || shown.find(" left.") == std::string::npos); ++lines)
    shown += terminal.shown(1000);
  CHECK_THAT(shown, has(news) && has(" left."));
  program.interrupt();
  CHECK(program.wait().status == 130);
}

TEST_CASE("a second Ctrl-C ends a program that the first cannot") {
  // Nobody reads the pipe, so the program is stuck once it has begun to write.
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  Program program({"sweep", "-", "--method", "exact", "--vary", "waiting_room=1..200", "--vary", "servers=1..5",
                   "--format", "json"},
                  "arrivals: {mean: 2}\nservice: {mean: 1}", ends[1]);
  pollfd written{ends[0], POLLIN, 0};
  REQUIRE(poll(&written, 1, 120'000) == 1);
  program.interrupt();
  usleep(500'000);
  CHECK_FALSE(program.has_ended());
  program.interrupt();
  CHECK(program.wait().status == 130);
  close(ends[0]);
  close(ends[1]);
}

TEST_CASE("Ctrl-C ends a program that is still waiting for its scenario") {
  const Scratch scratch;
  const std::string fifo = scratch.path / "queue.yaml";
  REQUIRE(mkfifo(fifo.c_str(), 0600) == 0);
  Program program({"evaluate", fifo, "--report", scratch.path / "report.html"});
  const int writer = open(fifo.c_str(), O_WRONLY);  // returns once the program has opened it too
  program.interrupt();
  CHECK(program.wait().status == 130);
  close(writer);
  CHECK(scratch.files() == 1);
}

TEST_CASE("a quiet run shows no progress") {
  const Terminal terminal;
  Program program(endless({"evaluate", "--quiet"}), "", -1, terminal.device());
  CHECK(terminal.shown(1000).empty());
  program.interrupt();
  CHECK(program.wait().status == 130);
}

TEST_CASE("a closed pipe ends the program quietly with status 1") {
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  close(ends[0]);
  const Outcome outcome = Program({"example", "n-policy"}, "", ends[1]).wait();
  close(ends[1]);
  CHECK(outcome.status == 1);
  CHECK(outcome.err.empty());
}

TEST_CASE("a full disk is reported with status 1") {
  const int full = open("/dev/full", O_WRONLY);
  REQUIRE(full >= 0);
  // The second follows its result with a warning on standard error.
  const auto command =
      GENERATE(std::vector<std::string>{"check", "scenarios/n-policy.yaml"},
               std::vector<std::string>{"sweep", "scenarios/autoscaler.yaml", "--vary=servers=2", "--format=csv"});
  const Outcome outcome = Program(command, "", full).wait();
  close(full);
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, has("No space left"));
}

TEST_CASE("a report that does not fit leaves the earlier one whole, and no other file") {
  const Scratch scratch;
  const std::string report = scratch.write("report.html", "earlier");
  const std::vector<std::string> command{
      "evaluate", "scenarios/n-policy.yaml", "--set", "run.customers=1e4", "--report", report};
  const Outcome outcome = Program(command, "", -1, -1, [] { set_limit(RLIMIT_FSIZE, 8192); }).wait();
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, has("cannot write the report"));
  CHECK_THAT(outcome.out, has("mean_wait"));
  CHECK(std::filesystem::file_size(report) == 7);
  CHECK(scratch.files() == 1);
}

TEST_CASE("a locale with a decimal comma changes nothing") {
  const Scratch scratch;
  REQUIRE(std::system(("localedef -i de_DE -f ISO-8859-1 " + (scratch.path / "german").string()).c_str()) == 0);
  const auto in_german = [&] {
    setenv("LOCPATH", scratch.path.c_str(), 1);
    setenv("LC_ALL", "german", 1);
  };
  for (const std::string format : {"text", "json", "csv"}) {
    const std::vector<std::string> command{
        "evaluate", "scenarios/n-policy.yaml", "--set", "run.customers=1.5e4", "--format", format};
    const Outcome outcome = Program(command, "", -1, -1, in_german).wait();
    CHECK(outcome.status == 0);
    CHECK(outcome.out == run(command).out);
  }
}

}  // namespace nstar::core::test
