#include "input/scenario/timing.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "input/numbers.hpp"
#include "input/scenario/timing_keys.hpp"
#include "model/reshape.hpp"

namespace nstar::core::input {
namespace {

double read_mean(const MapReader& map) { return map.has("rate") ? 1 / map.number("rate") : map.number("mean"); }

Distribution read_moments(const TimingMap& timing) {
  const MapReader& map = timing.keys;
  const double centre = read_mean(map);
  const std::string_view key = map.has("sd") ? "sd" : "cv";
  const Item spread = map.at(key);
  double cv = map.number(key);
  if (key == "sd" && cv > 0) {
    if (centre == 0) spread.fail(fmt::format("{} must be 0 where the mean is 0; raise the mean", spread.path));
    cv /= centre;
  }
  return spread.node->place.blame([&] {
    check_value(map.rule("cv"), "the cv (sd / mean)", cv);
    return from_moments(timing.type, centre, cv, spread.path);
  });
}

double read_factor(const MapReader& map) { return map.has("factor") ? map.number("factor") : 1; }

void refuse_without_file(const MapReader& map, const Words& keys) {
  for (const std::string_view key : keys) {
    if (const auto item = map.find(key)) item->fail(fmt::format("{} applies only to a file; remove it", item->path));
  }
}

DataSource read_source(const MapReader& map) {
  const Item file = map.at("file");
  if (file.text().empty()) file.fail(fmt::format("{} has an empty value; name a file", file.path));
  DataSource source;
  source.file = file.context.files->resolve(file.text());
  map.read("column", source.column);
  if (const auto unit = map.find("unit")) {
    source.unit = find_data_unit(unit->text());
    if (source.unit.empty()) {
      unit->fail(fmt::format("{} is {}; use ns, us, ms, s, min, h or d", unit->path, in_quotes(unit->text())));
    }
    if (unit->context.unit == TimeUnit::none) {
      unit->fail(fmt::format("{} needs a unit to convert to; set time_unit at the top level", unit->path));
    }
  }
  if (const auto where = map.find("where")) {
    for (const auto& [column, value] : where->entries("{queue: sales}")) {
      source.where.emplace_back(column->text, where->child(value, column->text).text());
    }
  }
  return source;
}

/// Calls load(files, unit), and reports its errors at the key.
template <class Load>
auto load_data(const MapReader& map, std::string_view key, const Load& load) {
  const Context& context = map.self().context;
  return map.blame(key, [&] { return load(*context.files, context.unit); });
}

Distribution read_parameters(const MapReader& map, const Empirical& /*blank*/) {
  if (map.has("file")) {
    const DataSource source = read_source(map);
    const auto load = [&](DataFiles& files, TimeUnit unit) { return files.empirical_values(source, unit); };
    return Empirical{load_data(map, "file", load), read_factor(map), source};
  }
  refuse_without_file(map, {"column", "unit", "where"});
  std::vector<double> values = map.numbers("values");
  std::sort(values.begin(), values.end());
  return Empirical{std::make_shared<const std::vector<double>>(std::move(values)), read_factor(map), {}};
}

template <DistributionFamily Family>
Distribution read_parameters(const MapReader& map, Family d) {
  if constexpr (requires { Family::read(map); }) return Family::read(map);
  std::string_view last_list;
  for_each_field(d, [&]<class Member>(const Field& field, Member& member) {
    if (!map.has(field.name)) return;
    if constexpr (std::is_arithmetic_v<Member>) {
      member = static_cast<Member>(map.number(field.name));
    } else {
      member = map.numbers(last_list = field.name);
    }
  });
  // Lists are checked at once: if their lengths differ, there is no mean to ask for.
  if (const auto fault = last_list.empty() ? std::nullopt : find_invalid(d, map.self().path)) {
    const std::string_view key = split_words(fault->path, '.').back();
    map.at(map.has(key) ? key : last_list).fail(fault->message);
  }
  if (!map.has("mean") && !map.has("rate")) return d;
  return map.self().node->place.blame([&] { return with_mean(d, read_mean(map), map.self().path); });
}

Distribution distribution_of(const TimingMap& timing) {
  if (timing.keys.has("cv") || timing.keys.has("sd")) return read_moments(timing);
  const Distribution& family = family_named(timing.type == "poisson" ? Exponential::type : timing.type);
  return std::visit([&](const auto& blank) { return read_parameters(timing.keys, blank); }, family);
}

std::vector<Distribution> read_distributions(const Item& list) {
  std::vector<Distribution> distributions;
  for (const Item& item : list.items()) distributions.push_back(read_distribution(item));
  return distributions;
}

MarkovRenewal read_chain(const MapReader& map) {
  MarkovRenewal chain;
  for (const Item& row : map.at("transitions").items()) {
    chain.transitions.push_back(row.numbers(map.rule("transitions")));
  }
  chain.gaps = read_distributions(map.at("gaps"));
  return chain;
}

Profile read_listed_profile(const MapReader& map) {
  refuse_without_file(map, {"column", "unit", "where", "fold", "factor"});
  Profile profile;
  profile.interval = map.number("interval");
  profile.rates = map.numbers(map.has("counts") ? "counts" : "rates");
  if (map.has("counts")) {
    for (double& count : profile.rates) count /= profile.interval;
  }
  return profile;
}

Profile read_logged_profile(const MapReader& map, bool repeat) {
  ProfileSource source{read_source(map), map.at("time_column").text(), ""};
  if (const auto fold = map.find("fold")) {
    source.fold = normal_key(fold->text());
    if (!has_word({"day", "week"}, source.fold)) {
      fold->fail(fmt::format("{} is {}; use day or week", fold->path, in_quotes(fold->text())));
    }
  }
  const double interval = map.number("interval");
  Profile profile = load_data(map, "file", [&](DataFiles& files, TimeUnit unit) {
    return files.profile({source, interval, repeat, unit});
  });
  profile.source = source;
  multiply_rates(profile, read_factor(map));
  return profile;
}

Profile read_profile(const MapReader& map) {
  const bool repeat = map.has("repeat") && map.at("repeat").flag();
  Profile profile = map.has("file") ? read_logged_profile(map, repeat) : read_listed_profile(map);
  if (const TimeUnit unit = map.self().context.unit; unit != TimeUnit::none) {
    const double per_day = std::round(milliseconds_in(TimeUnit::d) / milliseconds_in(unit) / profile.interval);
    if (per_day < static_cast<double>(profile.rates.size()))
      profile.intervals_per_day = as_count(std::max(per_day, 1.0));
  }
  map.read("volume_cv", profile.volume_cv);
  profile.repeat = repeat;
  return profile;
}

Trace read_trace(const MapReader& map) {
  const DataSource source = read_source(map);
  const auto load = [&](DataFiles& files, TimeUnit unit) { return files.trace_gaps(source, unit); };
  return {load_data(map, "file", load), read_factor(map), source};
}

ServiceTrace read_service_trace(const MapReader& map, const Arrivals& arrivals) {
  const auto* trace = std::get_if<Trace>(&arrivals);
  if (trace == nullptr) {
    map.at("type").fail("service of type trace needs arrivals of type trace; give a distribution instead");
  }
  ServiceTrace service;
  const Item columns = map.at("columns");
  for (const auto& [column, time] : columns.entries("{tokens: 30 ms}")) {
    service.columns.emplace_back(column->text, columns.child(time, column->text).number(map.rule("mean")));
  }
  if (service.columns.empty()) columns.fail("service.columns is empty; name a column, as in {tokens: 30 ms}");
  service.scale = read_factor(map);
  service.times = load_data(map, "columns", [&](DataFiles& files, TimeUnit unit) {
    return files.service_times(trace->source, service.columns, unit);
  });
  return service;
}

}  // namespace

Distribution read_distribution(const Item& item) {
  return distribution_of(open_timing(item, TimingType::Use::anywhere));
}

Distribution read_time(const Item& item, const Field& field) {
  if (is_numeric(field.rule) && item.node->is_scalar()) return Deterministic{item.number(field.rule)};
  return read_distribution(item);
}

Arrivals read_arrivals(const Item& item) {
  const TimingMap timing = open_timing(item, TimingType::Use::arrivals);
  if (timing.type == "markov_renewal") return read_chain(timing.keys);
  if (timing.type == "sequence") return Sequence{timing.keys.numbers("gaps")};
  if (timing.type == "trace") return read_trace(timing.keys);
  if (timing.type == "profile") return read_profile(timing.keys);
  return Renewal{distribution_of(timing)};
}

Service read_service(const Item& item, const Arrivals& arrivals) {
  const TimingMap timing = open_timing(item, TimingType::Use::service);
  if (timing.type == "by_state") return ServiceByState{read_distributions(timing.keys.at("by_state"))};
  if (timing.type == "trace") return read_service_trace(timing.keys, arrivals);
  return distribution_of(timing);
}

}  // namespace nstar::core::input
