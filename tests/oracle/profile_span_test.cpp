// A profile's whole run against its intervals, and what happens at a change of shift.
#include <algorithm>
#include <cmath>

#include "oracle/trial.hpp"

namespace nstar::core::test {
namespace {

using enum MetricKind;

System on_profile(double interval, std::vector<double> rates, Distribution service, std::vector<Count> schedule) {
  System system = queue(Exponential{}, std::move(service), std::ranges::max(schedule));
  Profile& profile = system.arrivals.emplace<Profile>();
  profile.interval = interval;
  profile.rates = std::move(rates);
  system.schedule = std::move(schedule);
  return system;
}

/// With any of closed time, a rota, a policy, patience, a finite room and an orbit.
System drawn_day(SystemGenerator& generator) {
  System system = generator.any_system();
  system.service = generator.duration(30);
  Profile& profile = system.arrivals.emplace<Profile>();
  profile.interval = generator.tenths(50, 100);
  const bool has_closed_time = generator.one_in(2);
  const bool has_rota = generator.one_in(2);
  for (Count i = 0; i < 4; ++i) {
    profile.rates.push_back(generator.tenths(i == 1 ? 5 : 0, 12));
    if (has_closed_time)
      profile.open_times.push_back(profile.interval * static_cast<double>(generator.whole(i == 1 ? 1 : 0, 2)) / 2);
    if (has_rota) system.schedule.push_back(i == 2 ? system.servers : generator.whole(0, system.servers));
  }
  profile.repeat = load(system) < 0.7 && generator.one_in(2);
  system.cost = {.holding = 1, .startup = 2, .server = 3, .running = 4, .loss = 5, .abandon = 6};
  return system;
}

}  // namespace

TEST_CASE("a profile's time averages are the weighted means of its intervals'") {
  const std::vector<Metric> averages{{cost_rate},  {mean_in_system}, {mean_in_queue}, {mean_in_orbit}, {mean_busy},
                                     {throughput}, {startup_rate},   {retry_rate},    {full_fraction}};
  SystemGenerator generator(21);
  int skipped = 0;
  for (int drawn = 0; drawn < 100; ++drawn) {
    INFO("system " << drawn);
    const System system = drawn_day(generator);
    const auto& profile = std::get<Profile>(system.arrivals);
    Request request = Trial::asking(averages);
    const Trial unsliced(system, request, 2000);
    request.by_interval = true;
    const Trial sliced(system, request, 2000);
    skipped += static_cast<int>(sliced->fault(0).has_value());
    if (sliced->fault(0)) continue;
    for (const Metric& metric : averages) {
      INFO(name(metric));
      double area = 0;
      double time = 0;
      for (std::size_t i = 0; i < profile.rates.size(); ++i) {
        area += open_time(profile, i) * sliced.find(metric, i).value().value;
        time += open_time(profile, i);
      }
      CHECK(sliced.find(metric).value().value == Approx(area / time).epsilon(1e-7).margin(1e-9));
      CHECK(unsliced.find(metric).value().value == Approx(area / time).epsilon(1e-7).margin(1e-9));
    }
  }
  CHECK(skipped <= 2);
}

TEST_CASE("a rota costs its wages, however early its last customer leaves") {
  System system = on_profile(4, {5, 0.25}, Exponential{0.001}, {3, 1});
  system.cost.server = 30;
  const Trial trial(system, 100'000);
  CHECK(trial[cost_rate].value == Approx(60));
  trial.check({throughput}, 21.0 / 8);
}

TEST_CASE("those who are present at closing count as customers, and their overtime is not averaged") {
  // Busy servers rise as 80 (1 - exp(-t / 240)) over an hour.
  const Trial trial(on_profile(1800, {1 / 3.0, 1 / 3.0}, Exponential{240}, {400, 400}), 300'000);
  trial.check({utilization}, 0.2 * (1 - (1 - std::exp(-15.0)) / 15));
  trial.check({mean_sojourn}, 240);
}

TEST_CASE("a warning says when much of the work falls after the profile") {
  System system = on_profile(10, {2, 2}, Exponential{1}, {4, 4});
  CHECK(Trial(system, 10'000)->warnings(0).empty());
  system.policy = threshold(100);
  CHECK(Trial(system, 10'000)->warnings(0).at(0).starts_with("100% of the work is done after"));
}

TEST_CASE("no service starts at the instant that its server goes off shift") {
  // Of n arrivals in the first interval, the first starts at 5, the second at 15, and the rest at 20, 25, ...
  double waits = 0;
  for (int n = 1; n < 40; ++n) {
    const double chance = std::exp(n * std::log(3.0) - 3 - std::lgamma(n + 1));
    for (int k = 1; k <= n; ++k) waits += chance * ((k == 1 ? 5 : 5 + 5 * k) - 2.5);
  }
  const double unit = GENERATE(1.0, 0.07);  // whose multiples are rounded
  const System system = on_profile(5 * unit, {0.6 / unit, 0, 0, 0}, Deterministic{5 * unit}, {0, 1, 0, 1});
  Trial(system, 100'000).check({mean_wait}, waits / 3 * unit);
}

TEST_CASE("nor does one start when a set-up ends at that instant") {
  // The poll at 5 starts a set-up that ends at 10, with the shift. So everyone is served after 15.
  System system = on_profile(5, {0.6, 0, 0, 0}, Deterministic{0.001}, {1, 1, 0, 1});
  system.policy.emplace().poll = 5;
  system.policy->setup = Deterministic{5};
  Trial(system, 100'000).check({mean_wait}, 12.5015);
}

}  // namespace nstar::core::test
