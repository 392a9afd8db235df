// Covers a space with entrants, and keeps proposing better ones until the race's leader has no rival left.
#pragma once

#include <optional>
#include <vector>

#include "optimize/continuous/refine.hpp"
#include "optimize/selection/tight_points.hpp"

namespace nstar::core::search {

class Search {
 public:
  /// The space is that of the race's problem, or a wider one.
  Search(Race& race, Space space);

  /// Enters a grid over the space, after widening its automatic ranges.
  void cover();

  /// In place of cover(), for a search near the answer of an earlier one. The ranges stay as they are. If continuous
  /// fields are refined, the other fields keep the answer's values.
  void resume_from(const std::vector<Point>& known, PointId answer);

  /// Enters the point, if the space has it.
  void suggest(const Point& point);

  /// Searches until the leader is decided, or the runs can grow no longer. Returns whether it is decided.
  bool run();

  /// Takes the leader out after a failed confirmation. A later run() resumes without it.
  void reject(PointId id);

  /// Why the entrants stand only for the settings near the leader, as a clause; nullopt if they stand for all.
  [[nodiscard]] std::optional<std::string> why_local() const;
  [[nodiscard]] const Space& space() const { return space_; }

 private:
  // Each of these that changes the search and returns a bool says whether it found anything new to do.
  bool enter(const std::vector<Point>& points);
  [[nodiscard]] std::vector<Count> full_counts() const;
  [[nodiscard]] bool can_enumerate() const;
  [[nodiscard]] std::vector<Point> coarse_grid(Count most_points) const;
  void enter_grid();
  bool widen_ranges();
  bool look_around(PointId centre);
  [[nodiscard]] std::vector<PointId> distinct_starts() const;
  [[nodiscard]] bool is_refined(const Point& point) const;
  void refine_near(PointId start, Level level);
  void descend_and_refine(PointId start);
  void adopt(Refinement refinement);
  bool redo_lapsed_refinement();
  bool refine_around(PointId centre);
  bool propose();

  Race& race_;
  Trial& trial_;
  Space space_;
  std::optional<TightPoints> tight_points_;
  /// Whether some continuous field has to be searched by running its values.
  bool refines_;
  /// Whether some field moves in steps, so that a space too large to enumerate is walked.
  bool walks_;
  /// Whether every combination of the other fields has been entered.
  bool enumerated_ = false;
  bool stays_near_ = false;
  std::vector<int> fruitless_doublings_;
  /// The last point whose neighbourhood was entered.
  std::optional<PointId> explored_;
  std::vector<Refinement> refinements_;
  int refinements_made_ = 0;
};

}  // namespace nstar::core::search
