// The frame around a plot: its title, labels and legend, on the page and in the files that it is saved as.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "output/data/cell.hpp"
#include "output/html/markup.hpp"

namespace nstar::core {

struct LegendEntry {
  enum class Swatch { block, spot, hoop, frame, stroke, dashes, ramp };
  Swatch swatch = Swatch::block;
  /// What colour_style gives. A ramp has none.
  std::string style;
  std::string text;
  /// A ramp stands between `text` and this.
  std::string end_text{};
};

struct FigureText {
  std::string_view title;
  std::string_view x_label;
  std::string_view y_label;
  std::string_view note;
  std::vector<LegendEntry> legend{};
};

/// A plot as it is saved, which has a fixed size in pixels.
struct SavedPlot {
  /// An <svg> with no size or place yet.
  Element plot;
  double width = 560;
  double height = 280;
  /// The room that it needs on its left.
  double gutter = 0;
  /// What was drawn, the headings first.
  std::vector<Cells> data{};
};

/// The <figure>. Its links hold the files whole, so they need no script.
Element framed(const FigureText& text, const Element& plot, const SavedPlot& saved, bool wide);

}  // namespace nstar::core
