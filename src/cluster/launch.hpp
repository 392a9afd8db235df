// Joining the job that mpirun or srun started.
#pragma once

#include <memory>

#include "cluster/transport.hpp"

namespace nstar {

/// Null, with MPI never loaded, unless a launcher started several processes. Throws std::runtime_error.
std::unique_ptr<Transport> join_launched_job();

}  // namespace nstar
