#include "simulate/wait_log.hpp"
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {
namespace {

System plain_system(SystemGenerator& generator) {
  System system = generator.patient_system();
  system.policy.reset();
  const Count places = generator.whole(0, 40);
  if (generator.one_in(2)) {
    system.waiting_room = generator.one_in(2) ? 0 : places;
    if (!generator.one_in(3)) system.retrial = Retrial{generator.duration(400), generator.tenths(5, 10)};
  }
  // The largest thresholds reach states that have no cell of their own.
  const Count most = system.waiting_room == unlimited ? 1500 : system.servers + system.waiting_room;
  if (generator.one_in(2))
    system.policy = threshold(generator.whole(1, generator.one_in(2) ? most : std::min(most, Count{6})));
  return system;
}

}  // namespace

TEST_CASE("the plain versions of the event engine tally what the general one does") {
  SystemGenerator generator(31);
  SamplerCache samplers;
  for (unsigned scenario = 0; scenario < 300; ++scenario) {
    INFO("scenario " << scenario);
    const Prepared prepared(plain_system(generator), samplers);
    const Recording recording{.shapes = true, .within = 0.3, .transient = {}};
    const Replication replication{StreamKey(scenario), {.warm_up = 200, .length = 3000}};
    Watcher needs_the_general_engine;
    const Outcome general = run_events(prepared, recording, replication, &needs_the_general_engine);
    const Outcome plain = run_events(prepared, recording, replication);
    for (std::size_t sum = 0; sum < plain.whole.sums.size(); ++sum) {
      INFO("sum " << sum);
      REQUIRE(plain.whole.sums[sum] == Approx(general.whole.sums[sum]).epsilon(1e-10).margin(1e-6));
    }
    std::vector<double> times = plain.shapes.time_by_present;
    times.resize(general.shapes.time_by_present.size());
    REQUIRE_THAT(times, Catch::Matchers::Approx(general.shapes.time_by_present).margin(1e-9));
  }
}

}  // namespace nstar::core::test
