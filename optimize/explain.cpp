// What a finished search can say about its answer.
#include <algorithm>
#include <tuple>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "model/capacity.hpp"
#include "model/periods.hpp"
#include "optimize/solver.hpp"
#include "optimize/tuning.hpp"

namespace nstar::core::search {
namespace {

/// The constraints with one of them given 10% more slack, rounded so that it prints as a short number.
std::vector<Constraint> relaxed(std::vector<Constraint> constraints, std::size_t which) {
  Constraint& constraint = constraints[which];
  constraint.limit = clean_decimal(constraint.eased(margin(constraint, 0.1)).limit, 12);
  return constraints;
}

/// The rows that no other beats on both the cost and the metric, in order of cost.
std::vector<std::size_t> frontier_of(const std::vector<Row>& rows, const Metric& cost, const Metric& metric,
                                     bool higher_is_better) {
  std::vector<std::tuple<double, double, std::size_t>> points;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Metrics& metrics = rows[i].metrics;
    if (!metrics.contains(cost) || !metrics.contains(metric)) continue;
    points.emplace_back(metrics.at(cost).value, (higher_is_better ? -1 : 1) * metrics.at(metric).value, i);
  }
  std::ranges::sort(points);
  std::vector<std::size_t> frontier;
  double least = infinity;
  for (const auto& [price, other, index] : points) {
    if (other < least) frontier.push_back(index);
    least = std::min(least, other);
  }
  return frontier;
}

/// Fills in a Choice, a part at a time.
struct Explainer {
  const Solver& solver;
  const Answer& answer;
  const std::vector<Metric>& row_metrics;
  const Race& race = solver.race();
  const Space& space = solver.search().space();
  Trial& trial = race.trial();
  const Problem& problem = trial.problem();
  const RunSettings& run = problem.run;
  /// Explanations are no part of the promise, so each bound may take the whole risk.
  Risk risk{1 - run.confidence};
  PeriodRule period_rule{run.confidence};
  Choice choice{};
  Findings& findings = choice.findings;

  [[nodiscard]] bool falls_short(const Standing& limit) const { return limit.miss > 0 && risk.lower(limit.excess) > 0; }

  [[nodiscard]] bool is_ruled_out(PointId id) const {
    const auto reading = race.read(id);
    return reading && std::ranges::any_of(reading->limits, [&](const Standing& limit) { return falls_short(limit); });
  }

  [[nodiscard]] Status status_at(PointId id) const {
    if (const auto fault = trial.fault(id)) return status_of(*fault);
    const auto reading = race.read(id);
    if (!reading) return Status::undecided;
    for (std::size_t k = 0; k < reading->limits.size(); ++k) {
      if (!falls_short(reading->limits[k])) continue;
      // That a bound over the periods to come is past the limit does not show that the limit will be broken.
      const Constraint limit = linear_form(problem.constraints[k]);
      const PeriodSample* sample = trial.sample(id, limit.metric, k);
      if (sample == nullptr || period_rule.refutes(*sample, limit)) return Status::infeasible;
    }
    return Rules{risk, risk}.clears(*reading) && !race.is_rejected(id) ? Status::feasible : Status::undecided;
  }

  [[nodiscard]] Row row_at(PointId id) const {
    const auto measure = [&](const Metric& metric) { return trial.forecast(id, metric); };
    return {settings_at(space, trial.point(id)), status_at(id),
            trial.fault(id) ? Metrics{} : estimates(measure, trial.system(id), row_metrics, run.confidence)};
  }

  [[noreturn]] void refuse_search() const {
    std::optional<Fault> reason;
    for (PointId id = 0; id < trial.size(); ++id) {
      const auto fault = trial.fault(id);
      if (!fault) refuse_unreadable(id);
      if (!reason || fault->kind == Fault::Kind::unstable) reason = fault;
    }
    Fault fault = reason.value_or(Fault{});
    fault.message = fmt::format("no setting in the search is {}: {}",
                                fault.kind == Fault::Kind::unstable ? "stable" : "valid", fault.message);
    throw ScenarioError(fault);
  }

  [[noreturn]] void refuse_unreadable(PointId id) const {
    for (const Constraint& constraint : problem.constraints) {
      if (trial.measure(id, {constraint.metric})) continue;
      refuse(
          "constraints." + name(constraint.metric),
          fmt::format("{} is infinite or cannot be estimated for any setting in the search; constrain another metric",
                      name(constraint.metric)));
    }
    refuse("cost",
           "the cost or a constrained metric is infinite, or cannot be estimated, for every setting in the search; "
           "`nstar evaluate` shows which metrics this system has");
  }

  /// Whether a setting just past the point would be one that could run.
  [[nodiscard]] bool can_go_past(Point point, std::size_t axis, double direction) const {
    point[axis] += direction * (space[axis].is_whole() ? 1 : (space[axis].max - space[axis].min) * 1e-6);
    const auto parts = problem.without_shortcuts().parts(point);
    const auto* valid = std::get_if<std::vector<Part>>(&parts);
    return valid != nullptr && !find_overload(valid->front().system);
  }

