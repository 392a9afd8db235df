#include "study/check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/load.hpp"
#include "study/common.hpp"

namespace nstar {

CheckResult check(const Scenario& scenario, const StudyOptions& options) {
  // A search may leave fields out, but the load cannot be told without those of the arrivals and the service.
  Scenario needed = scenario;
  std::erase_if(needed.left_out,
                [](const std::string& path) { return !path.starts_with("arrivals") && !path.starts_with("service"); });
  require_complete(needed);
  const System& system = scenario.system;
  require_no_fault(find_overload(system));

  CheckResult result{{scenario, {}, options.method, 0, true, false},
                     load(system),
                     arrival_rate(system.arrivals),
                     mean_service(system)};
  warn_of_long_lull(result);
  if (!scenario.left_out.empty()) {
    warn(result, fmt::format("no value is given for {}, so `optimize` can run this scenario but `evaluate` cannot",
                             fmt::join(scenario.left_out, ", ")));
  }
  for (const Variant& variant : scenario.variants) {
    if (const auto fault = find_overload(variant.scenario->system)) {
      warn(result, fmt::format("in the variant '{}', {}", variant.name, fault->message));
    }
  }
  return result;
}

}  // namespace nstar
