// The one way in which input reaches the file system.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "fields/basics.hpp"

namespace nstar::core {

/// Returns the bytes of a file, or of standard input for "-". It may stop once it has more than `max_bytes`.
/// Throws std::runtime_error with the bare reason ("No such file or directory").
using FileReader = std::function<std::string(const std::string& path, Count max_bytes)>;

/// In place of `max_bytes`, asks a FileReader which files match a pattern. It returns their paths, each ended by a zero
/// byte. A reader that passes its requests on, as the ranks of a job do to the first, thus needs to know nothing of it.
inline constexpr Count list_matches = -1;

/// The files that a path stands for, sorted: itself if it exists or has no *, else those that match it.
std::vector<std::string> expand_pattern(const FileReader& reader, const std::string& path);

/// The FileReader for the local file system.
std::string read_local_file(const std::string& path, Count max_bytes);

/// Each call returns the next bytes of a file, which last until the call after; none at its end.
using BlockSource = std::function<std::string_view()>;

inline constexpr std::size_t block_bytes = 1 << 18;

struct FileTooLarge : std::runtime_error {
  FileTooLarge() : std::runtime_error("it is above the limit of 4 GB for a data file") {}
};

/// Throws FileTooLarge, without reading, if a local file is known to be so.
void refuse_if_larger(const std::string& path, Count max_bytes);

BlockSource blocks_of(std::string bytes);

/// A local file is never held whole, so that a log may be larger than memory. Throws as the reader does.
BlockSource open_blocks(const FileReader& reader, const std::string& path, Count max_bytes);

}  // namespace nstar::core
