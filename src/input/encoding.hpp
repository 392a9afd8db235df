// From the bytes that an editor saved to text that is safe to hand to the YAML parser.
#pragma once

#include <string>
#include <string_view>

#include "input/scenario/node.hpp"

namespace nstar::core::input {

/// UTF-8 with no byte-order mark and with "\n" at line ends, from UTF-8, UTF-16 or UTF-32. Refuses control characters.
std::string decode_text(std::string_view bytes, const Place& file);

/// The bytes with a stretch replaced by ASCII text, which gets the file's encoding and line ends. The offsets are in
/// `decoded`, which is what decode_text gives for the bytes, at least as far as `end`.
std::string replace_decoded(std::string bytes, std::string_view decoded, std::size_t begin, std::size_t end,
                            std::string_view text);

/// How a file stores its characters: UTF-8 has units of 1 byte.
struct CodeUnits {
  std::size_t width = 1;
  bool big_endian = false;
};

/// For text that starts with a byte-order mark or with an ASCII character.
CodeUnits detect_units(std::string_view bytes);

/// Appends the whole characters of the bytes, as UTF-8, and returns how many bytes they took.
std::size_t append_decoded(std::string& text, std::string_view bytes, CodeUnits units);

void append_utf8(std::string& text, char32_t code);

/// The text itself if it is UTF-8; otherwise its bytes are taken as Latin-1, as Windows saves Western languages.
std::string as_utf8(std::string_view text);

/// The character that a pair of UTF-16 surrogates stands for.
char32_t from_surrogates(char32_t high, char32_t low);

/// The line and column of a byte of the text.
Place place_at(std::string_view text, std::size_t offset, const Place& file);

}  // namespace nstar::core::input
