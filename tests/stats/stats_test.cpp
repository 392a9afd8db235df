#include <random>

#include "stats/log_histogram.hpp"
#include "stats/measured.hpp"
#include "support/catch.hpp"

namespace nstar::core {

TEST_CASE("a histogram's quantiles are within a bin of the sorted sample's, and merging equals one pass") {
  std::mt19937 random(3);
  std::lognormal_distribution<double> spread(0, 8);
  std::vector<double> times(5000);
  std::array<LogHistogram, 4> parts;
  LogHistogram whole;
  for (std::size_t i = 0; i < times.size(); ++i) {
    times[i] = i % 4 == 0 || i < 20 ? 0 : spread(random);
    parts[i % 4].add(times[i]);
    whole.add(times[i]);
  }
  LogHistogram merged;
  for (const std::size_t part : {0, 1, 0, 2, 3}) merged += parts[part];
  whole += parts[0];
  times.insert(times.end(), 1250, 0);
  std::ranges::sort(times);
  CHECK(merged.total() == 6250);
  for (const std::size_t rank : {1000, 3000, 5000, 6249, 6250}) {
    const double share = static_cast<double>(rank) / 6250;
    CHECK(merged.quantile(share).value == whole.quantile(share).value);
    CHECK(merged.quantile(share).value == Approx(times[rank - 1]).epsilon(1.0 / 128));
  }
  const TimeHistogram bins = merged.equal_bins();
  CHECK(bins.edges.size() == bins.probabilities.size() + 1);
  CHECK(std::accumulate(bins.probabilities.begin(), bins.probabilities.end(), bins.zero + bins.overflow) == Approx(1));
}

TEST_CASE("the mean of the groups gets Student's interval") {
  std::array<double, group_count> observations{};
  std::iota(observations.begin(), observations.end(), 1);
  const Estimate estimate = interval(mean_of_groups(observations), 0.95);
  // The variance of 1..32 is 88, and t(31, 0.975) = 2.0395134.
  CHECK(estimate.value == 16.5);
  CHECK(estimate.high - estimate.value == Approx(2.0395134 * std::sqrt(88.0 / 32)));
}

TEST_CASE("arithmetic cancels the error that two estimates share") {
  std::array<double, group_count> observations{};
  std::iota(observations.begin(), observations.end(), 1);
  const Measured x = mean_of_groups(observations);
  CHECK(standard_error((x + 3.0) - x) == 0);
  CHECK(standard_error((2.0 * x) / x) == Approx(0).margin(1e-15));
  CHECK(standard_error(sqrt(x * x)) == Approx(standard_error(x)));
  CHECK(standard_error(1.0 / x) == Approx(standard_error(x) / (16.5 * 16.5)));
}

TEST_CASE("an unseen event widens only the side on which it would count") {
  Measured unseen;
  unseen.rare_above = 0.001;
  CHECK(Risk(0.05).upper(unseen) == Approx(0.002996).epsilon(1e-3));
  CHECK(Risk(0.05).lower(unseen) == 0);
  CHECK(Risk(0.05).upper(1.0 - unseen) == 1);
  CHECK(Risk(0.05).lower(1.0 - unseen) == Approx(1 - 0.002996));
}

}  // namespace nstar::core
