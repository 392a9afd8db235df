#include "output/yaml.hpp"

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "input/error.hpp"
#include "output/numbers.hpp"

namespace nstar::core {
namespace {

std::string listed_string(const std::string& text) {
  constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  const bool plain = !text.empty() && letters.find(text.front()) != std::string_view::npos && text.back() != ' ' &&
                     text.find_first_not_of(fmt::format("{}0123456789_.- ", letters)) == std::string::npos;
  if (plain && !has_word({"null", "true", "false"}, normal_key(text))) return text;
  std::string escaped;
  for (const char character : text) {
    if (character == '"' || character == '\\') escaped += '\\';
    const auto byte = static_cast<unsigned char>(character);
    escaped += byte < ' ' ? fmt::format("\\x{:02x}", byte) : std::string(1, character);
  }
  return '"' + escaped + '"';
}

/// A map takes one line if that is short enough, and otherwise a line for each key.
void append_listed(std::string& listing, const Tree::Map& map, const std::string& indent) {
  constexpr std::size_t line_width = 100;
  for (const auto& [key, value] : map) {
    const std::string start = indent + listed_string(key) + ":";
    const std::string line = start + " " + inline_listing(value);
    const auto* inner = std::get_if<Tree::Map>(&value.value);
    const bool is_split = inner != nullptr && !inner->empty() && line.size() > line_width;
    listing += (is_split ? start : line) + "\n";
    if (is_split) append_listed(listing, *inner, indent + "  ");
  }
}

}  // namespace

std::string inline_listing(const Tree& tree) {
  const auto entry = [](const Tree::Entry& one) { return listed_string(one.key) + ": " + inline_listing(one.value); };
  return std::visit(
      Overloaded{[&](const Tree::Map& map) { return '{' + joined(mapped(map, entry), ", ") + '}'; },
                 [](const Tree::List& list) { return '[' + joined(mapped(list, inline_listing), ", ") + ']'; },
                 [](const std::string& text) { return listed_string(text); },
                 [](const auto& scalar) { return fmt::format("{}", scalar); }},
      tree.value);
}

std::string yaml_line(std::string_view key, const Tree& value) {
  return printable(fmt::format("{}: {}", key, inline_listing(value)));
}

std::string scenario_listing(const Scenario& scenario) {
  std::string listing;
  append_listed(listing, std::get<Tree::Map>(describe(scenario).value), "");
  return listing;
}

}  // namespace nstar::core
