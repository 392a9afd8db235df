// Lines, steps, bars and dots on two axes.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "output/html/canvas.hpp"
#include "output/html/figure.hpp"
#include "output/numbers.hpp"

namespace nstar::core {
namespace {

using Mark = Series::Mark;

struct Plane {
  ChartScale x;
  ChartScale y;
  /// The plot as it is saved, whose size is known; null on the page.
  const SavedPlot* saved = nullptr;

  /// In the units of a stretched layer, or in pixels if the plot is saved.
  [[nodiscard]] std::string corner(double at_x, double at_y) const {
    if (saved != nullptr)
      return fmt::format("{:.1f},{:.1f} ", saved->width * x.place(at_x), saved->height * (1 - y.place(at_y)));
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
  Element layer(plane.saved != nullptr ? "g" : "svg", "layer");
  if (plane.saved == nullptr) layer.set("viewBox", "0 0 100 100").set("preserveAspectRatio", "none");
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
        series.points.size() == 1 ||
        (series.mark == Mark::line && series.points.size() <= std::min(most_visible_dots, series.most_hovers));
    if (visible || plane.saved == nullptr) group.add(svg_dot(visible ? "dot" : "dot unseen", x, y).hover(hover));
  }
}

Element series_group(const Chart& chart, const Plane& plane, Series series, const std::string& style, bool dashed) {
  std::erase_if(series.points,
                [&](const ChartPoint& at) { return !plane.x.can_show(at.x) || !plane.y.can_show(at.y.value); });
  Element group("g", "series");
  group.set("style", style);
  const bool joined = series.mark == Mark::line || series.mark == Mark::dashed || series.mark == Mark::steps;
  if (joined) group.add(joined_layer(plane, corners_of(series.points, series.mark), dashed));
  const std::size_t stride = joined ? series.points.size() / (series.most_hovers + 1) + 1 : 1;
  for (std::size_t i = 0; i < series.points.size(); i += stride) {
    add_point(group, plane, series, series.points[i],
              plane.saved != nullptr ? "" : hover_text(chart, series, series.points[i]));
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

std::size_t colour_of(const Chart& chart, std::size_t index) { return chart.series[index].colour.value_or(index); }

/// Once the palette has run out, dashes tell its second round from its first.
bool is_dashed(const Chart& chart, std::size_t index) {
  const std::size_t colour = colour_of(chart, index);
  return chart.series[index].mark == Mark::dashed || (colour != Series::grey && colour >= palette_size);
}

LegendEntry::Swatch swatch_of(Mark mark, bool dashed) {
  using enum LegendEntry::Swatch;
  if (mark == Mark::bars) return block;
  if (mark == Mark::dots) return spot;
  if (mark == Mark::ring) return hoop;
  return dashed ? dashes : stroke;
}

std::vector<LegendEntry> legend_of(const Chart& chart) {
  std::vector<LegendEntry> legend;
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    const Series& series = chart.series[i];
    if (series.points.empty() || series.name.empty()) continue;
    legend.push_back({swatch_of(series.mark, is_dashed(chart, i)), colour_style(colour_of(chart, i)), series.name});
  }
  if (!chart.shaded.empty())
    legend.push_back({LegendEntry::Swatch::block, fmt::format("color:{}", shade_colour), chart.shaded_label});
  return legend;
}

Element plot_of(const Chart& chart, const Plane& plane) {
  Element plot = plot_area(chart.title, plane.x.ticks(), plane.y.ticks(), true);
  for (const auto& [from, to] : chart.shaded) {
    plot.add(svg_box("shade", plane.x.place(from), 0, plane.x.place(to), 1).hover(chart.shaded_label));
  }
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    if (chart.series[i].points.empty()) continue;
    plot.add(series_group(chart, plane, chart.series[i], colour_style(colour_of(chart, i)), is_dashed(chart, i)));
  }
  for (const ChartRule& rule : chart.rules) add_rule(plot, plane, rule);
  return plot;
}

/// A line for each point. Columns that no point has a use for are left out.
std::vector<Cells> data_of(const Chart& chart) {
  bool has_intervals = false;
  bool has_widths = false;
  for (const Series& series : chart.series) {
    for (const ChartPoint& point : series.points) {
      has_intervals = has_intervals || point.y.low < point.y.high;
      has_widths = has_widths || point.width > 0;
    }
  }
  const bool has_labels = chart.x.format || !chart.x.names.empty();
  std::vector<Cells> lines;
  const auto add_line = [&](Cells line, const Cells& interval, const Cell& width, const Cell& label) {
    if (has_intervals) append(line, interval);
    if (has_widths) line.push_back(width);
    if (has_labels) line.push_back(label);
    lines.push_back(std::move(line));
  };
  add_line({"series", chart.x.label, chart.y.label}, Cells{"low", "high"}, "width", "label");
  for (const Series& series : chart.series) {
    for (const ChartPoint& point : series.points) {
      if (!std::isfinite(point.y.value)) continue;
      // The middle of a bar is the count or the period that it stands for.
      const double x = series.mark == Mark::bars ? point.x + point.width / 2 : point.x;
      add_line({series.name, number_cell(x), number_cell(point.y.value)},
               {number_cell(point.y.low), number_cell(point.y.high)},
               point.width > 0 ? number_cell(point.width) : Cell(), chart.x.text_at(x));
    }
  }
  return lines;
}

}  // namespace

Element draw(const Chart& chart) {
  Plane plane = plane_of(chart);
  const Element plot = plot_of(chart, plane);
  SavedPlot saved{
      .plot = Element("svg"), .gutter = static_cast<double>(gutter_for(plane.y.ticks())), .data = data_of(chart)};
  if (chart.wide) saved.width *= 1.75;
  plane.saved = &saved;
  saved.plot = plot_of(chart, plane);
  Element figure =
      framed({chart.title, chart.x.label, chart.y.label, chart.note, legend_of(chart)}, plot, saved, chart.wide);
  if (chart.stacked) figure.set("data-stacked", "");
  return figure;
}

}  // namespace nstar::core
