#include "random/twister.hpp"

#include <random>

#include "support/catch.hpp"

namespace nstar::core::test {

TEST_CASE("blocks of any size give the standard 64-bit Mersenne twister's sequence") {
  Twister twister(77);
  std::mt19937_64 standard(77);
  for (const std::size_t size : {1, 128, 0, 7, 311, 1000}) {
    std::vector<std::uint64_t> bits(size);
    std::vector<std::uint64_t> expected(size);
    twister.fill(bits);
    std::ranges::generate(expected, std::ref(standard));
    CHECK(bits == expected);
  }
}

}  // namespace nstar::core::test
