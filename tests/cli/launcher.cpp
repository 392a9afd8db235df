// A shell that has inherited a launcher's variables. Real jobs are in tests/cluster.
#include <cstdlib>

#include "support/program.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

Outcome run_inheriting(const std::string& variable, const std::vector<std::string>& arguments,
                       const char* choice = "") {
  const auto inherit = [&] {
    setenv(variable.c_str(), "4", 1);
    setenv("NSTAR_MPI", choice, 1);
    setenv("OMPI_COMM_WORLD_RANK", "1", 1);
    setenv("OMPI_COMMAND", "bash", 1);
    setenv("ASAN_OPTIONS", "detect_leaks=0", 1);  // Open MPI frees little at exit
  };
  return Program(arguments, "", -1, -1, inherit).wait();
}

const std::vector<std::string> launcher_variables{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};

}  // namespace

TEST_CASE("help, the version and the examples ignore a launcher's variables") {
  const std::string variable = GENERATE(from_range(launcher_variables));
  for (const auto& command : std::vector<std::vector<std::string>>{
           {"--version"}, {"--help"}, {"sweep", "-h"}, {"help", "plan"}, {"example"}, {"example", "retrial"}, {}}) {
    CAPTURE(variable, command);
    const Outcome outcome = run_inheriting(variable, command);
    const Outcome plain = run(command);
    CHECK(outcome.status == (command.empty() ? 2 : 0));
    CHECK(outcome.out == plain.out);
    CHECK(outcome.err == plain.err);
  }
}

TEST_CASE("a failure to join names the variable and NSTAR_MPI=0, which then runs the command") {
  const std::string variable = GENERATE(from_range(launcher_variables));
  const std::vector<std::string> command{"check", "scenarios/n-policy.yaml"};
  for (const char* choice : {"", "off"}) {
    const Outcome refused = run_inheriting(variable, command, choice);
    CHECK(refused.status == 1);
    CHECK_THAT(refused.err, has(variable + " is 4") && has("NSTAR_MPI=0"));
  }
  const Outcome alone = run_inheriting(variable, command, "0");
  CHECK(alone.status == 0);
  CHECK(alone.out == run(command).out);
}

}  // namespace nstar::core::test
