#include "output/html/figure.hpp"

#include <array>
#include <sstream>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "output/data/csv.hpp"
#include "output/html/canvas.hpp"
#include "output/html/saved_svg.hpp"

namespace nstar::core {
namespace {

Element legend_item(const LegendEntry& entry) {
  // In the order of LegendEntry::Swatch.
  constexpr std::array<std::string_view, 7> classes{"block", "spot", "hoop", "frame", "stroke", "dashes", "ramp"};
  Element swatch("i", classes.at(static_cast<std::size_t>(entry.swatch)));
  if (entry.swatch != LegendEntry::Swatch::ramp)
    return Element("li").add(swatch.set("style", entry.style)).text(entry.text);
  swatch.set("style", fmt::format("background:linear-gradient(to right,{},{},{},{})", ramp_colour(0),
                                  ramp_colour(1.0 / 3), ramp_colour(2.0 / 3), ramp_colour(1)));
  return Element("li").text(entry.text).add(swatch).text(entry.end_text);
}

bool is_letter_or_digit(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9'); }

/// "wait-w" for "Wait, W".
std::string file_stem(std::string_view title) {
  constexpr std::size_t longest = 80;
  std::string stem;
  for (const char c : normal_key(title.substr(0, longest))) {
    if (is_letter_or_digit(c)) {
      stem += c;
    } else if (!stem.empty() && !stem.ends_with('-')) {
      stem += '-';
    }
  }
  if (stem.ends_with('-')) stem.pop_back();
  return stem.empty() ? "chart" : stem;
}

Element download_link(std::string_view label, const std::string& file, std::string_view type, std::string_view bytes) {
  constexpr std::string_view unescaped = "-._~,:;=/()";
  std::string url = fmt::format("data:{};charset=utf-8,", type);
  for (const char c : bytes) {
    if (is_letter_or_digit(c) || unescaped.find(c) != std::string_view::npos) {
      url += c;
    } else {
      url += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return Element("a").set("download", file).set("title", "Save as " + file).set("href", url).text(label);
}

std::string saved_csv(const SavedPlot& saved) {
  std::ostringstream out;
  const Lines write = csv_lines(out);
  for (Cells line : saved.data) {
    // Further digits would only swell the page.
    for (Cell& cell : line) cell.number = clean_decimal(cell.number, 9);
    write(line);
  }
  return out.str();
}

}  // namespace

Element framed(const FigureText& text, const Element& plot, const SavedPlot& saved, bool wide) {
  Element figure("figure", wide ? "wide" : "");
  figure.add(Element("figcaption").text(text.title));
  const std::string stem = file_stem(text.title);
  figure.add(Element("div", "save")
                 .add(download_link("SVG", stem + ".svg", "image/svg+xml", saved_svg(text, saved)))
                 .add(download_link("CSV", stem + ".csv", "text/csv", saved_csv(saved))));
  if (!text.y_label.empty()) figure.add(Element("div", "y-label").text(text.y_label));
  figure.add(plot).add(Element("div", "x-label").text(text.x_label));
  Element legend("ul", "legend");
  for (const LegendEntry& entry : text.legend) legend.add(legend_item(entry));
  if (!legend.empty()) figure.add(legend);
  if (!text.note.empty()) figure.add(Element("p", "note").text(text.note));
  return figure;
}

}  // namespace nstar::core
