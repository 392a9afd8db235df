#include "simulate/events/slots/engine.hpp"

#include "model/capacity.hpp"
#include "model/features.hpp"
#include "policies/autoscaler/choice.hpp"
#include "policies/schedule/controller.hpp"
#include "simulate/events/event_loop.hpp"
#include "simulate/events/slots/parts.hpp"

namespace nstar::core {

bool tells_servers_apart(const Prepared& prepared) {
  const Features& features = prepared.features;
  return features.has(Feature::slots) || features.has(Feature::slowdown) ||
         (prepared.switches && (features.has(Feature::autoscaler) || features.has(Feature::warm_hours)));
}

Outcome run_servers_apart(const Prepared& prepared, const Recording& recording, const Replication& replication,
                          Watcher* watcher) {
  const auto run = [&]<class Chosen>(const Chosen& controller) {
    return EventLoop<Chosen, void, SlotParts>(controller, prepared, recording, replication, watcher).run();
  };
  const System& system = prepared.system;
  if (prepared.switches && has_autoscaler(system))
    return std::visit(run, chosen_autoscaler(*system.policy, prepared.site()));
  return std::visit([&](const auto& inner) { return run(Scheduled(inner, prepared.timetable)); }, prepared.controller);
}

}  // namespace nstar::core
