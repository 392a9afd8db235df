// The one way in which input reaches the file system.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "fields/basics.hpp"

namespace nstar::core {

/// Returns the bytes of a file, or of standard input for "-". It may stop once it has more than `max_bytes`.
/// Throws std::runtime_error with the bare reason ("No such file or directory").
using FileReader = std::function<std::string(const std::string& path, Count max_bytes)>;

/// The FileReader for the local file system.
std::string read_local_file(const std::string& path, Count max_bytes);

/// Each call returns the next bytes of a file, which last until the call after; none at its end.
using BlockSource = std::function<std::string_view()>;

struct FileTooLarge : std::runtime_error {
  FileTooLarge() : std::runtime_error("it is above the limit of 4 GB for a data file") {}
};

/// Throws FileTooLarge, without reading, if a local file is known to be so.
void refuse_if_larger(const std::string& path, Count max_bytes);

BlockSource blocks_of(std::string bytes);

/// A local file is never held whole, so that a log may be larger than memory. Throws as the reader does.
BlockSource open_blocks(const FileReader& reader, const std::string& path, Count max_bytes);

}  // namespace nstar::core
