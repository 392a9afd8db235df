// Which random numbers go where. Nothing here depends on the candidate, which is what makes them common.
#pragma once

#include <cstdint>
#include <span>

#include "fields/basics.hpp"

namespace nstar::core {

/// The finaliser of SplitMix64: a bijection in which every input bit moves every output bit.
constexpr std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31U);
}

/// A node in a tree of independent streams: seed, then phase, replication and source.
class StreamKey {
 public:
  constexpr explicit StreamKey(std::uint64_t seed = 0) : bits_(scramble(seed + golden_ratio)) {}

  template <class Index>
  [[nodiscard]] constexpr StreamKey child(Index index) const {
    return StreamKey(bits_ + golden_ratio * static_cast<std::uint64_t>(index));
  }

  [[nodiscard]] constexpr std::uint64_t bits() const { return bits_; }

  /// A draw that belongs to one attempt of one customer, so that taking it or not shifts no other.
  [[nodiscard]] constexpr std::uint64_t draw(Count customer, Count attempt) const {
    return child(customer).child(attempt).bits();
  }

  /// draw(customer, 0) for so many customers from the first on, in vector registers.
  void first_draws(Count first_customer, std::span<std::uint64_t> bits) const;

 private:
  static constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
  std::uint64_t bits_;
};

/// The children of a replication's key. Add new ones at the end: their order decides every result.
enum class Source {
  gap,
  service,
  coin,
  chain,
  warm_up,
  first_gap,
  first_state,
  volume,
  patience,
  retry_delay,
  persistence,
  redial,
  orbit_choice,
  setup,
  initial,
  shift_end,
  blocks,
  customer_class,
  group,
  breakdown,
  vacation,
  idle_timeout,
  rare_losses,
};

}  // namespace nstar::core
