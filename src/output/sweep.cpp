#include "output/sweep.hpp"

#include <algorithm>
#include <ostream>

#include "output/data/columns.hpp"
#include "output/data/csv.hpp"
#include "output/data/json.hpp"
#include "output/text/text.hpp"

namespace nstar::core {

bool needs_status(const SweepResult& result) {
  return !result.scenario.constraints.empty() ||
         std::any_of(result.rows.begin(), result.rows.end(),
                     [](const Row& row) { return row.status != Status::feasible; });
}

void write_text(std::ostream& out, const SweepResult& result) {
  write_title(out, result.scenario);
  write_table(
      out, row_table(result.rows, metrics_worth_showing(result.rows), result.scenario.time_unit, needs_status(result)));
  write_footer(out, result);
}

void write_json(std::ostream& out, const SweepResult& result) {
  JsonResult json(out, "sweep", result);
  json.add_rows("rows", result.rows);
  json.finish();
}

void write_csv(std::ostream& out, const SweepResult& result) { write_csv_rows(out, result.rows); }

}  // namespace nstar::core
