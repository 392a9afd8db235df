// Reads `servers`: a count, a list by interval, or a rota.
#include <algorithm>

#include <fmt/format.h>

#include "input/scenario/by_interval.hpp"
#include "input/scenario/sections.hpp"
#include "input/scenario/timing_data.hpp"

namespace nstar::core::input {
namespace {

std::vector<Count> read_counts(const Item& list) { return mapped(list.numbers(schedule_rule()), as_count); }

Rota read_listed_rota(const MapReader& map) {
  refuse_without_file(map, {"interval", "counts", "start", "repeat"});
  Rota rota{read_counts(map.at("counts")), map.number("interval")};
  if (const auto start = map.find("start")) rota.start = read_time_of_day(*start);
  return rota;
}

Rota read_logged_rota(const MapReader& map) {
  for (const std::string_view key : {"interval", "counts", "start"}) {
    if (map.has(key))
      map.at(key).fail(fmt::format("{} cannot go with a file, whose rows give the times; remove it", map.at(key).path));
  }
  DataSource source = read_source(map);
  source.column = map.at("column").text();
  const Context& context = map.self().context;
  return map.blame("file", [&] { return context.files->rota(source, context.unit); });
}

}  // namespace

void read_servers(const Item& item, const ValueRule& rule, System& system) {
  if (item.node->is_scalar()) {
    system.servers = as_count(item.number(rule));
    return;
  }
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  if (profile != nullptr && !find_node(item.node, "file")) require_rows_in_order(item, *profile);
  if (item.node->is_map()) {
    const MapReader map(item, Section::rota);
    system.rota = map.has("file") ? read_logged_rota(map) : read_listed_rota(map);
    system.rota->repeat = map.has("repeat") && map.at("repeat").flag();
  } else if (profile != nullptr && item.node->entries.size() == profile->rates.size()) {
    system.schedule = read_counts(item);
    system.servers = std::ranges::max(system.schedule);
  } else {
    system.rota = Rota{read_counts(item)};
  }
}

}  // namespace nstar::core::input
