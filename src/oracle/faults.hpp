// The faults that only a run can find, each with its cure.
#pragma once

#include <optional>

#include "simulate/replication.hpp"

namespace nstar::core {

/// For a system whose pilot run showed the number present growing.
Fault drift_fault(const System& system);

/// The fault that an ending stands for, if any.
std::optional<Fault> fault_of(Ending ending, const System& system);

}  // namespace nstar::core
