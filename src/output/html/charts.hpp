// The kinds of chart in a report, as plain values. Numbers are in the unit that their axis shows.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "model/scenario.hpp"
#include "output/html/markup.hpp"
#include "output/numbers.hpp"

namespace nstar::core {

struct ChartAxis {
  /// With its unit: "Mean wait (min)".
  std::string label;
  /// Ticks fall only on whole numbers.
  bool whole = false;
  bool from_zero = false;
  /// Values that are not positive are left out.
  bool logarithmic = false;
  /// For ticks that are not at round decimal numbers, or not shown as numbers: times of day, say.
  std::optional<double> tick_step{};
  std::function<std::string(double)> format{};
  /// A value that the axis must cover, so that several charts can share a scale.
  std::optional<double> reach{};
  /// For an axis of texts, which lie at 0, 1 and so on.
  std::vector<std::string> names{};

  /// What the names or the format make of a value; empty if there are neither.
  [[nodiscard]] std::string text_at(double value) const;
};

/// An axis whose label carries the dimension's unit.
ChartAxis axis_of(const std::string& label, Dimension dimension, const Units& units);
ChartAxis axis_of(const Metric& metric, const Units& units);

struct ChartPoint {
  double x = 0;
  /// Its interval is drawn as a band around a line or steps, and as a whisker through a dot.
  Estimate y;
  /// A bar, or the last of some steps, runs from x to x + width.
  double width = 0;
  /// Shown on hover in place of the coordinates.
  std::string hover{};
};

/// A value with no interval.
inline Estimate exactly(double value) { return {value, value, value}; }

struct Series {
  /// `steps` hold each value until the next x. `ring` marks a chosen point.
  enum class Mark { line, dashed, steps, bars, dots, ring };
  /// Those that have a name are in the legend.
  std::string name;
  Mark mark = Mark::line;
  /// In order of x, if they are joined.
  std::vector<ChartPoint> points{};
  /// An index into the palette, or `grey`. By default, the place of the series in its chart.
  std::optional<std::size_t> colour{};
  /// Of points that are joined. No pointer can pick out more than the default along a line.
  std::size_t most_hovers = 400;

  static constexpr std::size_t black = 6;
  static constexpr std::size_t grey = 1000;
};

/// No more can be told apart: each colour of the palette serves once for a solid line and once for a dashed one.
inline constexpr std::size_t most_curves = 14;

/// A dashed line across a chart: a limit, say.
struct ChartRule {
  enum class On { x, y };
  On on = On::y;
  double value = 0;
  std::string label;
};

struct Chart {
  std::string title;
  ChartAxis x;
  ChartAxis y;
  std::vector<Series> series{};
  std::vector<ChartRule> rules{};
  /// Ranges of x to shade, and what the legend calls them.
  std::vector<std::pair<double, double>> shaded{};
  std::string shaded_label{};
  /// A sentence under the chart.
  std::string note{};
  /// Takes a whole row of the page, where others share it.
  bool wide = false;
  /// Low, and with a fixed margin, so that it lines up with others over the same x.
  bool stacked = false;
};

struct HeatMap {
  struct Cell {
    std::size_t column = 0;
    std::size_t row = 0;
    double value = 0;
    std::string hover;
    /// Drawn in grey, outside the scale of colours.
    bool excluded = false;
    bool chosen = false;
  };
  std::string title;
  std::string x_label;
  std::string y_label;
  std::string value_label;
  /// The names of the columns from the left, and of the rows from the bottom.
  std::vector<std::string> columns{};
  std::vector<std::string> rows{};
  std::vector<Cell> cells{};
  std::string excluded_label{};
  std::string chosen_label{};
  std::string note{};
};

/// Named differences, each with its interval, on one axis through zero.
struct DifferenceChart {
  enum class Tone { good, bad, neutral };
  struct Entry {
    std::string name;
    /// Nullopt leaves only the name and the text.
    std::optional<Estimate> value;
    std::string text;
    Tone tone = Tone::neutral;
  };
  std::string title;
  std::string axis_label;
  std::vector<Entry> entries{};
};

/// Each gives a <figure> that fills the width it is given, with text of a fixed size. It has links that save it as SVG,
/// and its data as CSV.
Element draw(const Chart& chart);
Element draw(const HeatMap& map);
Element draw(const DifferenceChart& chart);

}  // namespace nstar::core
