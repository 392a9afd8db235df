// What a system has, for the engines, solvers and shortcuts to hold against what they support.
#pragma once

#include "model/system.hpp"

namespace nstar::core {

/// A setting counts if it is given, even as 0.
Features features_of(const System& system);

/// Without the settings that can have no effect: a set-up, time-out or minimum of 0, or patience where nobody waits.
System simplified(System system);

}  // namespace nstar::core
