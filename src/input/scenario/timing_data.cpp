#include "input/scenario/timing_data.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "input/data/files.hpp"
#include "input/data/time_format.hpp"
#include "input/numbers.hpp"
#include "input/scenario/by_interval.hpp"
#include "model/reshape.hpp"
#include "model/zones.hpp"

namespace nstar::core::input {
namespace {

double read_factor(const MapReader& map) { return map.has("factor") ? map.number("factor") : 1; }

std::optional<double> read_period(const MapReader& map) {
  const auto item = map.find("period");
  if (!item || item->node->is_word("none")) return {};
  return map.number("period");
}

void refuse_both(const MapReader& map, std::string_view key, std::string_view other) {
  if (map.has(key) && map.has(other))
    map.at(other).fail(fmt::format("{} has both {} and {}; keep one", map.self().path, key, other));
}

/// One of the choices, in lower case; empty if the key is absent.
std::string read_choice(const MapReader& map, std::string_view key, const Words& choices) {
  const auto item = map.find(key);
  if (item && !has_word(choices, item->text())) {
    item->fail(fmt::format("{} is {}; use {}", item->path, in_quotes(item->text()), listed(choices, "or")));
  }
  return item ? normal_key(item->text()) : "";
}

/// One name, or a list of them.
std::vector<std::string> read_names(const Item& item, std::string_view what) {
  std::vector<std::string> names;
  for (const Item& one : item.node->is_scalar() ? std::vector{item} : item.items()) {
    if (one.text().empty()) one.fail(fmt::format("{} has an empty value; name a {}", one.path, what));
    names.push_back(one.text());
  }
  return names;
}

/// Calls load(files, unit), and reports its errors at the key.
template <class Load>
auto load_data(const MapReader& map, std::string_view key, const Load& load) {
  const Context& context = map.self().context;
  return map.blame(key, [&] { return load(*context.files, context.unit); });
}

std::optional<OpeningHours> read_open(const MapReader& map) {
  const auto item = map.find("open");
  return item && !item->node->is_word("none") ? std::optional(read_opening_hours(*item)) : std::nullopt;
}

Profile read_listed_profile(const MapReader& map, bool repeat) {
  refuse_without_file(map, {"interval", "counts", "rates", "volume_cv", "repeat", "open"});
  Profile profile;
  profile.repeat = repeat;
  profile.day = day_in(map.self().context.unit);
  profile.open = read_open(map);
  profile.interval = map.number("interval");
  profile.rates = map.numbers(map.has("counts") ? "counts" : "rates");
  if (map.has("counts")) {
    for (double& count : profile.rates) count /= profile.interval;
  }
  if (profile.open) spread_over_opening_hours(profile, map);
  return profile;
}

Profile read_logged_profile(const MapReader& map, bool repeat) {
  ProfileSource source{read_source(map), read_choice(map, "fold", {"day", "week"})};
  source.kind = read_choice(map, "kind", {"count", "rate", "total"});
  if (map.has("per")) source.per = map.number("per");
  if (source.per && !source.kind.empty() && source.kind != "rate")
    map.at("per").fail("per applies only to kind: rate; remove it");
  refuse_both(map, "column", "columns");
  if (const auto columns = map.find("columns")) source.columns = read_names(*columns, "column");
  const double interval = map.number("interval");
  const std::optional<double> period = read_period(map);
  if (period && !source.fold.empty())
    map.at("period").fail(
        "fold averages the days into one, which leaves no periods to tell apart; keep period or fold");
  if (period && repeat) map.at("period").fail("a profile that repeats is no sample of periods; keep period or repeat");
  if (period && to_twelve_digits(*period / interval) != std::round(*period / interval))
    map.at("period").fail("arrivals.period must be a whole number of intervals; change one of the two");
  const std::optional<OpeningHours> open = read_open(map);
  Profile profile = load_data(map, "file", [&](DataFiles& files, TimeUnit unit) {
    return files.profile({source, interval, repeat, unit, period, open});
  });
  multiply_rates(profile, read_factor(map));
  return profile;
}

}  // namespace

void refuse_without_file(const MapReader& map, const Words& others_allowed) {
  for (const std::string_view key : map.keys()) {
    if (key != "type" && !has_word(others_allowed, key))
      map.at(key).fail(fmt::format("{} applies only to a file; remove it", map.at(key).path));
  }
}

std::string read_data_unit(const MapReader& map) {
  const auto unit = map.find("unit");
  if (!unit) return "";
  if (find_data_unit(unit->text()).empty())
    unit->fail(fmt::format("{} is {}; use ns, us, ms, s, min, h or d", unit->path, in_quotes(unit->text())));
  if (unit->context.unit == TimeUnit::none)
    unit->fail(fmt::format("{} needs a unit to convert to; set time_unit at the top level", unit->path));
  return std::string(find_data_unit(unit->text()));
}

DataSource read_source(const MapReader& map) {
  DataSource source;
  if (const auto files = map.find("file")) {
    for (const std::string& file : read_names(*files, "file"))
      source.files.push_back(files->context.files->resolve(file));
  }
  map.read("column", source.column);
  source.unit = read_data_unit(map);
  if (const auto where = map.find("where")) {
    for (const auto& [column, value] : where->entries("{queue: sales}")) {
      source.where.emplace_back(column->text, where->child(value, column->text).text());
    }
  }
  for_each_field(source, [&](const Field& field, std::string& text) { map.read(field.name, text); });
  source.missing = read_choice(map, "missing", {"refuse", "skip"});
  // A fault in these two is reported at their own line, before any file is read.
  if (map.has("time_format"))
    map.blame("time_format", [&] { return TimeFormat(source.time_format, "time_format").has_date(); });
  if (map.has("timezone")) map.blame("timezone", [&] { return Zone(source.timezone, "timezone"); });
  if (map.has("start") && !map.has("end"))
    map.at("start").fail("start needs end, the column in which service ends; add it");
  return source;
}

Empirical read_empirical(const MapReader& map) {
  if (!map.has("file")) {
    refuse_without_file(map, {"values", "factor"});
    std::vector<double> values = map.numbers("values");
    std::ranges::sort(values);
    return {std::make_shared<const std::vector<double>>(std::move(values)), read_factor(map), {}};
  }
  refuse_both(map, "column", "end");
  const DataSource source = read_source(map);
  Empirical empirical =
      load_data(map, "file", [&](DataFiles& files, TimeUnit unit) { return files.empirical(source, unit); });
  empirical.scale = read_factor(map);
  return empirical;
}

Profile read_profile(const MapReader& map) {
  const bool repeat = map.has("repeat") && map.at("repeat").flag();
  Profile profile = map.has("file") ? read_logged_profile(map, repeat) : read_listed_profile(map, repeat);
  if (const TimeUnit unit = map.self().context.unit; unit != TimeUnit::none) {
    const double per_day = std::round(milliseconds_in(TimeUnit::d) / milliseconds_in(unit) / profile.interval);
    if (per_day < static_cast<double>(profile.rates.size()))
      profile.intervals_per_day = as_count(std::max(per_day, 1.0));
  }
  map.read("volume_cv", profile.volume_cv);
  return profile;
}

Trace read_trace(const MapReader& map) {
  DataSource source = read_source(map);
  source.is_of_class = map.self().path.starts_with("classes.");
  const std::optional<double> period = read_period(map);
  Trace trace =
      load_data(map, "file", [&](DataFiles& files, TimeUnit unit) { return files.trace(source, unit, period); });
  trace.scale = read_factor(map);
  return trace;
}

ServiceTrace read_service_trace(const MapReader& map, Arrivals& arrivals) {
  auto* trace = std::get_if<Trace>(&arrivals);
  if (trace == nullptr) {
    map.at("type").fail("service of type trace needs arrivals of type trace; give a distribution instead");
  }
  ServiceTrace service;
  service.source = read_source(map);
  if (const auto columns = map.find("columns")) {
    for (const auto& [column, time] : columns->entries("{tokens: 30 ms}")) {
      service.columns.emplace_back(column->text, columns->child(time, column->text).number(map.rule("mean")));
    }
    if (service.columns.empty()) columns->fail("service.columns is empty; name a column, as in {tokens: 30 ms}");
  }
  service = load_data(map, map.has("end") ? "end" : "columns",
                      [&](DataFiles& files, TimeUnit unit) { return files.with_times(service, *trace, unit); });
  service.scale = read_factor(map);
  return service;
}

}  // namespace nstar::core::input
