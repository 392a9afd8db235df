#include "input/scenario/timing.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "input/numbers.hpp"
#include "input/scenario/by_interval.hpp"
#include "input/scenario/timing_data.hpp"
#include "input/scenario/timing_keys.hpp"
#include "model/load.hpp"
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

Distribution read_parameters(const MapReader& map, const Empirical& /*blank*/) { return read_empirical(map); }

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

ServiceByInterval read_service_by_interval(const TimingMap& timing, const Arrivals& arrivals) {
  const MapReader& map = timing.keys;
  const Item means = map.at("mean");
  if (map.has("sd")) map.at("sd").fail("where the mean goes by interval, give the spread as a cv, and not as an sd");
  Item unit_mean = map.self();
  unit_mean.node = with_node(unit_mean.node, "mean", make_scalar("1", means.node->place));
  ServiceByInterval service{distribution_of(open_timing(unit_mean, TimingType::Use::service)),
                            read_by_interval(means, map.rule("mean"), std::get_if<Profile>(&arrivals))};
  const auto& profile = std::get<Profile>(arrivals);
  for (std::size_t i = 0; i < profile.rates.size(); ++i) {
    if (service.means.at(i) == 0 && has_arrivals(profile, i))
      means.fail(fmt::format("{} is 0 in an interval that has arrivals; give it a time", means.path));
  }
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
  const TimingMap timing =
      open_timing({without_node(item.node, "group"), item.path, item.context}, TimingType::Use::arrivals);
  if (timing.type == "markov_renewal") return read_chain(timing.keys);
  if (timing.type == "sequence") return Sequence{timing.keys.numbers("gaps")};
  if (timing.type == "trace") return read_trace(timing.keys);
  if (timing.type == "profile") return read_profile(timing.keys);
  return Renewal{distribution_of(timing)};
}

std::optional<Group> read_group(const Item& arrivals) {
  const auto item = MapReader(arrivals, Section::timing).find("group");
  if (!item || item->node->is_word("none")) return {};
  if (item->node->is_scalar()) return Group::of(item->number(rules::threshold));
  const MapReader map(*item, Section::group);
  const auto type = map.find("type");
  if (map.has("mean") == (map.has("values") || map.has("probabilities")) || (type && !map.has("mean")) ||
      (type && !type->node->is_word("geometric"))) {
    type.value_or(*item).fail(
        fmt::format("{} takes a number, {{type: geometric, mean: ...}}, or {{values: [...], probabilities: [...]}}; "
                    "write one of these",
                    item->path));
  }
  if (map.has("mean")) return Group{.geometric_mean = map.number("mean")};
  Group group{map.numbers("values"), map.numbers("probabilities")};
  if (group.values.size() != group.probabilities.size()) {
    map.at("probabilities")
        .fail(fmt::format("{} has {} values and {} probabilities; give one for each", item->path, group.values.size(),
                          group.probabilities.size()));
  }
  return group;
}

Service read_service(const Item& item, Arrivals& arrivals) {
  const TimingMap timing = open_timing(item, TimingType::Use::service);
  if (timing.type == "by_state") return ServiceByState{read_distributions(timing.keys.at("by_state"))};
  if (timing.type == "trace") return read_service_trace(timing.keys, arrivals);
  if (timing.keys.has("mean") && !timing.keys.at("mean").node->is_scalar())
    return read_service_by_interval(timing, arrivals);
  return distribution_of(timing);
}

}  // namespace nstar::core::input
