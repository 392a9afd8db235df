// The fitted scenario as commented YAML.
#include <algorithm>
#include <cmath>
#include <ostream>
#include <sstream>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fit/tidy.hpp"
#include "input/numbers.hpp"
#include "model/load.hpp"
#include "output/numbers.hpp"
#include "output/summary/data.hpp"
#include "output/summary/results.hpp"
#include "output/text/terminal.hpp"
#include "output/yaml.hpp"

namespace nstar::core {
namespace {

void write_as_comment(std::ostream& out, const std::ostringstream& text) {
  std::istringstream lines(text.str());
  for (std::string line; std::getline(lines, line);) out << (line.empty() ? "#" : "# ") << line << '\n';
}

void write_comment(std::ostream& out, std::string_view paragraph) {
  std::ostringstream text;
  write_paragraph(text, paragraph);
  write_as_comment(out, text);
}

void write_fit_heading(std::ostream& out, const FitResult& result) {
  std::ostringstream text;
  text << printable(data_sentence(data_read(result.replay))) << '\n';
  write_warnings(text, result);
  write_as_comment(out, text);
  out << '\n' << yaml_line("name", {result.scenario.name}) << '\n';
  if (result.log.unit == TimeUnit::none) {
    write_comment(out, "Times are in the log's own unit. Name it with --unit to write durations such as 90 s.");
  } else {
    out << "time_unit: " << name(result.log.unit) << '\n';
  }
}

void write_ranking(std::ostream& out, const fitting::Ranking& ranking, std::string_view subject, TimeUnit time_unit) {
  std::ostringstream text;
  write_paragraph(text, sample_sentence(ranking, subject, time_unit));
  if (!ranking.summary.constant) write_table(text, ranking_table(ranking));
  write_as_comment(out, text);
}

void write_counts_suggestion(std::ostream& out, const FitResult& result) {
  const ArrivalLog& log = result.log;
  const Profile profile = profile_of_counts(result);
  const Words others(log.count_columns.begin() + 1, log.count_columns.end());
  write_comment(
      out, fmt::format(
               "If the rows are counts, ignore the fit and use this{}:",
               others.empty() || log.has_day_columns ? "" : ", or the same with the column " + listed(others, "or")));
  out << "# " << yaml_line("arrivals", describe(Arrivals(profile))) << '\n';
  // `plan` refuses a profile with a period, and counts are mostly for `plan`.
  const double steps_a_day = log.unit == TimeUnit::none ? 0
                                                        : input::milliseconds_in(TimeUnit::d) /
                                                              input::milliseconds_in(log.unit) / profile.interval;
  if (divides_into_days(result) && steps_a_day >= 1 && to_twelve_digits(steps_a_day) == std::round(steps_a_day)) {
    write_comment(
        out, fmt::format("That suits `plan`. For `optimize`, {}.",
                         log.knows_weekdays ? "write `period: 1 d` in place of `fold: week`" : "add `period: 1 d`"));
  }
  out << '\n';
}

void write_fitted_arrivals(std::ostream& out, const FitResult& result) {
  if (result.beat) write_counts_suggestion(out, result);
  write_ranking(out, result.gaps, "gaps", result.log.unit);
  if (!result.gaps.summary.constant) write_comment(out, ranking_key);
  const Tree arrivals = describe(result.scenario.system.arrivals);
  if (!std::holds_alternative<MarkovRenewal>(result.scenario.system.arrivals)) {
    out << yaml_line("arrivals", arrivals) << '\n';
    return;
  }
  out << "arrivals:\n";
  for (const auto& [key, value] : std::get<Tree::Map>(arrivals.value)) {
    const auto* states = std::get_if<Tree::List>(&value.value);
    out << "  " << (states == nullptr ? yaml_line(key, value) : key + ":") << '\n';
    for (std::size_t k = 0; states != nullptr && k < states->size(); ++k) {
      out << "    - " << inline_listing((*states)[k]) << '\n';
    }
  }
}

void write_placeholder(std::ostream& out, const FitResult& result, const std::string& line) {
  constexpr std::size_t most_named = 4;
  write_comment(out, "This is not from the log: it is only a load that one server can carry. Replace it.");
  out << line << "  # PLACEHOLDER\n";
  if (result.log.number_columns.empty() || result.beat) return;
  std::vector<std::string> terms;
  for (const std::string& column : result.log.number_columns) {
    if (terms.size() < most_named) terms.push_back(yaml_line(inline_listing({column}), {std::string("TIME")}));
  }
  write_comment(out, "A replay can add up each row's service from its numbers. Give the TIME that one of each takes:");
  out << fmt::format("# service: {{type: trace, columns: {{{}}}}}\n", joined(terms, ", "));
}

void write_fitted_service(std::ostream& out, const FitResult& result) {
  const ArrivalLog& log = result.log;
  const std::string line =
      yaml_line("service", describe(result.scenario.system.service, result.scenario.system.arrivals));
  if (!result.service) return write_placeholder(out, result, line);
  if (log.service_factor != 1) {
    write_comment(out, fmt::format("The numbers under {} are taken to be in {}.", in_quotes(log.service_source.column),
                                   log.service_source.unit));
  }
  write_ranking(out, *result.service, "service times", log.unit);
  out << line << '\n';
  if (!fitting::fits_poorly(*result.service)) return;
  const DataSource source = nameable(log.service_source);
  write_comment(out, "To draw from the logged times instead:");
  out << "# " << yaml_line("service", describe(Distribution(Empirical{log.service, 1, source}))) << '\n';
}

void write_fitted_queue(std::ostream& out, const FitResult& result) {
  const Count servers = result.scenario.system.servers;
  write_comment(
      out, fmt::format("The log does not say how many servers there are. This many have a load of {}{}.",
                       format_number(result.load, 2), result.rate_change ? " on average, and cope with the peak" : ""));
  out << "servers: " << (servers == unlimited ? "unlimited" : fmt::format("{}", servers)) << "\n\n";
  if (result.check) write_comment(out, self_check_sentence(*result.check, result.log.unit));
  if (result.beat) return;
  write_comment(out, "To replay the log, use this in place of the fit. The path is relative to the scenario file.");
  for (const std::string& line : replay_lines(result)) out << "# " << line << '\n';
}

}  // namespace

void write_fitted_scenario(std::ostream& out, const FitResult& result) {
  write_fit_heading(out, result);
  out << '\n';
  write_fitted_arrivals(out, result);
  out << '\n';
  write_fitted_service(out, result);
  out << '\n';
  write_fitted_queue(out, result);
  const std::uint64_t seed = result.scenario.run.seed;
  if (seed != RunSettings{}.seed) out << fmt::format("\nrun: {{seed: {}}}\n", seed);
  out << "\n# For `nstar optimize`, add your prices and limits, such as:\n# cost: {server: 1}\n"
      << fmt::format(
             "# constraints: {{wait_p95: {{max: {}}}}}\n",
             fitting::round_to_digits(std::max(mean_service(result.scenario.system), result.gaps.summary.mean), 1));
}

}  // namespace nstar::core
