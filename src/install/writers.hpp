// The files that are installed beside the program, written from its own tables so that they cannot drift from it.
#pragma once

#include <string>

#include "cli/commands.hpp"

namespace nstar::core {

std::string manual_page();
std::string bash_completion();
std::string zsh_completion();
std::string fish_completion();
/// JSON Schema, draft 7.
std::string scenario_schema();

/// The text with each of `letters` after a backslash.
inline std::string backslashed(std::string_view text, std::string_view letters) {
  std::string escaped;
  for (const char letter : text) {
    if (letters.find(letter) != std::string_view::npos) escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

}  // namespace nstar::core
