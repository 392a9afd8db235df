// From the bytes that an editor saved to text that is safe to hand to the YAML parser.
#pragma once

#include <string>
#include <string_view>

#include "input/node.hpp"

namespace nstar::input {

/// UTF-8 with no byte-order mark and with "\n" at line ends, from UTF-8, UTF-16 or UTF-32. Refuses control characters.
std::string decode_text(std::string_view bytes, const Place& file);

/// The character that a pair of UTF-16 surrogates stands for.
char32_t from_surrogates(char32_t high, char32_t low);

/// The line and column of a byte of the text.
Place place_at(std::string_view text, std::size_t offset, const Place& file);

}  // namespace nstar::input
