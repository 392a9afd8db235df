// HTML and SVG elements. All text passes through here, and is escaped on its way in.
#pragma once

#include <string>
#include <string_view>

namespace nstar::core {

class Element {
 public:
  /// The tag and the names of attributes are the program's own words, never a user's.
  explicit Element(std::string_view tag, std::string_view css_class = "");

  Element& set(std::string_view attribute, std::string_view value);
  /// Control characters other than line ends, and bytes that are not UTF-8, are shown as \xNN.
  Element& text(std::string_view text);
  Element& add(const Element& child);
  /// What an SVG element shows on hover.
  Element& hover(std::string_view text) { return add(Element("title").text(text)); }

  [[nodiscard]] Element without_hovers() const;

  [[nodiscard]] bool empty() const { return content_.empty(); }
  [[nodiscard]] std::string markup() const;

 private:
  std::string tag_;
  std::string attributes_;
  std::string content_;
};

}  // namespace nstar::core
