// Solves any Problem: it searches, confirms the leader on fresh random numbers, and searches on if that fails.
#pragma once

#include "optimize/findings.hpp"
#include "optimize/search.hpp"

namespace nstar::core {

/// The oracle's phases. The search's confirmations take `confirmation_phase` and those after it.
inline constexpr std::uint64_t report_phase = 0;
inline constexpr std::uint64_t search_phase = 1;
inline constexpr std::uint64_t confirmation_phase = 2;

namespace search {

struct Answer {
  /// Nullopt if no point was found to meet the constraints.
  std::optional<PointId> best;
  /// Only when there is no best: the point that misses by the least. Nullopt if none could be read.
  std::optional<PointId> closest;
  /// Whether fresh random numbers showed that the best meets the constraints.
  bool is_confirmed = false;
  /// Whether the promise holds: the best is confirmed, or there is none, and every rival is ruled out.
  bool is_decided = false;
};

class Solver {
 public:
  /// Each point also gets these metrics, for whoever explains the answer. The problem must outlive the solver.
  Solver(Oracle& oracle, const Problem& problem, const std::vector<Metric>& metrics);

  /// The suggestion, such as today's setting, is tried too. After an interruption it returns what it knows.
  Answer solve(const std::optional<Point>& suggestion);

  /// What was tried, and how it did.
  [[nodiscard]] const Race& race() const { return race_; }
  [[nodiscard]] const Search& search() const { return search_; }

 private:
  Status confirm(PointId id, int attempt);
  std::optional<PointId> nearest_miss();

  Oracle& oracle_;
  const Problem& problem_;
  Criteria criteria_;
  Trial trial_;
  Race race_;
  Search search_;
};

/// What the solver must measure for `explain`, beside the metrics of the rows.
std::vector<Metric> metrics_to_explain(const Problem& problem);

/// What a finished search can say about its answer. It runs the baseline and, if it `prices_slack`, a short further
/// search for each constraint that binds, to find what more slack would save. Throws ScenarioError if no point could be
/// run and read.
Choice explain(const Solver& solver, const Answer& answer, const std::vector<Metric>& row_metrics,
               const std::optional<Point>& baseline, bool prices_slack = true);

}  // namespace search
}  // namespace nstar::core
