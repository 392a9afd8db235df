// The program as one of several processes, of which only the first reads, writes and reports.
#pragma once

#include <functional>

#include "cli/session.hpp"

namespace nstar::core {

/// Gives `program` the cluster, or null in a plain run. `program` reports its own failures on std::cerr.
ExitStatus run_in_job(const std::function<ExitStatus(Cluster*)>& program);

/// Throws InputError unless all ranks have one version and one command, but for --threads and --quiet.
void require_one_command(Cluster& cluster, const Arguments& arguments);

/// In a cluster, rank 0 reads for all.
FileReader file_reader_for(Cluster* cluster);

}  // namespace nstar::core
