// Distributions as curves, so that those of several systems can share a chart.
#include <algorithm>

#include <fmt/format.h>

#include "output/html/parts.hpp"
#include "output/summary/distributions.hpp"

namespace nstar::core {
namespace {

using Owners = std::span<const NamedDistributions>;

/// A hover on every point of every curve would be most of the page's size.
Series& add_curve(Chart& chart, const NamedDistributions& owner, Series::Mark mark, Owners owners) {
  constexpr std::size_t hovers_in_chart = 160;
  Series& curve = chart.series.emplace_back(Series{owner.name, mark});
  curve.most_hovers = std::max<std::size_t>(hovers_in_chart / owners.size(), 20);
  return curve;
}

void add_if_drawn(Report& report, const Chart& chart) {
  if (std::ranges::any_of(chart.series, [](const Series& series) { return !series.points.empty(); }))
    report.figure(draw(chart));
}

Chart count_overlay(Owners owners, std::vector<double> Distributions::*counts, std::string title, std::string share) {
  Chart chart{std::move(title), {.label = "Customers", .whole = true}, {.label = std::move(share), .from_zero = true}};
  for (const NamedDistributions& owner : owners) {
    Series& curve = add_curve(chart, owner, Series::Mark::line, owners);
    const std::vector<double>& shares = owner.distributions->*counts;
    if (shares.empty()) continue;
    const CountRange range(shares, 80);
    const auto width = static_cast<double>(range.width);
    // Per count, as the owners' bins may differ in width.
    for (std::size_t bin = 0; bin < range.bins; ++bin) {
      curve.points.push_back(
          {static_cast<double>(range.start(bin)) + (width - 1) / 2, exactly(100 * range.share(shares, bin) / width)});
    }
  }
  return chart;
}

/// The first time of the curve that reaches this share of the times above 0, or else its last.
double time_reaching(const CumulativeTimes& curve, double share) {
  const double zero = curve.probabilities.front();
  const auto found =
      std::lower_bound(curve.probabilities.begin(), curve.probabilities.end() - 1, zero + share * (1 - zero));
  return curve.times[found - curve.probabilities.begin()];
}

/// Where the curves of one kind of time lie.
struct TimeSpan {
  double least_median = infinity;
  /// The last of their 99.9th percentiles.
  double end = 0;

  TimeSpan(Owners owners, const TimeKind& kind) {
    for (const NamedDistributions& owner : owners) {
      const auto& histogram = owner.distributions->*kind.histogram;
      if (!histogram || histogram->probabilities.empty()) continue;
      const CumulativeTimes curve = cumulative_of(*histogram);
      least_median = std::min(least_median, time_reaching(curve, 0.5));
      end = std::max(end, time_reaching(curve, 0.999));
    }
  }

  /// On an even scale, half of some curve would then rise within a fiftieth of the axis. An exponential needs a tenth.
  [[nodiscard]] bool is_long() const { return end > 50 * least_median; }
};

Chart density_overlay(Owners owners, const TimeKind& kind, TimeUnit time_unit) {
  Chart chart{std::string(kind.title), axis_of("Duration", Dimension::time, time_unit),
              axis_of("Density", Dimension::rate, time_unit)};
  chart.y.from_zero = true;
  for (const NamedDistributions& owner : owners) {
    Series& curve = add_curve(chart, owner, Series::Mark::steps, owners);
    const auto& histogram = owner.distributions->*kind.histogram;
    if (!histogram) continue;
    for (std::size_t bin = 0; bin < histogram->probabilities.size(); ++bin) {
      const double width = histogram->edges[bin + 1] - histogram->edges[bin];
      curve.points.push_back({histogram->edges[bin], exactly(histogram->probabilities[bin] / width), width});
    }
    if (histogram->zero > 0) chart.note = "Times of exactly 0 are not drawn; the cumulative chart has them.";
  }
  return chart;
}

Chart cumulative_overlay(Owners owners, const TimeKind& kind, TimeUnit time_unit) {
  const TimeSpan span(owners, kind);
  Chart chart{fmt::format("{}, cumulative", kind.title),
              axis_of("Duration", Dimension::time, time_unit),
              {.label = fmt::format("Share of {} within it (%)", kind.counted), .from_zero = true, .reach = 100}};
  chart.x.logarithmic = span.is_long();
  if (span.is_long()) chart.x.label += ", log scale";
  for (const NamedDistributions& owner : owners) {
    Series& curve = add_curve(chart, owner, Series::Mark::line, owners);
    const auto& histogram = owner.distributions->*kind.histogram;
    if (!histogram || histogram->probabilities.empty()) continue;
    const auto [times, shares] = cumulative_of(*histogram);
    for (std::size_t i = 0; i < times.size() && times[i] <= span.end; ++i)
      curve.points.push_back({times[i], exactly(100 * shares[i])});
  }
  return chart;
}

}  // namespace

void add_cumulative_charts(Report& report, Owners owners, TimeUnit time_unit) {
  for (const TimeKind& kind : time_kinds) add_if_drawn(report, cumulative_overlay(owners, kind, time_unit));
}

void add_overlaid_distributions(Report& report, Owners owners, TimeUnit time_unit) {
  add_if_drawn(report,
               count_overlay(owners, &Distributions::in_system, "Customers in the system, L", "Share of time (%)"));
  add_if_drawn(report, count_overlay(owners, &Distributions::at_arrival, "Customers that an arrival finds",
                                     "Share of arrivals (%)"));
  for (const TimeKind& kind : time_kinds) {
    // Nearly all of a long tail's weight is in its first bin, which would flatten the rest.
    if (!TimeSpan(owners, kind).is_long()) add_if_drawn(report, density_overlay(owners, kind, time_unit));
  }
  add_cumulative_charts(report, owners, time_unit);
}

}  // namespace nstar::core
