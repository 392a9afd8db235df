#include "optimize/staffing/trial.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "fields/limits.hpp"
#include "model/capacity.hpp"
#include "model/load.hpp"
#include "model/scenario_metrics.hpp"
#include "model/validity.hpp"
#include "optimize/staffing/tuning.hpp"
#include "oracle/forecast.hpp"

namespace nstar::core::staffing {
namespace {

bool more_servers_help(const Constraint& constraint, const Cost& cost) {
  const MetricInfo& metric = info(constraint.metric.kind);
  if (!constraint.is_max()) return metric.preference == Preference::higher;
  if (metric.kind == MetricKind::cost_rate)
    return !constraint.metric.customer_class.empty() ||
           (cost.server == 0 && cost.running == 0 && cost.startup == 0 && cost.batch == 0);
  return metric.kind == MetricKind::utilization ||
         (metric.preference == Preference::lower && !metric.rises_with_servers);
}

/// Whether it asks for a share of 100%.
bool asks_for_all(const Constraint& need) {
  return !need.is_max() && info(need.metric.kind).dimension == Dimension::share && need.limit == 1;
}

double peak_work(const System& system, const Profile& profile) {
  if (system.classes.empty() && !std::holds_alternative<ServiceByInterval>(system.service))
    return offered_work_in(system, std::ranges::max_element(profile.rates) - profile.rates.begin());
  double peak = 0;
  for (std::size_t i = 0; i < profile.rates.size(); ++i) peak = std::max(peak, offered_work_in(system, i));
  return peak;
}

}  // namespace

std::vector<Constraint> needs_of(const Scenario& scenario) {
  std::vector<Constraint> needs = scenario.constraints;
  std::erase_if(needs, [&](const Constraint& one) { return !more_servers_help(one, scenario.system.cost); });
  return needs;
}

bool StaffingProblem::has_needs(Constraint::Over over) const {
  return !limits_over(needs, over).empty() ||
         std::ranges::any_of(robust, [&](const StaffingProblem& variant) { return variant.has_needs(over); });
}

Count StaffingProblem::trial_length() const {
  return scenario.run.customers.value_or(std::max<Count>(1, scenario.run.max_customers / tuning::long_trials));
}

StaffingTrial::StaffingTrial(const StaffingProblem& problem, System system)
    : problem_(&problem), system_(std::move(system)), is_invalid_(find_invalid(system_).has_value()) {
  for (const StaffingProblem& variant : problem.robust) {
    System other = variant.scenario.system;
    other.servers = system_.servers;
    other.schedule = system_.schedule;
    variants_.emplace_back(variant, std::move(other));
  }
  const Request request{.metrics = problem.metrics,
                        .by_interval = std::holds_alternative<Profile>(system_.arrivals),
                        .controls_intervals = true};
  is_solved_ = !is_invalid_ && solve(request);
  if (is_solved_) return;
  experiment_ = problem.oracle.start(request);
  is_solved_ = request.by_interval && problem.oracle.is_exact();
  if (!is_invalid_) experiment_->add(system_);
}

bool StaffingTrial::solve(const Request& request) {
  // A solver's share rounds to 100% once enough servers make the rest tiny, which would pass for meeting that limit.
  if (request.by_interval || std::ranges::any_of(problem_->needs, asks_for_all) || find_overload(system_)) return false;
  try {
    experiment_ = run_alone(problem_->solver, request, system_, 1);
    return true;
  } catch (const NotSupported&) {
    return false;
  }
}

Count StaffingTrial::length_for_others() const {
  const Count most = problem_->trial_length();
  if (is_solved_) return std::max<Count>(1, most / tuning::short_divisor);
  const Count reached = std::clamp<Count>(experiment_->reached(0), 1, most);
  return problem_->scenario.run.customers
             ? reached
             : std::min(reached, std::max(reached / tuning::beside_divisor, tuning::cheap_run));
}

void StaffingTrial::run(Count length) {
  if (has_fault()) return;
  experiment_->run(std::array<CandidateId, 1>{0}, length);
  for (StaffingTrial& variant : variants_) variant.run(length);
}

std::optional<Count> StaffingTrial::least_reached() const {
  if (has_fault()) return {};
  std::optional<Count> least;
  if (!experiment_->finished(0)) least = experiment_->reached(0);
  for (const StaffingTrial& variant : variants_) {
    if (const auto reached = variant.least_reached()) least = std::min(*reached, least.value_or(*reached));
  }
  return least;
}

void StaffingTrial::run(Count length, const std::function<bool()>& is_enough) {
  // Looks are cheap beside a run, so it grows by only one of the oracle's steps each time.
  const Pace pace = [&](const RunState& state) { return std::min(state.reached + state.reached / 4, length); };
  lengthen(1, pace, [&](Count customers) {
    run(customers);
    const auto reached = least_reached();
    if (!reached || *reached >= length || is_enough()) return std::vector<RunState>{};
    return std::vector<RunState>{{*reached, false, infinity}};
  });
}

Constraint::Over StaffingTrial::span_of(Slice slice) const {
  if (!slice) return Constraint::Over::run;
  return *slice < system_.schedule.size() ? Constraint::Over::interval : Constraint::Over::day;
}

std::vector<Constraint> StaffingTrial::limits(Held held, Slice slice) const {
  const std::span<const Constraint> all = problem_->constraints(held);
  const auto* profile = std::get_if<Profile>(&system_.arrivals);
  if (profile == nullptr) return limits_on_arrivals(all, system_);
  std::vector<Constraint> over_span = limits_over(all, span_of(slice));
  if (!slice || system_.classes.empty()) return over_span;
  const std::size_t intervals = profile->rates.size();
  return limits_on_arrivals(
      over_span, system_,
      *slice < intervals ? IntervalRange{*slice, *slice + 1} : days_of(*profile).at(*slice - intervals));
}

std::optional<Constraint> StaffingTrial::tightest(Slice slice, std::optional<MetricKind> but) const {
  std::vector<Constraint> needs = limits(Held::to_needs, slice);
  std::erase_if(needs, [&](const Constraint& need) { return need.metric.kind == but; });
  if (needs.empty()) return {};
  return std::ranges::max(needs, {}, [&](const Constraint& need) { return excess(need, slice); });
}

Status StaffingTrial::own_status(std::span<const Constraint> constraints, double confidence, Slice slice) const {
  return is_invalid_ ? Status::invalid : core::status(*experiment_, 0, constraints, confidence, slice);
}

Status StaffingTrial::status_at(Held held, double confidence, Slice slice) const {
  Status result = own_status(limits(held, slice), confidence, slice);
  for (const StaffingTrial& variant : variants_)
    result = with_variant(result, variant.status_at(held, confidence, slice));
  return result;
}

double StaffingTrial::early_confidence() const {
  return 1 - tuning::early_risk_share * (1 - problem_->scenario.run.confidence);
}

Status StaffingTrial::status(Held held, Slice slice) const {
  return status_at(held, problem_->scenario.run.confidence, slice);
}

Status StaffingTrial::status(const Constraint& constraint, Slice slice) const {
  return own_status({&constraint, 1}, problem_->scenario.run.confidence, slice);
}

Status StaffingTrial::early_status(Held held, Slice slice) const { return status_at(held, early_confidence(), slice); }

bool StaffingTrial::is_clear(Held held, Slice slice) const {
  if (early_status(held, slice) != Status::undecided) return true;
  const auto is_known = [&](const Constraint& constraint) {
    const auto measured = experiment_->measure(0, constraint.metric, slice);
    // If customers came and it still has no estimate, a longer run would give none either.
    if (!measured) return value_of(constraint.metric.sibling(MetricKind::throughput), slice) > 0;
    const Estimate estimate = interval(*measured, problem_->scenario.run.confidence);
    const double spare = margin(constraint, problem_->scenario.run.precision);
    // No run that stops at the margin is likely to prove a limit that is missed so far, and surely has no margin.
    const Measured past = constraint.excess(*measured);
    const bool is_futile =
        past.value > 0 && Risk(tuning::futile_risk).lower(past) > -spare && experiment_->periods(0) == nullptr;
    return (estimate.high - estimate.low) / 2 - measured->resolution <= spare || is_futile ||
           own_status({&constraint, 1}, early_confidence(), slice) != Status::undecided;
  };
  return std::ranges::all_of(limits(held, slice), is_known) &&
         std::ranges::all_of(variants_, [&](const StaffingTrial& variant) { return variant.is_clear(held, slice); });
}

double StaffingTrial::excess(const Constraint& constraint, Slice slice, double standard_errors) const {
  if (has_fault()) return infinity;
  if (!slice && experiment_->periods(0) != nullptr) {
    const Constraint limit = linear_form(constraint);
    const auto sample = period_sample(*experiment_, 0, limit.metric);
    const auto bound = sample ? PeriodRule(problem_->scenario.run.confidence).bound(*sample, limit) : std::nullopt;
    return bound ? limit.excess(bound->value) / (limit.limit != 0 ? std::abs(limit.limit) : 1) - rounding_error
                 : infinity;
  }
  const auto measured = experiment_->measure(0, constraint.metric, slice);
  if (!measured)
    return slice && value_of(constraint.metric.sibling(MetricKind::throughput), slice) == 0 ? -infinity : infinity;
  const double past = constraint.excess(measured->value) + standard_errors * standard_error(*measured);
  return constraint.limit != 0 ? past / std::abs(constraint.limit) - rounding_error : past;
}

double StaffingTrial::worst_excess(Held held, Slice slice, double standard_errors) const {
  double worst = has_fault() ? infinity : -infinity;
  for (const Constraint& constraint : limits(held, slice))
    worst = std::max(worst, excess(constraint, slice, standard_errors));
  for (const StaffingTrial& variant : variants_)
    worst = std::max(worst, variant.worst_excess(held, slice, standard_errors));
  return worst;
}

bool StaffingTrial::is_saturated(Slice slice) const {
  const Count servers = slice && !system_.schedule.empty() ? system_.schedule[*slice] : system_.servers;
  if (servers >= core::limits::servers) return true;
  const auto can_gain = [&](const StaffingTrial& variant) { return !variant.is_saturated(slice); };
  if (std::ranges::any_of(variants_, can_gain)) return false;
  // Under a policy, or for a batch, customers wait however many servers there are. No number cures a fault of another
  // field.
  if (system_.policy || waits_for_batches(system_) || has_fault())
    return static_cast<double>(servers) >= tuning::hopeless_servers(peak_servers(system_));
  // More servers shorten a slowed service until each customer has one alone, long after the last wait has gone.
  if (has_slowdown(system_) && static_cast<double>(servers) < ample_servers(system_, 0)) return false;
  const bool is_overworked = std::ranges::any_of(limits(Held::to_needs, slice), [&](const Constraint& need) {
    return need.metric.kind == MetricKind::utilization && need.limit > 0 && status(need, slice) != Status::feasible;
  });
  using enum MetricKind;
  const auto is_negligible = [&](MetricKind kind) { return value_of(kind, slice) < tuning::negligible; };
  // A solver has the queue at hand, and it is long wherever the waits are.
  if (is_solved_ && slice && value_of(mean_in_queue, slice) > tuning::plain_queue) return false;
  return !is_overworked && std::ranges::all_of(std::array{mean_wait, wait_probability, loss_probability,
                                                          abandon_probability, full_fraction},
                                               is_negligible);
}

double StaffingTrial::gain_of_controls(Slice slice) const {
  const auto need = has_fault() ? std::nullopt : tightest(slice);
  double gain =
      need ? std::clamp(experiment_->gain_of_controls(0, need->metric, slice), 1.0, tuning::most_gain_of_controls) : 1;
  for (const StaffingTrial& variant : variants_) gain = std::min(gain, variant.gain_of_controls(slice));
  return gain;
}

Row StaffingTrial::row() const {
  Row row{{{"servers", static_cast<double>(system_.servers)}}, status(Held::to_all), {}};
  if (!has_fault())
    row.metrics = estimates(*experiment_, 0, system_, problem_->metrics, problem_->scenario.run.confidence);
  return row;
}

double StaffingTrial::value_of(const Metric& metric, Slice slice) const {
  if (has_fault()) return 0;
  return experiment_->measure(0, metric, slice).value_or(0.0).value;
}

bool is_out_of_reach(const Constraint& constraint, const System& system) {
  using enum MetricKind;
  const MetricKind kind = constraint.metric.kind;
  const bool can_queue = system.waiting_room > 0;
  const bool can_fill = system.waiting_room != unlimited;
  const bool asks_for_none =
      constraint.is_max() && constraint.limit == 0 &&
      (((kind == mean_wait || kind == wait_probability || kind == mean_in_queue) && can_queue) ||
       (kind == full_fraction && can_fill) || (kind == loss_probability && can_fill && can_lose(system)) ||
       (kind == abandon_probability && can_all_abandon(system)));
  const auto may_be_short = [](const Distribution& gap) { return shortest_time(gap) == 0; };
  const auto may_be_long = [](const Distribution& service) { return longest_time(service) == infinity; };
  const std::vector<Distribution> gaps = gap_distributions(system);
  const bool crowds_are_unbounded = !std::holds_alternative<Trace>(system.arrivals) && mean_service(system) > 0 &&
                                    ((!gaps.empty() && std::ranges::all_of(gaps, may_be_short)) ||
                                     std::ranges::all_of(service_distributions(system), may_be_long));
  return crowds_are_unbounded && system.concurrency != unlimited &&
         (asks_for_none || (is_service_level(kind) && asks_for_all(constraint)));
}

double peak_load(const System& system) {
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  return std::min(profile != nullptr ? peak_work(system, *profile) : offered_work(system), double{limits::servers});
}

double peak_servers(const System& system) {
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  return std::min(profile != nullptr ? peak_work(system, *profile) / full_pace(system) : offered_servers(system),
                  double{limits::servers});
}

double ample_servers(const System& system, Count least) {
  const double load = has_slowdown(system) ? std::max(peak_load(system) * system.slowdown(1), peak_servers(system))
                                           : peak_servers(system);
  return std::max(load, static_cast<double>(least)) + tuning::ample_roots * std::sqrt(load) + tuning::ample_extra;
}

}  // namespace nstar::core::staffing
