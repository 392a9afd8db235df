// A plan in sentences and tables, for the text and the report.
#pragma once

#include <string>
#include <vector>

#include "output/summary/table.hpp"
#include "study/plan.hpp"

namespace nstar::core {

struct ScenarioPlan {
  std::string name;
  const Scenario& scenario;
  const Plan& plan;
};

/// The scenario's own plan, called "Baseline", and those of its variants.
std::vector<ScenarioPlan> all_plans(const PlanResult& result);

/// The answer, and then what else a planner should know of it.
std::vector<std::string> plan_sentences(const Plan& plan, const Scenario& scenario);

/// "server-hours", or "units of server time" if the scenario has no time unit; and an amount in that unit.
std::string server_time_unit(const Scenario& scenario);
std::string format_server_time(double time, const Scenario& scenario);

const PlanInterval& peak_of(const Plan& plan);

/// "8.7%" for a factor of 1.087.
std::string format_growth(double factor);

/// The rows of a profile's plan, as planned or with the steady-state servers; the latter may be empty.
std::vector<IntervalRow> planned_rows(const Plan& plan);
std::vector<IntervalRow> steady_rows(const Plan& plan);

/// For a profile: a line for each interval.
Table schedule_table(const Plan& plan, const Scenario& scenario);

/// The staffing metrics over all intervals together.
Table overall_table(const Plan& plan, const Scenario& scenario);

/// For steady load: the answer between one server fewer and one more.
std::vector<Row> rows_around(const Plan& plan);
Table neighbour_table(const Plan& plan, const Scenario& scenario);

/// A line for the baseline and each variant; no rows if there are no variants.
Table planned_variant_table(const PlanResult& result);

}  // namespace nstar::core
