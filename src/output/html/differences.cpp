// Differences as bars from zero, each with its interval.
#include <algorithm>

#include <fmt/format.h>

#include "output/html/canvas.hpp"
#include "output/html/saved_svg.hpp"

namespace nstar::core {
namespace {

std::string tone_style(DifferenceChart::Tone tone) {
  if (tone == DifferenceChart::Tone::neutral) return colour_style(Series::grey);
  return colour_style(tone == DifferenceChart::Tone::good ? 0 : 1);
}

Element difference_strip(const ChartScale& scale, const DifferenceChart::Entry& entry) {
  const std::string text = fmt::format("{}: {}", entry.name, entry.text);
  Element strip("svg", "strip");
  strip.set("role", "img").set("aria-label", text).set("style", tone_style(entry.tone));
  for (const Tick& tick : scale.ticks()) strip.add(svg_line("grid", tick.place, 0, tick.place, 1));
  const double zero = scale.place(0);
  if (entry.value) {
    const double low = scale.place(entry.value->low);
    const double high = scale.place(entry.value->high);
    strip.add(svg_box("bar slim", zero, 0.15, scale.place(entry.value->value), 0.85).hover(text));
    strip.add(svg_line("interval", low, 0.5, high, 0.5));
    for (const double end : {low, high}) strip.add(svg_line("interval", end, 0.3, end, 0.7));
  }
  return strip.add(svg_line("axis", zero, 0, zero, 1));
}

SavedPlot saved_strips(const DifferenceChart& chart, const ChartScale& scale) {
  constexpr double line_height = 18;
  constexpr double strip_height = 22;
  SavedPlot saved{.plot = Element("svg"), .height = 0, .gutter = 16};
  saved.data.push_back({"name", chart.axis_label, "low", "high", "label"});
  for (const DifferenceChart::Entry& entry : chart.entries) {
    saved.plot.add(text_at_pixel("name", 0, saved.height += line_height, entry.name));
    if (guessed_width(entry.name) + guessed_width(entry.text) > saved.width) saved.height += line_height;
    saved.plot.add(text_at_pixel("name left", saved.width, saved.height, entry.text));
    saved.plot.add(boxed(difference_strip(scale, entry), 0, saved.height + 4, saved.width, strip_height)
                       .set("overflow", "visible"));
    saved.height += 4 + strip_height;
    Cells& line = saved.data.emplace_back(Cells{entry.name});
    if (const auto& value = entry.value)
      append(line, {number_cell(value->value), number_cell(value->low), number_cell(value->high)});
    line.resize(4);
    line.emplace_back(entry.text);
  }
  for (const Tick& tick : scale.ticks()) saved.plot.add(svg_label("x-tick", tick.place, 0, tick.text));
  return saved;
}

}  // namespace

Element draw(const DifferenceChart& chart) {
  std::vector<double> values{0};
  for (const DifferenceChart::Entry& entry : chart.entries) {
    if (entry.value) values.insert(values.end(), {entry.value->low, entry.value->high});
  }
  const ChartScale scale({}, values, true);
  Element strips("div", "strips");
  for (const DifferenceChart::Entry& entry : chart.entries) {
    strips.add(Element("div", "entry").add(Element("span").text(entry.name)).add(Element("span").text(entry.text)));
    strips.add(difference_strip(scale, entry));
  }
  strips.add(plot_area(chart.axis_label, scale.ticks(), {}, false));
  std::vector<LegendEntry> legend;
  for (const auto& [tone, text] :
       {std::pair{DifferenceChart::Tone::good, "Better"}, std::pair{DifferenceChart::Tone::bad, "Worse"}}) {
    if (std::ranges::count(chart.entries, tone, &DifferenceChart::Entry::tone) == 0) continue;
    legend.push_back({LegendEntry::Swatch::block, tone_style(tone), text});
  }
  return framed({chart.title, chart.axis_label, "", "", legend}, strips, saved_strips(chart, scale), false);
}

}  // namespace nstar::core
