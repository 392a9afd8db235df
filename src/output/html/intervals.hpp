// Charts over the intervals of a profile, which `evaluate`, `compare` and `plan` share.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "output/html/page.hpp"
#include "study/intervals.hpp"

namespace nstar::core {

/// The intervals of one schedule, for a chart.
struct NamedIntervals {
  std::string name;
  std::vector<IntervalRow> intervals;
};

/// Whether the other's intervals can be drawn on the scenario's time axis.
bool shares_timeline(const Scenario& scenario, const Scenario& other);

/// The offered load as bars, and each schedule's servers as steps.
Chart staffing_chart(std::span<const NamedIntervals> schedules, const Scenario& scenario);

/// The staffing chart, and one for each of the staffing_metrics with a series for each schedule.
void add_interval_charts(Report& report, std::span<const NamedIntervals> schedules, const Scenario& scenario);

}  // namespace nstar::core
