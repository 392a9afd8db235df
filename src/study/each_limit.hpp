// How does each limit stand by itself? A result has one status for them all.
#pragma once

#include <vector>

#include "study/evaluate.hpp"

namespace nstar::core {

/// A status for each of the scenario's constraints. Where the result's own does not tell them, it makes the same run
/// again. A run that is interrupted leaves all undecided.
std::vector<Status> status_of_each_limit(const EvaluateResult& result, const StudyOptions& options);

}  // namespace nstar::core
