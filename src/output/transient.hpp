// The result of `transient` as text, JSON, CSV and a report.
#pragma once

#include <iosfwd>

#include "output/html/page.hpp"
#include "study/transient.hpp"

namespace nstar::core {

void write_text(std::ostream& out, const TransientResult& result);
void write_json(std::ostream& out, const TransientResult& result);
void write_csv(std::ostream& out, const TransientResult& result);
Report report_of(const TransientResult& result);

/// The metrics worth showing, and what each is called at an instant.
std::vector<Metric> instant_metrics(const TransientResult& result);
std::string instant_label(const Metric& metric);

/// A line for each time.
Table time_table(const TransientResult& result);

}  // namespace nstar::core
