// A policy's `schedule` as KEDA's cron triggers.
#pragma once

#include "input/manifest/cron.hpp"
#include "model/system.hpp"

namespace nstar::core::kube {

struct CronTrigger {
  CronHours hours;
  std::string timezone;
};

/// One for each item of the schedule. Throws ScenarioError for hours that cron cannot say.
std::vector<CronTrigger> cron_triggers_of(const System& system);

}  // namespace nstar::core::kube
