// The result of `evaluate` in a sentence, for any format that people read.
#pragma once

#include <string>

#include "study/evaluate.hpp"

namespace nstar::core {

/// The load, and whether the constraints are met.
std::string evaluation_verdict(const EvaluateResult& result);

}  // namespace nstar::core
