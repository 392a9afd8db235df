// How a YAML or JSON document is laid out, and new values written in the same way.
#pragma once

#include <string>

#include "input/manifest/yaml_file.hpp"

namespace nstar::core::kube {

struct Layout {
  /// As the document at the start of the address has it, with the quotes that are used nearest to its end.
  Layout(const YamlFile& file, const Address& address);

  bool is_json = false;
  char quote = '"';
  /// How much further than its own key a map's keys are indented, and a list's dashes.
  std::size_t map_step = 2;
  std::size_t list_step = 2;

  /// Words go bare where YAML allows; any other string is quoted.
  [[nodiscard]] std::string scalar(const Tree& value) const;
  [[nodiscard]] std::string key(const std::string& name) const;

  /// What follows the colon of a key at this column. Each further line starts with its line break.
  [[nodiscard]] std::string block_value(const Tree& value, std::size_t column) const;
  /// An item of a list, from its dash, which is at this column.
  [[nodiscard]] std::string block_item(const Tree& value, std::size_t column) const;

  /// In brackets. `line` is a line break and the indentation of the first line, and `step` that of each level; both
  /// are empty for a value on one line.
  [[nodiscard]] std::string flow_value(const Tree& value, const std::string& line, const std::string& step) const;
};

std::size_t line_start(std::string_view text, std::size_t offset);
std::size_t line_end(std::string_view text, std::size_t offset);
inline std::size_t column_of(std::string_view text, std::size_t offset) { return offset - line_start(text, offset); }

/// A line break, and then so many spaces.
inline std::string new_line(std::size_t column) { return '\n' + std::string(column, ' '); }

}  // namespace nstar::core::kube
