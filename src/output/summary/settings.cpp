#include "output/summary/settings.hpp"

#include "model/fields.hpp"
#include "model/validity.hpp"

namespace nstar::core {
namespace {

bool is_duration(const Scenario& scenario, const Setting& setting) {
  return domain(scenario, setting.path).quantity == Quantity::duration;
}

}  // namespace

std::string short_path(const std::string& path) {
  constexpr std::string_view prefix = "policy.";
  return path.starts_with(prefix) ? path.substr(prefix.size()) : path;
}

Settings effective_settings(const Scenario& scenario, Settings settings) {
  if (!scenario.system.policy) return settings;
  const System system = with(scenario, settings).system;
  std::erase_if(settings, [&](const Setting& setting) { return is_idle_field(system, setting.path); });
  return settings;
}

bool scales_up_to_servers(const Scenario& scenario) {
  return scenario.system.policy && switches_singly(*scenario.system.policy);
}

std::string setting_text(const Scenario& scenario, const Setting& setting) {
  return is_duration(scenario, setting) ? format_duration(setting.value, scenario.time_unit)
                                        : format_number(setting.value);
}

std::string short_settings(const Scenario& scenario, const Settings& settings) {
  const auto part = [&](const Setting& setting) {
    const std::string value = setting_text(scenario, setting);
    if (setting.path == "servers") return value + (setting.value == 1 ? " server" : " servers");
    return short_path(setting.path) + " = " + value;
  };
  return joined(mapped(settings, part), ", ");
}

Table setting_table(std::span<const Row> rows, std::span<const Metric> metrics, const Scenario& scenario,
                    bool with_status) {
  Table table = row_table(rows, metrics, scenario, with_status);
  for (Table::Heading& heading : table.columns) heading.title = short_path(heading.title);
  for (std::size_t i = 0; !rows.empty() && i < rows.front().settings.size(); ++i) {
    // Their units differ from line to line, so their digits have nothing to line up on.
    if (is_duration(scenario, rows.front().settings[i]) && scenario.time_unit != TimeUnit::none)
      table.columns[i].align = Table::Align::text;
  }
  for (std::size_t line = 0; line < rows.size(); ++line) {
    const Settings& settings = rows[line].settings;
    for (std::size_t i = 0; i < settings.size(); ++i) table.rows[line][i] = setting_text(scenario, settings[i]);
  }
  return table;
}

}  // namespace nstar::core
