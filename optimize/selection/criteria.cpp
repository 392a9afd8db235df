#include "optimize/selection/criteria.hpp"

#include <algorithm>
#include <cmath>

#include "optimize/continuous/minimize.hpp"
#include "optimize/tuning.hpp"

namespace nstar::core::search {
namespace {

/// As a share of the limit of `scale`; for a share, of what is left to 0 or 1, whichever is nearer.
Measured relative_excess(const Measured& measured, const Constraint& constraint, const Constraint& scale) {
  return constraint.excess(measured) * (1 / excess_scale(scale));
}

bool has_error(const Measured& measured) {
  return standard_error(measured) > 0 || measured.rare_above > 0 || measured.rare_below > 0;
}

/// The risk of one of the four errors, shared equally among the levels at which a point can be looked at.
double risk_per_level(const RunSettings& run) {
  const double doublings = std::log2(static_cast<double>(run.customers.value_or(run.max_customers)) / first_customers);
  return (1 - run.confidence) / 4 / (1 + std::max(0.0, std::ceil(doublings)));
}

double at_least_one(std::size_t count) { return static_cast<double>(std::max<std::size_t>(count, 1)); }

}  // namespace

Reading::Rank Reading::rank() const {
  double miss = 0;
  for (const Standing& standing : limits) miss += standing.miss;
  return {miss, cost.value};
}

Criteria::Criteria(const std::vector<Constraint>& constraints, double precision) {
  for (const Constraint& constraint : constraints) {
    const Constraint tightened = constraint.eased(-margin(constraint, precision));
    limits_.push_back({constraint, linear_form(constraint), linear_form(tightened)});
  }
}

std::vector<Metric> Criteria::metrics() const {
  std::vector<Metric> result;
  for (const Limit& limit : limits_) {
    result.insert(result.end(), {limit.named.metric, limit.linear.metric, limit.tightened.metric});
  }
  return result;
}

std::optional<Reading> Criteria::read(const Trial& trial, PointId id, Level level,
                                      std::optional<double> monotone_value) const {
  const auto cost = trial.cost(id, level, monotone_value);
  if (!cost) return {};
  Reading reading{*cost, {}, trial.level(id) == last_level && !has_error(*cost)};
  for (const Limit& limit : limits_) {
    const std::size_t k = reading.limits.size();
    const auto linear = trial.measure(id, {limit.linear.metric, k, monotone_value, &limit.linear}, level);
    const auto measure = [&](const Constraint& form) {
      return form.metric == limit.linear.metric ? linear
                                                : trial.measure(id, {form.metric, k, monotone_value, &form}, level);
    };
    const auto tightened = measure(limit.tightened);
    if (!linear || !tightened) return {};
    Standing standing{relative_excess(*linear, limit.linear, limit.linear),
                      relative_excess(*tightened, limit.tightened, limit.linear)};
    if (standing.excess.value > rounding_error) {
      const auto named = measure(limit.named);
      const double miss = named ? relative_excess(*named, limit.named, limit.named).value : standing.excess.value;
      standing.miss = std::max(miss, rounding_error);
    }
    reading.exact = reading.exact && !has_error(*linear);
    reading.limits.push_back(standing);
  }
  return reading;
}

bool Rules::clears(const Standing& standing) const { return limit_risk.upper(standing.excess) <= rounding_error; }

bool Rules::clears(const Reading& reading) const {
  return std::ranges::all_of(reading.limits, [&](const Standing& standing) { return clears(standing); });
}

bool Rules::lacks_margin(const Reading& reading) const {
  return std::ranges::any_of(reading.limits, [&](const Standing& standing) {
    return limit_risk.lower(standing.tight_excess) > rounding_error;
  });
}

bool Rules::dismisses(const Reading& reading) const {
  return std::ranges::any_of(reading.limits, [&](const Standing& standing) {
    return !clears(standing) && limit_risk.lower(standing.tight_excess) > 0 &&
           standing.excess.value > -standing.margin() / 4;
  });
}

double Rules::regret(const Measured& leader, const Measured& rival) const {
  return cost_risk.upper(leader - (1 + tolerance + rounding_error) * rival);
}

double Rules::excess_over_aim(const Standing& standing, bool exact, Level levels) const {
  // With no noise it is enough to be inside by more than the minimiser may overstep.
  if (exact) return standing.excess.value + 2 * allowed_violation;
  const double half_width = limit_risk.upper(standing.excess) - standing.excess.value;
  // A longer run narrows its own interval, but not the error of the present estimate.
  const double half_widths = tuning::aim_in_half_widths - 1 + std::exp2(-levels / 2.0);
  return standing.excess.value + std::max(standing.margin() / 2, half_widths * half_width);
}

// The cheapest setting with its margins to spare is one particular candidate, so the risk of dismissing it on a
// constraint need not be shared among candidates. Any other may beat it on cost.
Rules selection_rules(const RunSettings& run, std::size_t constraints, std::size_t candidates) {
  const double risk = risk_per_level(run);
  return {Risk(risk / at_least_one(constraints)), Risk(risk / at_least_one(candidates)), run.tolerance};
}

Rules confirmation_rules(const RunSettings& run, std::size_t constraints, int attempt) {
  const Risk risk(std::ldexp(risk_per_level(run), -attempt) / at_least_one(constraints));
  return {risk, risk, run.tolerance};
}

}  // namespace nstar::core::search
