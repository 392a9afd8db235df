#include "input/error.hpp"

#include <fmt/format.h>

#include "fields/utf8.hpp"

namespace nstar::core {
namespace {

/// The length of the valid UTF-8 character that starts the text, or 0.
std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U; };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const std::size_t length = 2 + static_cast<std::size_t>(lead >= 0xe0) + static_cast<std::size_t>(lead >= 0xf0);
  for (std::size_t i = 1; i < length; ++i) {
    if (i >= text.size() || !continues_character(text[i])) return 0;
  }
  const bool overlong = (lead == 0xe0 && byte(1) < 0xa0) || (lead == 0xf0 && byte(1) < 0x90);
  const bool no_character = (lead == 0xed && byte(1) >= 0xa0) || (lead == 0xf4 && byte(1) >= 0x90);
  return overlong || no_character ? 0 : length;
}

/// Of one valid character.
unsigned code_point(std::string_view character) {
  unsigned code = static_cast<unsigned char>(character[0]);
  if (character.size() > 1) code &= 0x7fU >> character.size();
  for (const char byte : character.substr(1)) code = code << 6U | (static_cast<unsigned char>(byte) & 0x3fU);
  return code;
}

/// Whether it commands a terminal, breaks a line or reorders what is shown. Joiners are part of words and emoji.
bool is_control(unsigned code) {
  const auto is_within = [code](unsigned first, unsigned last) { return first <= code && code <= last; };
  const bool is_bidirectional =
      code == 0x61c || is_within(0x200e, 0x200f) || is_within(0x202a, 0x202e) || is_within(0x2066, 0x2069);
  return code < 0x20 || is_within(0x7f, 0x9f) || is_within(0x2028, 0x2029) || is_bidirectional;
}

/// JSON has no \x escape.
std::string with_escapes(std::string_view text, bool is_json) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    const std::string_view character = text.substr(0, length > 0 ? length : 1);
    const unsigned code = code_point(character);
    if (length > 0 && !is_control(code)) {
      result += character;
    } else {
      result += length > 1 || is_json ? fmt::format("\\u{:04x}", code) : fmt::format("\\x{:02x}", code);
    }
    text.remove_prefix(character.size());
  }
  return result;
}

}  // namespace

InputError::InputError(std::string_view whole_message, Fault found, std::string in_source, int at_line, int at_column)
    : std::runtime_error(printable(whole_message)),
      fault(std::move(found)),
      source(std::move(in_source)),
      line(at_line),
      column(at_column) {}

std::size_t valid_utf8_prefix(std::string_view text) {
  std::size_t done = 0;
  while (done < text.size()) {
    const std::size_t length = character_length(text.substr(done));
    if (length == 0) break;
    done += length;
  }
  return done;
}

std::string printable(std::string_view text) { return with_escapes(text, false); }

std::string printable_json(std::string_view scalar) { return with_escapes(scalar, true); }

}  // namespace nstar::core
