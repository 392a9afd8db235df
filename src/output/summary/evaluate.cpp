// The result of `evaluate`, for any format that people read.
#include <cmath>

#include <fmt/format.h>

#include "model/days.hpp"
#include "model/periods.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {

std::string evaluation_verdict(const EvaluateResult& result) {
  if (result.row.metrics.empty()) return "Nothing was measured.";
  const double system_load = load_while_open(result.scenario.system);
  std::string lead =
      system_load > 0 && std::isfinite(system_load)
          ? fmt::format("The load is {}{}.", format_number(system_load, 4),
                        has_autoscaler(result.scenario.system) ? " at the most replicas" : "")
          : fmt::format("The mean service time is {}.", format_quantity(mean_service(result.scenario.system),
                                                                        Dimension::time, result.scenario.time_unit));
  if (result.scenario.constraints.empty()) return lead;
  const bool has_periods = periods_of(result.scenario.system) != nullptr;
  const std::string ahead = in_periods_text("", result.scenario) + " like these";
  const std::string holds = has_periods ? "is expected to hold " + ahead : "is met";
  if (result.row.status == Status::feasible) return fmt::format("{} Every constraint {}.", lead, holds);
  if (result.row.status == Status::infeasible) return fmt::format("{} Not every constraint {}.", lead, holds);
  return has_periods ? fmt::format("{} These data cannot tell whether every constraint will hold {}.", lead, ahead)
                     : lead + " This run cannot tell whether every constraint is met.";
}

}  // namespace nstar::core
