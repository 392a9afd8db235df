#include "oracle/precision.hpp"

#include <algorithm>
#include <cmath>

namespace nstar::core {
namespace {

/// An interval narrows with the square root of the run.
double growth_to_reach(const Measured& measured, const Risk& risk, double wanted_half_width) {
  const double half_width = (risk.upper(measured) - risk.lower(measured)) / 2 - measured.resolution;
  // What is left of a sum's rounding errors is no reason to run on.
  if (half_width <= 1e-12 * std::abs(measured.value)) return 0;
  return std::pow(half_width / wanted_half_width, 2);
}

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

double distance_shortfall(const Experiment& experiment, CandidateId candidate, double precision) {
  const auto by_state = experiment.distributions(candidate, {}).by_state;
  if (!by_state || !by_state->gaussian || !by_state->gaussian->distance) return 0;
  const Estimate& distance = *by_state->gaussian->distance;
  return std::pow((distance.high - distance.value) / precision, 2);
}

}  // namespace

double shortfall(const Experiment& experiment, CandidateId candidate, const PrecisionGoal& goal) {
  double growth = goal.slices == 0 ? slice_shortfall(experiment, candidate, goal, {}) : 0;
  // The distance takes long to work out, so it waits for the rest.
  if (goal.gaussian_distance && growth <= 1) return distance_shortfall(experiment, candidate, goal.run.precision);
  for (std::size_t slice = 0; slice < goal.slices; ++slice) {
    growth = std::max(growth, slice_shortfall(experiment, candidate, goal, slice));
  }
  return growth;
}

bool run_until_precise(Experiment& experiment, std::span<const CandidateId> candidates, const PrecisionGoal& goal) {
  // An early estimate of the spread is rough, so it may take the run only this many times further.
  constexpr double largest_step = 8;
  for (Count customers = goal.run.customers.value_or(1);;) {
    experiment.run(candidates, customers);
    bool met = true;
    double next = 0;
    for (const CandidateId candidate : candidates) {
      if (experiment.fault(candidate)) continue;
      const double growth = shortfall(experiment, candidate, goal);
      if (growth <= 1) continue;
      met = false;
      if (experiment.finished(candidate)) continue;
      next = std::max(next, static_cast<double>(experiment.reached(candidate)) * std::clamp(growth, 1.1, largest_step));
    }
    if (next == 0 || goal.run.customers) return met;
    customers = static_cast<Count>(std::ceil(next));
  }
}

Metrics estimates(const Experiment& experiment, CandidateId candidate, const System& system,
                  std::span<const Metric> metrics, double confidence, Slice slice) {
  Metrics result;
  for (const Metric& metric : metrics) {
    if (!applies(system, metric.kind)) continue;
    if (const auto measured = experiment.measure(candidate, metric, slice)) {
      result[metric] = interval(*measured, confidence, metric);
    }
  }
  return result;
}

Status status(const Experiment& experiment, CandidateId candidate, std::span<const Constraint> constraints,
              double confidence, Slice slice) {
  if (const auto fault = experiment.fault(candidate)) {
    return fault->kind == Fault::Kind::unstable ? Status::unstable : Status::invalid;
  }
  const Risk risk(1 - confidence);
  Status result = Status::feasible;
  for (const Constraint& constraint : constraints) {
    const auto measured = experiment.measure(candidate, constraint.metric, slice);
    if (!measured) {
      result = Status::undecided;
      continue;
    }
    const Measured excess =
        constraint.bound == Constraint::Bound::max ? *measured - constraint.limit : constraint.limit - *measured;
    const double rounding = 1e-12 * std::abs(constraint.limit);
    if (risk.lower(excess) > rounding) return Status::infeasible;
    if (risk.upper(excess) > rounding) result = Status::undecided;
  }
  return result;
}

}  // namespace nstar::core
