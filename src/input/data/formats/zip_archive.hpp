// The parts of a zip archive, which is what a workbook is.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "input/files.hpp"
#include "input/scenario/node.hpp"

namespace nstar::core::input {

/// Holds the archive as it is stored, since its directory is at its end. A part is never held whole.
class ZipArchive {
 public:
  /// Throws InputError if the archive is damaged or past the limits.
  ZipArchive(const BlockSource& blocks, Place file);
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;
  ~ZipArchive();

  /// Letter case does not matter.
  [[nodiscard]] bool has(const std::string& part);

  /// Hands the part over block by block, while `take` returns true. Its last block is empty.
  void read(const std::string& part, const std::function<bool(std::string_view)>& take);

  /// Counts bytes that have come out of the archive against the limits on its expansion.
  void count_expanded(Count bytes);

  [[noreturn]] void fail_damaged(std::string_view fault) const;
  [[nodiscard]] const Place& file() const { return file_; }

  /// The file that minizip reads.
  struct Memory {
    std::string bytes;
    std::uint64_t position = 0;
  };

 private:
  Place file_;
  Memory memory_;
  /// minizip's unzFile.
  void* archive_ = nullptr;
  Count expanded_bytes_ = 0;
};

}  // namespace nstar::core::input
