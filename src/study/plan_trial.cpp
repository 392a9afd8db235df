#include "study/plan_trial.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "fields/limits.hpp"
#include "model/load.hpp"
#include "model/triggers.hpp"
#include "model/validity.hpp"
#include "oracle/exact.hpp"
#include "study/common.hpp"

namespace nstar::core {
namespace {

bool more_servers_help(const Constraint& constraint, const Cost& cost) {
  const MetricKind kind = constraint.metric.kind;
  if (constraint.bound == Constraint::Bound::min) return info(kind).preference == Preference::higher;
  if (kind == MetricKind::cost_rate) return cost.server == 0 && cost.running == 0 && cost.startup == 0;
  const bool rises_with_servers = kind == MetricKind::cost_server || kind == MetricKind::cost_running ||
                                  kind == MetricKind::cost_startup || kind == MetricKind::startup_rate;
  return kind == MetricKind::utilization || (info(kind).preference == Preference::lower && !rises_with_servers);
}

bool asks_for_all(const Constraint& need) {
  return need.bound == Constraint::Bound::min && info(need.metric.kind).dimension == Dimension::share &&
         need.limit == 1;
}

std::vector<Metric> plan_metrics(const Scenario& scenario, const StudyOptions& options) {
  using enum MetricKind;
  std::vector<Metric> metrics = row_metrics(scenario, options);
  const bool retries = scenario.system.retrial.has_value();
  if (retries) metrics.push_back({attempt_abandon_probability});
  metrics.insert(metrics.end(), {{mean_in_queue},
                                 {mean_busy},
                                 {utilization},
                                 {throughput},
                                 {mean_wait},
                                 {wait_probability},
                                 {mean_sojourn},
                                 {loss_probability},
                                 {abandon_probability},
                                 {full_fraction},
                                 {retry_rate}});
  const auto within = service_level_within(scenario);
  if (retries && within && std::ranges::count(metrics, attempt_service_level, &Metric::kind) == 0) {
    metrics.push_back({attempt_service_level, *within});
  }
  std::ranges::sort(metrics);
  metrics.erase(std::unique(metrics.begin(), metrics.end()), metrics.end());
  return metrics;
}

}  // namespace

PlanBench::PlanBench(const Scenario& planned, const StudyOptions& options)
    : scenario(planned),
      oracle(make_oracle(planned, options)),
      metrics(plan_metrics(planned, options)),
      goal(precision_goal(planned, options)) {
  std::vector<Metric> required = goal.relative;
  for (const Constraint& constraint : scenario.constraints) required.push_back(constraint.metric);
  solver = make_quick_exact_oracle(std::move(required), options.resources);
  std::ranges::copy_if(scenario.constraints, std::back_inserter(needs), [&](const Constraint& constraint) {
    return more_servers_help(constraint, scenario.system.cost);
  });
}

// A search takes ten to twenty trials to full depth, so all of it costs one or two runs to the limit.
Count PlanBench::depth() const {
  constexpr Count deep_trials = 10;
  return scenario.run.customers.value_or(std::max<Count>(1, scenario.run.max_customers / deep_trials));
}

StaffingTrial::StaffingTrial(const PlanBench& bench, System system)
    : bench_(&bench), system_(std::move(system)), is_invalid_(find_invalid(system_).has_value()) {
  Request request;
  request.metrics = bench.metrics;
  request.by_interval = std::holds_alternative<Profile>(system_.arrivals);
  is_solved_ = !is_invalid_ && solve(request);
  if (is_solved_) return;
  experiment_ = bench.oracle->start(std::move(request));
  if (!is_invalid_) experiment_->add(system_);
}

bool StaffingTrial::solve(const Request& request) {
  // A solver's share rounds to 100% once enough servers make the rest tiny, which would pass for meeting that limit.
  if (request.by_interval || std::ranges::any_of(bench_->needs, asks_for_all) || exact_obstacle(system_)) return false;
  try {
    experiment_ = bench_->solver->start(request);
    experiment_->run(std::array{experiment_->add(system_)}, 1);
    return true;
  } catch (const ScenarioError&) {
    return false;  // it would take long, or the solver lacks a metric that is needed
  }
}

Count StaffingTrial::depth_for_others() const {
  return std::clamp<Count>(is_solved_ ? bench_->depth() / 8 : experiment_->reached(0), 1, bench_->depth());
}

void StaffingTrial::run(Count depth) {
  if (!has_fault()) experiment_->run(std::array<CandidateId, 1>{0}, depth);
}

void StaffingTrial::run(Count depth, const std::function<bool()>& is_enough) {
  while (!has_fault() && !experiment_->finished(0)) {
    const Count reached = experiment_->reached(0);
    if (reached >= depth || (reached > 0 && is_enough())) return;
    experiment_->run(std::array<CandidateId, 1>{0}, std::clamp<Count>(reached + reached / 2, 1, depth));
  }
}

void StaffingTrial::run_until_clear(Count depth, std::span<const Constraint> constraints) {
  run(depth, [&] { return is_clear(constraints); });
}

Status StaffingTrial::status(std::span<const Constraint> constraints, Slice slice) const {
  if (is_invalid_) return Status::invalid;
  return core::status(*experiment_, 0, constraints, bench_->scenario.run.confidence, slice);
}

Status StaffingTrial::early_status(std::span<const Constraint> constraints, Slice slice) const {
  constexpr double share_of_risk = 0.01;
  if (is_invalid_) return Status::invalid;
  return core::status(*experiment_, 0, constraints, 1 - share_of_risk * (1 - bench_->scenario.run.confidence), slice);
}

bool StaffingTrial::is_clear(std::span<const Constraint> constraints, Slice slice) const {
  if (early_status(constraints, slice) != Status::undecided) return true;
  return std::ranges::all_of(constraints, [&](const Constraint& constraint) {
    const auto measured = experiment_->measure(0, constraint.metric, slice);
    if (!measured) return value_of(MetricKind::throughput, slice) > 0;
    const Estimate estimate = interval(*measured, bench_->scenario.run.confidence);
    return (estimate.high - estimate.low) / 2 - measured->resolution <=
               margin(constraint, bench_->scenario.run.precision) ||
           early_status({&constraint, 1}, slice) != Status::undecided;
  });
}

double StaffingTrial::excess(const Constraint& constraint, Slice slice, double standard_errors) const {
  constexpr double rounding = 1e-12;
  if (has_fault()) return infinity;
  const auto measured = experiment_->measure(0, constraint.metric, slice);
  if (!measured) return slice && value_of(MetricKind::throughput, slice) == 0 ? -infinity : infinity;
  const double past = (constraint.bound == Constraint::Bound::max ? 1 : -1) * (measured->value - constraint.limit);
  const double scale = constraint.limit != 0 ? std::abs(constraint.limit) : 1;
  return (past + standard_errors * standard_error(*measured)) / scale - (constraint.limit != 0 ? rounding : 0);
}

double StaffingTrial::worst_excess(std::span<const Constraint> constraints, Slice slice, double standard_errors) const {
  double worst = has_fault() ? infinity : -infinity;
  for (const Constraint& constraint : constraints) worst = std::max(worst, excess(constraint, slice, standard_errors));
  return worst;
}

bool StaffingTrial::is_saturated(Slice slice) const {
  const Count servers = slice && !system_.schedule.empty() ? system_.schedule[*slice] : system_.servers;
  if (servers >= limits::servers) return true;
  // Under a policy customers wait however many servers there are, and no number cures a fault of another field.
  if (system_.policy || has_fault()) return static_cast<double>(servers) >= 100 * (peak_load(system_) + 10);
  const bool is_overworked = std::ranges::any_of(bench_->needs, [&](const Constraint& need) {
    return need.metric.kind == MetricKind::utilization && need.limit > 0 &&
           status({&need, 1}, slice) != Status::feasible;
  });
  constexpr double negligible = 1e-15;
  return !is_overworked && value_of(MetricKind::mean_wait, slice) < negligible &&
         value_of(MetricKind::wait_probability, slice) < negligible &&
         value_of(MetricKind::loss_probability, slice) < negligible &&
         value_of(MetricKind::abandon_probability, slice) < negligible &&
         value_of(MetricKind::full_fraction, slice) < negligible;
}

Row StaffingTrial::row() const {
  Row row{{{"servers", static_cast<double>(system_.servers)}}, status(bench_->scenario.constraints), {}};
  if (!has_fault()) row.metrics = estimates(*experiment_, 0, system_, bench_->metrics, bench_->scenario.run.confidence);
  return row;
}

double StaffingTrial::value_of(MetricKind kind, Slice slice) const {
  if (has_fault()) return 0;
  return experiment_->measure(0, {kind}, slice).value_or(0.0).value;
}

bool is_out_of_reach(const Constraint& constraint, const System& system) {
  using enum MetricKind;
  const MetricKind kind = constraint.metric.kind;
  const bool can_queue = system.waiting_room > 0;
  const bool can_fill = system.waiting_room != unlimited;
  const bool asks_for_none =
      constraint.bound == Constraint::Bound::max && constraint.limit == 0 &&
      (((kind == mean_wait || kind == wait_probability || kind == mean_in_queue) && can_queue) ||
       (kind == full_fraction && can_fill) || (kind == loss_probability && can_fill && can_lose(system)) ||
       (kind == abandon_probability && can_abandon(system)));
  const bool is_level = kind == service_level || kind == attempt_service_level;
  const auto may_be_short = [](const Distribution& gap) { return shortest_time(gap) == 0; };
  const auto may_be_long = [](const Distribution& service) { return longest_time(service) == infinity; };
  const std::vector<Distribution> gaps = gap_distributions(system);
  const bool crowds_are_unbounded = !std::holds_alternative<Trace>(system.arrivals) && mean_service(system) > 0 &&
                                    ((!gaps.empty() && std::ranges::all_of(gaps, may_be_short)) ||
                                     std::ranges::all_of(service_distributions(system), may_be_long));
  return crowds_are_unbounded && (asks_for_none || (is_level && asks_for_all(constraint)));
}

double peak_load(const System& system) {
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  const double load =
      profile != nullptr ? std::ranges::max(profile->rates) * mean_service(system) : offered_load(system);
  return std::min(load, static_cast<double>(limits::servers));
}

}  // namespace nstar::core
