// Reads JSON from front to back, without holding it. Numbers stay text, so that a timestamp keeps all its digits.
#pragma once

#include <string>
#include <string_view>

#include "input/data/formats/line_reader.hpp"

namespace nstar::core::input {

/// Lines that are remarks count as white space. A text that is returned is valid until more is read.
class JsonText {
 public:
  explicit JsonText(LineReader& lines) : lines_(&lines), file_(lines.place(1, 1)) {}
  explicit JsonText(std::string_view text) : file_(place_of("")), rest_(text), offset_(text.size()) {}

  /// The next character that is not white space; 0 at the end of the text.
  char peek() {
    const bool is_plain = !rest_.empty() && rest_.front() > ' ' && offset_ - rest_.size() != line_start_;
    return is_plain ? rest_.front() : skip_space();
  }

  bool take(char letter) {
    if (peek() != letter) return false;
    rest_.remove_prefix(1);
    return true;
  }

  bool at_end() { return peek() == 0 && rest_.empty(); }
  bool at_scalar() { return peek() != '{' && peek() != '['; }
  [[nodiscard]] int line() const { return line_; }

  /// A string, a number or a word; empty for null.
  std::string_view read_scalar();
  void skip_value();

  /// At an object: calls visit(key) for each key. It must read the value.
  template <class Visit>
  void for_each_key(const Visit& visit) {
    open('{');
    while (!take('}')) {
      if (peek() != '"') fail("a key in double quotation marks");
      const std::string key(read_string());
      if (!take(':')) fail("a colon");
      visit(key);
      if (!take(',') && peek() != '}') fail("a comma or }");
    }
    --depth_;
  }

  /// At a list: calls visit() for each item. It must read the item.
  template <class Visit>
  void for_each_item(const Visit& visit) {
    open('[');
    while (!take(']')) {
      const bool is_object = peek() == '{';
      visit();
      // Lines of objects that were put between brackets may lack their commas.
      if (!take(',') && peek() != ']' && !(is_object && peek() == '{')) fail("a comma or ]");
    }
    --depth_;
  }

  [[noreturn]] void fail(std::string_view expected) const;

 private:
  /// False at the end of the text.
  bool has_more();
  char skip_space();
  void open(char bracket);
  /// Up to the first character for which `ends` holds.
  template <class Ends>
  std::string_view read_until(const Ends& ends);
  std::string_view read_string();
  char take_in_string();
  char32_t read_code_unit();

  LineReader* lines_ = nullptr;
  Place file_;
  std::string_view rest_;
  /// Of the end of `rest_`, in the whole text.
  std::size_t offset_ = 0;
  std::size_t line_start_ = 0;
  int line_ = 1;
  int depth_ = 0;
  /// The start of a text that has escapes, or that began in an earlier piece of the file.
  std::string gathered_;
};

}  // namespace nstar::core::input
