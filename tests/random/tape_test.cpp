#include "random/tape.hpp"

#include "support/catch.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {
namespace {

struct Customers {
  std::vector<double> gaps;
  std::vector<double> services;
};

Customers read_customers(const System& system, Count warm_up) {
  SamplerCache samplers;
  const TapeRecipe recipe(system, samplers);
  Tape tape(recipe, StreamKey(9), warm_up, false);
  Customers customers;
  TapeBlock block;
  for (int i = 0; i < 4; ++i) {
    tape.read(block);
    customers.gaps.insert(customers.gaps.end(), block.gap_after.begin(), block.gap_after.end());
    customers.services.insert(customers.services.end(), block.service.begin(), block.service.end());
  }
  return customers;
}

}  // namespace

TEST_CASE("the customers after a warm-up are the same however long it was") {
  const Customers cold = read_customers(five_servers(1), 0);
  for (const Count warm_up : {1, 128, 200}) {
    const Customers warm = read_customers(five_servers(1), warm_up);
    CHECK(std::equal(warm.gaps.begin() + warm_up, warm.gaps.end(), cold.gaps.begin()));
    CHECK(std::equal(warm.services.begin() + warm_up, warm.services.end(), cold.services.begin()));
    CHECK(warm.gaps[0] != cold.gaps[0]);
  }
}

TEST_CASE("a change of family keeps each customer's rank, and leaves other sources alone") {
  const Customers before = read_customers(five_servers(1), 0);
  const Customers after = read_customers(queue(Lognormal{0, 1}, Uniform{0, 5}), 0);
  CHECK(after.services == before.services);
  for (std::size_t i = 1; i < before.gaps.size(); ++i) {
    REQUIRE((after.gaps[i] > after.gaps[i - 1]) == (before.gaps[i] > before.gaps[i - 1]));
  }
}

TEST_CASE("a profile has the right mean in every interval: after empty ones, with long gaps, and when partly open") {
  Profile profile;
  profile.interval = 5;
  profile.rates = {0.02, 2, 0, 0, 0.01, 1};
  profile.open_times = {5, 5, 5, 5, 5, 2};
  profile.volume_cv = GENERATE(0.0, 0.3);
  System system = queue(Exponential{}, Exponential{});
  system.arrivals = profile;
  SamplerCache samplers;
  const TapeRecipe recipe(system, samplers);
  constexpr int days = 20'000;
  std::vector<double> counts(6);
  double busiest_squares = 0;
  TapeBlock block;
  for (int day = 0; day < days; ++day) {
    Tape tape(recipe, StreamKey(day), 0, false);
    tape.read(block);
    const double before = counts[1];
    std::size_t row = 0;
    for (double time = tape.first_gap(); time < infinity; time += block.gap_after[row++]) {
      counts.at(static_cast<std::size_t>(time / 5)) += 1;
    }
    busiest_squares += std::pow(counts[1] - before - 10, 2);
  }
  const auto variance_of = [&](double mean) { return mean + std::pow(profile.volume_cv * mean, 2); };
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const double mean = profile.rates[i] * profile.open_times[i];
    CHECK(std::abs(counts[i] / days - mean) <= 4 * std::sqrt(variance_of(mean) / days));
  }
  CHECK(busiest_squares / days == Approx(variance_of(10)).epsilon(4 * std::sqrt(2.6 / days)));
}

}  // namespace nstar::core::test
