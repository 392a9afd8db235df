// Bad input, and where it is.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "fields/errors.hpp"

namespace nstar::core {

/// what() is the complete message, safe to print on a terminal: "file:line:column: what is wrong, and how to mend it".
class InputError : public std::runtime_error {
 public:
  /// For a fault that has no place.
  explicit InputError(std::string_view message) : InputError(message, {{}, "", std::string(message)}, "", 0, 0) {}
  InputError(std::string_view whole_message, Fault found, std::string in_source, int at_line, int at_column);

  /// The parts of the message, with nothing escaped. The source is a file or an option; an option has the line 0.
  Fault fault;
  std::string source;
  int line;
  int column;
};

/// The text with control characters, bidirectional ones included, and invalid UTF-8 written as escapes: \x1b for a
/// byte, and \u202e for a longer character.
std::string printable(std::string_view text);

/// The JSON of one value that is no map or list, with the same characters as \u escapes. It reads back the same.
std::string printable_json(std::string_view scalar);

/// How many bytes at the start of the text are valid UTF-8.
std::size_t valid_utf8_prefix(std::string_view text);

}  // namespace nstar::core
