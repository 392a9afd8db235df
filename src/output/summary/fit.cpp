// The result of `fit`, for any format that people read.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/numbers.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"
#include "output/yaml.hpp"

namespace nstar::core {

std::vector<std::pair<const char*, const fitting::Fit&>> all_fits(const FitResult& result) {
  std::vector<std::pair<const char*, const fitting::Fit&>> fits;
  for (const fitting::Fit& fit : result.gaps.fits) fits.emplace_back("arrivals", fit);
  if (!result.service) return fits;
  for (const fitting::Fit& fit : result.service->fits) fits.emplace_back("service", fit);
  return fits;
}

std::string span_text(const FitResult& result) {
  const TimeUnit own = result.log.unit;
  if (own == TimeUnit::none) return format_number(time_span(result), 3);
  const double milliseconds = time_span(result) * input::milliseconds_in(own);
  TimeUnit shown = TimeUnit::ms;
  for (const TimeUnit larger : {TimeUnit::s, TimeUnit::min, TimeUnit::h, TimeUnit::d}) {
    if (milliseconds >= 2 * input::milliseconds_in(larger)) shown = larger;
  }
  return format_time(milliseconds / input::milliseconds_in(shown), 3, shown);
}

std::string fit_label(const fitting::Fit& fit) {
  const auto* chain = std::get_if<MarkovRenewal>(&fit.model);
  const std::string type(fitting::type_of(fit));
  return chain == nullptr ? type : fmt::format("{}, {} states", type, chain->gaps.size());
}

Table ranking_table(const fitting::Ranking& ranking) {
  Table table{{{"Model"}, number_column("Parameters"), number_column("BIC above the best"), number_column("Distance")}};
  for (const fitting::Fit& fit : ranking.fits) {
    table.rows.push_back({fit_label(fit), fmt::format("{}", fit.parameters),
                          fmt::format("{:.1f}", fit.bic - std::ranges::min(ranking.fits, {}, &fitting::Fit::bic).bic),
                          fmt::format("{:.3f}", fit.distance)});
  }
  return table;
}

std::string sample_sentence(const fitting::Ranking& ranking, std::string_view subject, TimeUnit time_unit) {
  const fitting::Summary& summary = ranking.summary;
  const std::string centre = format_time(summary.mean, 4, time_unit);
  if (summary.constant) return fmt::format("The {} are all {}, to within rounding.", subject, centre);
  std::string text =
      fmt::format("The {} have a mean of {} and a cv of {}.", subject, centre, format_number(summary.cv, 3));
  if (ranking.correlation.significant) {
    text += fmt::format(" They are not independent: the rank correlation of neighbours is {:.2f}.",
                        ranking.correlation.next);
  }
  if (summary.size > fitting::most_fitted) {
    text += fmt::format(" The shape was fitted to {} of them, from all through the log.", ranking.fitted);
  }
  return text;
}

std::string self_check_sentence(const SelfCheck& check, TimeUnit time_unit) {
  if (check.verdict == SelfCheck::Verdict::negligible) {
    return "Hardly anyone waits in this queue, with either the fitted model or the log.";
  }
  // A replay is exact, and would otherwise show far more digits than one log is worth.
  const auto shown = [&](const Estimate& wait) {
    return wait.low == wait.high ? format_time(wait.value, 4, time_unit)
                                 : format_quantity(wait, Dimension::time, time_unit);
  };
  const bool agrees = check.verdict == SelfCheck::Verdict::agrees;
  return fmt::format("In this queue the mean wait is {} with the fitted model and {} with the log: {} {:g}%{}.",
                     shown(check.fitted_wait), shown(check.replay_wait), agrees ? "they agree within" : "more than",
                     100 * SelfCheck::tolerance, agrees ? "" : " apart, so use the trace");
}

bool divides_into_days(const FitResult& result) {
  const ArrivalLog& log = result.log;
  if (log.unit == TimeUnit::none) return false;
  // Times here are in days, from the midnight before the first row if there is a clock.
  const double scale = input::milliseconds_in(log.unit) / input::milliseconds_in(TimeUnit::d);
  const double start = log.clock_start.value_or(0) / 86'400;
  const double end = start + (time_span(result) + result.beat.value_or(0)) * scale;
  if (end >= limits::periods) return false;
  // A day that is less than half covered is left out, and enough rows must remain to resample.
  constexpr int fewest_rows = 20;
  int kept = 0;
  double elapsed = 0;
  for (const double gap : *log.gaps) {
    elapsed += gap;
    const double day = std::floor(start + elapsed * scale);
    kept += std::min(day + 1, end) - std::max(day, start) >= 0.5 ? 1 : 0;
  }
  return kept >= fewest_rows;
}

std::vector<std::string> replay_lines(const FitResult& result) {
  const ArrivalLog& log = result.log;
  std::vector<std::string> lines{yaml_line("arrivals", describe(Arrivals(Trace{log.gaps, 1, nameable(log.source)})))};
  // A tree would give the day in the scenario's unit, as 86400.
  if (divides_into_days(result)) lines.front().insert(lines.front().size() - 1, ", period: 1 d");
  Service service = result.replay.service;
  if (auto* drawn = std::get_if<Empirical>(std::get_if<Distribution>(&service)))
    drawn->source = nameable(drawn->source);
  if (log.service) lines.push_back(yaml_line("service", describe(service, result.replay.arrivals)));
  return lines;
}

Profile profile_of_counts(const FitResult& result) {
  const ArrivalLog& log = result.log;
  Profile profile;
  profile.interval = *result.beat;
  // Folding by day would average busy days with quiet ones. Folding by week mixes only days of the same name.
  profile.source = {nameable(log.source), log.knows_weekdays ? "week" : ""};
  profile.source->data.time_column = log.source.column;
  profile.source->data.column = log.has_day_columns ? "" : log.count_columns.front();
  if (log.has_day_columns) profile.source->columns = {"all"};
  return profile;
}

DataSource nameable(DataSource source) {
  std::ranges::replace(source.files, "-", "LOG");
  return source;
}

}  // namespace nstar::core
