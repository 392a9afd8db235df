// The report of `fit`: the models against the data.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "output/html/page.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {
namespace {

constexpr std::size_t fits_drawn = 3;
/// Every other dot is left out to keep the lines in view, except in this last share of the log.
constexpr double unthinned_tail = 0.02;

/// The log as dots and the best fits as lines. `height` turns a share above an edge into y, or NaN to leave it out.
template <class Height>
std::vector<Series> fits_and_data(const fitting::Ranking& ranking, double from, const Height& height) {
  const auto points = [&](const std::vector<double>& above, std::size_t stride) {
    std::vector<ChartPoint> shown;
    for (std::size_t i = 0; i < above.size(); ++i) {
      const bool wanted = i % stride == 0 || ranking.above[i] < unthinned_tail;
      const double y = height(above[i]);
      if (wanted && ranking.edges[i] >= from && std::isfinite(y)) shown.push_back({ranking.edges[i], exactly(y)});
    }
    return shown;
  };
  std::vector<Series> series{{"The log", Series::Mark::dots, points(ranking.above, 2), Series::grey}};
  for (std::size_t i = 0; i < std::min(fits_drawn, ranking.fits.size()); ++i) {
    const fitting::Fit& fit = ranking.fits[i];
    series.push_back({fit_label(fit) + (i == 0 ? " (chosen)" : ""), i == 0 ? Series::Mark::line : Series::Mark::dashed,
                      points(fit.above, 1), i});
  }
  return series;
}

/// The last edge that has at least this share of the log above it.
double edge_with_above(const fitting::Ranking& ranking, double share) {
  const auto past = std::find_if(ranking.above.begin() + 1, ranking.above.end(), [&](double a) { return a < share; });
  return ranking.edges[past - ranking.above.begin() - 1];
}

void add_ranking(Report& report, const fitting::Ranking& ranking, const std::string& time_name,
                 std::string_view subject, TimeUnit time_unit) {
  report.paragraph(sample_sentence(ranking, subject, time_unit));
  if (ranking.summary.constant) return;
  ChartAxis x = axis_of(time_name, Dimension::time, time_unit);
  x.logarithmic = ranking.summary.cv > 0.7;  // times that vary this much would bunch at the left of a linear axis
  Chart body{"The whole distribution",
             x,
             {.label = "Share no longer than this (%)", .from_zero = true},
             fits_and_data(ranking, edge_with_above(ranking, 0.995), [](double above) { return 100 * (1 - above); })};
  report.figure(draw(body));

  const double rarest = 0.5 / static_cast<double>(ranking.fitted);
  Chart tail{"The longer half",
             x,
             {.label = "Share longer than this (%)", .logarithmic = true},
             fits_and_data(ranking, edge_with_above(ranking, 0.5),
                           [&](double above) { return above < rarest ? NAN : 100 * above; })};
  tail.note = "The last dots rest on a few rows each.";
  report.figure(draw(tail));
  report.table(ranking_table(ranking));
  report.paragraph(ranking_key);
}

Chart logged_rate_chart(const FitResult& result) {
  const TimeUnit time_unit = result.log.unit;
  constexpr std::size_t arrivals_per_window = 20;  // with fewer, the steps would show mostly noise
  constexpr std::size_t most_windows = 120;
  const std::size_t windows = std::clamp<std::size_t>(result.gaps.summary.size / arrivals_per_window, 1, most_windows);
  const double width = time_span(result) / static_cast<double>(windows);
  Series logged{"The log", Series::Mark::steps, {}, Series::grey};
  for (const double rate : fitting::window_rates(std::span(*result.log.gaps).subspan(1), windows)) {
    logged.points.push_back({width * static_cast<double>(logged.points.size()), exactly(rate), width});
  }
  const Estimate mean_rate = exactly(1 / result.gaps.summary.mean);
  const Series fitted{
      "The model, in the long run", Series::Mark::dashed, {{0, mean_rate}, {time_span(result), mean_rate}}, 0};
  Chart chart{"Arrival rate over time",
              axis_of("Time since the first arrival", Dimension::time, time_unit),
              axis_of("Arrivals", Dimension::rate, time_unit),
              {logged, fitted}};
  chart.y.from_zero = true;
  chart.note = fmt::format("Each step lasts {}. {}", format_time(width, 3, time_unit),
                           result.rate_change ? "The rate changes by more than short bursts explain."
                                              : "No lasting change stands out from the short bursts.");
  chart.wide = true;
  return chart;
}

std::string fit_lead(const FitResult& result) {
  std::string text = fmt::format("The best fit for the arrivals is {}", fit_label(result.gaps.fits.front()));
  if (result.service) text += fmt::format("; for service, {}", fit_label(result.service->fits.front()));
  if (!result.check) return text + ". It has not been checked against the log.";
  if (result.check->verdict == SelfCheck::Verdict::differs) {
    return text + ". It does not give the log's waits, so replay the log as a trace instead.";
  }
  return text + ". In the queue that was tried, it gives much the same mean wait as the log.";
}

std::vector<KeyFigure> fit_figures(const FitResult& result) {
  const TimeUnit time_unit = result.log.unit;
  const auto time_figure = [&](const char* label, const fitting::Summary& summary) {
    return KeyFigure{label, format_time(summary.mean, 3, time_unit), "cv " + format_number(summary.cv, 3)};
  };
  std::vector<KeyFigure> figures{{"Arrivals", fmt::format("{}", result.log.gaps->size()), "over " + span_text(result)},
                                 time_figure("Mean gap", result.gaps.summary)};
  if (result.service) figures.push_back(time_figure("Mean service", result.service->summary));
  if (!result.check) return figures;
  const auto wait_figure = [&](const char* label, const Estimate& wait, const char* detail) {
    return KeyFigure{label, format_time(wait.value, 2, time_unit), detail};
  };
  figures.push_back(wait_figure("Mean wait", result.check->fitted_wait, "with the fit"));
  figures.push_back(wait_figure("Mean wait", result.check->replay_wait, "with the log"));
  return figures;
}

}  // namespace

Report report_of(const FitResult& result) {
  const TimeUnit time_unit = result.log.unit;
  Report report("Fit to a log", result);
  report.lead(fit_lead(result));
  report.key_figures(fit_figures(result));
  report.figure(draw(logged_rate_chart(result)));
  report.heading("Gaps between arrivals");
  add_ranking(report, result.gaps, "Gap", "gaps", time_unit);
  report.heading("Service times");
  if (result.service) add_ranking(report, *result.service, "Service time", "service times", time_unit);
  report.heading("The fit against a replay");
  if (result.check) {
    report.paragraph(fmt::format("Both went through {} at a load of {}{}. {}",
                                 format_plural(result.scenario.system.servers, "server"), format_number(result.load, 2),
                                 result.service ? "" : ", with a placeholder for service",
                                 self_check_sentence(*result.check, time_unit)));
  }
  report.paragraph("To replay the log, use this in place of the fit:");
  report.listing(joined(replay_lines(result), "\n"));
  return report;
}

}  // namespace nstar::core
