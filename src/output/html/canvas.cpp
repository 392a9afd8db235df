#include "output/html/canvas.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "output/numbers.hpp"
#include "output/summary/rows.hpp"

namespace nstar::core {
namespace {

/// 1, 2 or 5 times a power of ten, for at most six steps.
double round_step(double span) {
  const double least = span / 6;
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * power >= least * (1 - 1e-9)) return factor * power;
  }
  return 10 * power;
}

std::string tick_text(double value) {
  const double size = std::abs(value);
  return size >= 1e7 || (size > 0 && size < 1e-4) ? fmt::format("{:.7g}", value) : format_number(value, 7);
}

/// A place as an SVG length, from the left or from the bottom.
std::string across(double place) { return fmt::format("{:.2f}%", 100 * place); }
std::string upward(double place) { return across(1 - place); }

}  // namespace

std::string ChartAxis::text_at(double value) const {
  if (names.empty()) return format ? format(value) : "";
  return value >= 0 && value < static_cast<double>(names.size()) ? names[static_cast<std::size_t>(value)] : "";
}

ChartAxis axis_of(const std::string& label, Dimension dimension, const Units& units) {
  const bool unnamed_time = dimension == Dimension::time && units.time == TimeUnit::none;
  const std::string suffix = unnamed_time ? "time units" : unit(dimension, units);
  ChartAxis axis{suffix.empty() ? label : fmt::format("{} ({})", label, suffix)};
  if (dimension == Dimension::cost_per_time) axis.format = [](double cost) { return with_commas(tick_text(cost)); };
  return axis;
}

ChartAxis axis_of(const Metric& metric, const Units& units) {
  const Dimension dimension = info(metric.kind).dimension;
  const std::string text = metric_label(metric, units);
  if (dimension == Dimension::customers) return {text + " (customers)"};
  return axis_of(text, dimension, units);
}

ChartScale::ChartScale(const ChartAxis& axis, const std::vector<double>& values, bool to_ticks)
    : logarithmic_(axis.logarithmic), min_(infinity), max_(-infinity) {
  if (!axis.names.empty()) {
    // Each name stands in the middle of an equal share of the axis.
    min_ = -0.5;
    max_ = static_cast<double>(axis.names.size()) - 0.5;
    for (std::size_t i = 0; i < axis.names.size(); i += (axis.names.size() + 7) / 8)
      ticks_.push_back({place(static_cast<double>(i)), axis.names[i]});
    return;
  }
  for (const double value : values) {
    if (!can_show(value)) continue;
    min_ = std::min(min_, transformed(value));
    max_ = std::max(max_, transformed(value));
  }
  if (min_ > max_ || (axis.from_zero && !logarithmic_)) {
    min_ = std::min(min_, 0.0);
    max_ = std::max(max_, 0.0);
  }
  if (max_ - min_ <= 1e-5 * std::abs(max_) || !std::isnormal(max_ - min_)) {
    const double room = std::isnormal(max_) && !axis.whole ? std::abs(max_) / 10 : 1;
    if (min_ != 0) min_ -= room;
    max_ += room;
  }
  double step = axis.tick_step.value_or(round_step(max_ - min_));
  if (axis.whole || logarithmic_) step = std::max(step, 1.0);
  constexpr double rounding = 1e-6;
  if (to_ticks || logarithmic_) {
    min_ = std::floor(min_ / step + rounding) * step;
    max_ = std::max(std::ceil(max_ / step - rounding) * step, min_ + step);
  }
  constexpr int most_ticks = 50;
  const double first = std::ceil(min_ / step - rounding);
  for (int i = 0; i < most_ticks && first + i <= max_ / step + rounding; ++i) {
    const double value = logarithmic_ ? std::pow(10.0, (first + i) * step) : (first + i) * step;
    ticks_.push_back({place(value), axis.format ? axis.format(value) : tick_text(value)});
  }
}

double ChartScale::place(double value) const {
  if (!can_show(value)) return value > 0 ? 1 : 0;
  return std::clamp((transformed(value) - min_) / (max_ - min_), 0.0, 1.0);
}

