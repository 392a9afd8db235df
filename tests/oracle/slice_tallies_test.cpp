#include "oracle/slice_tallies.hpp"

#include <cmath>
#include <random>

#include "support/catch.hpp"

namespace nstar::core {

TEST_CASE("squeezed slices give back the same tallies as plain ones") {
  constexpr std::size_t slices = 6;
  SliceTallies plain(SliceTallies::most_plain);
  SliceTallies squeezed(SliceTallies::most_plain + 1);
  std::mt19937_64 random(1);
  const auto uniform = [&] { return static_cast<double>(random() >> 11U) * 0x1p-53; };
  const auto shares = {0.0, 0.1, 0.5, 0.95, 1.0};

  for (int wave = 0; wave < 3; ++wave) {
    // The last group stays empty, and so does the first slice. The second has only waits of 0.
    for (std::size_t group = 0; group + 1 < group_count; ++group) {
      std::vector<Tally> tallies(slices);
      for (std::size_t slice = 1; slice < slices; ++slice) {
        for (std::size_t customer = 0; customer < slice * slice * slice; ++customer) {
          const double wait = slice == 1 || uniform() < 0.3 ? 0 : std::exp(20 * uniform() - 10);
          tallies[slice][Sum::served] += 1;
          tallies[slice][Sum::wait] += wait;
          tallies[slice].waits.add(wait);
          tallies[slice].sojourns.add(wait + 1);
        }
      }
      plain.add(group, tallies);
      squeezed.add(group, tallies);
    }
    REQUIRE(squeezed.size() == slices);
    // Each wave starts with the slice that the one before read last, which must not be stale.
    for (const std::size_t slice : {5, 0, 1, 2, 3, 4, 5}) {
      for (const std::size_t group : {std::size_t{0}, std::size_t{17}, group_count - 1}) {
        const Tally& expected = plain.at(slice)[group];
        const Tally& found = squeezed.at(slice)[group];
        CHECK(found.sums == expected.sums);
        CHECK(found.waits.zeros() == expected.waits.zeros());
        CHECK(found.waits.total() == expected[Sum::served]);
        for (const double share : shares) {
          CHECK(found.waits.quantile(share).value == expected.waits.quantile(share).value);
          CHECK(found.sojourns.quantile(share).value == expected.sojourns.quantile(share).value);
        }
      }
    }
  }
}

}  // namespace nstar::core
