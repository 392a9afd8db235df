// A workbook as plain values, and as the bytes of an .xlsx file.
#pragma once

#include <string>
#include <vector>

#include "output/data/cell.hpp"
#include "output/numbers.hpp"
#include "output/write.hpp"

namespace nstar::core {

struct Sheet {
  /// The program's own, and never a user's text, as spreadsheets have rules for it.
  std::string name;
  /// The first holds the headings, which stay in view.
  std::vector<Cells> lines = {};
  /// A last line, in bold.
  Cells totals = {};
  /// The columns in which that holds the sum of the cells above. Those are written as formulas.
  std::vector<std::size_t> summed = {};
  /// Paragraphs under the table.
  std::vector<std::string> notes = {};
  /// So many columns stay in view too.
  std::size_t frozen_columns = 0;
};

/// A summary, and then the result's tables.
std::vector<Sheet> sheets_of(const AnyResult& result);

/// For a profile's plan: the figures of the summary, and the sheets that a planner hands over.
std::vector<Cells> plan_figures(const PlanResult& result);
std::vector<Sheet> plan_sheets(const PlanResult& result);

/// A time's or a rate's unit goes into the heading; a share is a fraction, which is shown in percent.
Cell metric_heading(const Metric& metric, const Units& units);
Cell metric_cell(const Metrics& metrics, const Metric& metric, const Units& units);

/// Throws NotSupported if the program was built without libxlsxwriter.
void require_workbooks();

/// Throws std::runtime_error if it cannot be put together, which needs temporary files.
std::string xlsx_bytes(const std::vector<Sheet>& sheets);

}  // namespace nstar::core
