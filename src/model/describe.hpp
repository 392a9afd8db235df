// The resolved scenario as a tree, which any output format can write.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "model/scenario.hpp"

namespace nstar::core {

/// A value as JSON has them. A map keeps its order, and a number is always finite.
struct Tree {
  struct Entry;
  using List = std::vector<Tree>;
  using Map = std::vector<Entry>;
  std::variant<Map, List, std::string, double, std::int64_t, bool> value;
  bool operator==(const Tree& other) const;
};

struct Tree::Entry {
  std::string key;
  Tree value;
  bool operator==(const Entry&) const = default;
};

/// Has canonical keys, bare numbers and "unlimited" for infinity. Reading it gives the same scenario again.
Tree describe(const Scenario& scenario);

/// One `arrivals`, `service` or distribution, in the same form.
Tree describe(const Arrivals& arrivals, const std::optional<Group>& group = {});
/// `arrivals` say which intervals are open, for a mean that goes by interval.
Tree describe(const Service& service, const Arrivals& arrivals);
Tree describe(const Distribution& distribution);

/// "ms", "s", "min", "h" or "d"; empty for none.
std::string_view name(TimeUnit unit);

}  // namespace nstar::core
