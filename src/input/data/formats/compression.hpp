// Files that gzip or zstd has compressed.
#pragma once

#include <string_view>

#include "input/files.hpp"
#include "input/scenario/node.hpp"

namespace nstar::core::input {

/// A source, and a look at how it starts.
struct PeekedSource {
  explicit PeekedSource(BlockSource source);

  std::string start;
  /// Gives all the bytes, those of `start` included.
  BlockSource blocks;
};

/// The content of a compressed file, block by block; any other file as it is. The source that is returned throws
/// InputError if the data is damaged, is cut short, or expands past the limits.
BlockSource expanded(PeekedSource peeked, const Place& file);

/// Throws InputError if `stored` bytes have grown past the limit on size, or to more than `most_ratio` times as many.
void check_expansion(Count stored, Count grown, Count most_ratio, const Place& file);

}  // namespace nstar::core::input
