// What all kinds of chart share: scales, axes and colours.
//
// Positions are percentages of the plot, so that a chart stretches with the page while its text and strokes do not.
#pragma once

#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "output/html/charts.hpp"

namespace nstar::core {

struct Tick {
  /// From 0 at the left or the bottom to 1.
  double place = 0;
  std::string text;
};

class ChartScale {
 public:
  /// Covers the finite values. If `to_ticks`, it is widened to begin and end at a tick.
  ChartScale(const ChartAxis& axis, const std::vector<double>& values, bool to_ticks);

  [[nodiscard]] bool can_show(double value) const { return std::isfinite(value) && (!logarithmic_ || value > 0); }
  /// From 0 to 1. A value beyond the scale is put at its end.
  [[nodiscard]] double place(double value) const;
  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }

 private:
  [[nodiscard]] double transformed(double value) const { return logarithmic_ ? std::log10(value) : value; }

  bool logarithmic_;
  double min_ = 0;
  double max_ = 1;
  std::vector<Tick> ticks_;
};

Element svg_line(std::string_view css_class, double x1, double y1, double x2, double y2);
Element svg_box(std::string_view css_class, double left, double bottom, double right, double top);
Element svg_dot(std::string_view css_class, double x, double y);
Element svg_label(std::string_view css_class, double x, double y, std::string_view text);

/// Colours that readers with any common colour blindness tell apart (Okabe and Ito's, without the yellow).
inline constexpr std::size_t palette_size = 7;
/// A style that sets `color`, from which marks and swatches take theirs.
std::string colour_style(std::size_t colour);
/// The pale grey of what is shaded or ruled out.
inline constexpr std::string_view shade_colour = "#dfe2e7";
/// From pale at 0 to dark blue at 1, falling steadily in lightness.
std::string ramp_colour(double place);

/// What the ticks of y need beside a plot, in pixels.
std::size_t gutter_for(const std::vector<Tick>& y);

/// An empty plot with its ticks, and with lines at those of y if `grid`.
Element plot_area(std::string_view title, const std::vector<Tick>& x, const std::vector<Tick>& y, bool grid);

}  // namespace nstar::core
