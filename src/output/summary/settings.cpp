#include "output/summary/settings.hpp"

#include <cmath>

#include <fmt/format.h>

#include "input/numbers.hpp"
#include "model/fields.hpp"
#include "model/validity.hpp"

namespace nstar::core {
namespace {

bool is_duration(const Scenario& scenario, const Setting& setting) {
  return domain(scenario, setting.path).quantity == Quantity::duration;
}

}  // namespace

std::string short_path(const std::string& path) {
  for (const std::string_view prefix : {"policy.behavior.", "policy."}) {
    if (path.starts_with(prefix)) return path.substr(prefix.size());
  }
  return path;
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
  if (domain(scenario, setting.path).is_time_of_day) {
    const auto minutes = std::llround(setting.value * input::milliseconds_in(scenario.time_unit) / 60'000);
    return fmt::format("{:02}:{:02}", minutes / 60, minutes % 60);
  }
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
  // A row may leave a field unset, but it needs a cell in every column.
  Settings columns;
  for (const Row& row : rows) {
    if (row.settings.size() > columns.size()) columns = row.settings;
  }
  for (const Row& row : rows) {
    for (const Setting& setting : row.settings) {
      if (std::ranges::count(columns, setting.path, &Setting::path) == 0) columns.push_back(setting);
    }
  }
  const auto with_every_column = [&](const Row& row) { return Row{columns, row.status, row.metrics}; };
  Table table = row_table(mapped(rows, with_every_column), metrics, scenario, with_status);
  for (Table::Heading& heading : table.columns) heading.title = short_path(heading.title);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    // Their units differ from line to line, so their digits have nothing to line up on.
    if (is_duration(scenario, columns[i]) && scenario.time_unit != TimeUnit::none)
      table.columns[i].align = Table::Align::text;
  }
  for (std::size_t line = 0; line < rows.size(); ++line) {
    const Settings& settings = rows[line].settings;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const auto found = std::ranges::find(settings, columns[i].path, &Setting::path);
      table.rows[line][i] = found != settings.end() ? setting_text(scenario, *found) : "not set";
    }
  }
  return table;
}

}  // namespace nstar::core
