// The whole program, from its arguments to its exit status.
#pragma once

namespace nstar::core {

/// Reports every failure on standard error, and throws nothing.
int run_program(int argc, const char* const* argv);

}  // namespace nstar::core
