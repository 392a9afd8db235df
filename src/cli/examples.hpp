// The scenarios that are built into the program.
#pragma once

#include "cli/session.hpp"

namespace nstar::core {

/// Lists them, or prints the one that the command line names.
ExitStatus run_example(Session& session);

std::vector<std::string_view> example_names();

}  // namespace nstar::core
