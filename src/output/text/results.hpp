// The results whose text is long enough to have a file of its own. The others are in results.cpp.
#pragma once

#include "output/write.hpp"

namespace nstar::core {

void write_on_terminal(std::ostream& out, const EvaluateResult& result);
/// A scenario, with everything else in its comments.
void write_on_terminal(std::ostream& out, const FitResult& result);

}  // namespace nstar::core
