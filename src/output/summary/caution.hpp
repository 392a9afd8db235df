// What a reader must know of the data before an answer that rests on them. Each is empty if there is nothing to say.
#pragma once

#include <string>

#include "output/write.hpp"

namespace nstar::core {

/// That the figures are rough, where they come from only a few periods.
std::string caution_of(const ResultBase& result);

/// The same; or, for a trace with no period, that the answer is tuned to it and how to ask for one that holds.
std::string caution_of(const OptimizeResult& result);
std::string caution_of(const PlanResult& result);
std::string caution_of(const CompareResult& result);

/// A check has no figures to be rough.
inline std::string caution_of(const CheckResult& /*result*/) { return ""; }

/// How figures were found that were not simulated.
std::string solved_sentence(Method method);

}  // namespace nstar::core
