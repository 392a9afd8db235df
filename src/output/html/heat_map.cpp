// A value over a grid, as colour.
#include <algorithm>

#include <fmt/format.h>

#include "output/html/canvas.hpp"
#include "output/numbers.hpp"

namespace nstar::core {
namespace {

double grid_place(double index, const std::vector<std::string>& names) {
  return index / static_cast<double>(names.size());
}

/// At the middles of at most twelve cells.
std::vector<Tick> cell_ticks(const std::vector<std::string>& names) {
  std::vector<Tick> ticks;
  for (std::size_t i = 0; i < names.size(); i += (names.size() + 11) / 12) {
    ticks.push_back({grid_place(static_cast<double>(i) + 0.5, names), names[i]});
  }
  return ticks;
}

Element cell_box(std::string_view css_class, const HeatMap& map, const HeatMap::Cell& cell) {
  const auto column = static_cast<double>(cell.column);
  const auto row = static_cast<double>(cell.row);
  return svg_box(css_class, grid_place(column, map.columns), grid_place(row, map.rows),
                 grid_place(column + 1, map.columns), grid_place(row + 1, map.rows));
}

Element colour_key(const std::string& label, double least, double most) {
  const std::string ramp = fmt::format("background:linear-gradient(to right,{},{},{},{})", ramp_colour(0),
                                       ramp_colour(1.0 / 3), ramp_colour(2.0 / 3), ramp_colour(1));
  return Element("li")
      .text(fmt::format("{}: {}", label, format_number(least, 3)))
      .add(Element("i", "ramp").set("style", ramp))
      .text(format_number(most, 3));
}

}  // namespace

Element draw(const HeatMap& map) {
  double least = infinity;
  double most = -infinity;
  for (const HeatMap::Cell& cell : map.cells) {
    if (cell.excluded) continue;
    least = std::min(least, cell.value);
    most = std::max(most, cell.value);
  }
  Element plot = plot_area(map.title, cell_ticks(map.columns), cell_ticks(map.rows), false);
  Element legend("ul", "legend");
  if (least <= most) legend.add(colour_key(map.value_label, least, most));
  for (const HeatMap::Cell& cell : map.cells) {
    const double place = most > least ? (cell.value - least) / (most - least) : 0;
    const std::string fill = cell.excluded ? std::string(shade_colour) : ramp_colour(place);
    plot.add(cell_box("cell", map, cell).set("fill", fill).hover(cell.hover));
  }
  if (std::ranges::any_of(map.cells, [](const HeatMap::Cell& cell) { return cell.excluded; })) {
    legend.add(legend_entry("block", fmt::format("color:{}", shade_colour), map.excluded_label));
  }
  for (const HeatMap::Cell& cell : map.cells) {
    if (!cell.chosen) continue;
    plot.add(cell_box("chosen", map, cell).set("style", colour_style(1)));
    legend.add(legend_entry("frame", colour_style(1), map.chosen_label));
  }
  return framed({map.title, map.x_label, map.y_label, map.note}, plot, legend, false);
}

}  // namespace nstar::core
