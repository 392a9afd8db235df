// How much more load a staffing would take.
#pragma once

#include "optimize/staffing/trial.hpp"

namespace nstar::core::staffing {

/// The factor by which the arrivals of a trial that meets its constraints can grow before an estimate crosses its
/// limit, in any of the slices. Nullopt if a hundredfold growth breaks nothing, or the run is interrupted.
std::optional<double> find_headroom(const StaffingProblem& problem, const StaffingTrial& planned,
                                    std::span<const Slice> slices);

}  // namespace nstar::core::staffing
