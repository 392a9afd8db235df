// The values of searched fields, as people write them.
#pragma once

#include <span>
#include <string>

#include "output/summary/rows.hpp"

namespace nstar::core {

/// Policy fields go by their own names, as in the textbooks: N rather than policy.N.
std::string short_path(const std::string& path);

/// Without those that a warm minimum leaves with no effect.
Settings effective_settings(const Scenario& scenario, Settings settings);

/// Whether `servers` is only the most that may be on, as under an autoscaler.
bool scales_up_to_servers(const Scenario& scenario);

/// The value alone: "7", "10 min".
std::string setting_text(const Scenario& scenario, const Setting& setting);

/// "4 servers, idle_timeout = 10 min".
std::string short_settings(const Scenario& scenario, const Settings& settings);

/// row_table, with the names and values of the settings in these forms.
Table setting_table(std::span<const Row> rows, std::span<const Metric> metrics, const Scenario& scenario,
                    bool with_status);

}  // namespace nstar::core
