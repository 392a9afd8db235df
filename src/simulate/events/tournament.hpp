// Times in numbered slots, of which the earliest is always known.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "fields/basics.hpp"
#include "simulate/branchless.hpp"

namespace nstar::core {

/// A winner tree. Unlike a heap's, the path of a change is known beforehand, so no load waits for a comparison and
/// no branch can be mispredicted. An empty slot holds infinity.
class Tournament {
 public:
  explicit Tournament(const std::vector<double>& times) : nodes_(2 * times.size()) {
    expects(std::has_single_bit(times.size()), "a power of two of slots");
    for (std::size_t slot = 0; slot < times.size(); ++slot) nodes_[times.size() + slot] = {times[slot], slot};
    for (std::size_t node = times.size() - 1; node > 0; --node) {
      nodes_[node] = nodes_[2 * node + static_cast<std::size_t>(nodes_[2 * node + 1].time < nodes_[2 * node].time)];
    }
  }

  [[nodiscard]] double least() const { return nodes_[1].time; }
  [[nodiscard]] std::size_t winner() const { return nodes_[1].slot; }
  [[nodiscard]] double at(std::size_t slot) const { return nodes_[nodes_.size() / 2 + slot].time; }

  /// The same, with empty slots added to make this many.
  [[nodiscard]] Tournament widened(std::size_t slots) const {
    std::vector<double> times(slots, infinity);
    for (std::size_t slot = 0; slot < nodes_.size() / 2; ++slot) times[slot] = at(slot);
    return Tournament(times);
  }

  [[gnu::always_inline]] void set(std::size_t slot, double time) {
    Node* const nodes = nodes_.data();
    std::size_t node = nodes_.size() / 2 + slot;
    nodes[node].time = time;
    // In vector registers, where the compiler cannot turn the choice into a branch.
    Pair least{time, time};
    Slots winner{slot, slot};
    while (node > 1) {
      const Node& rival = nodes[node ^ 1U];
      const Pair other{rival.time, 0};
      winner = other < least ? Slots{rival.slot, 0} : winner;
      least = lesser(least, other);
      node /= 2;
      nodes[node] = {least[0], winner[0]};
    }
  }

  void shift(double by) {
    for (Node& node : nodes_) node.time -= by;
  }

 private:
  using Slots [[gnu::vector_size(16)]] = std::uint64_t;

  struct Node {
    double time = infinity;
    std::uint64_t slot = 0;
  };

  /// From index 1, each the earlier of its two children. The second half is the slots.
  std::vector<Node> nodes_;
};

}  // namespace nstar::core
