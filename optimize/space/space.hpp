// The settings that a search may try.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fields/field.hpp"
#include "model/scenario.hpp"

namespace nstar::core::search {

/// One value for each axis of a space.
using Point = std::vector<double>;

/// What else is known of a field that moves in steps. See steps.hpp.
struct Steps {
  /// Nullopt if the scenario leaves the field to the search.
  std::optional<double> today;
  /// If the scenario does not set the field, this value stands for leaving it so. That may be a setting of its own: an
  /// HPA with no `behavior` is not one with the default window.
  std::optional<double> unset;
  /// Whether the controller could tell apart values that lie between those of the axis; and below or above them.
  bool skips_values = false;
  bool goes_lower = false;
  bool goes_higher = false;
  /// The period that the field counts in, where the values cannot be multiples of it because it is searched too.
  std::string beat_path;
};

/// The values of one searched field: a list, the whole numbers in a range, or a continuous range.
struct Axis {
  std::string path;
  /// See declaration_of.
  Field field;
  double min = 0;
  double max = 0;
  bool continuous = false;
  /// Ascending. Empty unless the field has a list or a step.
  std::vector<double> values{};
  /// The scale is even up to about this far above `min`, and logarithmic beyond: see position().
  double knee = infinity;
  SearchField::Kind kind = SearchField::Kind::range;
  /// An automatic range may grow until its `max` is this.
  double ceiling = 0;
  std::optional<Steps> steps{};

  [[nodiscard]] bool is_automatic() const { return kind == SearchField::Kind::automatic; }
  [[nodiscard]] bool can_widen() const { return is_automatic() && max < ceiling; }
  [[nodiscard]] bool is_whole() const { return field.rule.quantity == Quantity::count; }

  /// Only for a field that moves in steps, and if the axis has that value.
  [[nodiscard]] std::optional<double> todays_value() const;

  /// The next three are for axes that are not continuous.
  [[nodiscard]] Count size() const;
  [[nodiscard]] double value(Count index) const;
  [[nodiscard]] Count index(double value) const;

  [[nodiscard]] bool contains(double value) const;
  /// Positions run from 0 at `min` to 1 at `max`, and are linear in log(value - min + knee).
  [[nodiscard]] double position(double value) const;
  [[nodiscard]] double at_position(double position) const;
  /// At most `count` values at even positions, or all if there are no more than that.
  [[nodiscard]] std::vector<double> spread(Count count) const;
};

using Space = std::vector<Axis>;

/// Where the fields of a bi-level policy are, for those that are searched.
struct BilevelAxes {
  std::optional<std::size_t> p, n1, n2;
};
BilevelAxes bilevel_axes(const Space& space);

/// The declaration of a path, with the rule for its own value. One item of a list is not tuned as the whole is.
Field declaration_of(std::string_view path);

/// The value at a position, with no more digits than it takes to stay within `error` of that position. What is
/// confirmed is then exactly what is printed.
double short_value(const Axis& axis, double position, double error);

std::optional<std::size_t> find_axis(const Space& space, std::string_view path);
std::vector<std::size_t> continuous_axes(const Space& space);
/// Without the fields that the point leaves unset.
Settings settings_at(const Space& space, const Point& point);

/// Whether two points differ on continuous axes only.
bool same_cell(const Space& space, const Point& a, const Point& b);

/// Every combination of `counts[i]` values from axis i.
std::vector<Point> grid(const Space& space, std::span<const Count> counts);
double grid_size(std::span<const Count> counts);

/// Lowers the largest counts until their product is within the budget.
std::vector<Count> thinned(std::vector<Count> counts, Count budget);

/// The points one step away on one or two axes that are not continuous.
std::vector<Point> adjacent(const Space& space, const Point& point);

/// The adjacent points, and others about 2, 4, 8... steps away. Long moves show a slope that noise hides in short ones,
/// and can follow a constraint that runs across the axes.
std::vector<Point> neighbourhood(const Space& space, const Point& point);

/// Those of a list, or of a range with a step or with one value. Empty for any other field.
std::vector<double> listed_values(const SearchField& field);

/// What is searched where a scenario has no `search`. Empty if its policy gives no such field.
std::vector<std::string> paths_searched_by_default(const Scenario& scenario);

/// The scenario's `search`, or the default one. Throws ScenarioError if there is nothing to minimise or nothing would
/// hold an automatic field back. For a solver, a small pool's range starts out ending just above its load.
Space initial_space(const Scenario& scenario, bool is_for_solver);

}  // namespace nstar::core::search
