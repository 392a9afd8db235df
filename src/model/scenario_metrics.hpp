// The metrics and limits that a scenario has, given its classes.
#pragma once

#include "model/days.hpp"
#include "model/scenario.hpp"

namespace nstar::core {

/// The `within` of the class's first service-level constraint; or else that of all customers; or else of any class.
std::optional<double> service_level_within(const Scenario& scenario, std::string_view customer_class);

/// The metrics, and after them each class's own of those that go by class.
std::vector<Metric> with_those_of_classes(std::vector<Metric> metrics, const System& system);

/// Without those on a class that the system lacks, or that has no arrivals in these intervals of its profile.
std::vector<Constraint> limits_on_arrivals(std::span<const Constraint> constraints, const System& system,
                                           std::optional<IntervalRange> range = {});

/// As all_metrics, for all customers and for each class.
std::vector<Metric> all_metrics_of(const Scenario& scenario);

}  // namespace nstar::core
