#include "output/html/saved_svg.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "output/html/canvas.hpp"
#include "output/html/style.hpp"

namespace nstar::core {
namespace {

std::string pixels(double length) { return fmt::format("{:.6g}", length); }

/// Sets the parts of a figure one below another.
class SavedSheet {
 public:
  static constexpr double margin_width = 16;
  static constexpr double line_height = 18;

  explicit SavedSheet(double width) : width_(width) {}

  /// `scale` is the size of the class's type, against the usual.
  void paragraph(std::string_view css_class, std::string_view text, double scale = 1) {
    std::string line;
    const auto end_line = [&] {
      parts_.add(text_at_pixel(css_class, margin_width, bottom_ += line_height * scale, line));
      line.clear();
    };
    for (const std::string_view word : split_words(text, ' ')) {
      if (!line.empty() && scale * (guessed_width(line) + guessed_width(word)) > width_ - 2 * margin_width) end_line();
      line.append(line.empty() ? "" : " ").append(word);
    }
    if (!line.empty()) end_line();
  }

  void plot(const SavedPlot& saved, std::string_view x_label) {
    constexpr double room_above = 14;
    constexpr double room_below = 38;
    const double left = margin_width + saved.gutter;
    parts_.add(boxed(saved.plot.without_hovers(), left, bottom_ + room_above, saved.width, saved.height)
                   .set("overflow", "visible"));
    bottom_ += room_above + saved.height + room_below;
    parts_.add(text_at_pixel("x-tick", left + saved.width / 2, bottom_, x_label));
    bottom_ += 6;
  }

  void legend(const std::vector<LegendEntry>& entries) {
    constexpr double swatch_room = 24;
    constexpr double gap = 14;
    double x = infinity;
    for (const LegendEntry& entry : entries) {
      const bool is_ramp = entry.swatch == LegendEntry::Swatch::ramp;
      const double room =
          guessed_width(entry.text) + (is_ramp ? ramp_width + gap + guessed_width(entry.end_text) : swatch_room);
      if (x + room > width_ - margin_width) {
        x = margin_width;
        bottom_ += line_height;
      }
      if (is_ramp) {
        ramp(entry, x);
      } else {
        parts_.add(swatch(entry.swatch, x).set("style", entry.style));
        parts_.add(text_at_pixel("", x + swatch_room, bottom_, entry.text));
      }
      width_ = std::max(width_, x + room + margin_width);
      x += room + gap;
    }
  }

  [[nodiscard]] std::string document(std::string_view title) const {
    const double height = bottom_ + margin_width;
    return Element("svg")
        .set("xmlns", "http://www.w3.org/2000/svg")
        .set("width", pixels(width_))
        .set("height", pixels(height))
        .set("viewBox", fmt::format("0 0 {} {}", pixels(width_), pixels(height)))
        .set("font-family", "Helvetica,Arial,sans-serif")
        .set("font-size", "12")
        .hover(title)
        .add(Element("style").text(saved_chart_style))
        .add(boxed(Element("rect"), 0, 0, width_, height).set("fill", "#fff"))
        .add(parts_)
        .markup();
  }

 private:
  static constexpr double ramp_width = 96;

  [[nodiscard]] Element swatch(LegendEntry::Swatch kind, double x) const {
    using enum LegendEntry::Swatch;
    const double middle = bottom_ - 4;
    if (kind == block || kind == frame)
      return boxed(Element("rect", kind == block ? "dot" : "ring"), x + 4, middle - 5, 10, 10);
    if (kind == spot || kind == hoop)
      return Element("circle", kind == spot ? "dot" : "ring")
          .set("cx", pixels(x + 9))
          .set("cy", pixels(middle))
          .set("r", "5");
    return Element("path", kind == dashes ? "line dashed" : "line")
        .set("d", fmt::format("M{},{}h18", pixels(x), pixels(middle)));
  }

  void ramp(const LegendEntry& entry, double x) {
    constexpr int steps = 12;
    constexpr double step_width = ramp_width / steps;
    const double start = x + guessed_width(entry.text) + 6;
    parts_.add(text_at_pixel("left", start - 6, bottom_, entry.text));
    for (int step = 0; step < steps; ++step) {
      parts_.add(boxed(Element("rect", "cell"), start + step * step_width, bottom_ - 9, step_width, 10)
                     .set("fill", ramp_colour(step / (steps - 1.0))));
    }
    parts_.add(text_at_pixel("", start + ramp_width + 6, bottom_, entry.end_text));
  }

  double width_;
  /// The baseline of the last line.
  double bottom_ = 4;
  Element parts_{"g"};
};

}  // namespace

std::string saved_svg(const FigureText& text, const SavedPlot& saved) {
  // The last tick of x stands half outside the plot.
  constexpr double overhang = 16;
  SavedSheet sheet(saved.gutter + saved.width + overhang + 2 * SavedSheet::margin_width);
  sheet.paragraph("title", text.title, 1.35);
  sheet.paragraph("", text.y_label);
  sheet.plot(saved, text.x_label);
  sheet.legend(text.legend);
  sheet.paragraph("", text.note);
  return sheet.document(text.title);
}

Element text_at_pixel(std::string_view css_class, double x, double y, std::string_view text) {
  return Element("text", css_class).set("x", pixels(x)).set("y", pixels(y)).text(text);
}

Element boxed(Element element, double x, double y, double width, double height) {
  element.set("x", pixels(x)).set("y", pixels(y)).set("width", pixels(width)).set("height", pixels(height));
  return element;
}

double guessed_width(std::string_view text) { return 7 * static_cast<double>(text.size()); }

}  // namespace nstar::core
