// The parts that several results have, as JSON.
#pragma once

#include <span>

#include "output/data/json.hpp"

namespace nstar::core {

Json json_of(const Estimate& estimate);
/// Leaves out a metric that is not finite.
Json json_of(const Metrics& metrics);
Json json_of(const Settings& settings);
Json json_of(const Row& row);
/// Those that were computed, but for `by_state` and the sample path.
Json json_of(const Distributions& distributions);
Json json_of(const BusyByState& by_state);
/// The keys that say when a time of a profile is.
Json json_of_start(double start, const Scenario& scenario);
Json json_of(const DayRow& day, const Scenario& scenario);
Json json_of(const IntervalRow& interval, const Scenario& scenario);
/// The metric, and its `max` or `min`.
Json json_of(const Constraint& constraint);
Json json_of(const Holdout& holdout, const Scenario& scenario);
Json json_of(const WhatIf& what_if);

Json json_of_period(std::span<const PeriodRow> periods, std::size_t index, const Scenario& scenario);
/// Gives the object the key `periods`, if there are any.
void add_json_periods(Json& object, std::span<const PeriodRow> periods, const Scenario& scenario);

}  // namespace nstar::core
