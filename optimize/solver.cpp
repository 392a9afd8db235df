#include "optimize/solver.hpp"

#include <algorithm>

#include "optimize/continuous/rounding.hpp"
#include "optimize/selection/least_change.hpp"
#include "optimize/space/widening.hpp"
#include "optimize/tuning.hpp"

namespace nstar::core::search {
namespace {

/// Where continuous fields are refined, the refinement and the race each take half of the tolerance.
RunSettings race_settings(const Problem& problem) {
  RunSettings run = problem.run;
  if (problem.needs_refinement()) run.tolerance /= 2;
  return run;
}

/// An estimate inside the limit is no sign of that if rare events, which the run has not seen, could turn it.
bool seems_met(const Standing& limit) {
  const double unseen = unseen_allowance(limit.excess, 1);
  return limit.miss == 0 && (unseen == 0 || limit.excess.value + unseen <= 0);
}

}  // namespace

Solver::Solver(Oracle& oracle, const Problem& problem, const std::vector<Metric>& metrics)
    : oracle_(oracle),
      problem_(problem),
      criteria_(problem.constraints, problem.run.precision),
      trial_(oracle, problem, metric_union({metrics, criteria_.metrics(), prospect_metrics()}), search_phase),
      race_(trial_, criteria_, race_settings(problem), last_level),
      search_(race_, problem.space) {
  race_.show_leaders();
}

Answer Solver::solve(const std::optional<Point>& suggestion) {
  search_.cover();
  if (suggestion) search_.suggest(*suggestion);
  Answer answer;
  for (int attempt = 1;; ++attempt) {
    answer.is_decided = search_.run();
    answer.best = race_.leader();
    if (!answer.best) break;
    const Space& space = search_.space();
    const PointId round =
        answer.is_decided ? least_changed(race_, space, rounded(race_, space, *answer.best)) : *answer.best;
    if (round != *answer.best) {
      if (confirm(round, attempt++) == Status::feasible)
        return {.best = round, .closest = {}, .is_confirmed = true, .is_decided = true};
      race_.reject(round);
    }
    const Status verdict = confirm(*answer.best, attempt);
    answer.is_confirmed = verdict == Status::feasible;
    answer.is_decided = answer.is_decided && answer.is_confirmed;
    if (verdict != Status::infeasible || attempt >= tuning::most_confirmations) return answer;
    search_.reject(*answer.best);
  }
  const auto nearest = nearest_miss();
  const auto reading = nearest ? race_.read(*nearest) : std::nullopt;
  // Out of customers, a setting that seems to meet the constraints is a better answer than none.
  const bool may_do = reading && !answer.is_decided && std::ranges::all_of(reading->limits, seems_met);
  (may_do ? answer.best : answer.closest) = nearest;
  return answer;
}

// The race chose the point for clearing its limits, so luck may have helped it. Only fresh random numbers can tell.
Status Solver::confirm(PointId id, int attempt) {
  const auto searched = race_.read(id);
  if (criteria_.size() == 0 || (searched && searched->exact)) return Status::feasible;
  Trial fresh(oracle_, problem_.without_shortcuts(), criteria_.metrics(), confirmation_phase + attempt - 1);
  const PointId same = fresh.add(trial_.point(id));
  const Rules rules = confirmation_rules(problem_.run, criteria_.size(), attempt);
  for (Level level = 0; level <= last_level; ++level) {
    fresh.run({same}, level);
    if (oracle_.interrupted()) break;
    const auto reading = criteria_.read(fresh, same);
    if (reading && rules.clears(*reading)) return Status::feasible;
    if (fresh.fault(same) || (reading && rules.dismisses(*reading))) return Status::infeasible;
    if (fresh.level(same) == last_level) break;
  }
  return Status::undecided;
}

// The race drops a setting as soon as it surely misses, so the nearest few run a little longer to find their order.
std::optional<PointId> Solver::nearest_miss() {
  std::vector<PointId> nearest = race_.ranking();
  nearest.resize(std::min(nearest.size(), tuning::explained_points));
  trial_.run(nearest, tuning::explanation_level);
  for (const PointId id : race_.ranking()) {
    if (std::ranges::count(nearest, id) > 0) return id;
  }
  for (const PointId id : race_.entrants()) {
    if (race_.is_rejected(id)) return id;
  }
  return {};
}

}  // namespace nstar::core::search
