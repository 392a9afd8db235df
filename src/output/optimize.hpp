// The result of `optimize` as text, JSON and CSV.
#pragma once

#include <iosfwd>

#include "study/optimize.hpp"

namespace nstar {

void write_text(std::ostream& out, const OptimizeResult& result);
void write_json(std::ostream& out, const OptimizeResult& result);
void write_csv(std::ostream& out, const OptimizeResult& result);

}  // namespace nstar
