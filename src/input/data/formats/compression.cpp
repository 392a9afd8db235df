#include "input/data/formats/compression.hpp"

#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <memory>
#include <span>

#include <fmt/format.h>

#include "fields/limits.hpp"

namespace nstar::core::input {
namespace {

[[noreturn]] void fail_compressed(const Place& file, std::string_view format, std::string_view fault) {
  file.fail(fmt::format("the file is compressed with {}, and {}; copy it again, or leave it out", format, fault));
}

// A decoder's step() turns the start of `input` into the start of `room`, and shortens both by what it has used.
// at_boundary says that the data may end here: files that were compressed apart can be joined end to end.

class GzipDecoder {
 public:
  static constexpr std::string_view format = "gzip";

  GzipDecoder() {
    constexpr int with_gzip_header = 16;
    if (inflateInit2(&stream_, MAX_WBITS + with_gzip_header) != Z_OK) throw std::bad_alloc();
  }
  GzipDecoder(const GzipDecoder&) = delete;
  GzipDecoder& operator=(const GzipDecoder&) = delete;
  ~GzipDecoder() { inflateEnd(&stream_); }

  void step(std::string_view& input, std::span<char>& room, const Place& file) {
    if (at_boundary) {
      // Tapes and some copying tools pad a file with zeros.
      input.remove_prefix(std::min(input.find_first_not_of('\0'), input.size()));
      if (input.empty()) return;
      inflateReset(&stream_);
    }
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input.data()));
    stream_.avail_in = static_cast<uInt>(input.size());
    stream_.next_out = reinterpret_cast<Bytef*>(room.data());
    stream_.avail_out = static_cast<uInt>(room.size());
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
      fail_compressed(file, format, fmt::format("is damaged ({})", stream_.msg ? stream_.msg : zError(status)));
    }
    at_boundary = status == Z_STREAM_END;
    input.remove_prefix(input.size() - stream_.avail_in);
    room = room.last(stream_.avail_out);
  }

  bool at_boundary = false;

 private:
  z_stream stream_{};
};

class ZstdDecoder {
 public:
  static constexpr std::string_view format = "zstd";

  void step(std::string_view& input, std::span<char>& room, const Place& file) {
    if (!context_) throw std::bad_alloc();
    if (at_boundary && input.empty()) return;
    ZSTD_inBuffer from{input.data(), input.size(), 0};
    ZSTD_outBuffer to{room.data(), room.size(), 0};
    const std::size_t status = ZSTD_decompressStream(context_.get(), &to, &from);
    if (ZSTD_getErrorCode(status) == ZSTD_error_frameParameter_windowTooLarge) {
      file.fail("the file is compressed with a window above the limit of 128 MB; compress it without zstd's --long");
    }
    if (ZSTD_isError(status) != 0) {
      fail_compressed(file, format, fmt::format("is damaged ({})", ZSTD_getErrorName(status)));
    }
    at_boundary = status == 0;
    input.remove_prefix(from.pos);
    room = room.subspan(to.pos);
  }

  bool at_boundary = false;

 private:
  std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

template <class Decoder>
class Expansion {
 public:
  Expansion(BlockSource source, Place file) : source_(std::move(source)), file_(std::move(file)) {}

  /// Full, unless it is the last.
  std::string_view next_block() {
    std::span<char> room(block_);
    while (!room.empty()) {
      if (input_.empty() && !source_ended_) {
        input_ = source_();
        source_ended_ = input_.empty();
        stored_ += static_cast<Count>(input_.size());
        if (stored_ > limits::data_bytes) throw FileTooLarge();
      }
      const std::size_t room_before = room.size();
      decoder_.step(input_, room, file_);
      if (!source_ended_ || room.size() < room_before) continue;
      if (!decoder_.at_boundary) fail_compressed(file_, Decoder::format, "is cut short");
      break;
    }
    const std::size_t size = block_.size() - room.size();
    grown_ += static_cast<Count>(size);
    check_expansion(stored_ - static_cast<Count>(input_.size()), grown_, limits::compression_ratio, file_);
    return {block_.data(), size};
  }

 private:
  BlockSource source_;
  Place file_;
  Decoder decoder_;
  std::string_view input_;
  bool source_ended_ = false;
  std::string block_ = std::string(block_bytes, '\0');
  Count stored_ = 0;
  Count grown_ = 0;
};

template <class Decoder>
BlockSource expanded_by(BlockSource source, const Place& file) {
  return
      [expansion = std::make_shared<Expansion<Decoder>>(std::move(source), file)] { return expansion->next_block(); };
}

bool is_zstd(std::string_view start) {
  // pzstd starts with a frame that is to be skipped, of which there are sixteen kinds.
  const bool is_skippable = !start.empty() && (start[0] & 0xf0) == 0x50 && start.substr(1).starts_with("\x2a\x4d\x18");
  return is_skippable || start.starts_with("\x28\xb5\x2f\xfd");
}

}  // namespace

PeekedSource::PeekedSource(BlockSource source) : start(source()) {
  blocks = [rest = std::move(source), first = start, is_first = true]() mutable {
    return std::exchange(is_first, false) || first.empty() ? std::string_view(first) : rest();
  };
}

BlockSource expanded(PeekedSource peeked, const Place& file) {
  if (peeked.start.starts_with("\x1f\x8b")) return expanded_by<GzipDecoder>(std::move(peeked.blocks), file);
  if (is_zstd(peeked.start)) return expanded_by<ZstdDecoder>(std::move(peeked.blocks), file);
  return std::move(peeked.blocks);
}

void check_expansion(Count stored, Count grown, Count most_ratio, const Place& file) {
  if (grown > limits::data_bytes) file.fail("the file expands to above the limit of 4 GB; use a part of it");
  if (grown > limits::freely_expanded_bytes && grown > most_ratio * stored) {
    file.fail(
        fmt::format("the file expands to above the limit of {} times its size; if you trust it, give its table "
                    "as plain text",
                    most_ratio));
  }
}

}  // namespace nstar::core::input
