// The result of `compare` as text, JSON, CSV and a report.
#pragma once

#include <iosfwd>

#include "output/html/page.hpp"
#include "study/compare.hpp"

namespace nstar::core {

void write_text(std::ostream& out, const CompareResult& result);
void write_json(std::ostream& out, const CompareResult& result);
void write_csv(std::ostream& out, const CompareResult& result);
Report report_of(const CompareResult& result);

}  // namespace nstar::core
