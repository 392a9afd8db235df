#include "oracle/precision.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "oracle/forecast.hpp"

namespace nstar::core {
namespace {

/// An interval narrows with the square root of the run. Its allowance for unseen events shrinks about as the run grows.
double growth_to_reach(const Measured& measured, const Risk& risk, double wanted_half_width) {
  const double half_width = (risk.upper(measured) - risk.lower(measured)) / 2 - measured.resolution;
  // What is left of a sum's rounding errors is no reason to run on.
  if (half_width <= rounding_error * std::abs(measured.value)) return 0;
  const double unseen = (unseen_allowance(measured, 1) + unseen_allowance(measured, -1)) / 2 / wanted_half_width;
  const double noise = half_width / wanted_half_width - unseen;
  // The growth g with noise / sqrt(g) + unseen / g = 1.
  return std::pow((noise + std::sqrt(noise * noise + 4 * unseen)) / 2, 2);
}

double distance_shortfall(const Experiment& experiment, CandidateId candidate, double precision) {
  const auto by_state = experiment.distributions(candidate, {}).by_state;
  if (!by_state || !by_state->gaussian || !by_state->gaussian->distance) return 0;
  const Estimate& distance = *by_state->gaussian->distance;
  return std::pow((distance.high - distance.value) / precision, 2);
}

Status status_to_come(const Experiment& experiment, CandidateId candidate, const Constraint& limit, double confidence) {
  const auto sample = period_sample(experiment, candidate, limit.metric);
  const PeriodRule rule(confidence);
  auto bound = sample ? rule.bound(*sample, limit) : std::nullopt;
  if (!sample || !bound) return Status::undecided;
  if (rule.refutes(*sample, limit)) return Status::infeasible;
  bound->deviations = {};  // what is left of the noise is part of the spread between the periods
  const bool holds = Risk(1 - confidence).upper(limit.excess(*bound)) <= rounding_error * std::abs(limit.limit);
  return holds ? Status::feasible : Status::undecided;
}

void tell_onlooker(const Experiment& experiment, std::span<const CandidateId> candidates, const PrecisionGoal& goal,
                   std::span<const RunState> states) {
  Onlooker* const onlooker = experiment.onlooker();
  if (onlooker == nullptr || states.empty()) return;
  const double most = std::ranges::max(states, {}, &RunState::shortfall).shortfall;
  double to_come = 0;
  for (const RunState& run : states) {
    const auto reached = static_cast<double>(run.reached);
    const double end =
        std::min(reached * (goal.keeps_pairs ? most : run.shortfall), static_cast<double>(goal.run.max_customers));
    if (!run.finished && end > reached) to_come += end - reached;
  }
  onlooker->sees_end(std::llround(std::min(to_come, static_cast<double>(unlimited))));
  for (const Metric& metric : candidates.size() == 1 && goal.slices == 0 ? goal.relative : std::vector<Metric>{}) {
    const auto measured = experiment.measure(candidates.front(), metric, {});
    if (measured && measured->value != 0)
      return onlooker->sees_figure(metric, interval(*measured, goal.run.confidence, metric));
  }
}

}  // namespace

double slice_shortfall(const Experiment& experiment, CandidateId candidate, const PrecisionGoal& goal, Slice slice) {
  const Risk risk((1 - goal.run.confidence) / 2);
  double growth = 0;
  for (const Metric& metric : goal.relative) {
    const auto measured = experiment.measure(candidate, metric, slice);
    // No run could bring an interval within a share of 0.
    if (!measured || measured->value == 0) continue;
    growth = std::max(growth, growth_to_reach(*measured, risk, goal.run.precision * std::abs(measured->value)));
  }
  for (const Constraint& constraint : goal.constraints) {
    const auto measured = experiment.measure(candidate, constraint.metric, slice);
    if (!measured) continue;
    // A value many times its limit needs no more than the usual relative precision.
    const double wanted = std::max(margin(constraint, goal.run.precision),
                                   goal.run.precision * std::abs(measured->value - constraint.limit));
    if (wanted > 0) growth = std::max(growth, growth_to_reach(*measured, risk, wanted));
  }
  return growth;
}

double shortfall(const Experiment& experiment, CandidateId candidate, const PrecisionGoal& goal) {
  double growth = goal.slices == 0 ? slice_shortfall(experiment, candidate, goal, {}) : 0;
  // The distance takes long to work out, so it waits for the rest.
  if (goal.gaussian_distance && growth <= 1) return distance_shortfall(experiment, candidate, goal.run.precision);
  for (std::size_t slice = goal.first_slice; slice < goal.slices; ++slice) {
    growth = std::max(growth, slice_shortfall(experiment, candidate, goal, slice));
  }
  return growth;
}

Pace pace_of_precision(const RunSettings& run) {
  // An early estimate of the spread is rough, so it may take a run only so far. The least step keeps the looks few.
  // A long step stops halfway, since that estimate can be off by a factor of two.
  static constexpr double long_step = 2;
  static constexpr double least_growth = 1.1;
  static constexpr double most_growth = 8;
  return [is_fixed = run.customers.has_value()](const RunState& state) {
    const double wanted = std::min(state.shortfall, std::max(state.shortfall / 2, long_step));
    const double growth = is_fixed ? 1 : std::clamp(wanted, least_growth, most_growth);
    return static_cast<Count>(std::ceil(static_cast<double>(state.reached) * growth));
  };
}

bool lengthen(Count first, const Pace& pace, const std::function<std::vector<RunState>(Count)>& advance) {
  expects(first > 0, "a first length above 0");
  bool is_met = true;
  for (Count customers = first; customers > 0;) {
    is_met = true;
    for (const RunState& run : advance(std::exchange(customers, 0))) {
      if (run.shortfall <= 1) continue;
      is_met = false;
      const Count next = run.finished ? 0 : pace(run);
      if (next > run.reached) customers = std::max(customers, next);
    }
  }
  return is_met;
}

void run_until(Experiment& experiment, const std::vector<CandidateId>& candidates, const Pace& pace,
               const std::function<bool()>& is_enough) {
  lengthen(1, pace, [&](Count customers) {
    experiment.run(candidates, customers);
    const bool finished = experiment.finished(candidates.at(0));
    return std::vector<RunState>{{experiment.reached(candidates[0]), finished, finished || is_enough() ? 0 : infinity}};
  });
}

std::unique_ptr<Experiment> run_alone(Oracle& oracle, Request request, const System& system, Count customers) {
  auto experiment = oracle.start(std::move(request));
  experiment->run(std::vector{experiment->add(system)}, customers);
  return experiment;
}

bool run_until_precise(Experiment& experiment, std::span<const CandidateId> candidates, const PrecisionGoal& goal) {
  std::vector running(candidates.begin(), candidates.end());
  return lengthen(goal.run.customers.value_or(1), pace_of_precision(goal.run), [&](Count customers) {
    experiment.run(running, customers);
    std::vector<RunState> states;
    for (const CandidateId id : std::exchange(running, {})) {
      if (goal.has_served && goal.has_served(id)) continue;
      const double growth = experiment.fault(id) ? 0 : shortfall(experiment, id, goal);
      states.push_back({experiment.reached(id), experiment.finished(id), growth});
      if (growth > 1 || goal.keeps_pairs) running.push_back(id);
    }
    tell_onlooker(experiment, candidates, goal, states);
    return states;
  });
}

std::vector<Metric> metric_union(std::initializer_list<std::vector<Metric>> lists) {
  std::set<Metric> all;
  for (const std::vector<Metric>& list : lists) all.insert(list.begin(), list.end());
  return {all.begin(), all.end()};
}

Metrics estimates(const MeasureOf& measure, const System& system, std::span<const Metric> metrics, double confidence) {
  Metrics result;
  for (const Metric& metric : metrics) {
    const auto measured = applies(system, metric) ? measure(metric) : std::nullopt;
    if (measured) result[metric] = interval(*measured, confidence, metric);
  }
  return result;
}

Metrics estimates(const Experiment& experiment, CandidateId candidate, const System& system,
                  std::span<const Metric> metrics, double confidence, Slice slice) {
  const auto measure = [&](const Metric& metric) {
    return slice ? experiment.measure(candidate, metric, slice) : forecast(experiment, candidate, metric, confidence);
  };
  return estimates(measure, system, metrics, confidence);
}

Status worse_of(Status one, Status other) {
  constexpr std::array order{Status::feasible, Status::undecided, Status::infeasible, Status::unstable,
                             Status::invalid};
  return *std::max(std::ranges::find(order, one), std::ranges::find(order, other));
}

Status status(const Experiment& experiment, CandidateId candidate, std::span<const Constraint> constraints,
              double confidence, Slice slice) {
  if (const auto fault = experiment.fault(candidate)) return status_of(*fault);
  if (slice || experiment.periods(candidate) == nullptr)
    return status([&](const Metric& metric) { return experiment.measure(candidate, metric, slice); }, constraints,
                  confidence);
  Status result = Status::feasible;
  for (const Constraint& constraint : constraints)
    result = worse_of(result, status_to_come(experiment, candidate, linear_form(constraint), confidence));
  return result;
}

Status status(const MeasureOf& measure, std::span<const Constraint> constraints, double confidence) {
  const Risk risk(1 - confidence);
  Status result = Status::feasible;
  for (const Constraint& constraint : constraints) {
    const auto measured = measure(constraint.metric);
    if (!measured) {
      result = Status::undecided;
      continue;
    }
    const Measured excess = constraint.excess(*measured);
    const double rounding = rounding_error * std::abs(constraint.limit);
    if (risk.lower(excess) > rounding) return Status::infeasible;
    if (risk.upper(excess) > rounding) result = Status::undecided;
  }
  return result;
}

}  // namespace nstar::core