  /// The same for a field that moves in steps. On a plateau, nothing suggests that a further step would differ.
  [[nodiscard]] bool could_gain_past(const Point& point, std::size_t axis, const Steps& steps, bool at_top) const {
    if (!(at_top ? steps.goes_higher : steps.goes_lower) || steps.unset == point[axis]) return false;
    Point inside = point;
    inside[axis] = space[axis].value(at_top ? space[axis].size() - 2 : 1);
    const auto gain = race.difference(trial.probe(inside), trial.add(point));
    return !gain || gain->value != 0;
  }

  /// Warns of each range that cannot widen on whose edge the best setting lies, if the field could go further.
  void warn_of_edges(const Point& best) {
    for (std::size_t i = 0; i < space.size(); ++i) {
      const Axis& axis = space[i];
      if ((axis.kind != SearchField::Kind::range && !axis.steps) || axis.min == axis.max) continue;
      const bool at_top = best[i] == axis.max;
      if (!at_top && best[i] != axis.min) continue;
      if (axis.steps ? !could_gain_past(best, i, *axis.steps, at_top) : !can_go_past(best, i, at_top ? 1 : -1))
        continue;
      choice.warnings.push_back(fmt::format(
          "the best {} is {}, on the {} edge of its range, so a value beyond may cost less; {} under `search`",
          axis.path, best[i], at_top ? "upper" : "lower",
          axis.is_automatic() ? "give it a wider range" : (at_top ? "raise its max" : "lower its min")));
    }
  }

  void report_baseline(const Point& today) {
    const PointId id = trial.probe(today);
    findings.baseline = row_at(id);
    const auto fault = trial.fault(id);
    if (fault && std::ranges::any_of(space, [](const Axis& axis) { return axis.steps.has_value(); })) {
      choice.warnings.push_back("today's setting has no figures: " + fault->message);
    }
  }

  void report_ranges() {
    for (const Axis& axis : space) {
      SearchedRange range{axis.path, axis.min, axis.max, axis.continuous, axis.is_automatic()};
      if (axis.steps) range.steps = axis.values;
      if (axis.steps) std::erase(range.steps, axis.steps->unset);
      if (!range.steps.empty()) std::tie(range.min, range.max) = std::pair(range.steps.front(), range.steps.back());
      findings.ranges.push_back(std::move(range));
    }
  }

  /// The candidates, the frontier, the runners-up and those as good as the best.
  void list_candidates() {
    std::vector<PointId> ids(race.entrants().begin(), race.entrants().end());
    std::ranges::sort(ids, {}, [&](PointId id) -> const Point& { return trial.point(id); });
    std::vector<std::pair<double, std::size_t>> extra_costs;
    for (const PointId id : ids) {
      findings.candidates.push_back(row_at(id));
      if (!answer.best || id == answer.best || is_ruled_out(id)) continue;
      const auto extra = race.difference(id, *answer.best);
      if (extra) extra_costs.emplace_back(extra->value, findings.candidates.size() - 1);
    }

    std::ranges::sort(extra_costs);
    const double tolerated = answer.best ? run.tolerance * trial.cost(*answer.best).value_or(0).value : 0;
    for (const auto& [extra, index] : extra_costs) {
      findings.runners_up.push_back(index);
      if (extra <= tolerated && findings.candidates[index].status == Status::feasible)
        findings.as_good.push_back(index);
    }

    if (!problem.constraints.empty()) findings.frontier_metric = problem.constraints.front().metric;
    const Preference preference = info(findings.frontier_metric.kind).preference;
    const bool higher_is_better =
        preference == Preference::neither ? !problem.constraints.front().is_max() : preference == Preference::higher;
    findings.frontier = frontier_of(findings.candidates, problem.objective, findings.frontier_metric, higher_is_better);
  }

  [[nodiscard]] bool rests_on_resamples() const {
    const auto id = answer.best ? answer.best : answer.closest;
    if (!id || trial.fault(*id)) return false;
    const auto parts = problem.parts(trial.point(*id));
    return std::ranges::any_of(std::get<0>(parts), has_few_periods, &Part::system);
  }

  void judge_guarantee() {
    if (answer.is_decided && rests_on_resamples()) {
      findings.guarantee_reason = "the log has too few periods to show how they vary";
    } else if (answer.is_decided) {
      const auto reason = solver.search().why_local();
      findings.guarantee = reason ? Guarantee::local : Guarantee::global;
      findings.guarantee_reason = reason.value_or("");
    } else if (trial.interrupted()) {
      findings.guarantee_reason = "the search was interrupted";
    } else {
      const std::string_view limit = run.customers ? "run.customers" : "run.max_customers";
      findings.guarantee_reason = fmt::format("the search could not decide within {}", limit);
      choice.warnings.push_back(
          fmt::format("the promise does not hold: {} within {}; raise that, run.tolerance or run.precision",
                      answer.best && !answer.is_confirmed ? "the answer was not shown to meet the constraints"
                                                          : "some settings could not be ruled out",
                      limit));
    }
  }

