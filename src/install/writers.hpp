// The files that are installed beside the program, written from its own tables so that they cannot drift from it.
#pragma once

#include <string>
#include <vector>

#include "cli/commands.hpp"

namespace nstar::core {

std::string manual_page();
std::string bash_completion();
std::string zsh_completion();
std::string fish_completion();
/// JSON Schema, draft 7.
std::string scenario_schema();

/// The paths of one or two steps that can name a number: "servers", "policy.N".
std::vector<std::string> numeric_paths();

/// The text with each of `letters` after a backslash.
std::string backslashed(std::string_view text, std::string_view letters);

}  // namespace nstar::core
