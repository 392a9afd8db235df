#include "optimize/space/space.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "fields/keys.hpp"
#include "model/path.hpp"

namespace nstar::core::search {
namespace {

/// The values 1 step from `value`, and with `far` the multiples of 2, 4, 8... steps on either side. Multiples are
/// shared by points that lie close together, so a small move brings few new candidates.
std::set<double> values_near(const Axis& axis, double value, bool far) {
  std::set<double> result;
  if (axis.continuous) return result;
  const Count index = axis.index(value);
  for (Count stride = 1; stride < axis.size() && (far || stride == 1); stride *= 2) {
    const Count nearest = (index + stride / 2) / stride * stride;
    for (const Count next : {nearest - stride, nearest + stride}) {
      result.insert(axis.value(std::clamp<Count>(next, 0, axis.size() - 1)));
    }
  }
  result.erase(value);
  return result;
}

/// Moves along one axis, from the point itself and from one step along each other axis.
std::vector<Point> moves(const Space& space, const Point& point, bool far) {
  std::set<Point> result;
  for (std::size_t i = 0; i < space.size(); ++i) {
    for (const double value : values_near(space[i], point[i], far)) {
      Point moved = point;
      moved[i] = value;
      result.insert(moved);
      for (std::size_t j = 0; j < space.size(); ++j) {
        if (j == i) continue;
        Point aside = moved;
        for (const double step : values_near(space[j], point[j], false)) {
          aside[j] = step;
          result.insert(aside);
        }
      }
    }
  }
  return {result.begin(), result.end()};
}

}  // namespace

std::optional<double> Axis::todays_value() const {
  return steps && steps->today && contains(*steps->today) ? steps->today : std::nullopt;
}

Count Axis::size() const {
  expects(!continuous, "an axis whose values can be counted");
  return values.empty() ? static_cast<Count>(max - min) + 1 : static_cast<Count>(values.size());
}

double Axis::value(Count index) const {
  return values.empty() ? min + static_cast<double>(index) : values[static_cast<std::size_t>(index)];
}

Count Axis::index(double value) const {
  return values.empty() ? static_cast<Count>(value - min) : std::ranges::lower_bound(values, value) - values.begin();
}

bool Axis::contains(double value) const {
  return values.empty() ? value >= min && value <= max : std::ranges::binary_search(values, value);
}

double Axis::position(double value) const {
  if (std::isinf(knee)) return (value - min) / (max - min);
  return std::log1p((value - min) / knee) / std::log1p((max - min) / knee);
}

double Axis::at_position(double position) const {
  if (position <= 0) return min;
  if (position >= 1) return max;
  if (!values.empty()) return value(std::llround(position * static_cast<double>(size() - 1)));
  const double offset =
      std::isinf(knee) ? position * (max - min) : knee * std::expm1(position * std::log1p((max - min) / knee));
  return continuous ? min + offset : std::round(min + offset);
}

std::vector<double> Axis::spread(Count count) const {
  std::set<double> result;
  const bool all = !continuous && count >= size();
  for (Count i = 0; i < (all ? size() : count); ++i) {
    const double position = count == 1 ? 0.5 : static_cast<double>(i) / static_cast<double>(count - 1);
    const double exact = all ? value(i) : at_position(position);
    // Round numbers read better, unless the range is too narrow for them.
    const double rounded = clean_decimal(exact, 3);
    const bool inner = continuous && exact > min && exact < max;
    result.insert(inner && contains(rounded) && std::abs(this->position(rounded) - position) < 0.01 ? rounded : exact);
  }
  return {result.begin(), result.end()};
}

BilevelAxes bilevel_axes(const Space& space) {
  return {find_axis(space, "policy.p"), find_axis(space, "policy.N1"), find_axis(space, "policy.N2")};
}

Field declaration_of(std::string_view path) {
  const Path parsed = parse_path(path);
  Field field = *parsed.field;
  field.rule = parsed.rule;
  if (list_index(parsed.steps.back())) field.tuning = {};
  // The mean of a random timer is tuned as a constant one is.
  if (parsed.timing_depth > 0 && path == parsed.timing() + ".mean" && is_in_lone_distribution(parsed)) {
    field.tuning = parse_path(parsed.timing()).field->tuning;
    field.rule.min_excluded = field.tuning.effect != Effect::unknown;
  }
  return field;
}

double short_value(const Axis& axis, double position, double error) {
  const double exact = axis.at_position(position);
  if (position <= 0 || position >= 1) return exact;
  for (int digits = 3; digits < 15; ++digits) {
    const double value = clean_decimal(exact, digits);
    if (axis.contains(value) && std::abs(axis.position(value) - position) <= error) return value;
  }
  return exact;
}

std::optional<std::size_t> find_axis(const Space& space, std::string_view path) {
  const auto found = std::ranges::find(space, path, &Axis::path);
  if (found == space.end()) return {};
  return static_cast<std::size_t>(found - space.begin());
}

std::vector<std::size_t> continuous_axes(const Space& space) {
  std::vector<std::size_t> result;
  for (std::size_t i = 0; i < space.size(); ++i) {
    if (space[i].continuous) result.push_back(i);
  }
  return result;
}

Settings settings_at(const Space& space, const Point& point) {
  Settings result;
  for (std::size_t i = 0; i < space.size(); ++i) {
    const std::optional<Steps>& steps = space[i].steps;
    if (!steps || steps->unset != point[i]) result.push_back({space[i].path, point[i]});
  }
  return result;
}

bool same_cell(const Space& space, const Point& a, const Point& b) {
  for (std::size_t i = 0; i < space.size(); ++i) {
    if (!space[i].continuous && a[i] != b[i]) return false;
  }
  return true;
}

std::vector<Point> grid(const Space& space, std::span<const Count> counts) {
  expects(counts.size() == space.size(), "one count for each axis");
  std::vector<Point> points(1);
  for (std::size_t i = 0; i < space.size(); ++i) {
    const std::vector<double> values = space[i].spread(counts[i]);
    std::vector<Point> longer;
    for (const Point& point : points) {
      for (const double value : values) longer.emplace_back(point).push_back(value);
    }
    points = std::move(longer);
  }
  return points;
}

double grid_size(std::span<const Count> counts) {
  return std::accumulate(counts.begin(), counts.end(), 1.0, std::multiplies<double>());
}

std::vector<Count> thinned(std::vector<Count> counts, Count budget) {
  while (grid_size(counts) > static_cast<double>(budget)) {
    Count& largest = *std::ranges::max_element(counts);
    largest = std::min(largest - 1, budget);
  }
  return counts;
}

std::vector<Point> adjacent(const Space& space, const Point& point) { return moves(space, point, false); }

std::vector<Point> neighbourhood(const Space& space, const Point& point) { return moves(space, point, true); }

}  // namespace nstar::core::search
