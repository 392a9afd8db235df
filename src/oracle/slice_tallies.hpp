// The tallies of each interval of a profile, or of each time of a transient run.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "stats/derive.hpp"

namespace nstar::core {

/// Each slice has a tally for every group. With many slices each sees few customers, and its histograms are nearly all
/// zeros, so they are stored squeezed. That changes no bit of them.
class SliceTallies {
 public:
  /// Above this many slices, the memory is worth the time that squeezing takes.
  static constexpr std::size_t most_plain = 200;

  explicit SliceTallies(std::size_t expected_slices) : is_squeezed_(expected_slices > most_plain) {}

  void add(std::size_t group, const std::vector<Tally>& slices);

  [[nodiscard]] std::size_t size() const { return is_squeezed_ ? squeezed_.size() : plain_.size(); }

  /// The reference lasts until the next call. It is quickest to finish with one slice before reading another.
  [[nodiscard]] const GroupTallies& at(std::size_t slice) const;

 private:
  bool is_squeezed_;
  /// Every slice; or, if they are squeezed, the one that was last read.
  mutable std::vector<GroupTallies> plain_;
  mutable std::optional<std::size_t> last_read_;
  std::vector<std::array<std::string, group_count>> squeezed_;
};

}  // namespace nstar::core
