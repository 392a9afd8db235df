// The pieces that CSV results share.
#pragma once

#include <iosfwd>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "study/result.hpp"

namespace nstar::core {

/// A cell of text, quoted where needed. One that a spreadsheet would run as a formula gets an apostrophe in front.
std::string csv_text(std::string_view text);

/// The shortest digits that read back as the same number; "unlimited" for infinity.
std::string csv_number(double value);

/// Appends the headings NAME, NAME_low and NAME_high for each metric, each name after the prefix.
void append_csv_headings(std::vector<std::string>& cells, std::span<const Metric> metrics,
                         std::string_view prefix = "");

/// Appends the cells under those headings; they are empty for a metric that is missing.
void append_csv_estimates(std::vector<std::string>& cells, std::span<const Metric> metrics, const Metrics& estimates);

/// The cells must come from the functions above.
void write_csv_line(std::ostream& out, std::span<const std::string> cells);

/// The headings, and for each row its settings, status and metrics.
void write_csv_rows(std::ostream& out, std::span<const Row> rows);

}  // namespace nstar::core
