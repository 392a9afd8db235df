// The Gaussian limit of the busy servers by type, for Markov-renewal arrivals at unlimited servers.
#pragma once

#include <optional>
#include <vector>

#include "model/state_distributions.hpp"
#include "model/system.hpp"

namespace nstar {

/// The covariance that the counts approach as service slows down; nullopt if a gap has no finite variance.
std::optional<std::vector<std::vector<double>>> limit_covariance(const System& system);

/// The limit, and its Kolmogorov distance from the observed distribution, with a continuity correction. With two
/// types `joint` holds the weight of each pair of counts, and the distance is between the joint distributions.
/// Otherwise it is the largest over the types' own distributions.
std::optional<BusyByState::Gaussian> gaussian_limit(const System& system, const BusyByState& observed,
                                                    const std::vector<std::vector<double>>& joint);

}  // namespace nstar
