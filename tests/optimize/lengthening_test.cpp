#include "oracle/precision.hpp"
#include "support/catch.hpp"

namespace nstar::core::testing {
namespace {

/// The lengths that runs take when each is precise at so many customers, and all are finished at the limit.
std::vector<Count> lengths_for(const std::vector<double>& needed, const Pace& pace, Count limit, bool is_met) {
  std::vector<Count> lengths;
  CHECK(is_met == lengthen(100, pace, [&](Count customers) {
          lengths.push_back(customers);
          std::vector<RunState> states;
          states.reserve(needed.size());
          for (const double one : needed) {
            states.push_back({customers, customers >= limit, one / static_cast<double>(customers)});
          }
          return states;
        }));
  return lengths;
}

}  // namespace

TEST_CASE("runs grow to what the neediest asks for, by bounded steps") {
  using Lengths = std::vector<Count>;
  const Pace pace = pace_of_precision({});
  CHECK(lengths_for({50}, pace, unlimited, true) == Lengths{100});
  CHECK(lengths_for({200, 1600}, pace, unlimited, true) == Lengths{100, 800, 1600});
  CHECK(lengths_for({101}, pace, unlimited, true).at(1) >= 110);
  CHECK(lengths_for({1e9}, pace, 800, false) == Lengths{100, 800});
  CHECK(lengths_for({350}, doubling, unlimited, true) == Lengths{100, 200, 400});
  RunSettings fixed;
  fixed.customers = 100;
  CHECK(lengths_for({1600}, pace_of_precision(fixed), unlimited, false) == Lengths{100});
}

TEST_CASE("a constraint's excess is positive past its limit, on either side") {
  const Constraint most{{MetricKind::mean_wait}, Constraint::Bound::max, 5};
  const Constraint least{{MetricKind::throughput}, Constraint::Bound::min, 5};
  CHECK(most.excess(7.0) == 2);
  CHECK(least.excess(7.0) == -2);
  CHECK(most.slack(7) == -2);
  CHECK(most.eased(1).limit == 6);
  CHECK(least.eased(1).limit == 4);
  Measured seldom_higher = 7.0;
  seldom_higher.rare_above = 1;
  CHECK(least.excess(seldom_higher).rare_below == 1);
}

}  // namespace nstar::core::testing
