// Charts of whole distributions, and of a sample path.
#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "model/capacity.hpp"
#include "output/html/parts.hpp"
#include "output/numbers.hpp"
#include "output/summary/distributions.hpp"
#include "output/summary/system.hpp"

namespace nstar::core {
namespace {

std::string percent_text(double share) { return format_number(100 * share, 3) + "%"; }

constexpr std::size_t most_count_bars = 80;

/// A bar is centred on its counts, and so is a point of a line.
Series count_series(std::string name, Series::Mark mark, const std::vector<double>& shares, const CountRange& range) {
  Series series{std::move(name), mark};
  const auto width = static_cast<double>(range.width);
  for (std::size_t bin = 0; bin < range.bins; ++bin) {
    const double share = range.share(shares, bin);
    const double left = static_cast<double>(range.start(bin)) - 0.5;
    const bool is_bar = mark == Series::Mark::bars;
    series.points.push_back({is_bar ? left : left + width / 2, exactly(100 * share), is_bar ? width : 0,
                             fmt::format("{}\n{}: {}", series.name, range.text(bin), percent_text(share))});
  }
  return series;
}

Chart in_system_chart(const Distributions& distributions) {
  const CountRange range(distributions.in_system, most_count_bars);
  Chart chart{"Customers in the system, L", {.label = "Customers", .whole = true}, {"Share (%)"}};
  chart.series.push_back(count_series("Over time", Series::Mark::bars, distributions.in_system, range));
  if (!distributions.at_arrival.empty()) {
    chart.series.push_back(count_series("As arrivals find it", Series::Mark::line, distributions.at_arrival, range));
  }
  return chart;
}

void add_time_chart(Report& report, const Distributions& distributions, const TimeKind& kind, TimeUnit time_unit) {
  const std::optional<TimeHistogram>& histogram = distributions.*kind.histogram;
  if (!histogram || histogram->probabilities.empty()) return;
  Chart chart{std::string(kind.title),
              axis_of("Duration", Dimension::time, time_unit),
              {fmt::format("Share of {} (%)", kind.counted)}};
  Series& bars = chart.series.emplace_back(Series{"", Series::Mark::bars});
  const auto time_text = [&](double time) { return format_time(time, 4, time_unit); };
  for (std::size_t bin = 0; bin < histogram->probabilities.size(); ++bin) {
    const double from = histogram->edges[bin];
    const double to = histogram->edges[bin + 1];
    const double share = histogram->probabilities[bin];
    bars.points.push_back({from, exactly(100 * share), to - from,
                           fmt::format("{} to {}: {}", format_number(from, 4), time_text(to), percent_text(share))});
  }
  std::vector<std::string> hidden;
  if (histogram->zero > 0) hidden.push_back(percent_text(histogram->zero) + " at exactly 0");
  if (histogram->overflow >= 1e-5) {
    hidden.push_back(
        fmt::format("{}% above {}", format_number(100 * histogram->overflow, 2), time_text(histogram->edges.back())));
  }
  if (!hidden.empty()) chart.note = fmt::format("Not drawn: {}.", joined(hidden, " and "));
  report.figure(draw(chart));
}

HeatMap orbit_map(const std::vector<std::vector<double>>& shares) {
  const auto [station, orbit, binned] = orbit_grid(shares, 20, 30);
  HeatMap map{"Station by orbit", "Customers in the orbit", "Customers in the station", "Share of time (%)"};
  for (std::size_t bin = 0; bin < orbit.bins; ++bin) map.columns.push_back(std::to_string(orbit.start(bin)));
  for (std::size_t row = 0; row < station.bins; ++row) {
    map.rows.push_back(std::to_string(station.start(row)));
    for (std::size_t column = 0; column < orbit.bins; ++column) {
      const double share = binned[row][column];
      map.cells.push_back({column, row, 100 * share,
                           fmt::format("{} in the station, {} in the orbit: {}", station.text(row), orbit.text(column),
                                       percent_text(share))});
    }
  }
  return map;
}

Chart busy_type_chart(const BusyByState& by_state, std::size_t type, const System& system) {
  const std::vector<double>& shares = by_state.marginals[type];
  const CountRange range(shares, most_count_bars);
  Chart chart{fmt::format("Type {}", type), {.label = busy_heading(system), .whole = true}, {"Share of time (%)"}};
  chart.series.push_back(count_series("Observed", Series::Mark::bars, shares, range));
  const double variance = by_state.gaussian ? by_state.gaussian->covariance.at(type).at(type) : 0;
  if (variance <= 0) return chart;
  // Count k stands for k - 1/2 to k + 1/2.
  const auto below = [&](double x) {
    return std::erfc((by_state.mean_busy.at(type) - x) / std::sqrt(variance) / std::numbers::sqrt2) / 2;
  };
  std::vector<double> limit(range.start(range.bins));
  for (std::size_t count = 0; count < limit.size(); ++count) {
    limit[count] = below(static_cast<double>(count) + 0.5) - below(static_cast<double>(count) - 0.5);
  }
  chart.series.push_back(count_series("Gaussian limit", Series::Mark::line, limit, range));
  return chart;
}

void add_busy_by_type(Report& report, const BusyByState& by_state, const System& system) {
  constexpr std::size_t most_types = 8;
  report.heading(busy_heading(system) + ", by type of customer");
  if (by_state.gaussian && by_state.gaussian->distance) {
    report.paragraph(fmt::format("The Kolmogorov distance to the Gaussian limit is {}.",
                                 format_estimate(*by_state.gaussian->distance)));
  }
  for (std::size_t type = 0; type < std::min(by_state.marginals.size(), most_types); ++type) {
    if (!by_state.marginals[type].empty()) report.figure(draw(busy_type_chart(by_state, type, system)));
  }
  if (by_state.marginals.size() > most_types) {
    report.paragraph(fmt::format("These are the first {} of {} types.", most_types, by_state.marginals.size()));
  }
}

/// How many events of the path to draw: few enough to tell apart, but up to the third switch-off if there is one.
std::size_t readable_length(const std::vector<PathPoint>& path) {
  constexpr std::size_t enough_events = 160;
  std::size_t length = enough_events;
  for (std::size_t i = 1, switch_offs = 0; i < path.size() && switch_offs < 3; ++i) {
    if (path[i].not_off >= path[i - 1].not_off) continue;
    ++switch_offs;
    length = std::max(length, i + 2);
  }
  return std::min(length, path.size());
}

Chart path_chart(const std::vector<PathPoint>& path, const Scenario& scenario) {
  const bool switches = scenario.system.policy.has_value();
  const bool has_replicas = has_autoscaler(scenario.system);
  const bool draws_on = has_replicas || (switches && scenario.system.servers != unlimited);
  const char* const busy =
      scenario.system.concurrency == 1 && !scenario.system.batch ? "Servers busy" : "Customers in service";
  Chart chart{
      "One run, from an empty start",
      axis_of("Time", Dimension::time, scenario.time_unit),
      {.label = has_replicas ? "Customers or replicas" : "Customers or servers", .whole = true, .from_zero = true}};
  Series present{"Customers present", Series::Mark::steps, {}, 0};
  Series servers{has_replicas ? "Replicas paid for" : draws_on ? "Servers on" : busy, Series::Mark::steps, {}, 1};
  const std::size_t length = readable_length(path);
  for (std::size_t i = 0; i < length; ++i) {
    const PathPoint& point = path[i];
    present.points.push_back({point.time, exactly(point.present)});
    servers.points.push_back({point.time, exactly(draws_on ? point.not_off : point.busy)});
    if (!switches || point.not_off > 0 || i + 1 == length) continue;
    if (i == 0 || path[i - 1].not_off > 0) chart.shaded.emplace_back(point.time, 0);
    chart.shaded.back().second = path[i + 1].time;
  }
  const auto height = [](const ChartPoint& point) { return point.y.value; };
  if (std::ranges::equal(servers.points, present.points, {}, height, height)) servers.points.clear();
  chart.series = {servers, present};
  chart.shaded_label = has_replicas ? "No replica" : "Servers off";
  chart.wide = true;
  return chart;
}

}  // namespace

void add_distributions(Report& report, const Distributions& distributions, const Scenario& scenario) {
  const TimeUnit time_unit = scenario.time_unit;
  report.heading("What a run looks like");
  if (distributions.sample_path.size() > 1) report.figure(draw(path_chart(distributions.sample_path, scenario)));
  report.heading("Distributions");
  if (!distributions.in_system.empty()) report.figure(draw(in_system_chart(distributions)));
  for (const TimeKind& kind : time_kinds) add_time_chart(report, distributions, kind, time_unit);
  if (!distributions.station_by_orbit.empty()) report.figure(draw(orbit_map(distributions.station_by_orbit)));
  add_cumulative_charts(report.heading("Cumulative distributions"), std::array{NamedDistributions{"", &distributions}},
                        time_unit);
  if (distributions.by_state) add_busy_by_type(report, *distributions.by_state, scenario.system);
}

}  // namespace nstar::core
