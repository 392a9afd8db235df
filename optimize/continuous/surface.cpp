#include "optimize/continuous/surface.hpp"

#include <algorithm>
#include <functional>

namespace nstar::core::search {
namespace {

void add_scaled(Reading& sum, double weight, const Reading& term) {
  sum.cost = sum.cost + weight * term.cost;
  sum.limits.resize(term.limits.size());
  for (std::size_t k = 0; k < term.limits.size(); ++k) {
    sum.limits[k].excess = sum.limits[k].excess + weight * term.limits[k].excess;
    sum.limits[k].tight_excess = sum.limits[k].tight_excess + weight * term.limits[k].tight_excess;
  }
}

}  // namespace

std::vector<Offsets> stencil(const Arms& arms) {
  const Offsets centre(arms.size(), 0.0);
  std::vector<Offsets> points{centre};
  for (std::size_t i = 0; i < arms.size(); ++i) {
    for (const double arm : arms[i]) points.emplace_back(centre)[i] = arm;
  }
  for (std::size_t i = 0; i < arms.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      Offsets& corner = points.emplace_back(centre);
      corner[i] = arms[i][0];
      corner[j] = arms[j][0];
    }
  }
  return points;
}

Surface::Surface(Arms arms, std::vector<Reading> readings, Reading centre)
    : arms_(std::move(arms)), readings_(std::move(readings)), centre_(std::move(centre)) {
  expects(readings_.size() == (arms_.size() + 1) * (arms_.size() + 2) / 2, "a reading for each point of the stencil");
}

// Lagrange's parabola along each axis, plus x_i x_j / (a_i a_j) * (f_ij - f_i - f_j + f_0) for each pair.
Reading Surface::change(const Offsets& offsets) const {
  std::vector<double> weights(readings_.size(), 0.0);
  std::size_t pair = 1 + 2 * arms_.size();
  for (std::size_t i = 0; i < arms_.size(); ++i) {
    const auto [a, b] = arms_[i];
    const double x = offsets[i];
    weights[1 + 2 * i] += x * (x - b) / (a * (a - b));
    weights[2 + 2 * i] += x * (x - a) / (b * (b - a));
    for (std::size_t j = 0; j < i; ++j) {
      const double cross = x * offsets[j] / (a * arms_[j][0]);
      weights[pair++] = cross;
      weights[1 + 2 * i] -= cross;
      weights[1 + 2 * j] -= cross;
    }
  }
  for (std::size_t point = 1; point < weights.size(); ++point) weights[0] -= weights[point];
  Reading result;
  for (std::size_t point = 0; point < weights.size(); ++point) add_scaled(result, weights[point], readings_[point]);
  return result;
}

Reading Surface::at(const Offsets& offsets) const {
  Reading result = centre();
  add_scaled(result, 1, change(offsets));
  return result;
}

Surface Surface::about(const Offsets& shift, Reading centre) const {
  std::vector<Reading> predicted;
  for (Offsets point : stencil(arms_)) {
    std::ranges::transform(point, shift, point.begin(), std::plus());
    predicted.push_back(change(point));
  }
  return {arms_, std::move(predicted), std::move(centre)};
}

Offsets Surface::corner(double side) const {
  Offsets result;
  for (const auto& [a, b] : arms_) result.push_back(side < 0 ? std::min({a, b, 0.0}) : std::max({a, b, 0.0}));
  return result;
}

}  // namespace nstar::core::search
