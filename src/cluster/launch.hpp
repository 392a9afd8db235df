// Joining the job that mpirun or srun started.
#pragma once

#include <memory>

#include "cluster/transport.hpp"

namespace nstar::core {

/// Null, with MPI never loaded, unless find_launch finds a job. Throws std::runtime_error.
std::unique_ptr<Transport> join_launched_job();

}  // namespace nstar::core
