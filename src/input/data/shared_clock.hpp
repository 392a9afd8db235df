// Puts the logs of several classes on one clock.
#pragma once

#include <optional>
#include <vector>

#include "model/system.hpp"

namespace nstar::core::input {

/// The class whose log says what the periods are: of those in the zone of the first log that span nearly the longest
/// time, the first to begin.
/// Nullopt if no class has a log. Throws ScenarioError if the logs' times cannot be compared.
std::optional<std::size_t> leading_log(const std::vector<CustomerClass>& classes);

/// All rows in order of time, and at one instant the most urgent first. Only the leading log may have periods, and rows
/// outside those are left out.
Trace merged_log(const std::vector<CustomerClass>& classes, std::size_t lead);

}  // namespace nstar::core::input
