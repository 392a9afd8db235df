// The values of command-line options. Every function throws InputError.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "input/error.hpp"
#include "model/scenario.hpp"

namespace nstar::core {

/// One axis for each value of --vary: "PATH=1..10", "PATH=0.1..0.9:0.2", "PATH+PATH=1,2,+20%,unlimited".
/// Refuses a path that is varied twice, and a grid of too many points.
std::vector<Axis> parse_axes(const Scenario& scenario, const std::vector<std::string>& arguments);

/// Whether the value of --vary is for a field of text, as "service.type=gamma,weibull" is. It throws nothing.
bool varies_text(const std::string& argument);

/// As parse_axes, but axes may be of text. Whether a number applies then depends on the texts, and is not checked.
std::vector<Axis> parse_mixed_axes(const Scenario& scenario, const std::vector<std::string>& arguments);

/// Removes the word `distributions` from the values of --metrics. Returns whether it was there.
bool take_distributions(std::vector<std::string>& lists);

/// The value of --metrics: "a,b" or "all". A service level takes its `within` from the constraints.
std::vector<Metric> parse_metrics(const Scenario& scenario, std::string_view argument);

/// Adds the metrics of each --metrics to `named`. Returns whether one is `all`, which names none, and so asks no more
/// precision of any.
bool parse_metric_lists(const Scenario& scenario, const std::vector<std::string>& lists, std::vector<Metric>& named);

/// The value of --threads.
int parse_threads(std::string_view argument);

/// The value of --seed, from 0 to 2^63 - 1.
std::uint64_t parse_seed(std::string_view argument);

/// The value of --time-limit, in seconds.
double parse_time_limit(std::string_view argument);

/// The value of --port; 0 for a free one.
int parse_port(std::string_view argument);

/// The value of --unit: "ms", "minutes".
TimeUnit parse_unit(std::string_view argument);

}  // namespace nstar::core
