#include "cluster/launch.hpp"

#include <dlfcn.h>

#include <cstdlib>
#include <filesystem>
#include <stdexcept>

#include "cluster/program_path.hpp"

namespace nstar {
namespace {

/// As Open MPI, MPICH and Slurm give it. Slurm comes last, since mpirun starts its own daemons through srun.
std::size_t launched_processes() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* value = std::getenv(name)) return std::strtoul(value, nullptr, 10);
  }
  return 1;
}

/// Beside the program in a build tree, and among the libraries once installed.
std::filesystem::path find_mpi_module() {
  const std::filesystem::path home = program_path().parent_path();
  for (const std::filesystem::path& directory : {home, home / NSTAR_MODULE_DIRECTORY}) {
    if (exists(directory / "nstar_mpi.so")) return directory / "nstar_mpi.so";
  }
  throw std::runtime_error("this build has no MPI; run one process, or install libopenmpi-dev and build again");
}

}  // namespace

std::unique_ptr<Transport> join_launched_job() {
  const std::size_t processes = launched_processes();
  if (processes <= 1) return nullptr;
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

}  // namespace nstar
