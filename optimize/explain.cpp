#include "optimize/explain.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "model/fields.hpp"
#include "model/load.hpp"
#include "model/validity.hpp"

namespace nstar::core::search {
namespace {

constexpr Metric cost_metric{MetricKind::cost_rate};
/// Explanations promise nothing, so they stop at short runs.
constexpr Level explanation_level = 2;
constexpr Level borderline_level = 4;

Status status_of(const Outcome& outcome, PointId id) {
  if (const auto fault = outcome.race.trial().fault(id)) {
    return fault->kind == Fault::Kind::unstable ? Status::unstable : Status::invalid;
  }
  const auto reading = outcome.race.read(id);
  if (!reading) return Status::undecided;
  const Risk risk(1 - outcome.scenario.run.confidence);
  const auto misses = [&](const Standing& limit) { return limit.miss > 0 && risk.lower(limit.excess) > 0; };
  if (std::ranges::any_of(reading->limits, misses)) return Status::infeasible;
  return Rules{risk, risk}.clears(*reading) && !outcome.race.is_rejected(id) ? Status::feasible : Status::undecided;
}

std::vector<std::size_t> frontier_of(const std::vector<Row>& rows, const Metric& metric, double sign) {
  std::vector<std::tuple<double, double, std::size_t>> points;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Metrics& metrics = rows[i].metrics;
    if (!metrics.contains(cost_metric) || !metrics.contains(metric)) continue;
    points.emplace_back(metrics.at(cost_metric).value, sign * metrics.at(metric).value, i);
  }
  std::ranges::sort(points);
  std::vector<std::size_t> frontier;
  double least = infinity;
  for (const auto& [cost, other, index] : points) {
    if (other < least) frontier.push_back(index);
    least = std::min(least, other);
  }
  return frontier;
}

/// A constraint binds if it alone keeps a cheaper setting out, or has a part in keeping out the next cheaper one.
std::vector<bool> binding(const Race& race, PointId best, std::size_t constraints, const Risk& risk) {
  std::vector<bool> alone(constraints, false);
  std::vector<bool> nearest(constraints, false);
  double least_gain = infinity;
  for (PointId id = 0; id < race.trial().size(); ++id) {
    const auto gain = race.difference(best, id);
    if (!gain || risk.lower(*gain) <= 0) continue;
    const auto reading = race.read(id);
    if (!reading) continue;
    std::vector<bool> broken;
    for (const Standing& limit : reading->limits) broken.push_back(limit.spare.value > 0);
    const auto count = std::count(broken.begin(), broken.end(), true);
    for (std::size_t k = 0; k < constraints; ++k) alone[k] = alone[k] || (count == 1 && broken[k]);
    if (count > 0 && gain->value < least_gain) {
      least_gain = gain->value;
      nearest = broken;
    }
  }
  for (std::size_t k = 0; k < constraints; ++k) alone[k] = alone[k] || nearest[k];
  return alone;
}

/// The cheapest few of the points that cost less than the best, and that may lie on either side of a limit.
std::vector<PointId> borderline(const Race& race, const Criteria& criteria, const std::vector<Point>& points,
                                PointId best, Level level) {
  constexpr std::size_t most_points = 4;
  const Rules& rules = race.rules();
  std::vector<std::pair<double, PointId>> by_cost;
  for (const Point& point : points) {
    const PointId id = race.trial().add(point);
    const auto extra = race.difference(id, best);
    if (!extra || extra->value >= 0 || race.trial().level(id) != level) continue;
    const auto reading = criteria.read(race.trial(), id);
    if (reading && !rules.clears(*reading) && !rules.lacks_margin(*reading)) by_cost.emplace_back(extra->value, id);
  }
  std::ranges::sort(by_cost);
  std::vector<PointId> ids;
  for (std::size_t i = 0; i < std::min(by_cost.size(), most_points); ++i) ids.push_back(by_cost[i].second);
  return ids;
}

void price_slack(const Outcome& outcome, PointId best, std::size_t which, ConstraintReport& report) {
  const RunSettings& run = outcome.scenario.run;
  Trial& trial = outcome.race.trial();
  const Criteria eased(relaxed(outcome.scenario.constraints, which), run.precision);
  std::vector<Point> known;
  for (const PointId id : outcome.race.entrants()) {
    if (same_cell(outcome.space, trial.point(id), trial.point(best)) || continuous_axes(outcome.space).empty() ||
        coin_axis(outcome.space, outcome.mixing)) {
      known.push_back(trial.point(id));
    }
  }
  // Estimates are trusted below, so a cheaper setting that lies near the eased limit first runs long enough to tell.
  for (Level level = 0; level < borderline_level; ++level) {
    trial.run(borderline(outcome.race, eased, known, best, level), level + 1);
  }
  Race race(trial, eased, run, explanation_level);
  race.trust_estimates();
  Search search(race, outcome.space, outcome.mixing);
  search.resume_from(known, best);
  search.run();
  const auto found = race.leader();
  const auto saving = found ? race.difference(best, *found) : std::nullopt;
  if (!found || !saving || Risk(1 - run.confidence).lower(*saving) <= 0) return;
  report.relaxed_saving = interval(*saving, run.confidence);
  report.relaxed_settings = settings_at(outcome.space, trial.point(*found));
}

/// Whether a setting just past the edge would be one that could run.
bool can_go_past(const Outcome& outcome, Point point, std::size_t axis, double direction) {
  const Axis& range = outcome.space[axis];
  const bool whole = domain(outcome.scenario, range.path).whole_number;
  point[axis] += direction * (whole ? 1 : (range.max - range.min) * 1e-6);
  try {
    const System system = with(outcome.scenario, settings_at(outcome.space, point)).system;
    return !find_invalid(system) && !find_overload(system);
  } catch (const ScenarioError&) {
    return false;
  }
}

}  // namespace

