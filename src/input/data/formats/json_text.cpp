#include "input/data/formats/json_text.hpp"

#include <charconv>
#include <limits>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fields/limits.hpp"

namespace nstar::core::input {

bool JsonText::has_more() {
  if (rest_.empty() && lines_ != nullptr) {
    rest_ = lines_->next_piece();
    offset_ += rest_.size();
  }
  return !rest_.empty();
}

char JsonText::skip_space() {
  const int first_line = line_;
  const std::size_t first_column = offset_ - rest_.size() - line_start_;
  bool in_remark = false;
  for (; has_more(); rest_.remove_prefix(1)) {
    const char letter = rest_.front();
    const std::size_t position = offset_ - rest_.size();
    if (letter == '\n') {
      if (line_ == std::numeric_limits<int>::max()) throw FileTooLarge();
      ++line_;
      line_start_ = position + 1;
      in_remark = false;
    } else if (position == line_start_ && (letter == '\xef' || letter == '\xbb' || letter == '\xbf')) {
      ++line_start_;  // each of several files that were joined may start with a byte-order mark
    } else if (position == line_start_ && (letter == '#' || letter == '/' || letter == '`' || letter == ';')) {
      in_remark = true;
    } else if (!in_remark && letter != ' ' && letter != '\t') {
      return letter;
    }
  }
  // An error at the end of the file belongs after the last thing in it.
  line_ = first_line;
  line_start_ = offset_ - first_column;
  return 0;
}

void JsonText::fail(std::string_view expected) const {
  const std::size_t column =
      std::min<std::size_t>(offset_ - rest_.size() - line_start_ + 1, std::numeric_limits<int>::max());
  const std::string_view found = rest_.substr(0, rest_.find('\n'));
  Place{file_.source, line_, static_cast<int>(column)}.fail(
      fmt::format("this is not valid JSON: expected {}, but {}; correct the row or remove it", expected,
                  rest_.empty()   ? "the file ends"
                  : found.empty() ? "the line ends"
                                  : "found " + in_quotes(found)));
}

void JsonText::open(char bracket) {
  if (++depth_ > 8 * limits::scenario_depth) fail("less deep nesting");
  if (!take(bracket)) fail({&bracket, 1});
}

template <class Ends>
std::string_view JsonText::read_until(const Ends& ends) {
  while (true) {
    if (static_cast<Count>(gathered_.size()) > limits::data_line_bytes) fail("a value within the limit of 16 MB");
    std::size_t length = 0;
    while (length < rest_.size() && !ends(rest_[length])) ++length;
    const std::string_view plain = rest_.substr(0, length);
    rest_.remove_prefix(length);
    if (!rest_.empty() && gathered_.empty()) return plain;
    gathered_ += plain;
    if (!rest_.empty() || !has_more()) return gathered_;
  }
}

std::string_view JsonText::read_scalar() {
  if (peek() == '"') return trimmed(read_string());
  gathered_.clear();
  const std::string_view text = read_until([](char letter) {
    return letter == ',' || letter == '}' || letter == ']' || letter == ' ' || letter == '\t' || letter == '\n' ||
           letter == '{' || letter == '[';
  });
  if (text.empty()) fail("a value");
  return text == "null" ? "" : text;
}

void JsonText::skip_value() {
  if (peek() == '{') {
    for_each_key([this](const std::string&) { skip_value(); });
  } else if (peek() == '[') {
    for_each_item([this] { skip_value(); });
  } else {
    read_scalar();
  }
}

char JsonText::take_in_string() {
  if (!has_more() || rest_.front() == '\n') fail("a closing quotation mark");
  const char letter = rest_.front();
  rest_.remove_prefix(1);
  return letter;
}

std::string_view JsonText::read_string() {
  rest_.remove_prefix(1);
  gathered_.clear();
  // The first half of a surrogate pair, if the text so far ends with one, and where it starts.
  char32_t high = 0;
  std::size_t high_start = 0;
  std::size_t high_end = 0;
  while (true) {
    const std::string_view text =
        read_until([](char letter) { return letter == '"' || letter == '\\' || letter == '\n'; });
    if (take_in_string() == '"') return text;
    if (gathered_.empty()) gathered_ = text;
    if (const char escaped = take_in_string(); escaped != 'u') {
      const std::size_t control = std::string_view("bfnrt").find(escaped);
      gathered_ += control == std::string_view::npos ? escaped : "\b\f\n\r\t"[control];
      continue;
    }
    char32_t code = read_code_unit();
    if (high != 0 && gathered_.size() == high_end) {
      gathered_.resize(high_start);
      code = from_surrogates(high, code);
    }
    high = code >> 10U == 0x36 ? code : 0;
    high_start = gathered_.size();
    append_utf8(gathered_, code);
    high_end = gathered_.size();
  }
}

char32_t JsonText::read_code_unit() {
  std::string digits;
  while (digits.size() < 4) digits += take_in_string();
  unsigned code = 0;
  if (std::from_chars(digits.data(), digits.data() + 4, code, 16).ptr != digits.data() + 4) {
    fail("four hexadecimal digits after \\u");
  }
  return code;
}

}  // namespace nstar::core::input
