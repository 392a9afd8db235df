#include "simulate/events/engine.hpp"

#include "model/features.hpp"
#include "simulate/events/event_loop.hpp"
#include "simulate/events/mixed/engine.hpp"
#include "simulate/events/plain_recorder.hpp"
#include "simulate/events/slots/engine.hpp"

namespace nstar::core {
namespace {

namespace supported {
using enum Feature;
/// A set-up is plain only if it takes no time.
constexpr Features plainly{markov_arrivals, gap_sequence, service_by_state, unlimited_servers, limited_room, retrial,
                           orbit_head,      policy,       threshold,        bilevel,           setup};
constexpr Features generally =
    plainly | with_slots | timed_policies | mixed_models |
    Features{logged_arrivals, profile, service_by_interval, logged_service, schedule, free_rota, patience} |
    Features{periodic_trigger, work_trigger, oldest_wait_trigger, poll,
             idle_timeout,     min_servers,  per_server,          other_setting};
}  // namespace supported

/// For steady arrivals and patient customers, at servers that are always on or that follow a threshold alone.
template <class AnyOrbit>
struct PlainParts : GeneralParts {
  using OrbitPart = AnyOrbit;
  using RecorderPart = PlainRecorder<std::same_as<AnyOrbit, Orbit>>;
  template <class Departures, Switching How>
  using Pool = ServerPool<Departures, How, false>;
  static constexpr bool has_timers = false;
  static constexpr bool sums_work = false;
};

template <class Departures, class Threshold>
Outcome run_fastest_parts(const Threshold& controller, const Prepared& prepared, const Recording& recording,
                          const Replication& replication, Watcher* watcher) {
  const auto run = [&]<class Parts>(Parts) {
    return EventLoop<Threshold, Departures, Parts>(controller, prepared, recording, replication, watcher).run();
  };
  const bool is_plain = prepared.features.is_within(supported::plainly) && !prepared.has_setup &&
                        !recording.transient && watcher == nullptr && !Recorder::follows_types(prepared, recording);
  if (!is_plain) return run(GeneralParts{});
  return prepared.system.retrial ? run(PlainParts<Orbit>{}) : run(PlainParts<NoOrbit>{});
}

/// FewDepartures keeps neither types nor service times, and cannot drain. A trigger sees the work that departures take
/// away only if some servers work while the others are off.
bool has_few_departures(const Prepared& prepared, const Recording& recording) {
  const Features& features = prepared.features;
  const bool sees_work_leave =
      (features.has(Feature::work_trigger) || features.has(Feature::other_setting)) && prepared.rule.min_servers > 0;
  return prepared.system.servers <= FewDepartures::capacity && !features.has(Feature::schedule) && !sees_work_leave &&
         !Recorder::follows_types(prepared, recording);
}

}  // namespace

Outcome run_events(const Prepared& prepared, const Recording& recording, const Replication& replication,
                   Watcher* watcher) {
  if (!prepared.features.is_within(supported::generally)) {
    const Fault fault = find_unsupported(prepared.system, supported::generally).value_or(Fault{});
    throw NotSupported(fault.path, "this system cannot be simulated: " + fault.message);
  }
  if (prepared.features.has_any(mixed_models)) return run_mixed(prepared, recording, replication, watcher);
  if (tells_servers_apart(prepared)) return run_servers_apart(prepared, recording, replication, watcher);
  const auto run = [&]<class Chosen>(const Chosen& controller) {
    if constexpr (!std::same_as<Chosen, ThresholdController>) {
      return EventLoop<Chosen>(controller, prepared, recording, replication, watcher).run();
    } else if (has_few_departures(prepared, recording)) {
      return run_fastest_parts<FewDepartures>(controller, prepared, recording, replication, watcher);
    } else {
      return run_fastest_parts<ManyDepartures>(controller, prepared, recording, replication, watcher);
    }
  };
  return std::visit(run, prepared.controller);
}

}  // namespace nstar::core