  /// A constraint binds if it alone keeps a cheaper setting out, or has a part in keeping out the next cheaper one.
  void mark_binding(PointId best) {
    std::vector<std::size_t> broken_by_next;
    double least_gain = infinity;
    for (PointId id = 0; id < trial.size(); ++id) {
      const auto gain = race.difference(best, id);
      const auto reading = gain && risk.lower(*gain) > 0 ? race.read(id) : std::nullopt;
      if (!reading) continue;
      std::vector<std::size_t> broken;
      for (std::size_t k = 0; k < reading->limits.size(); ++k) {
        if (reading->limits[k].tight_excess.value > 0) broken.push_back(k);
      }
      if (broken.size() == 1) findings.constraints[broken.front()].binds = true;
      if (broken.empty() || gain->value >= least_gain) continue;
      least_gain = gain->value;
      broken_by_next = broken;
    }
    for (const std::size_t k : broken_by_next) findings.constraints[k].binds = true;
  }

  /// The cheapest few of the points at this level that cost less than the best, and may lie on either side of a limit.
  [[nodiscard]] std::vector<PointId> borderline(const Criteria& criteria, const std::vector<Point>& points,
                                                PointId best, Level level) const {
    const Rules& rules = race.rules();
    std::vector<std::pair<double, PointId>> by_cost;
    for (const Point& point : points) {
      const PointId id = trial.add(point);
      const auto extra = race.difference(id, best);
      if (!extra || extra->value >= 0 || trial.level(id) != level) continue;
      const auto reading = criteria.read(trial, id);
      if (reading && !rules.clears(*reading) && !rules.lacks_margin(*reading)) by_cost.emplace_back(extra->value, id);
    }
    std::ranges::sort(by_cost);
    by_cost.resize(std::min(by_cost.size(), tuning::explained_points));
    return mapped(by_cost, [](const auto& priced) { return priced.second; });
  }

  /// Searches again near the best, with one constraint relaxed, and reports what that saves.
  void price_slack(PointId best, std::size_t which) {
    const Criteria eased(relaxed(problem.constraints, which), run.precision);
    std::vector<Point> known;
    for (const PointId id : race.entrants()) {
      const Point& point = trial.point(id);
      if (!problem.needs_refinement() || same_cell(space, point, trial.point(best))) known.push_back(point);
    }
    // Estimates are trusted below, so a cheaper setting that lies near the eased limit first runs long enough to tell.
    for (Level level = 0; level < tuning::borderline_level; ++level) {
      trial.run(borderline(eased, known, best, level), level + 1);
    }
    Race rough(trial, eased, run, tuning::explanation_level);
    rough.trust_estimates();
    Search search(rough, space);
    search.resume_from(known, best);
    search.run();
    const auto found = rough.leader();
    const auto saving = found ? rough.difference(best, *found) : std::nullopt;
    if (!found || !saving || risk.lower(*saving) <= 0) return;
    findings.constraints[which].relaxed_saving = interval(*saving, run.confidence);
    findings.constraints[which].relaxed_settings = settings_at(space, trial.point(*found));
  }

  void report_constraints(bool prices_slack) {
    for (std::size_t k = 0; k < problem.constraints.size(); ++k) {
      ConstraintReport& report = findings.constraints.emplace_back();
      report.constraint = problem.constraints[k];
      if (k < problem.variant_names.size()) report.variant = problem.variant_names[k];
      report.relaxed_limit = relaxed(problem.constraints, k)[k].limit;
    }
    findings.update_slack();
    if (!answer.best || problem.constraints.empty()) return;
    mark_binding(*answer.best);
    for (std::size_t k = 0; k < problem.constraints.size(); ++k) {
      if (prices_slack && findings.constraints[k].binds && !trial.interrupted()) price_slack(*answer.best, k);
    }
  }
};

}  // namespace

std::vector<Metric> metrics_to_explain(const Problem& problem) {
  std::vector<Metric> metrics;
  for (std::size_t k = 0; k < problem.constraints.size(); ++k) {
    metrics = metric_union({metrics, Criteria(relaxed(problem.constraints, k), problem.run.precision).metrics()});
  }
  return metrics;
}

Choice explain(const Solver& solver, const Answer& answer, const std::vector<Metric>& row_metrics,
               const std::optional<Point>& baseline, bool prices_slack) {
  Explainer explainer{solver, answer, row_metrics};
  Findings& findings = explainer.findings;
  if (answer.best) {
    explainer.warn_of_edges(Point(explainer.trial.point(*answer.best)));
    findings.best = explainer.row_at(*answer.best);
    findings.best->status = answer.is_confirmed ? Status::feasible : Status::undecided;
  } else if (answer.closest) {
    findings.closest = explainer.row_at(*answer.closest);
  } else if (!explainer.trial.interrupted()) {
    explainer.refuse_search();
  }
  if (baseline) explainer.report_baseline(*baseline);
  explainer.list_candidates();
  explainer.report_ranges();
  explainer.judge_guarantee();
  if (answer.best || answer.closest) explainer.report_constraints(prices_slack);
  return std::move(explainer.choice);
}

}  // namespace nstar::core::search
