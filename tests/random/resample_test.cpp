// Resampled traffic under a policy's schedule.
#include "random/resample.hpp"

#include <cmath>
#include <numeric>

#include "model/periods.hpp"
#include "support/catch.hpp"

namespace nstar::core {
namespace {

bool is_office_hour(double hour) { return hour < 5 * 24 && std::fmod(hour, 24) >= 8.1 && std::fmod(hour, 24) < 17.9; }

/// A week from Monday, in hours, with a row every minute. Each row's service time is the time at which it was logged.
System week_under_office_hours() {
  std::vector<double> gaps(7 * 24 * 60, 1.0 / 60);
  gaps.front() /= 2;
  std::vector<double> times(gaps.size());
  std::partial_sum(gaps.begin(), gaps.end(), times.begin());
  Trace trace{.gaps = std::make_shared<const std::vector<double>>(gaps), .source = {}, .day = 24};
  trace.clock = WallClock{.day = 24};
  System system;
  system.arrivals = in_equal_periods(trace, 1);
  system.service = ServiceTrace{std::make_shared<const std::vector<double>>(times), 1, {}};
  system.policy.emplace().schedule = {{.from = 8.1, .to = 17.9, .days = "Mon-Fri", .timezone = {}, .min_servers = 1}};
  return system;
}

struct Moves {
  int across_the_hours = 0;
  int to_another_day = 0;
  int within_the_day = 0;
};

Moves moves_in_resamples(const System& system) {
  Moves moves;
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const System other = resampled(system, StreamKey(seed));
    const std::vector<double>& logged_at = *std::get<ServiceTrace>(other.service).times;
    double time = 0;
    for (std::size_t row = 0; row < logged_at.size(); ++row) {
      time += (*std::get<Trace>(other.arrivals).gaps)[row];
      moves.across_the_hours += is_office_hour(time) != is_office_hour(logged_at[row]) ? 1 : 0;
      moves.to_another_day += std::abs(time - logged_at[row]) > 12 ? 1 : 0;
      moves.within_the_day += std::abs(std::remainder(time - logged_at[row], 24)) > 0.01 ? 1 : 0;
    }
  }
  return moves;
}

}  // namespace

TEST_CASE("resampling moves no traffic into or out of the hours of a schedule") {
  System system = week_under_office_hours();
  const Moves fenced = moves_in_resamples(system);
  CHECK(fenced.across_the_hours == 0);
  CHECK(fenced.to_another_day > 10'000);
  CHECK(fenced.within_the_day > 10'000);
  system.policy.reset();
  CHECK(moves_in_resamples(system).across_the_hours > 1000);
}

}  // namespace nstar::core
