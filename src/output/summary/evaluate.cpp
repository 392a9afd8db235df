// The result of `evaluate`, for any format that people read.
#include <cmath>

#include <fmt/format.h>

#include "model/load.hpp"
#include "model/periods.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {

std::string evaluation_verdict(const EvaluateResult& result) {
  if (result.row.metrics.empty()) return "Nothing was measured.";
  const double system_load = load(result.scenario.system);
  std::string lead =
      system_load > 0 && std::isfinite(system_load)
          ? fmt::format("The load is {}.", format_number(system_load, 4))
          : fmt::format("The mean service time is {}.", format_quantity(mean_service(result.scenario.system),
                                                                        Dimension::time, result.scenario.time_unit));
  if (result.scenario.constraints.empty()) return lead;
  if (result.row.status == Status::feasible) return lead + " Every constraint is met.";
  if (result.row.status == Status::infeasible) return lead + " Not every constraint is met.";
  if (periods_of(result.scenario.system) == nullptr)
    return lead + " This run cannot tell whether every constraint is met.";
  return fmt::format("{} These data cannot tell whether every constraint will hold {} like these.", lead,
                     in_periods_text("", result.scenario));
}

}  // namespace nstar::core
