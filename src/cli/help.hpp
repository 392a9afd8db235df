// What --help prints.
#pragma once

#include <iosfwd>

#include "cli/commands.hpp"

namespace nstar::core {

void write_help(std::ostream& out);
void write_help(std::ostream& out, const Command& command);

}  // namespace nstar::core
