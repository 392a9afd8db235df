// A described scenario as text that the reader takes.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/describe.hpp"

namespace nstar::core::testing {

inline std::string json_string(const std::string& text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    const bool is_special = code < 0x20 || code == 0x7f || letter == '"' || letter == '\\';
    quoted += is_special ? fmt::format("\\u{:04x}", code) : std::string(1, letter);
  }
  return quoted + '"';
}

inline std::string as_json(const Tree& tree) {
  std::vector<std::string> parts;
  return std::visit(Overloaded{
                        [&](const Tree::Map& map) {
                          for (const auto& [key, value] : map)
                            parts.push_back(json_string(key) + ": " + as_json(value));
                          return fmt::format("{{{}}}", fmt::join(parts, ", "));
                        },
                        [&](const Tree::List& list) {
                          for (const Tree& item : list) parts.push_back(as_json(item));
                          return fmt::format("[{}]", fmt::join(parts, ", "));
                        },
                        [](const std::string& text) { return json_string(text); },
                        [](const auto& number) { return fmt::format("{}", number); },
                    },
                    tree.value);
}

}  // namespace nstar::core::testing
