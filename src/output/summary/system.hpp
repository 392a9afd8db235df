// A system's slots, autoscaler and schedule, in the words of whoever runs it.
#pragma once

#include <string>
#include <vector>

#include "model/scenario.hpp"

namespace nstar::core {

/// How many customers a server takes, how they slow one another, and where the next one goes. Empty if it takes one.
std::vector<std::string> slot_sentences(const Scenario& scenario);

/// Those, after what the autoscaler and the schedule do. Empty if the system has none of the three.
std::vector<std::string> system_sentences(const Scenario& scenario);

/// What `servers` counts, for a heading: "Servers", or "Most replicas".
std::string servers_heading(const System& system);

/// For the customers in service: "Busy servers", or "Busy slots".
std::string busy_heading(const System& system);

/// What shows whether there are enough servers, where no constraint says: the wait, unless nobody has one.
Metric delay_metric(const System& system);

}  // namespace nstar::core
