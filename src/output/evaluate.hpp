// The result of `evaluate` as text, JSON, CSV and a report.
#pragma once

#include <iosfwd>

#include "output/html/page.hpp"
#include "study/evaluate.hpp"

namespace nstar::core {

void write_text(std::ostream& out, const EvaluateResult& result);
void write_json(std::ostream& out, const EvaluateResult& result);
void write_csv(std::ostream& out, const EvaluateResult& result);
Report report_of(const EvaluateResult& result);

/// The load, and whether the constraints are met.
std::string evaluation_verdict(const EvaluateResult& result);

}  // namespace nstar::core
