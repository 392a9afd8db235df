// Covers a space with entrants, and keeps proposing better ones until the race's leader has no rival left.
#pragma once

#include <optional>
#include <vector>

#include "optimize/coin.hpp"
#include "optimize/refine.hpp"

namespace nstar::core::search {

class Search {
 public:
  /// `mixing` says that every valid point is a mixture of N-policies.
  Search(Race& race, Space space, bool mixing);

  /// Enters a grid over the space, after growing its automatic ranges.
  void cover();

  /// In place of cover(), for a search near the answer of an earlier one. The ranges stay as they are, and so do the
  /// other fields if any is polished.
  void resume_from(const std::vector<Point>& known, PointId answer);

  /// Enters the point, if the space has it.
  void suggest(const Point& point);

  /// Searches until the leader is decided, or the runs can grow no longer. Returns whether it is decided.
  bool run();

  /// Takes the leader out after a failed confirmation. A later run() resumes without it.
  void reject(PointId id);

  /// Whether the entrants stand for every setting that the scenario allows, not only those near the leader.
  [[nodiscard]] bool is_exhaustive() const;
  [[nodiscard]] const Space& space() const { return space_; }

 private:
  bool enter(const std::vector<Point>& points);
  [[nodiscard]] std::vector<Count> full_counts() const;
  [[nodiscard]] bool can_enumerate() const;
  [[nodiscard]] std::vector<Count> coarse_counts(Count budget) const;
  void enter_grid();
  bool grow();
  bool look_around(PointId centre);
  [[nodiscard]] std::vector<PointId> distinct_starts() const;
  [[nodiscard]] bool is_refined(const Point& point) const;
  /// Finds the best values of the continuous fields near the start.
  void perfect(PointId start, Level level);
  void refine(PointId start);
  void adopt(Refinement refinement);
  bool refine_around(PointId centre);
  bool repolish();
  bool propose();

  Race& race_;
  Trial& trial_;
  Space space_;
  bool mixing_;
  std::optional<Coin> coin_;
  /// Whether some continuous field has to be searched by simulation.
  bool refines_ = false;
  /// Whether every combination of the other fields has been entered.
  bool enumerated_ = false;
  bool stays_near_ = false;
  std::vector<int> fruitless_doublings_;
  std::optional<PointId> explored_;
  std::vector<Refinement> refinements_;
  int polishes_ = 0;
};

/// The axis of p, if it is the only continuous one and the mixture gives its best value.
std::optional<std::size_t> coin_axis(const Space& space, bool mixing);

}  // namespace nstar::core::search
