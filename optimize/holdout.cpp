#include "optimize/holdout.hpp"

#include <algorithm>
#include <cmath>

#include "model/periods.hpp"
#include "optimize/tuning.hpp"

namespace nstar::core::search {
namespace {

/// While it lives, the trial's limits are blind to some periods. Costs stay those of the whole log: they only rank the
/// settings that pass, and say nothing of which do.
class Blindfold final : public Problem {
 public:
  Blindfold(Trial& trial, PeriodRange left_out)
      : Problem(trial.problem()), trial_(trial), whole_(trial.problem()), left_out_(left_out) {
    trial.pose(*this);
  }
  Blindfold(const Blindfold&) = delete;
  Blindfold& operator=(const Blindfold&) = delete;
  ~Blindfold() override { trial_.pose(whole_); }

  [[nodiscard]] std::variant<std::vector<Part>, Fault> parts(const Point& point) const override {
    return whole_.parts(point);
  }
  [[nodiscard]] std::size_t part_for(std::size_t constraint) const override { return whole_.part_for(constraint); }

  [[nodiscard]] std::optional<Measured> measure(const Point& point, const Query& query,
                                                PartFigures figures) const override {
    Query blind = query;
    blind.left_out = left_out_;
    return whole_.measure(point, blind, figures);
  }

 private:
  Trial& trial_;
  const Problem& whole_;
  PeriodRange left_out_;
};

/// The cheapest point that can be shown to hold without those periods, or else the nearest to it.
std::optional<PointId> choose_without(Trial& trial, PeriodRange left_out) {
  const Blindfold problem(trial, left_out);
  Race race(trial, Criteria(problem.constraints, problem.run.precision), problem.run, 0);
  race.trust_estimates();
  Search search(race, problem.space);
  search.cover();
  search.run();
  const std::vector<PointId> ranked = race.ranking();
  if (ranked.empty()) return {};
  return race.leader().value_or(ranked.front());
}

/// Also says how far the period is past its tightest limit, as a share of that limit.
std::pair<HeldOut, double> judge_period(const Trial& trial, PointId id, std::size_t period) {
  const Problem& problem = trial.problem();
  HeldOut held{period, settings_at(problem.space, trial.point(id)), true, problem.constraints.front()};
  double worst = -infinity;
  for (std::size_t k = 0; k < problem.constraints.size() && problem.part_for(k) == 0; ++k) {
    const Constraint& named = problem.constraints[k];
    const Constraint linear = linear_form(named);
    const PeriodSample* shown = trial.sample(id, named.metric, k);
    const PeriodSample* tested = trial.sample(id, linear.metric, k);
    const bool has_value = shown != nullptr && tested != nullptr && tested->periods[period].weight > 0;
    held.met = held.met && has_value && linear.excess(tested->periods[period].value) <= rounding_error * linear.limit;
    if (!has_value) continue;
    const double value = shown->periods[period].value;
    const double excess = named.excess(value) / excess_scale(named);
    if (excess <= worst) continue;
    worst = excess;
    held.tightest = named;
    held.value = value;
  }
  return {held, worst};
}

}  // namespace

std::optional<Holdout> hold_out(const Solver& solver, const System& system) {
  Trial& trial = solver.race().trial();
  std::vector<std::size_t> used;
  for (std::size_t k = 0; k < period_count(system); ++k) {
    if (arrivals_in_period(system, k) > 0) used.push_back(k);
  }
  if (used.size() < 2 || trial.problem().constraints.empty() || trial.problem().part_for(0) != 0) return {};

  Holdout holdout;
  double worst = -infinity;
  const std::size_t folds = std::min(used.size(), tuning::most_folds);
  for (std::size_t fold = 0; fold < folds; ++fold) {
    const std::span periods(used.data() + fold * used.size() / folds, used.data() + (fold + 1) * used.size() / folds);
    const auto chosen = choose_without(trial, {periods.front(), periods.back() + 1});
    if (!chosen || trial.interrupted()) return {};
    for (const std::size_t period : periods) {
      auto [held, excess] = judge_period(trial, *chosen, period);
      if (excess > worst) holdout.worst = holdout.periods.size();
      worst = std::max(worst, excess);
      holdout.periods.push_back(std::move(held));
    }
  }
  return holdout;
}

}  // namespace nstar::core::search
