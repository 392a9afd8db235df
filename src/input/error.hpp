// Bad input, and where it is.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace nstar::core {

/// what() is the complete message, safe to print on a terminal: "file:line:column: what is wrong, and how to mend it".
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::string_view message);
};

/// The text with control characters, bidirectional ones included, and invalid UTF-8 written as escapes: \x1b for a
/// byte, and \u202e for a longer character.
std::string printable(std::string_view text);

/// The JSON of one value that is no map or list, with the same characters as \u escapes. It reads back the same.
std::string printable_json(std::string_view scalar);

/// How many bytes at the start of the text are valid UTF-8.
std::size_t valid_utf8_prefix(std::string_view text);

}  // namespace nstar::core
