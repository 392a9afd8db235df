#include "output/check.hpp"

#include <ostream>

#include <nlohmann/json.hpp>

#include "model/load.hpp"
#include "output/data/csv.hpp"
#include "output/data/json.hpp"
#include "output/text/numbers.hpp"
#include "output/text/text.hpp"

namespace nstar::core {
namespace {

std::string stability_verdict(const CheckResult& result) {
  if (result.fewest_stable_servers) {
    return "The scenario is valid. It is stable with " + std::to_string(*result.fewest_stable_servers) +
           " servers or more; `nstar plan` finds how many it needs.";
  }
  if (is_finite_run(result.scenario.system)) return "The scenario is valid. Its arrivals end, so any load is stable.";
  if (result.load < 1) return "The scenario is valid and stable.";
  return "The scenario is valid, and stable only because some customers leave unserved.";
}

}  // namespace

void write_text(std::ostream& out, const CheckResult& result) {
  const TimeUnit time_unit = result.scenario.time_unit;
  write_title(out, result.scenario);
  out << stability_verdict(result) << "\n\n";
  write_table(out, {{{""}, {"", Table::Align::number}, {""}},
                    {{"Arrival rate", format_number(result.arrival_rate, 4), unit(Dimension::rate, time_unit)},
                     {"Mean service", format_number(result.mean_service, 4), unit(Dimension::time, time_unit)},
                     {"Servers", format_number(mean_servers(result.scenario.system), 4)},
                     {"Load", format_number(result.load, 4)}}});
  write_warnings(out, result);
}

void write_json(std::ostream& out, const CheckResult& result) {
  JsonResult json(out, "check", result);
  json.add("load", json_number(result.load));
  json.finish();
}

void write_csv(std::ostream& out, const CheckResult& result) { out << "load\n" << csv_number(result.load) << '\n'; }

}  // namespace nstar::core
