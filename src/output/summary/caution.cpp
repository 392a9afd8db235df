#include "output/summary/caution.hpp"

#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "input/numbers.hpp"
#include "model/periods.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {
namespace {

/// Only advice that would load: a period of a day needs a unit, and half a day of data.
std::string period_advice(const Scenario& scenario) {
  if (scenario.time_unit == TimeUnit::none) return "set `time_unit`, and add `period: 1 d` under `arrivals`";
  const std::vector<double>& gaps = *std::get<Trace>(scenario.system.arrivals).gaps;
  const double span = std::accumulate(gaps.begin(), gaps.end(), 0.0) * input::milliseconds_in(scenario.time_unit);
  return fmt::format("{}add `period: 1 d` under `arrivals`",
                     span < input::milliseconds_in(TimeUnit::d) ? "log several days, and " : "");
}

std::string tuning_caution(const ResultBase& result, const std::optional<Outlook>& outlook = {}) {
  const Scenario& scenario = result.scenario;
  if (!is_one_log(scenario)) return caution_of(result);
  std::string text = "This answer is tuned to this very log.";
  if (outlook) {
    // Rounded down, so that 99.6% does not read as all.
    text += fmt::format(" On {:.0f}% of logs resampled from it, it meets {}; real days differ more.",
                        std::floor(100 * outlook->share_met + 1e-9), the_limits(scenario));
  }
  return fmt::format("{} For one that holds on other days, {}.", text, period_advice(scenario));
}

}  // namespace

std::string caution_of(const ResultBase& result) {
  const System& system = result.scenario.system;
  if (!has_few_periods(system)) return "";
  return fmt::format("This answer is rough: it rests on only {}.",
                     format_plural(static_cast<Count>(periods_with_arrivals(system)), period_noun(system)));
}

std::string caution_of(const OptimizeResult& result) {
  return result.answer() ? tuning_caution(result, result.outlook) : "";
}

std::string caution_of(const PlanResult& result) { return tuning_caution(result); }

std::string caution_of(const CompareResult& result) {
  return is_tuned(result) ? tuning_caution(result) : caution_of(static_cast<const ResultBase&>(result));
}

std::string solved_sentence(Method method) {
  return method == Method::exact ? "Solved exactly, without simulation."
                                 : "Solved by Erlang's formulas, for a steady state: no queue is carried over.";
}

}  // namespace nstar::core
