#include "input/data/formats/line_reader.hpp"

#include <array>
#include <limits>

#include <fmt/format.h>

#include "fields/limits.hpp"

namespace nstar::core::input {
namespace {

constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

void refuse_binary(std::string_view bytes, const Place& file) {
  constexpr std::string_view twice = "compressed twice; unpack it once";
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> signatures{{
      {"PK\x03\x04", "a workbook or a zip archive that was compressed again; unpack it first"},
      {"\x1f\x8b", twice},
      {"\x28\xb5\x2f\xfd", twice},
      {"\xfd\x37zXZ", "compressed with xz; unpack it first, or use gzip or zstd"},
      {"BZh91AY", "compressed with bzip2; unpack it first, or use gzip or zstd"},
      {"\x04\x22\x4d\x18", "compressed with lz4; unpack it first, or use gzip or zstd"},
      {"7z\xbc\xaf", "a 7z archive; unpack it first"},
      {"\xd0\xcf\x11\xe0", "an .xls workbook, or an encrypted one; save it as .xlsx with no password, or as CSV"},
      {"<?xml", "XML; export it as CSV or JSON, or save a workbook as .xlsx"},
      {"PAR1\x15", "in Parquet format; export it as CSV or JSON Lines"},
  }};
  constexpr std::size_t tar_mark_offset = 257;
  if (bytes.find('\0') < tar_mark_offset && bytes.find("ustar", tar_mark_offset) == tar_mark_offset) {
    file.fail("the file is a tar archive; unpack it first, and name its files with a pattern");
  }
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
  const std::string_view text = text_so_far();
  return ended_ ? text : text.substr(0, text.rfind('\n'));
}

bool LineReader::extend_head() {
  const std::size_t size = text_.size();
  const std::size_t wanted = std::min(4 * size, static_cast<std::size_t>(limits::data_line_bytes));
  if (ended_ || size >= wanted) return false;
  while (text_.size() < wanted && !ended_) read_more();
  return true;
}

std::string_view LineReader::next_piece() {
  while (position_ == text_.size()) {
    text_.clear();
    position_ = 0;
    if (!read_more()) return "";
  }
  return std::string_view(text_).substr(std::exchange(position_, text_.size()));
}

bool LineReader::next(std::string_view& line) {
  std::size_t end = text_.find('\n', position_);
  while (end == std::string::npos) {
    text_.erase(0, std::exchange(position_, 0));
    const std::size_t searched = text_.size();
    if (static_cast<Count>(searched) > limits::data_line_bytes) {
      place(line_number_ + 1, 1).fail("this line is above the limit of 16 MB; check that the file is a table");
    }
    if (!read_more()) {
      if (text_.empty()) return false;
      line_is_open_ = true;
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
