#include "random/twister.hpp"

#include "fields/vector_widths.hpp"

namespace nstar::core {

NSTAR_FOR_EACH_VECTOR_WIDTH [[gnu::flatten]] void Twister::fill_block(std::uint64_t* __restrict bits,
                                                                      std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) bits[i] = engine_();
  for (std::uint64_t& word : std::span(bits, count)) {
    word ^= word >> last_shift;
    word ^= (word >> Standard::tempering_u) & Standard::tempering_d;
    word ^= (word << Standard::tempering_s) & Standard::tempering_b;
    word ^= (word << Standard::tempering_t) & Standard::tempering_c;
    word ^= word >> Standard::tempering_l;
  }
}

void Twister::fill(std::span<std::uint64_t> bits) { fill_block(bits.data(), bits.size()); }

}  // namespace nstar::core
