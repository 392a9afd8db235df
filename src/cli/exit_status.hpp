// How the program ends.
#pragma once

namespace nstar::core {

enum class ExitStatus { done = 0, machine_fault = 1, bad_input = 2, nothing_feasible = 3, interrupted = 130 };

}  // namespace nstar::core
