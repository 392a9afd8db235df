// The result of `transient` as rows and as a table.
#pragma once

#include <string>
#include <vector>

#include "output/summary/table.hpp"
#include "study/transient.hpp"

namespace nstar::core {

/// A row for each time, which stands where a sweep has its settings.
std::vector<Row> rows_by_time(const TransientResult& result);

/// The metrics worth showing, and what each is called at an instant.
std::vector<Metric> instant_metrics(const TransientResult& result);
std::string instant_label(const Metric& metric);

/// A line for each time.
Table time_table(const TransientResult& result);

}  // namespace nstar::core
