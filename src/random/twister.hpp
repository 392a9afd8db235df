// Random bits, a block at a time.
#pragma once

#include <cstdint>
#include <span>

#include <boost/random/mersenne_twister.hpp>

namespace nstar::core {

/// The sequence of boost::random::mt19937_64. Most of that engine's time goes on tempering each word as it is asked
/// for. So Boost's engine runs here with its tempering masked out, and whole blocks are tempered in vector registers.
class Twister {
 public:
  explicit Twister(std::uint64_t seed) : engine_(seed) {}

  void fill(std::span<std::uint64_t> bits);

 private:
  using Standard = boost::random::mt19937_64;
  /// The last step of tempering has no mask. With this shift it undoes itself when done again.
  static constexpr std::size_t last_shift = 63;

  void fill_block(std::uint64_t* bits, std::size_t count);

  boost::random::mersenne_twister_engine<std::uint64_t, 64, Standard::state_size, Standard::shift_size,
                                         Standard::mask_bits, Standard::xor_mask, 0, 0, 0, 0, 0, 0, last_shift,
                                         Standard::initialization_multiplier>
      engine_;
};

}  // namespace nstar::core
