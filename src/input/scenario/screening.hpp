// Looks at the text before yaml-cpp does, for what that would misread or spend too much memory on.
#pragma once

#include <sstream>
#include <string>
#include <string_view>

#include "input/scenario/node.hpp"

namespace nstar::core::input {

/// Refuses look-alike spaces, and brackets or commas far past the limits.
void screen_text(std::string_view text, const Place& file);

/// Refuses a tab in the indentation of the line that holds `offset`.
void screen_indentation(std::string_view text, std::size_t offset, const Place& file);

/// YAML allows tabs on a blank line or before a comment, but yaml-cpp refuses them there after a plain value.
std::string untab_idle_lines(std::string text);

/// JSON writes an emoji as two escapes, \ud83d\ude00, and YAML as one.
std::string join_escaped_surrogates(const std::string& text);

/// The text as yaml-cpp should be given it. Its marks count from the start of the text.
std::istringstream stream_for_parser(const std::string& text);

[[noreturn]] void refuse_depth(const Place& place);
[[noreturn]] void refuse_node_count(const Place& place);

}  // namespace nstar::core::input
