// Signals, terminals and failed writes.
#include <poll.h>

#include <cstdlib>

#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/text.hpp"

namespace nstar::test {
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

TEST_CASE("--quiet shows no progress") {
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
  const Outcome outcome = Program({"check", "scenarios/n-policy.yaml"}, "", full).wait();
  close(full);
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, has("No space left"));
}

}  // namespace nstar::test