Element svg_line(std::string_view css_class, double x1, double y1, double x2, double y2) {
  return Element("line", css_class)
      .set("x1", across(x1))
      .set("y1", upward(y1))
      .set("x2", across(x2))
      .set("y2", upward(y2));
}

Element svg_box(std::string_view css_class, double left, double bottom, double right, double top) {
  return Element("rect", css_class)
      .set("x", across(std::min(left, right)))
      .set("y", upward(std::max(bottom, top)))
      .set("width", across(std::abs(right - left)))
      .set("height", across(std::abs(top - bottom)));
}

Element svg_dot(std::string_view css_class, double x, double y) {
  const std::string_view radius = css_class == "ring" ? "7" : "3";
  return Element("circle", css_class).set("cx", across(x)).set("cy", upward(y)).set("r", radius);
}

Element svg_label(std::string_view css_class, double x, double y, std::string_view text) {
  // In pixels. They are attributes and not styles, since many programs that open a saved chart ignore such styles.
  struct Offset {
    std::string_view css_class, dx, dy;
  };
  constexpr std::array offsets{Offset{"y-tick", "-8", "4"}, Offset{"x-tick", "0", "18"},
                               Offset{"flag left", "-6", "14"}, Offset{"flag right", "6", "14"},
                               Offset{"flag above", "6", "-6"}};
  Element label("text", css_class);
  label.set("x", across(x)).set("y", upward(y));
  for (const Offset& offset : offsets) {
    if (css_class.starts_with(offset.css_class)) label.set("dx", offset.dx).set("dy", offset.dy);
  }
  return label.text(text);
}

std::string colour_style(std::size_t colour) {
  constexpr std::array<std::string_view, palette_size> palette{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                               "#e69f00", "#56b4e9", "#222222"};
  return fmt::format("color:{}", colour == Series::grey ? "#a3abb5" : palette.at(colour % palette_size));
}

std::string ramp_colour(double place) {
  constexpr std::array<std::array<double, 3>, 4> stops{
      {{250, 243, 185}, {122, 200, 178}, {36, 128, 184}, {20, 38, 100}}};
  const double position = std::clamp(place, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
  const std::size_t stop = std::min(static_cast<std::size_t>(position), stops.size() - 2);
  std::string colour = "#";
  for (std::size_t channel = 0; channel < 3; ++channel) {
    const double level =
        std::lerp(stops.at(stop).at(channel), stops.at(stop + 1).at(channel), position - static_cast<double>(stop));
    colour += fmt::format("{:02x}", std::lround(level));
  }
  return colour;
}

std::size_t gutter_for(const std::vector<Tick>& y) {
  std::size_t longest = 1;
  for (const Tick& tick : y) longest = std::max(longest, tick.text.size());
  return 10 + 7 * longest;
}

Element plot_area(std::string_view title, const std::vector<Tick>& x, const std::vector<Tick>& y, bool grid) {
  Element plot("svg", "plot");
  plot.set("role", "img").set("aria-label", title).set("style", fmt::format("--gutter:{}px", gutter_for(y)));
  for (const Tick& tick : y) {
    if (grid) plot.add(svg_line("grid", 0, tick.place, 1, tick.place));
    plot.add(svg_label("y-tick", 0, tick.place, tick.text));
  }
  // A narrow page has room for only so many characters along the axis, and beyond that hides every other tick.
  constexpr std::size_t most_characters = 36;
  std::size_t characters = 0;
  for (const Tick& tick : x) characters += tick.text.size() + 1;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (grid) plot.add(svg_line("axis", x[i].place, 0, x[i].place, -0.018));
    plot.add(
        svg_label(characters > most_characters && i % 2 == 1 ? "x-tick spare" : "x-tick", x[i].place, 0, x[i].text));
  }
  if (grid) plot.add(svg_line("axis", 0, 0, 1, 0));
  return plot;
}

}  // namespace nstar::core
