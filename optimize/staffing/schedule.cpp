// What the searches for a profile's schedule share.
#include <algorithm>
#include <cmath>

#include "fields/limits.hpp"
#include "model/days.hpp"
#include "optimize/staffing/searches.hpp"
#include "optimize/staffing/tuning.hpp"

namespace nstar::core::staffing {

Influence::Influence(const StaffingProblem& problem, double mean_wait, double mean_sojourn) {
  if (!problem.oracle.carries_over()) return;
  const System& system = problem.scenario.system;
  const auto& profile = std::get<Profile>(system.arrivals);
  const auto intervals_in = [&](double time) {
    const auto most = static_cast<double>(profile.rates.size());
    return static_cast<std::size_t>(std::clamp(std::ceil(tuning::fading_times * time / profile.interval), 1.0, most));
  };
  // Those who are still in service feel the change too, where it changes their pace.
  before = intervals_in(has_slowdown(system) ? std::max(mean_sojourn, mean_service(system)) : mean_wait);
  const bool is_stretched = has_slowdown(system) || system.batch || system.breakdowns;
  const double stay = std::max(mean_service(system) + mean_wait, is_stretched ? mean_sojourn : 0);
  stride = std::min(before + 1 + intervals_in(stay), profile.rates.size());
}

Count Influence::full_length(const StaffingProblem& problem) const {
  using tuning::usual_stride;
  if (problem.scenario.run.customers) return problem.trial_length();
  return std::max<Count>(1, problem.trial_length() * usual_stride / std::max(usual_stride, static_cast<Count>(stride)));
}

Influence influence_on(const StaffingProblem& problem, const StaffingTrial& trial) {
  if (!problem.oracle.is_exact())
    return {problem, trial.value_of(MetricKind::mean_wait), trial.value_of(MetricKind::mean_sojourn)};
  // Little's law spares a solver the waits themselves.
  return {problem, trial.value_of(MetricKind::mean_in_queue) / arrival_rate(problem.scenario.system.arrivals), 0};
}

std::vector<Slice> open_intervals(const Profile& profile) {
  std::vector<Slice> open;
  for (std::size_t i = 0; i < profile.rates.size(); ++i) {
    if (has_arrivals(profile, i)) open.emplace_back(i);
  }
  return open;
}

std::vector<Slice> judged_slices(const StaffingProblem& problem) {
  const auto& profile = std::get<Profile>(problem.scenario.system.arrivals);
  std::vector<Slice> slices = open_intervals(profile);
  const std::vector<IntervalRange> days = days_of(profile);
  for (std::size_t day = 0; day < days.size(); ++day) {
    if (has_arrivals(profile, days[day])) slices.push_back(day_slice(profile, day));
  }
  slices.emplace_back();
  return slices;
}

StaffingTrial schedule_trial(const StaffingProblem& problem, Schedule schedule) {
  System system = problem.scenario.system;
  system.servers = std::ranges::max(schedule);
  system.schedule = staying_after_hours(std::get<Profile>(system.arrivals), std::move(schedule));
  return {problem, std::move(system)};
}

Schedule planned_schedule(const StaffingTrial& trial) {
  Schedule schedule = trial.system().schedule;
  for (std::size_t i = 0; i < schedule.size(); ++i) {
    if (is_closed(std::get<Profile>(trial.system().arrivals), i)) schedule[i] = 0;
  }
  return schedule;
}

Schedule least_servers(const StaffingProblem& problem) {
  const auto& profile = std::get<Profile>(problem.scenario.system.arrivals);
  // A limit for a longer span would let an interval drown.
  const bool must_keep_up = problem.has_needs(Constraint::Over::day) || problem.has_needs(Constraint::Over::run);
  Schedule least(profile.rates.size());
  for (const std::size_t i : open_places(profile)) {
    least[i] = std::max(problem.scenario.plan.min_servers.value_or(0), Count{has_arrivals(profile, i)});
    const auto keep_up_with = [&](const StaffingProblem& one) {
      const double load = peak_servers(alone_in_interval(one.scenario.system, i)) * (1 + rounding_error);
      least[i] = std::clamp(static_cast<Count>(load) + 1, least[i], limits::servers);
    };
    if (!must_keep_up || !has_arrivals(profile, i)) continue;
    keep_up_with(problem);
    std::ranges::for_each(problem.robust, keep_up_with);
  }
  return least;
}

std::vector<Binding> bindings_at_floor(const StaffingProblem& problem, const Schedule& least) {
  return mapped(least, [&](Count servers) {
    using enum Binding::Kind;
    return Binding{servers == 0 ? nothing : servers == problem.scenario.plan.min_servers ? floor : load};
  });
}

Binding binding_in(const StaffingProblem& problem, const StaffingTrial& fewer, std::size_t interval) {
  if (fewer.has_fault()) return {Binding::Kind::load};
  if (fewer.status(Held::to_needs, interval) == Status::feasible) return {Binding::Kind::carry_over};
  std::vector<Constraint> missed = fewer.limits(Held::to_needs, interval);
  std::erase_if(missed, [&](const Constraint& need) { return fewer.status(need, interval) == Status::feasible; });
  if (missed.empty()) return {problem.robust.empty() ? Binding::Kind::nothing : Binding::Kind::robust};
  // A miss counts against what the limit allows, so that a point of a level of 95% is more than one of 80%.
  const auto degree = [&](const Constraint& need) {
    return fewer.excess(need, interval) * std::abs(need.limit) / excess_scale(need);
  };
  return {Binding::Kind::limit, std::ranges::max(missed, {}, degree)};
}

DayOutcome search_day(const StaffingProblem& problem, const StaffingProblem& guide, const Schedule& start) {
  const bool has_spans = problem.has_needs(Constraint::Over::day) || problem.has_needs(Constraint::Over::run);
  return has_spans ? search_spans(problem, guide, start) : search_intervals(problem, start);
}

}  // namespace nstar::core::staffing
