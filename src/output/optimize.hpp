// The result of `optimize` as text, JSON, CSV and a report.
#pragma once

#include <iosfwd>

#include "output/html/page.hpp"
#include "study/optimize.hpp"
#include "study/surroundings.hpp"

namespace nstar::core {

void write_text(std::ostream& out, const OptimizeResult& result);
void write_json(std::ostream& out, const OptimizeResult& result);
void write_csv(std::ostream& out, const OptimizeResult& result);
Report report_of(const OptimizeResult& result, const Surroundings& around);

}  // namespace nstar::core
