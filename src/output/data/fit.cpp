// The result of `fit` as JSON and CSV.
#include <array>
#include <ostream>

#include <nlohmann/json.hpp>

#include "output/data/csv.hpp"
#include "output/data/json.hpp"
#include "output/fit.hpp"
#include "output/html/scenario.hpp"

namespace nstar::core {
namespace {

/// Calls visit(section, fit) for the arrivals' candidates, and then for the service's.
template <class Visit>
void for_each_fit(const FitResult& result, const Visit& visit) {
  for (const fitting::Fit& fit : result.gaps.fits) visit("arrivals", fit);
  if (!result.service) return;
  for (const fitting::Fit& fit : result.service->fits) visit("service", fit);
}

Json json_of_self_check(const std::optional<SelfCheck>& check) {
  if (!check) return nullptr;
  return {{"fitted_wait", json_of(check->fitted_wait)},
          {"replay_wait", json_of(check->replay_wait)},
          {"agrees", check->verdict != SelfCheck::Verdict::differs}};
}

}  // namespace

void write_json(std::ostream& out, const FitResult& result) {
  Json fits = Json::array();
  for_each_fit(result, [&](const char* section, const fitting::Fit& fit) {
    fits.push_back({{"section", section},
                    {"type", fitting::type_of(fit)},
                    {"parameters", fit.parameters},
                    {"log_likelihood", fit.log_likelihood},
                    {"bic", fit.bic},
                    {"distance", fit.distance},
                    {"model", json_of_tree(describe(fit.model))}});
  });
  JsonResult json(out, "fit", result);
  json.add("load", json_number(result.load));
  json.add("fits", fits);
  json.add("check", json_of_self_check(result.check));
  json.finish();
}

void write_csv(std::ostream& out, const FitResult& result) {
  out << "section,type,parameters,log_likelihood,bic,distance,model\n";
  for_each_fit(result, [&](const char* section, const fitting::Fit& fit) {
    write_csv_line(out, std::array{csv_text(section), csv_text(fitting::type_of(fit)), csv_number(fit.parameters),
                                   csv_number(fit.log_likelihood), csv_number(fit.bic), csv_number(fit.distance),
                                   csv_text(inline_listing(describe(fit.model)))});
  });
}

}  // namespace nstar::core
