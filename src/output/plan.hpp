// The result of `plan` as text, JSON, CSV and a report.
#pragma once

#include <iosfwd>

#include "output/html/page.hpp"
#include "study/plan.hpp"

namespace nstar::core {

void write_text(std::ostream& out, const PlanResult& result);
void write_json(std::ostream& out, const PlanResult& result);
void write_csv(std::ostream& out, const PlanResult& result);
Report report_of(const PlanResult& result);

}  // namespace nstar::core
