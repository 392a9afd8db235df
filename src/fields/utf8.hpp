// The one fact about UTF-8 that counting and cutting text need.
#pragma once

namespace nstar::core {

/// Bytes of the form 10xxxxxx go on with the character before them.
constexpr bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) == 0x80; }

}  // namespace nstar::core
