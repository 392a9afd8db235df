#include "cluster/launch.hpp"

#include <dlfcn.h>

#include <cstdlib>
#include <filesystem>
#include <stdexcept>

#include "cluster/last_words.hpp"
#include "cluster/program_path.hpp"

namespace nstar::core {
namespace {

/// Empty if it is not set.
std::string value_of_variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// Beside the program in a build tree, and among the libraries once installed.
std::filesystem::path find_mpi_module() {
  const std::filesystem::path home = program_path().parent_path();
  for (const std::filesystem::path& directory : {home, home / NSTAR_MODULE_DIRECTORY}) {
    if (exists(directory / "nstar_mpi.so")) return directory / "nstar_mpi.so";
  }
  throw std::runtime_error("this build has no MPI; run one process, or install libopenmpi-dev and build again");
}

std::unique_ptr<Transport> join_job_of(std::size_t processes) {
  // Global, since MPI's own plug-ins look for its symbols.
  void* library = dlopen(find_mpi_module().c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* entry = library == nullptr ? nullptr : dlsym(library, "nstar_open_transport");
  if (entry == nullptr) {
    throw std::runtime_error(std::string("cannot load MPI (") + dlerror() + "); install it, or run one process");
  }
  std::unique_ptr<Transport> transport(reinterpret_cast<decltype(&nstar_open_transport)>(entry)());
  if (transport->size() != processes) {
    throw std::runtime_error("the launcher started " + std::to_string(processes) + " processes but MPI joined " +
                             std::to_string(transport->size()) +
                             "; use the mpirun of the MPI that nstar was built with, or srun --mpi=pmix");
  }
  return transport;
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

std::unique_ptr<Transport> join_launched_job() {
  const std::optional<Launch> launch = find_launch();
  if (!launch) return nullptr;
  const LastWords last_words(
      "nstar: MPI could not start; it starts only once in each rank, so a script under a launcher can share only one "
      "study. " +
      launch->way_out() + '\n');
  try {
    return join_job_of(launch->processes);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(error.what() + (". " + launch->way_out()));
  }
}

}  // namespace nstar::core
