// How a server that holds several customers treats them.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "fields/basics.hpp"

namespace nstar::core {

/// Which server with a free slot gets the next customer: the one with the fewest, or with the most.
enum class Routing { spread, pack };

/// With k customers on a server, each takes s(k) times as long.
struct Slowdown {
  /// s(k) = 1 + share * (k - 1), if there are no points.
  double share = 0;
  /// (k, s(k)) by ascending k, with straight lines between. Unless they say otherwise, s(1) is 1.
  std::vector<std::pair<Count, double>> points = {};
  bool operator==(const Slowdown&) const = default;

  [[nodiscard]] double operator()(Count customers) const {
    if (points.empty()) return 1 + share * static_cast<double>(customers - 1);
    const auto above = std::ranges::lower_bound(points, customers, {}, &std::pair<Count, double>::first);
    expects(above != points.end(), "a count that the points reach");
    if (above->first == customers) return above->second;
    const auto [count, factor] = above == points.begin() ? std::pair<Count, double>{1, 1} : *std::prev(above);
    const double part = static_cast<double>(customers - count) / static_cast<double>(above->first - count);
    return std::lerp(factor, above->second, part);
  }

  /// Whether s(k) is other than 1 for any k up to this.
  [[nodiscard]] bool shows_within(Count slots) const {
    if (points.empty()) return share > 0 && slots > 1;
    const auto differs = [&](const auto& point) { return (*this)(std::min(point.first, slots)) != 1; };
    return std::ranges::any_of(points, differs);
  }
};

}  // namespace nstar::core
