#include "input/data/formats/zip_archive.hpp"

#include <minizip/unzip.h>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/data/formats/compression.hpp"

namespace nstar::core::input {
namespace {

/// The lambdas take their types from the members, as minizip and minizip-ng name them differently.
zlib_filefunc64_def functions_for(ZipArchive::Memory& opened) {
  using Memory = ZipArchive::Memory;
  zlib_filefunc64_def functions{};
  functions.opaque = &opened;
  functions.zopen64_file = [](void* memory, auto, auto) { return memory; };
  functions.zread_file = [](void* memory, void*, void* buffer, auto size) {
    Memory& file = *static_cast<Memory*>(memory);
    const std::size_t copied = file.bytes.copy(static_cast<char*>(buffer), size, file.position);
    file.position += copied;
    return static_cast<decltype(size)>(copied);
  };
  functions.ztell64_file = [](void* memory, void*) -> ZPOS64_T { return static_cast<Memory*>(memory)->position; };
  functions.zseek64_file = [](void* memory, void*, auto offset, int origin) -> long {
    Memory& file = *static_cast<Memory*>(memory);
    const std::uint64_t base = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
                               : origin == ZLIB_FILEFUNC_SEEK_CUR ? file.position
                                                                  : file.bytes.size();
    const std::uint64_t position = base + static_cast<std::uint64_t>(offset);
    if (position > file.bytes.size()) return -1;
    file.position = position;
    return 0;
  };
  functions.zclose_file = [](void*, void*) { return 0; };
  functions.zerror_file = [](void*, void*) { return 0; };
  return functions;
}

}  // namespace

ZipArchive::ZipArchive(const BlockSource& blocks, Place file) : file_(std::move(file)) {
  for (std::string_view block = blocks(); !block.empty(); block = blocks()) {
    if (static_cast<Count>(memory_.bytes.size() + block.size()) > limits::workbook_bytes) {
      file_.fail("the file is above the limit of 500 MB for a workbook; save its table as CSV");
    }
    memory_.bytes += block;
  }
  zlib_filefunc64_def functions = functions_for(memory_);
  archive_ = unzOpen2_64("", &functions);
  if (archive_ == nullptr) fail_damaged("it is cut short, or has no directory");
}

ZipArchive::~ZipArchive() { unzClose(archive_); }

void ZipArchive::fail_damaged(std::string_view fault) const {
  file_.fail(fmt::format("the workbook is damaged: {}; save it again", fault));
}

void ZipArchive::count_expanded(Count bytes) {
  expanded_bytes_ += bytes;
  check_expansion(static_cast<Count>(memory_.bytes.size()), expanded_bytes_, limits::workbook_ratio, file_);
}

bool ZipArchive::has(const std::string& part) {
  constexpr int in_any_case = 2;
  return unzLocateFile(archive_, part.c_str(), in_any_case) == UNZ_OK;
}

void ZipArchive::read(const std::string& part, const std::function<bool(std::string_view)>& take) {
  unz_file_info64 info{};
  if (!has(part) || unzGetCurrentFileInfo64(archive_, &info, nullptr, 0, nullptr, 0, nullptr, 0) != UNZ_OK) {
    fail_damaged(fmt::format("it has no part {}", part));
  }
  if ((info.flag & 1U) != 0) file_.fail("the workbook is encrypted; save it with no password");
  // The size that the directory declares allows a refusal at once. It may be false, so the true one is counted too.
  const auto stored = static_cast<Count>(memory_.bytes.size());
  const auto declared = static_cast<Count>(std::min<std::uint64_t>(info.uncompressed_size, limits::data_bytes + 1));
  check_expansion(stored, expanded_bytes_ + declared, limits::workbook_ratio, file_);
  if (unzOpenCurrentFile(archive_) != UNZ_OK) fail_damaged(fmt::format("{} cannot be unpacked", part));
  std::string block(block_bytes / 4, '\0');
  Count size = 0;
  while (true) {
    const int count = unzReadCurrentFile(archive_, block.data(), static_cast<unsigned>(block.size()));
    size += count;
    if (count < 0 || (count == 0 && (unzCloseCurrentFile(archive_) != UNZ_OK || size != declared))) {
      fail_damaged(fmt::format("{} fails its checksum", part));
    }
    count_expanded(count);
    const bool goes_on = take({block.data(), static_cast<std::size_t>(count)});
    if (count == 0) return;
    if (!goes_on) break;
  }
  unzCloseCurrentFile(archive_);
}

}  // namespace nstar::core::input