std::vector<Constraint> relaxed(std::vector<Constraint> constraints, std::size_t which) {
  Constraint& constraint = constraints[which];
  const double slack = margin(constraint, 0.1);
  constraint.limit =
      round_to_digits(constraint.limit + (constraint.bound == Constraint::Bound::max ? slack : -slack), 12);
  return constraints;
}

Row row_of(const Outcome& outcome, PointId id) {
  const Trial& trial = outcome.race.trial();
  Row row{settings_at(outcome.space, trial.point(id)), status_of(outcome, id), {}};
  if (trial.fault(id)) return row;
  for (const Metric& metric : outcome.row_metrics) {
    const auto measured = trial.measure(id, metric);
    if (!measured || !applies(trial.system(id), metric.kind)) continue;
    row.metrics[metric] = interval(*measured, outcome.scenario.run.confidence, metric);
  }
  return row;
}

void list_candidates(const Outcome& outcome, Findings& findings) {
  const Race& race = outcome.race;
  std::vector<PointId> ids(race.entrants().begin(), race.entrants().end());
  std::ranges::sort(ids, {}, [&](PointId id) -> const Point& { return race.trial().point(id); });
  std::vector<std::pair<double, std::size_t>> extra_costs;
  for (const PointId id : ids) {
    const Row& row = findings.candidates.emplace_back(row_of(outcome, id));
    if (!outcome.best || id == outcome.best || row.status == Status::infeasible) continue;
    const auto extra = race.difference(id, *outcome.best);
    if (extra) extra_costs.emplace_back(extra->value, findings.candidates.size() - 1);
  }

  std::ranges::sort(extra_costs);
  const double best_cost = outcome.best ? race.trial().measure(*outcome.best, cost_metric).value_or(0).value : 0;
  for (const auto& [extra, index] : extra_costs) {
    findings.runners_up.push_back(index);
    if (extra <= outcome.scenario.run.tolerance * best_cost && findings.candidates[index].status == Status::feasible) {
      findings.as_good.push_back(index);
    }
  }

  const std::vector<Constraint>& constraints = outcome.scenario.constraints;
  if (!constraints.empty()) findings.frontier_metric = constraints.front().metric;
  const Preference preference = info(findings.frontier_metric.kind).preference;
  const bool higher_is_better = preference == Preference::neither ? constraints.front().bound == Constraint::Bound::min
                                                                  : preference == Preference::higher;
  findings.frontier = frontier_of(findings.candidates, findings.frontier_metric, higher_is_better ? -1 : 1);
}

std::vector<ConstraintReport> report_constraints(const Outcome& outcome) {
  const std::vector<Constraint>& constraints = outcome.scenario.constraints;
  std::vector<ConstraintReport> reports(constraints.size());
  std::vector<bool> binds(constraints.size(), false);
  if (outcome.best && !constraints.empty()) {
    binds = binding(outcome.race, *outcome.best, constraints.size(), Risk(1 - outcome.scenario.run.confidence));
  }
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    reports[k].constraint = constraints[k];
    reports[k].relaxed_limit = relaxed(constraints, k)[k].limit;
    reports[k].binds = binds[k];
    if (outcome.best && binds[k] && !outcome.race.trial().interrupted()) {
      price_slack(outcome, *outcome.best, k, reports[k]);
    }
  }
  return reports;
}

std::vector<std::string> edge_warnings(const Outcome& outcome) {
  std::vector<std::string> warnings;
  if (!outcome.best) return warnings;
  const Point& point = outcome.race.trial().point(*outcome.best);
  for (std::size_t i = 0; i < outcome.space.size(); ++i) {
    const Axis& axis = outcome.space[i];
    if (axis.kind != SearchField::Kind::range || axis.min == axis.max) continue;
    const bool at_top = point[i] == axis.max;
    if ((!at_top && point[i] != axis.min) || !can_go_past(outcome, point, i, at_top ? 1 : -1)) continue;
    warnings.push_back(fmt::format(
        "the best {} is {}, on the {} edge of its range, so a value beyond may cost less; {} its {} under "
        "`search`",
        axis.path, point[i], at_top ? "upper" : "lower", at_top ? "raise" : "lower", at_top ? "max" : "min"));
  }
  return warnings;
}

}  // namespace nstar::core::search
