// Lines, steps, bars and dots on two axes.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "output/html/canvas.hpp"
#include "output/numbers.hpp"

namespace nstar::core {
namespace {

using Mark = Series::Mark;

struct Plane {
  ChartScale x;
  ChartScale y;

  /// In the units of a stretched layer.
  [[nodiscard]] std::string corner(double at_x, double at_y) const {
    return fmt::format("{:.2f},{:.2f} ", 100 * x.place(at_x), 100 * (1 - y.place(at_y)));
  }
};

Plane plane_of(const Chart& chart) {
  std::vector<double> xs;
  std::vector<double> ys;
  bool only_dots = true;
  for (const Series& series : chart.series) {
    only_dots = only_dots && (series.mark == Mark::dots || series.mark == Mark::ring);
    if (series.mark == Mark::bars) ys.push_back(0);
    for (const ChartPoint& point : series.points) {
      xs.insert(xs.end(), {point.x, point.x + point.width});
      ys.insert(ys.end(), {point.y.value, point.y.low, point.y.high});
    }
  }
  for (const ChartRule& rule : chart.rules) (rule.on == ChartRule::On::x ? xs : ys).push_back(rule.value);
  for (const auto& [from, to] : chart.shaded) xs.insert(xs.end(), {from, to});
  if (chart.y.reach) ys.push_back(*chart.y.reach);
  return {ChartScale(chart.x, xs, only_dots), ChartScale(chart.y, ys, true)};
}

std::string hover_text(const Chart& chart, const Series& series, const ChartPoint& point) {
  if (!point.hover.empty()) return point.hover;
  const std::string x = chart.x.format ? chart.x.format(point.x) : format_number(point.x, 4);
  const std::string y = point.y.low == point.y.high ? format_number(point.y.value, 4) : format_estimate(point.y);
  return fmt::format("{}{}{}: {}\n{}: {}", series.name, series.name.empty() ? "" : "\n", chart.x.label, x,
                     chart.y.label, y);
}

/// The corners of the path, two to a step.
std::vector<ChartPoint> corners_of(const std::vector<ChartPoint>& points, Mark mark) {
  if (mark != Mark::steps) return points;
  std::vector<ChartPoint> corners;
  for (std::size_t i = 0; i < points.size(); ++i) {
    corners.push_back({points[i].x, points[i].y});
    corners.push_back({i + 1 < points.size() ? points[i + 1].x : points[i].x + points[i].width, points[i].y});
  }
  return corners;
}

/// The line with its band. A path cannot take percentages, so it lies in a layer that is stretched over the plot.
Element joined_layer(const Plane& plane, const std::vector<ChartPoint>& corners, bool dashed) {
  std::string line;
  std::string band;
  for (const ChartPoint& corner : corners) line += plane.corner(corner.x, corner.y.value);
  Element layer("svg", "layer");
  layer.set("viewBox", "0 0 100 100").set("preserveAspectRatio", "none");
  if (std::ranges::any_of(corners, [](const ChartPoint& at) { return at.y.low < at.y.high; })) {
    for (const ChartPoint& corner : corners) band += plane.corner(corner.x, corner.y.high);
    for (auto at = corners.rbegin(); at != corners.rend(); ++at) band += plane.corner(at->x, at->y.low);
    layer.add(Element("polygon", "band").set("points", band));
  }
  return layer.add(Element("polyline", dashed ? "line dashed" : "line").set("points", line));
}

void add_point(Element& group, const Plane& plane, const Series& series, const ChartPoint& point,
               const std::string& hover) {
  constexpr std::size_t most_visible_dots = 30;
  const double x = plane.x.place(point.x);
  const double y = plane.y.place(point.y.value);
  if (series.mark == Mark::bars) {
    // The white edge that parts the bars would hide a thin one, and the axis under a low one.
    const bool slim = series.points.size() > 60 || std::abs(y - plane.y.place(0)) < 0.01;
    group.add(
        svg_box(slim ? "bar slim" : "bar", x, plane.y.place(0), plane.x.place(point.x + point.width), y).hover(hover));
  } else if (series.mark == Mark::ring) {
    group.add(svg_dot("ring", x, y).hover(hover));
  } else if (series.mark == Mark::dots) {
    if (point.y.low < point.y.high) {
      group.add(svg_line("whisker", x, plane.y.place(point.y.low), x, plane.y.place(point.y.high)));
    }
    group.add(svg_dot("dot", x, y).hover(hover));
  } else {
    const bool visible =
        series.points.size() == 1 || (series.mark == Mark::line && series.points.size() <= most_visible_dots);
    group.add(svg_dot(visible ? "dot" : "dot unseen", x, y).hover(hover));
  }
}

Element series_group(const Chart& chart, const Plane& plane, Series series, const std::string& style, bool dashed) {
  std::erase_if(series.points,
                [&](const ChartPoint& at) { return !plane.x.can_show(at.x) || !plane.y.can_show(at.y.value); });
  Element group("g", "series");
  group.set("style", style);
  const bool joined = series.mark == Mark::line || series.mark == Mark::dashed || series.mark == Mark::steps;
  if (joined) group.add(joined_layer(plane, corners_of(series.points, series.mark), dashed));
  // No pointer can pick out more points than these along a line.
  constexpr std::size_t most_hovers = 400;
  const std::size_t stride = joined ? series.points.size() / most_hovers + 1 : 1;
  for (std::size_t i = 0; i < series.points.size(); i += stride) {
    add_point(group, plane, series, series.points[i], hover_text(chart, series, series.points[i]));
  }
  return group;
}

void add_rule(Element& plot, const Plane& plane, const ChartRule& rule) {
  if (rule.on == ChartRule::On::x) {
    const double x = plane.x.place(rule.value);
    plot.add(svg_line("rule", x, 0, x, 1)).add(svg_label(x > 0.5 ? "flag left" : "flag right", x, 1, rule.label));
  } else {
    const double y = plane.y.place(rule.value);
    plot.add(svg_line("rule", 0, y, 1, y)).add(svg_label(y > 0.9 ? "flag right" : "flag above", 0, y, rule.label));
  }
}

std::string_view swatch_of(Mark mark, bool dashed) {
  if (mark == Mark::bars) return "block";
  if (mark == Mark::dots) return "spot";
  if (mark == Mark::ring) return "hoop";
  return dashed ? "dashes" : "stroke";
}

}  // namespace

Element draw(const Chart& chart) {
  const Plane plane = plane_of(chart);
  Element plot = plot_area(chart.title, plane.x.ticks(), plane.y.ticks(), true);
  Element legend("ul", "legend");
  for (const auto& [from, to] : chart.shaded) {
    plot.add(svg_box("shade", plane.x.place(from), 0, plane.x.place(to), 1).hover(chart.shaded_label));
  }
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    const Series& series = chart.series[i];
    if (series.points.empty()) continue;
    const std::size_t colour = series.colour.value_or(i);
    // Once the palette has run out, dashes tell its second round from its first.
    const bool dashed = series.mark == Mark::dashed || (colour != Series::grey && colour >= palette_size);
    plot.add(series_group(chart, plane, series, colour_style(colour), dashed));
    if (!series.name.empty())
      legend.add(legend_entry(swatch_of(series.mark, dashed), colour_style(colour), series.name));
  }
  for (const ChartRule& rule : chart.rules) add_rule(plot, plane, rule);
  if (!chart.shaded.empty())
    legend.add(legend_entry("block", fmt::format("color:{}", shade_colour), chart.shaded_label));
  Element figure = framed({chart.title, chart.x.label, chart.y.label, chart.note}, plot, legend, chart.wide);
  if (chart.stacked) figure.set("data-stacked", "");
  return figure;
}

}  // namespace nstar::core
