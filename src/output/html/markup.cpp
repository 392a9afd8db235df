#include "output/html/markup.hpp"

#include <array>

#include <fmt/format.h>

#include "input/error.hpp"

namespace nstar::core {
namespace {

void append_escaped_line(std::string& markup, std::string_view line) {
  constexpr std::array<std::string_view, 4> entities{"&amp;", "&lt;", "&gt;", "&quot;"};
  for (const char character : printable(line)) {
    const std::size_t special = std::string_view("&<>\"").find(character);
    markup += special == std::string_view::npos ? std::string_view(&character, 1) : entities.at(special);
  }
}

void append_escaped(std::string& markup, std::string_view text) {
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    append_escaped_line(markup, text.substr(0, end));
    markup += '\n';
    text.remove_prefix(end + 1);
  }
  append_escaped_line(markup, text);
}

}  // namespace

Element::Element(std::string_view tag, std::string_view css_class) : tag_(tag) {
  if (!css_class.empty()) set("class", css_class);
}

Element& Element::set(std::string_view attribute, std::string_view value) {
  attributes_ += fmt::format(" {}=\"", attribute);
  append_escaped(attributes_, value);
  attributes_ += '"';
  return *this;
}

Element& Element::text(std::string_view text) {
  append_escaped(content_, text);
  return *this;
}

Element& Element::add(const Element& child) {
  content_ += child.markup();
  return *this;
}

// Text is escaped, so these can only be tags.
Element Element::without_hovers() const {
  constexpr std::string_view opening = "<title>";
  constexpr std::string_view closing = "</title>";
  Element bare(tag_);
  bare.attributes_ = attributes_;
  std::string_view rest = content_;
  for (std::size_t start = rest.find(opening); start != std::string_view::npos; start = rest.find(opening)) {
    bare.content_ += rest.substr(0, start);
    rest.remove_prefix(rest.find(closing, start) + closing.size());
  }
  bare.content_ += rest;
  return bare;
}

std::string Element::markup() const {
  if (tag_ == "meta" || tag_ == "link") return fmt::format("<{}{}>", tag_, attributes_);
  return fmt::format("<{0}{1}>{2}</{0}>", tag_, attributes_, content_);
}

}  // namespace nstar::core
