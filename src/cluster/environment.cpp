#include "cluster/environment.hpp"

#include <cstdlib>
#include <filesystem>
#include <stdexcept>

namespace nstar::core {
namespace {

/// Empty if it is not set.
std::string value_of_variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

std::string Launch::way_out() const {
  return "nstar took itself for a rank because " + variable + " is " + std::to_string(processes) +
         "; to run it on its own, set NSTAR_MPI=0";
}

std::optional<Launch> find_launch() {
  const std::string choice = value_of_variable("NSTAR_MPI");
  if (choice == "0") return {};
  // As Open MPI, MPICH and Slurm give it. Slurm comes last, since mpirun starts its own daemons through srun.
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    const std::string value = value_of_variable(name);
    if (value.empty()) continue;
    const Launch launch{name, std::strtoul(value.c_str(), nullptr, 10)};
    if (launch.processes <= 1) return {};
    if (choice.empty() || choice == "1") return launch;
    throw std::runtime_error("NSTAR_MPI cannot be '" + choice + "'; use 0 or 1. " + launch.way_out());
  }
  return {};
}

bool is_later_rank_of(std::string_view program) {
  const std::string rank = value_of_variable("OMPI_COMM_WORLD_RANK");
  return value_of_variable("NSTAR_MPI") != "0" && !rank.empty() && rank != "0" &&
         std::filesystem::path(value_of_variable("OMPI_COMMAND")).filename() ==
             std::filesystem::path(program).filename();
}

}  // namespace nstar::core
