#include "input/data/line_reader.hpp"

#include <array>
#include <limits>

#include <fmt/format.h>

#include "fields/limits.hpp"

namespace nstar::core::input {
namespace {

constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

void refuse_binary(std::string_view bytes, const Place& file) {
  constexpr std::string_view compressed = "compressed; unpack it first";
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> signatures{{
      {"\x1f\x8b", compressed},
      {"\x28\xb5\x2f\xfd", compressed},
      {"\xfd\x37zXZ", compressed},
      {"BZh91AY", compressed},
      {"PK\x03\x04", "a workbook or a zip archive; save its table as CSV"},
      {"\xd0\xcf\x11\xe0", "a workbook; save its table as CSV"},
      {"PAR1\x15", "in Parquet format; export it as CSV or JSON Lines"},
  }};
  for (const auto& [start, advice] : signatures) {
    if (bytes.starts_with(start)) file.fail(fmt::format("the file is {}", advice));
  }
}

}  // namespace

LineReader::LineReader(BlockSource source, Place file) : source_(std::move(source)), file_(std::move(file)) {
  // A second block tells whether the first was the whole file.
  if (read_more()) read_more();
  if (text_.starts_with(byte_order_mark)) position_ = byte_order_mark.size();
  if (head().substr(0, head().find('\n')).find('\0') != std::string_view::npos) {
    place(1, 1).fail("the file is not text; save it as CSV or JSON Lines");
  }
}

std::string_view LineReader::head() const {
  const std::string_view text = std::string_view(text_).substr(position_);
  return ended_ ? text : text.substr(0, text.rfind('\n'));
}

bool LineReader::next(std::string_view& line) {
  std::size_t end = text_.find('\n', position_);
  while (end == std::string::npos) {
    text_.erase(0, std::exchange(position_, 0));
    const std::size_t searched = text_.size();
    if (!read_more()) {
      if (text_.empty()) return false;
      text_ += '\n';
    }
    end = text_.find('\n', searched);
  }
  if (line_number_ == std::numeric_limits<int>::max()) throw FileTooLarge();
  ++line_number_;
  line = std::string_view(text_).substr(position_, end - position_);
  position_ = end + 1;
  // Each of several files that were joined may start with one.
  if (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  return true;
}

bool LineReader::read_more() {
  const std::string_view block = ended_ ? "" : source_();
  ended_ = block.empty();
  if (ended_) {
    if (undecoded_.empty()) return false;
    place(line_number_ + 1, 1).fail("the file ends in the middle of a UTF-16 character; save it as UTF-8");
  }
  if (bytes_read_ == 0) {
    refuse_binary(block, place(1, 1));
    units_ = detect_units(block);
  }
  bytes_read_ += static_cast<Count>(block.size());
  if (bytes_read_ > limits::data_bytes) throw FileTooLarge();
  const std::size_t old_size = text_.size();
  undecoded_ += block;
  undecoded_.erase(0, append_decoded(text_, undecoded_, units_));
  unify_line_ends(old_size);
  return true;
}

void LineReader::unify_line_ends(std::size_t from) {
  if (!after_carriage_return_ && text_.find('\r', from) == std::string::npos) return;
  char* kept = text_.data() + from;
  bool after_return = after_carriage_return_;
  for (const char byte : std::string_view(text_).substr(from)) {
    if (byte != '\n' || !after_return) *kept++ = byte == '\r' ? '\n' : byte;
    after_return = byte == '\r';
  }
  after_carriage_return_ = after_return;
  text_.resize(static_cast<std::size_t>(kept - text_.data()));
}

}  // namespace nstar::core::input
