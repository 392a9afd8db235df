// The result of `sweep` as text, JSON, CSV and a report.
#pragma once

#include <iosfwd>

#include "output/html/page.hpp"
#include "study/sweep.hpp"

namespace nstar::core {

void write_text(std::ostream& out, const SweepResult& result);
void write_json(std::ostream& out, const SweepResult& result);
void write_csv(std::ostream& out, const SweepResult& result);
Report report_of(const SweepResult& result, const std::vector<Axis>& axes);

/// Whether a column of statuses would say anything.
bool needs_status(const SweepResult& result);

}  // namespace nstar::core
