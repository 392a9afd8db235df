// What an autoscaler knows of the system beside its own settings.
#pragma once

#include "policies/schedule/timetable.hpp"

namespace nstar::core {

struct Site {
  /// The most replicas, and the slots on each. Either may be `unlimited`.
  Count servers = 1;
  Count concurrency = 1;
  /// Null unless the policy has a `schedule`. It must outlive the controller.
  const Timetable* timetable = nullptr;
};

}  // namespace nstar::core
