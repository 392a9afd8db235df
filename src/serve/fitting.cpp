#include "serve/fitting.hpp"

#include <fmt/format.h>

#include "api/state.hpp"
#include "output/summary/results.hpp"
#include "output/yaml.hpp"

namespace nstar::core::serve {
namespace {

/// On the choices that the user did not make.
std::string remark_on(const std::string& key, const ArrivalLog& log) {
  if (key == "fold") return "  # averages the weeks; delete this line to take each date as it is";
  if (key != "column" || log.count_columns.size() < 2) return "";
  return "  # or " + printable(listed(Words(log.count_columns.begin() + 1, log.count_columns.end()), "or"));
}

/// `fit` takes each row for one arrival, and offers the profile only in a comment.
std::string forecast_text(const FitResult& fitted, const ArrivalLog& log) {
  const bool has_unit = log.unit != TimeUnit::none;
  std::string text = "# The rows come at even steps, so each is taken as a count of arrivals.\n";
  text += yaml_line("name", {fitted.scenario.name}) + '\n';
  if (has_unit) text += fmt::format("time_unit: {}\n", name(log.unit));
  text += "\narrivals:\n";
  const Tree arrivals = describe(Arrivals(profile_of_counts(fitted)));
  for (const auto& [key, value] : std::get<Tree::Map>(arrivals.value))
    text += "  " + yaml_line(key, value) + remark_on(key, fitted.log) + '\n';
  if (log.service) {
    text += fmt::format("\nservice: {{mean: {{column: {}{}}}}}\n", inline_listing({log.service_source.column}),
                        has_unit ? ", unit: " + log.service_source.unit : "");
  } else {
    text += fmt::format("\nservice: {{mean: {}}}  # PLACEHOLDER\n", has_unit ? "4 min" : "1");
  }
  text += fmt::format("\nconstraints:\n  service_level: {{min: 80%, within: {}}}  # PLACEHOLDER\n",
                      has_unit ? "20 s" : "1");
  return text + "\nrun: {precision: 3%}  # enough for whole servers, and much quicker than the default\n";
}

const FitResult& fit_of(const nstar::Result& result) { return std::get<FitResult>(Access::state(result)->result); }

/// So that the scenario works wherever it is saved beside its files.
std::string without_directory(std::string text, const std::string& directory) {
  const std::string quoted = '"' + directory;
  for (std::size_t at = text.find(quoted); at != std::string::npos; at = text.find(quoted, at + 1))
    text.erase(at + 1, directory.size());
  return text;
}

}  // namespace

Outcome fitted_scenario(const Workspace& workspace, const std::vector<std::string>& uploads,
                        const std::vector<std::string>& settings, const nstar::Options& options) {
  const std::string directory = workspace.directory(Home::Kind::upload) + '/';
  const auto paths = mapped(uploads, [&](const std::string& name) { return directory + name; });
  const Host host = workspace.host({Home::Kind::upload});
  const nstar::Result result = fit_on(host, paths, settings, options);
  const FitResult& fitted = fit_of(result);
  // `fit` looks for counts only where it is given no service times, but a forecast may have a column of their means.
  std::vector<std::string> of_arrivals = settings;
  std::erase_if(of_arrivals, [](const std::string& setting) { return setting.starts_with("service_column="); });
  const nstar::Result arrivals = of_arrivals == settings ? result : fit_on(host, paths, of_arrivals, options);
  const bool is_forecast = fit_of(arrivals).beat.has_value();
  const std::string text = is_forecast ? forecast_text(fit_of(arrivals), fitted.log) : result.text();
  return {{{"text", without_directory(text, directory)},
           {"isForecast", is_forecast},
           {"warnings", is_forecast ? std::vector<std::string>() : result.warnings()},
           {"numberColumns", fit_of(arrivals).log.number_columns}}};
}

}  // namespace nstar::core::serve
