#include "random/streams.hpp"

#include "fields/vector_widths.hpp"

namespace nstar::core {
namespace {

NSTAR_FOR_EACH_VECTOR_WIDTH void fill_first_draws(StreamKey key, Count first_customer, std::span<std::uint64_t> bits) {
  for (std::uint64_t& word : bits) word = key.draw(first_customer++, 0);
}

}  // namespace

void StreamKey::first_draws(Count first_customer, std::span<std::uint64_t> bits) const {
  fill_first_draws(*this, first_customer, bits);
}

}  // namespace nstar::core
