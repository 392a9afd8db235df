// A value over a grid, as colour.
#include <algorithm>

#include <fmt/format.h>

#include "output/html/canvas.hpp"
#include "output/html/figure.hpp"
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

LegendEntry colour_key(const std::string& label, double least, double most) {
  return {LegendEntry::Swatch::ramp, "", fmt::format("{}: {}", label, format_number(least, 3)), format_number(most, 3)};
}

std::vector<Cells> data_of(const HeatMap& map) {
  std::vector<Cells> lines{{map.x_label, map.y_label, map.value_label, "note"}};
  for (const HeatMap::Cell& cell : map.cells) {
    const std::string note = cell.chosen ? map.chosen_label : cell.excluded ? map.excluded_label : "";
    lines.push_back({map.columns.at(cell.column), map.rows.at(cell.row), number_cell(cell.value), note});
  }
  return lines;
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
  std::vector<LegendEntry> legend;
  if (least <= most) legend.push_back(colour_key(map.value_label, least, most));
  for (const HeatMap::Cell& cell : map.cells) {
    const double place = most > least ? (cell.value - least) / (most - least) : 0;
    const std::string fill = cell.excluded ? std::string(shade_colour) : ramp_colour(place);
    plot.add(cell_box("cell", map, cell).set("fill", fill).hover(cell.hover));
  }
  if (std::ranges::any_of(map.cells, [](const HeatMap::Cell& cell) { return cell.excluded; })) {
    legend.push_back({LegendEntry::Swatch::block, fmt::format("color:{}", shade_colour), map.excluded_label});
  }
  for (const HeatMap::Cell& cell : map.cells) {
    if (!cell.chosen) continue;
    plot.add(cell_box("chosen", map, cell).set("style", colour_style(1)));
    legend.push_back({LegendEntry::Swatch::frame, colour_style(1), map.chosen_label});
  }
  const SavedPlot saved{
      .plot = plot, .gutter = static_cast<double>(gutter_for(cell_ticks(map.rows))), .data = data_of(map)};
  return framed({map.title, map.x_label, map.y_label, map.note, legend}, plot, saved, false);
}

}  // namespace nstar::core
