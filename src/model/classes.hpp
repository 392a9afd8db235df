// The kinds of customer in a system. One without `classes` has a single kind, so most questions need no two cases.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/system.hpp"

namespace nstar::core {

/// One kind of customer, with the scenario's defaults filled in. It refers to its system.
struct Traffic {
  /// Empty without classes.
  std::string_view name;
  const Arrivals& arrivals;
  const std::optional<Group>& group;
  const Service& service;
  const std::optional<Distribution>& patience;
  Cost cost;
  /// Of customers, and not of groups.
  double rate = 0;
};

/// The most urgent is first.
std::vector<Traffic> traffic_of(const System& system);

/// By its name in any spelling.
std::optional<std::size_t> find_class(const System& system, std::string_view name);

/// The same, or else a ScenarioError that lists the classes.
std::size_t require_class(const System& system, std::string_view name, std::string_view path);

/// "classes.gold.service"; without classes, the key alone.
std::string class_path(std::string_view name, std::string_view key);

/// The system as it would be with only this class.
System class_alone(const System& system, std::size_t index);

/// Whether anybody has a limit to their patience.
bool has_patience(const System& system);
/// Of the classes that have one; 0 if none has.
double longest_mean_patience(const System& system);
bool has_groups(const System& system);
/// Whether some class takes the scenario's own `service`, or there are no classes.
bool uses_own_service(const System& system);

inline bool preempts(const System& system) { return system.discipline == Discipline::preemptive; }

/// The system's prices, with the highest that any class has for its own.
Cost highest_prices(const System& system);

/// Sets the system's `arrivals` to those of all classes together. Logs are left as they were merged when they were
/// read. Throws ScenarioError if the classes' arrivals cannot run side by side.
void pool_arrivals(System& system);

}  // namespace nstar::core
