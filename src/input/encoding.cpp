#include "input/encoding.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

namespace nstar::core::input {
namespace {

char32_t unit_at(std::string_view bytes, std::size_t offset, CodeUnits units) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < units.width; ++i) {
    unit = unit << 8U | static_cast<unsigned char>(bytes[offset + (units.big_endian ? i : units.width - 1 - i)]);
  }
  return unit;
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

Place place_at(std::string_view text, std::size_t offset, const Place& file) {
  const std::string_view before = text.substr(0, offset);
  const std::size_t line_start = before.rfind('\n') + 1;
  return {file.source, static_cast<int>(std::count(before.begin(), before.end(), '\n')) + 1,
          static_cast<int>(before.size() - line_start) + 1};
}

}  // namespace nstar::core::input
