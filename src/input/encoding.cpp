#include "input/encoding.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "fields/utf8.hpp"

namespace nstar::core::input {
namespace {

char32_t unit_at(std::string_view bytes, std::size_t offset, CodeUnits units) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < units.width; ++i) {
    unit = unit << 8U | static_cast<unsigned char>(bytes[offset + (units.big_endian ? i : units.width - 1 - i)]);
  }
  return unit;
}

std::string ascii_in(CodeUnits units, std::string_view text) {
  std::string bytes(text.size() * units.width, '\0');
  for (std::size_t i = 0; i < text.size(); ++i)
    bytes[i * units.width + (units.big_endian ? units.width - 1 : 0)] = text[i];
  return bytes;
}

/// Where the bytes hold what follows this start of their decoded text.
std::size_t stored_offset(std::string_view bytes, CodeUnits units, std::string_view start) {
  const std::string crlf = ascii_in(units, "\r\n");
  std::size_t offset = bytes.starts_with("\xef\xbb\xbf") ? 3 : unit_at(bytes, 0, units) == 0xfeff ? units.width : 0;
  for (const char letter : start) {
    const auto byte = static_cast<unsigned char>(letter);
    if (units.width > 1 && continues_character(letter)) continue;
    const bool has_two_units = bytes.substr(offset).starts_with(crlf) || (units.width == 2 && byte >= 0xf0);
    offset += units.width * (has_two_units ? 2 : 1);
  }
  return offset;
}

}  // namespace

CodeUnits detect_units(std::string_view bytes) {
  for (const CodeUnits units : std::array<CodeUnits, 4>{{{4, false}, {4, true}, {2, false}, {2, true}}}) {
    if (bytes.size() < units.width) continue;
    const char32_t first = unit_at(bytes, 0, units);
    if (first == 0xfeff || (first > 0 && first < 0x80)) return units;
  }
  return {};
}

void append_utf8(std::string& text, char32_t code) {
  const auto trailing =
      static_cast<unsigned>(code >= 0x80) + static_cast<unsigned>(code >= 0x800) + static_cast<unsigned>(code > 0xffff);
  constexpr std::array<unsigned, 4> lead{0, 0xc0, 0xe0, 0xf0};
  text += static_cast<char>(lead.at(trailing) | code >> (6 * trailing));
  for (unsigned i = trailing; i > 0; --i) text += static_cast<char>(0x80U | (code >> (6 * (i - 1)) & 0x3fU));
}

std::size_t append_decoded(std::string& text, std::string_view bytes, CodeUnits units) {
  if (units.width == 1) {
    text += bytes;
    return bytes.size();
  }
  std::size_t offset = 0;
  for (; offset + units.width <= bytes.size(); offset += units.width) {
    char32_t code = unit_at(bytes, offset, units);
    if (code >> 10U == 0x36) {
      if (offset + 2 * units.width > bytes.size()) break;
      offset += units.width;
      code = from_surrogates(code, unit_at(bytes, offset, units));
    }
    append_utf8(text, code);
  }
  return offset;
}

std::string as_utf8(std::string_view text) {
  if (valid_utf8_prefix(text) == text.size()) return std::string(text);
  std::string converted;
  for (const char byte : text) append_utf8(converted, static_cast<unsigned char>(byte));
  return converted;
}

char32_t from_surrogates(char32_t high, char32_t low) { return 0x10000 + ((high & 0x3ffU) << 10U | (low & 0x3ffU)); }

std::string decode_text(std::string_view bytes, const Place& file) {
  std::string utf8;
  if (append_decoded(utf8, bytes, detect_units(bytes)) < bytes.size()) {
    place_at(utf8, utf8.size(), file).fail("the file ends in the middle of a UTF-16 character; save it as UTF-8");
  }
  std::string text;
  text.reserve(utf8.size());
  for (std::size_t i = utf8.starts_with("\xef\xbb\xbf") ? 3 : 0; i < utf8.size(); ++i) {
    const char byte = utf8[i];
    if (byte == '\r' && utf8[i + 1] == '\n') continue;
    if (static_cast<unsigned char>(byte) < 0x20 && byte != '\n' && byte != '\r' && byte != '\t') {
      place_at(text, text.size(), file)
          .fail(fmt::format("a control character ({}) is not text; remove it, or save the scenario as plain UTF-8 text",
                            byte));
    }
    text += byte == '\r' ? '\n' : byte;
  }
  return text;
}

std::string replace_decoded(std::string bytes, std::string_view decoded, std::size_t begin, std::size_t end,
                            std::string_view text) {
  const CodeUnits units = detect_units(bytes);
  const auto stored = [&](std::size_t offset) { return stored_offset(bytes, units, decoded.substr(0, offset)); };
  // New lines end as the one before them does.
  const std::size_t model = decoded.rfind('\n', begin);
  const std::string line_end = model == std::string_view::npos
                                   ? ascii_in(units, "\n")
                                   : bytes.substr(stored(model), stored(model + 1) - stored(model));
  std::string added;
  for (const char letter : text) added += letter == '\n' ? line_end : ascii_in(units, {&letter, 1});
  const std::size_t first = stored(begin);
  return bytes.replace(first, stored(end) - first, added);
}

Place place_at(std::string_view text, std::size_t offset, const Place& file) {
  const std::string_view before = text.substr(0, offset);
  const std::size_t line_start = before.rfind('\n') + 1;
  return {file.source, static_cast<int>(std::count(before.begin(), before.end(), '\n')) + 1,
          static_cast<int>(before.size() - line_start) + 1};
}

}  // namespace nstar::core::input
