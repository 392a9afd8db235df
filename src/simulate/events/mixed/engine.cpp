#include "simulate/events/mixed/engine.hpp"

#include "policies/schedule/controller.hpp"
#include "policies/threshold/hysteresis.hpp"
#include "simulate/events/event_loop.hpp"
#include "simulate/events/mixed/any_autoscaler.hpp"
#include "simulate/events/mixed/random_timers.hpp"
#include "simulate/events/mixed/station.hpp"

namespace nstar::core {

Outcome run_mixed(const Prepared& prepared, const Recording& recording, const Replication& replication,
                  Watcher* watcher) {
  const auto run = [&]<class Chosen>(const Chosen& controller) {
    return EventLoop<Chosen, void, MixedParts>(controller, prepared, recording, replication, watcher).run();
  };
  const auto run_with_timers = [&](const auto& inner) {
    return run(Scheduled(RandomTimers(inner, prepared, replication.key), prepared.timetable));
  };
  const System& system = prepared.system;
  if (prepared.switches && has_autoscaler(system)) return run(ChosenAutoscaler(*system.policy, prepared.site()));
  return std::visit(
      Overloaded{[&](const ThresholdController&) {
                   return run_with_timers(HysteresisController(prepared.switches ? *system.policy : Policy{}));
                 },
                 run_with_timers},
      prepared.controller);
}

}  // namespace nstar::core
