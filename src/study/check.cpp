#include "study/check.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/capacity.hpp"
#include "model/load.hpp"
#include "study/common.hpp"
#include "study/periods.hpp"

namespace nstar::core {

namespace {

bool leaves_servers_open(const Scenario& scenario) {
  const bool is_searched = std::ranges::count(scenario.search, "servers", &SearchField::path) > 0;
  return !scenario.gives_servers && (is_searched || !scenario.constraints.empty());
}

}  // namespace

CheckResult check(const Scenario& scenario, const StudyOptions& options) {
  // A search may leave fields out, but the load cannot be told without those of the arrivals and the service.
  Scenario needed = scenario;
  std::erase_if(needed.left_out, [](const std::string& path) {
    return !has_word({"classes", "arrivals", "service", "batch", "breakdowns"}, split_words(path, '.').front());
  });
  require_complete(needed);
  const System& system = scenario.system;
  const auto overload = find_overload(system);
  if (!leaves_servers_open(scenario)) require_no_fault(overload);

  CheckResult result{
      {scenario, {}, options.method, 0, true, false}, load(system), customer_rate(system), mean_service(system)};
  if (overload) {
    result.fewest_stable_servers = fewest_stable_servers(system);
    warn(result, "`servers` is not given, and the default of one cannot cope, so `evaluate` cannot run this scenario");
  }
  warn_of_period_data(result);
  warn_of_long_lull(result);
  warn_of_hours(result);
  if (!scenario.left_out.empty()) {
    warn(result, fmt::format("no value is given for {}, so `optimize` can run this scenario but `evaluate` cannot",
                             fmt::join(scenario.left_out, ", ")));
  }
  for (const Variant& variant : scenario.variants) {
    if (leaves_servers_open(*variant.scenario)) continue;
    if (const auto fault = find_overload(variant.scenario->system)) {
      warn(result, fmt::format("in the variant '{}', {}", variant.name, fault->message));
    }
  }
  return result;
}

}  // namespace nstar::core
