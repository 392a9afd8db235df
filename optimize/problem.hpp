// What the optimiser solves, apart from how it solves it. Each kind of problem is a file in problems/.
#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <variant>
#include <vector>

#include "optimize/space/space.hpp"
#include "stats/period_sample.hpp"

namespace nstar::core::search {

/// A system that must be run to evaluate a point. Parts with equal keys share one run.
struct Part {
  std::vector<double> key;
  System system;
};

/// A figure that the solver wants of a point.
struct Query {
  Metric metric;
  /// The index of the constraint that it is for, if any. A problem may hold each against another part.
  std::optional<std::size_t> constraint{};
  /// Replaces the point's value on the problem's monotone axis.
  std::optional<double> monotone_value{};
  /// The limit that the figure will be held against, if any. With periods, the figure is then PeriodRule's bound.
  const Constraint* limit = nullptr;
  /// The periods that such a bound must not see.
  PeriodRange left_out{};
};

/// What one run measured.
struct Figures {
  /// Their error is simulation noise.
  std::map<Metric, Measured> known;
  /// With periods: what a row reports, and the samples of the metrics that limits are on.
  std::map<Metric, Measured> forecasts;
  std::map<Metric, PeriodSample> samples;
  /// A search reads each bound thousands of times. They are kept by metric, and by the limit's direction and
  /// `in_periods`, for the periods that were last left out.
  mutable std::map<std::tuple<Metric, bool, std::optional<double>>, std::optional<Measured>> bounds;
  mutable PeriodRange bounds_leave_out;

  [[nodiscard]] std::optional<Measured> operator[](const Metric& metric) const {
    const auto found = known.find(metric);
    return found != known.end() ? std::optional(found->second) : std::nullopt;
  }
};
/// One for each part of a point. They ran equally far, on common random numbers.
using PartFigures = std::span<const Figures* const>;

/// To find the point of the space with the least objective, among those that meet the constraints.
struct Problem {
  virtual ~Problem() = default;

  /// Automatic ranges start as they are here, and the search widens its own copy.
  Space space;
  Metric objective;
  std::vector<Constraint> constraints;
  /// For each constraint, the variant under which it must hold. Those of the scenario itself come first, with no name.
  std::vector<std::string> variant_names;
  RunSettings run;
  /// A second, in the scenario's unit, for telling which durations are round; 0 if it has none.
  double second = 0;
  /// What `measure` reads of the parts, beyond the metric that it is asked for.
  std::vector<Metric> supporting_metrics;
  /// Set if the only continuous axis needs no runs of its own: its value only weighs a point's several parts, and the
  /// objective and the constraints are monotone in it.
  std::optional<std::size_t> monotone_axis;

  /// The systems to run, or why the point is invalid. The first stands for the point where one system must.
  [[nodiscard]] virtual std::variant<std::vector<Part>, Fault> parts(const Point& point) const = 0;
  /// A figure of a valid point, from those of its parts.
  [[nodiscard]] virtual std::optional<Measured> measure(const Point& point, const Query& query,
                                                        PartFigures figures) const = 0;

  /// Which part of a point a constraint is held against.
  [[nodiscard]] virtual std::size_t part_for(std::size_t /*constraint*/) const { return 0; }

  /// How many systems a grid takes that has so many values on each axis.
  [[nodiscard]] virtual double systems_in_grid(std::span<const Count> counts) const { return grid_size(counts); }
  /// The plainest point within the ranges that is the same setting as this one.
  [[nodiscard]] virtual Point simplest(Point point, const Space& /*ranges*/) const { return point; }
  /// The same problem with every setting run as it is, on which an answer is confirmed.
  [[nodiscard]] virtual const Problem& without_shortcuts() const { return *this; }

  [[nodiscard]] bool needs_refinement() const { return !monotone_axis && !continuous_axes(space).empty(); }
};

}  // namespace nstar::core::search
