// A figure as an SVG document that needs nothing else.
#pragma once

#include <string>
#include <string_view>

#include "output/html/figure.hpp"

namespace nstar::core {

std::string saved_svg(const FigureText& text, const SavedPlot& saved);

/// These are placed in pixels, from the top left.
Element text_at_pixel(std::string_view css_class, double x, double y, std::string_view text);
Element boxed(Element element, double x, double y, double width, double height);

/// SVG cannot wrap or measure text, so this guesses its width in pixels, and errs on the wide side.
double guessed_width(std::string_view text);

}  // namespace nstar::core
