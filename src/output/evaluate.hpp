// The result of `evaluate` as text, JSON and CSV.
#pragma once

#include <iosfwd>

#include "study/evaluate.hpp"

namespace nstar {

void write_text(std::ostream& out, const EvaluateResult& result);
void write_json(std::ostream& out, const EvaluateResult& result);
void write_csv(std::ostream& out, const EvaluateResult& result);

}  // namespace nstar
