// When each server falls free, of which the earliest is always known.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "fields/basics.hpp"
#include "simulate/branchless.hpp"

namespace nstar::core {

/// A winner tree like Tournament, at twice its speed: the last bits of a time give way to its slot, so each level takes
/// only a minimum. For 512 slots, that rounds a time by 1e-13 of itself. A slot with no server holds infinity.
class FreeTimes {
 public:
  explicit FreeTimes(std::size_t servers) : slots_(std::bit_ceil(servers)), nodes_(2 * slots_, infinity) {}

  /// With its slot, for `replace_least`. It is the first of the pair, which keeps it in a vector register.
  [[nodiscard]] Pair least() const { return Pair{nodes_[1], 0}; }
  [[nodiscard]] std::size_t slot_of(Pair least) const { return (std::bit_cast<Bits>(least) & mask_)[0]; }
  [[nodiscard]] double at(std::size_t slot) const { return marked(nodes_[slots_ + slot], 0); }

  void set(std::size_t slot, double time) { replace(slot, Pair{time < infinity ? marked(time, slot) : time, 0}); }

  /// Returns the new least.
  [[gnu::always_inline]] Pair replace_least(Pair least, Pair time) {
    const Bits slot = std::bit_cast<Bits>(least) & mask_;
    return replace(slot[0], std::bit_cast<Pair>((std::bit_cast<Bits>(time) & ~mask_) | slot));
  }

  /// A time that has passed becomes 0.
  void shift(double by) {
    for (std::size_t slot = 0; slot < slots_ && at(slot) < infinity; ++slot)
      nodes_[slots_ + slot] = marked(std::max(at(slot) - by, 0.0), slot);
    for (std::size_t node = slots_ - 1; node > 0; --node) nodes_[node] = lesser(nodes_[2 * node], nodes_[2 * node + 1]);
  }

 private:
  using Bits [[gnu::vector_size(16)]] = std::uint64_t;

  [[nodiscard]] double marked(double time, std::size_t slot) const {
    return std::bit_cast<double>((std::bit_cast<std::uint64_t>(time) & ~mask_[0]) | slot);
  }

  /// The least of the rivals on the way up does not wait for the new time to be worked out.
  [[gnu::always_inline]] Pair replace(std::size_t slot, Pair time) {
    double* const nodes = nodes_.data();
    std::size_t node = slots_ + slot;
    Pair rivals{infinity, infinity};
    nodes[node] = time[0];
    while (node > 1) {
      rivals = lesser(rivals, Pair{nodes[node ^ 1U], 0});
      nodes[node /= 2] = lesser(rivals, time)[0];
    }
    return lesser(rivals, time);
  }

  std::size_t slots_;
  Bits mask_{slots_ - 1, slots_ - 1};
  /// From index 1, each the earlier of its two children. The second half is the slots.
  std::vector<double> nodes_;
};

}  // namespace nstar::core
