// The `start` and `end` of KEDA's cron trigger, where they mean the same hours on some days of each week.
#pragma once

#include <bitset>
#include <string>

#include "input/manifest/part.hpp"

namespace nstar::core::kube {

/// From Monday.
using WeekDays = std::bitset<7>;

struct CronHours {
  /// Minutes after midnight. Hours that end no later than they begin run over into the next day.
  int from = 0;
  int to = 0;
  /// Those on which they begin.
  WeekDays days;
  bool operator==(const CronHours&) const = default;

  [[nodiscard]] std::string start() const;
  [[nodiscard]] std::string end() const;
};

/// From the trigger's `metadata`. Refuses expressions that mean anything else.
CronHours read_cron_hours(const Part& metadata);

/// "Mon-Fri", "Mon, Wed".
std::string day_names(WeekDays days);

}  // namespace nstar::core::kube
