#include "model/classes.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "model/load.hpp"
#include "model/mapped.hpp"
#include "model/validity.hpp"

namespace nstar::core {
namespace {

Cost prices_of(const CustomerClass& kind, Cost prices) {
  prices.holding = kind.cost.holding.value_or(prices.holding);
  prices.loss = kind.cost.loss.value_or(prices.loss);
  prices.abandon = kind.cost.abandon.value_or(prices.abandon);
  return prices;
}

/// A class from a log has its share of the merged rows, over the span of them all.
double rate_of_groups(const System& system, std::size_t index) {
  const Arrivals& own = system.classes[index].arrivals;
  if (!std::holds_alternative<Trace>(own)) return arrival_rate(own);
  const double share = std::get<Trace>(system.arrivals).merged->shares[index];
  return share > 0 ? share * arrival_rate(system.arrivals) : 0;
}

void require_same_intervals(const CustomerClass& first, const CustomerClass& kind) {
  const std::string path = class_path(kind.name, "arrivals");
  const auto& one = std::get<Profile>(first.arrivals);
  const auto* other = std::get_if<Profile>(&kind.arrivals);
  if (other == nullptr) {
    refuse(path, fmt::format("the class {} follows a profile, but {} does not; give both a profile over the same "
                             "intervals, with equal rates for steady traffic",
                             in_quotes(first.name), in_quotes(kind.name)));
  }
  const auto period = [](const Profile& profile) { return profile.periods ? profile.periods->length : 0; };
  const auto start = [](const Profile& profile) {
    return std::tuple(profile.clock_start, profile.origin, profile.clock ? profile.clock->start : 0);
  };
  const std::string_view difference = one.interval != other->interval           ? "interval"
                                      : one.repeat != other->repeat             ? "repeat"
                                      : period(one) != period(*other)           ? "period"
                                      : one.open != other->open                 ? "opening hours"
                                      : one.rates.size() != other->rates.size() ? "number of intervals"
                                      : start(one) != start(*other)             ? "start"
                                                                                : "";
  if (difference.empty()) return;
  refuse(path, fmt::format("the profiles of the classes {} and {} differ in their {}; give all classes the same "
                           "intervals, such as columns of one file, or the same `open`, `from` and `to`",
                           in_quotes(first.name), in_quotes(kind.name), difference));
}

Profile pooled_profile(const std::vector<CustomerClass>& classes, const CustomerClass& first) {
  for (const CustomerClass& kind : classes) require_same_intervals(first, kind);
  Profile pooled = std::get<Profile>(first.arrivals);
  for (const CustomerClass& kind : classes) {
    const auto& own = std::get<Profile>(kind.arrivals);
    if (own.open_times.empty()) pooled.open_times.clear();
    for (std::size_t i = 0; i < pooled.open_times.size(); ++i)
      pooled.open_times[i] = std::max(pooled.open_times[i], own.open_times[i]);
    pooled.volume_cv = std::max(pooled.volume_cv, own.volume_cv);
  }
  for (std::size_t i = 0; i < pooled.rates.size(); ++i) {
    pooled.rates[i] = 0;
    for (const CustomerClass& kind : classes) {
      const auto& own = std::get<Profile>(kind.arrivals);
      if (has_arrivals(own, i)) pooled.rates[i] += own.rates[i] * (open_time(own, i) / open_time(pooled, i));
    }
  }
  return pooled;
}

}  // namespace

std::vector<Traffic> traffic_of(const System& system) {
  if (system.classes.empty()) {
    return {{"", system.arrivals, system.group, system.service, system.patience, system.cost,
             arrival_rate(system.arrivals) * mean_size(system.group)}};
  }
  std::vector<Traffic> traffic;
  traffic.reserve(system.classes.size());
  for (const CustomerClass& kind : system.classes) {
    traffic.push_back({kind.name, kind.arrivals, kind.group, kind.service ? *kind.service : system.service,
                       kind.has_own_patience ? kind.patience : system.patience, prices_of(kind, system.cost),
                       rate_of_groups(system, traffic.size()) * mean_size(kind.group)});
  }
  return traffic;
}

std::optional<std::size_t> find_class(const System& system, std::string_view name) {
  for (std::size_t k = 0; k < system.classes.size(); ++k) {
    if (same_key(system.classes[k].name, name)) return k;
  }
  return {};
}

std::size_t require_class(const System& system, std::string_view name, std::string_view path) {
  if (const auto index = find_class(system, name)) return *index;
  const Words names = mapped(system.classes, [](const CustomerClass& kind) { return std::string_view(kind.name); });
  refuse(path, fmt::format("there is no class {}; {}", in_quotes(name),
                           names.empty() ? "this scenario has no `classes`" : suggestion(name, names)));
}

std::string class_path(std::string_view name, std::string_view key) {
  return name.empty() ? std::string(key) : fmt::format("classes.{}.{}", name, key);
}

System class_alone(const System& system, std::size_t index) {
  const CustomerClass& kind = system.classes.at(index);
  System alone = system;
  alone.classes.clear();
  alone.discipline.reset();
  alone.arrivals = kind.arrivals;
  alone.group = kind.group;
  if (kind.service) alone.service = *kind.service;
  if (kind.has_own_patience) alone.patience = kind.patience;
  alone.cost = prices_of(kind, system.cost);
  return alone;
}

bool has_patience(const System& system) {
  if (system.classes.empty()) return system.patience.has_value();
  return std::ranges::any_of(system.classes, [&](const CustomerClass& kind) {
    return (kind.has_own_patience ? kind.patience : system.patience).has_value();
  });
}

double longest_mean_patience(const System& system) {
  double longest = 0;
  for (const Traffic& traffic : traffic_of(system))
    longest = std::max(longest, traffic.patience ? mean(*traffic.patience) : 0);
  return longest;
}

bool has_groups(const System& system) {
  return system.group ||
         std::ranges::any_of(system.classes, [](const CustomerClass& kind) { return kind.group.has_value(); });
}

bool uses_own_service(const System& system) {
  return system.classes.empty() ||
         std::ranges::any_of(system.classes, [](const CustomerClass& kind) { return !kind.service; });
}

Cost highest_prices(const System& system) {
  Cost highest = system.classes.empty() ? system.cost : prices_of(system.classes.front(), system.cost);
  for (const CustomerClass& kind : system.classes) {
    const Cost own = prices_of(kind, system.cost);
    for (const auto price : {&Cost::holding, &Cost::loss, &Cost::abandon})
      highest.*price = std::max(highest.*price, own.*price);
  }
  return highest;
}

void pool_arrivals(System& system) {
  double rate = 0;
  for (const CustomerClass& kind : system.classes) {
    if (std::holds_alternative<Profile>(kind.arrivals)) {
      system.arrivals = pooled_profile(system.classes, kind);
      return;
    }
    // Arrivals that break a rule have no rate, and find_invalid reports them.
    rate += find_invalid(kind.arrivals) ? 1 : arrival_rate(kind.arrivals);
  }
  if (rate > 0 && !std::holds_alternative<Trace>(system.arrivals)) system.arrivals = Renewal{Exponential{1 / rate}};
}

}  // namespace nstar::core
