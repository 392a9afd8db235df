#include <charconv>
#include <unordered_map>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fields/limits.hpp"
#include "input/data/table_formats.hpp"

namespace nstar::core::input {
namespace {

/// Numbers stay text, so that a timestamp keeps all its digits. Lists inside a row are passed over.
class JsonRowReader {
 public:
  JsonRowReader(LineReader& lines, DataTable& table) : lines_(lines), table_(table) {}

  void read() {
    const bool in_list = take('[');
    while (peek() == '{') {
      table_.add_row(lines_.line_number());
      read_object(0);
      take(',');
    }
    if (in_list && !take(']')) fail("{ or ]");
    if (peek() != 0 || !rest_.empty()) fail("an object such as {\"time\": 1}");
  }

 private:
  /// Keys that differ from row to row would otherwise make columns without end.
  static constexpr std::size_t most_columns = 10'000;

  /// The next character that is not white space; 0 at the end of the file.
  char peek() {
    while (rest_.empty() || rest_.front() == ' ' || rest_.front() == '\t') {
      if (!rest_.empty()) {
        rest_.remove_prefix(1);
      } else if (lines_.next(rest_)) {
        line_length_ = rest_.size();
        if (is_remark(rest_)) rest_ = "";
      } else {
        return 0;
      }
    }
    return rest_.front();
  }

  bool take(char letter) {
    if (peek() != letter) return false;
    rest_.remove_prefix(1);
    return true;
  }

  [[noreturn]] void fail(std::string_view expected) const {
    lines_.place(lines_.line_number(), line_length_ - rest_.size() + 1)
        .fail(fmt::format("this is not valid JSON: expected {}, but {}; correct the row or remove it", expected,
                          rest_.empty() ? "the line ends" : "found " + in_quotes(rest_)));
  }

  void read_object(int depth, bool in_list = false) {
    take('{');
    const std::size_t outer = path_.size();
    while (!take('}')) {
      if (peek() != '"') fail("a key in double quotation marks");
      path_ += read_string();
      if (!take(':')) fail("a colon");
      read_value(depth, in_list);
      path_.resize(outer);
      if (!take(',') && peek() != '}') fail("a comma or }");
    }
  }

  void read_value(int depth, bool in_list) {
    if (depth > 8 * limits::scenario_depth) fail("less deep nesting");
    if (peek() == '{') {
      path_ += '.';
      read_object(depth + 1, in_list);
    } else if (take('[')) {
      while (!take(']')) {
        read_value(depth + 1, true);
        if (!take(',') && peek() != ']') fail("a comma or ]");
      }
    } else {
      const std::string_view text = peek() == '"' ? trimmed(read_string()) : read_literal();
      if (!in_list) store(text);
    }
  }

  std::string_view read_literal() {
    const auto ends = [](char letter) {
      return letter == ',' || letter == '}' || letter == ']' || letter == ' ' || letter == '\t' || letter == '{';
    };
    std::size_t length = 0;
    while (length < rest_.size() && !ends(rest_[length])) ++length;
    if (length == 0) fail("a value");
    const std::string_view text = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return text == "null" ? "" : text;
  }

  /// Valid until more is read.
  std::string_view read_string() {
    rest_.remove_prefix(1);
    unescaped_.clear();
    while (true) {
      std::size_t length = 0;
      while (length < rest_.size() && rest_[length] != '"' && rest_[length] != '\\') ++length;
      const std::string_view plain = rest_.substr(0, length);
      rest_.remove_prefix(length);
      if (rest_.empty() || rest_ == "\\") fail("a closing quotation mark");
      if (rest_.front() == '"') {
        rest_.remove_prefix(1);
        return unescaped_.empty() ? plain : unescaped_.append(plain);
      }
      unescaped_ += plain;
      read_escape();
    }
  }

  void read_escape() {
    if (rest_[1] == 'u') {
      char32_t code = read_code_unit();
      if (code >> 10U == 0x36 && rest_.starts_with("\\u")) code = from_surrogates(code, read_code_unit());
      append_utf8(unescaped_, code);
      return;
    }
    const std::size_t control = std::string_view("bfnrt").find(rest_[1]);
    unescaped_ += control == std::string_view::npos ? rest_[1] : "\b\f\n\r\t"[control];
    rest_.remove_prefix(2);
  }

  char32_t read_code_unit() {
    unsigned code = 0;
    if (rest_.size() < 6 || std::from_chars(&rest_[2], rest_.data() + 6, code, 16).ptr != rest_.data() + 6) {
      fail("four hexadecimal digits after \\u");
    }
    rest_.remove_prefix(6);
    return code;
  }

  void store(std::string_view text) {
    // Most rows have the keys of the row before, in the same order.
    const std::vector<DataColumn>& columns = table_.columns();
    if (++column_ >= columns.size()) column_ = 0;
    if (columns.empty() || columns[column_].name != path_) {
      if (columns.size() == most_columns && !numbers_.contains(path_)) return;
      const auto [entry, is_new] = numbers_.try_emplace(path_, columns.size());
      if (is_new) table_.add_column(path_);
      column_ = entry->second;
    }
    table_.add_cell(column_, text);
  }

  LineReader& lines_;
  DataTable& table_;
  std::string_view rest_;
  std::size_t line_length_ = 0;
  std::string path_;
  std::string unescaped_;
  std::unordered_map<std::string, std::size_t> numbers_;
  std::size_t column_ = 0;
};

}  // namespace

void read_json_rows(LineReader& lines, DataTable& table) {
  table.decimal_mark = '.';
  JsonRowReader(lines, table).read();
  if (table.rows() > 0 && table.columns().empty()) {
    table.refuse_request("the objects hold no values outside lists; save the list of rows by itself, or as JSON Lines");
  }
}

}  // namespace nstar::core::input
