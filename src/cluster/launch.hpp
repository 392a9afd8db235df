// The launcher, mpirun or srun, that started this process or one of its ancestors, and how to join its job.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "cluster/transport.hpp"

namespace nstar::core {

struct Launch {
  /// The variable that gives the number of processes.
  std::string variable;
  std::size_t processes = 1;

  /// For the end of an error: the variable may be only inherited, and then the user has no job in mind.
  [[nodiscard]] std::string way_out() const;
};

/// Nothing unless there are several processes, and NSTAR_MPI is not 0. Throws std::runtime_error for a bad NSTAR_MPI.
std::optional<Launch> find_launch();

/// Whether mpirun started this very program, and not a script or a shell that calls it, as a rank other than 0.
bool is_later_rank_of(std::string_view program);

/// Null, with MPI never loaded, unless find_launch finds a job. Throws std::runtime_error.
std::unique_ptr<Transport> join_launched_job();

}  // namespace nstar::core
