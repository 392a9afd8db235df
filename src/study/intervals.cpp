#include "study/intervals.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "model/rota.hpp"
#include "model/scenario_metrics.hpp"
#include "study/common.hpp"

namespace nstar::core {
namespace {

void warn_of_closed_zeros(ResultBase& result, const System& system) {
  const auto& profile = std::get<Profile>(system.arrivals);
  for (std::size_t i = 1; i < system.schedule.size() && can_queue(system); ++i) {
    if (!is_closed(profile, i) || system.schedule[i] > 0 || system.schedule[i - 1] == 0) continue;
    return warn(result,
                "servers is 0 in closed intervals, so those who wait at closing time are left in the queue; to have "
                "the last shift serve them, as plan does, list only the open intervals");
  }
}

}  // namespace

bool reports_intervals(const System& system) {
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  return profile != nullptr && profile->rates.size() <= most_reported_intervals;
}

bool needs_slices(const Scenario& scenario) {
  constexpr std::size_t most_intervals = 200;  // percentiles take about a megabyte an interval
  const auto* profile = std::get_if<Profile>(&scenario.system.arrivals);
  if (profile == nullptr) return false;
  const auto whole = limits_over(scenario.constraints, Constraint::Over::run, Constraint::Over::run);
  if (whole.size() == scenario.constraints.size()) return profile->rates.size() <= most_intervals;
  if (reports_intervals(scenario.system)) return true;
  throw NotSupported("constraints",
                     fmt::format("a limit over each interval or day takes at most {} intervals; fold the "
                                 "profile, or use a longer interval",
                                 most_reported_intervals));
}

Status status_over_spans(const Experiment& experiment, CandidateId candidate, const Scenario& scenario,
                         double confidence) {
  using enum Constraint::Over;
  const auto* profile = std::get_if<Profile>(&scenario.system.arrivals);
  if (profile == nullptr) return status(experiment, candidate, scenario.constraints, confidence);
  Status result = status(experiment, candidate, limits_over(scenario.constraints, run, run), confidence);
  const auto judge = [&](const std::vector<Constraint>& limits, IntervalRange range, Slice slice) {
    if (limits.empty() || !has_arrivals(*profile, range)) return;
    result = worse_of(
        result, status(experiment, candidate, limits_on_arrivals(limits, scenario.system, range), confidence, slice));
  };
  const std::vector<Constraint> each = limits_over(scenario.constraints, interval, run);
  for (std::size_t i = 0; i < profile->rates.size(); ++i) judge(each, {i, i + 1}, i);
  const std::vector<IntervalRange> days = days_of(*profile);
  for (std::size_t k = 0; k < days.size(); ++k)
    judge(limits_over(scenario.constraints, day), days[k], day_slice(*profile, k));
  return result;
}

std::vector<IntervalRow> blank_intervals(const System& system, Status status) {
  const auto& profile = std::get<Profile>(system.arrivals);
  std::vector<IntervalRow> rows(profile.rates.size());
  const LaidRota rota = has_free_rota(system) ? laid_rota(system) : LaidRota{};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double start = static_cast<double>(i) * profile.interval;
    const Count servers = has_free_rota(system)     ? rota.servers_at(start)
                          : system.schedule.empty() ? system.servers
                                                    : system.schedule[i];
    rows[i] = {start, profile.rates[i], servers, {{}, status, {}}, is_closed(profile, i)};
  }
  return rows;
}

std::vector<IntervalRow> read_intervals(const Experiment& experiment, CandidateId candidate, const Scenario& scenario,
                                        std::span<const Metric> metrics) {
  const auto& profile = std::get<Profile>(scenario.system.arrivals);
  const double confidence = scenario.run.confidence;
  std::vector<IntervalRow> rows = blank_intervals(scenario.system, Status::feasible);
  const std::vector<Constraint> limits = limits_over(scenario.constraints, Constraint::Over::interval);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Row& row = rows[i].row;
    if (has_arrivals(profile, i))
      row.status = status(experiment, candidate, limits_on_arrivals(limits, scenario.system, IntervalRange{i, i + 1}),
                          confidence, i);
    row.metrics = estimates(experiment, candidate, scenario.system, metrics, confidence, i);
  }
  return rows;
}

std::vector<DayRow> read_days(const Experiment& experiment, CandidateId candidate, const Scenario& scenario,
                              std::span<const Metric> metrics) {
  const auto& profile = std::get<Profile>(scenario.system.arrivals);
  const double confidence = scenario.run.confidence;
  const std::vector<Constraint> limits = limits_over(scenario.constraints, Constraint::Over::day);
  const std::vector<IntervalRange> days = days_of(profile);
  std::vector<DayRow> rows;
  if (days.size() == 1 && limits.empty()) return rows;
  for (const IntervalRange& day : days) {
    const Slice slice = day_slice(profile, rows.size());
    const Status verdict =
        has_arrivals(profile, day)
            ? status(experiment, candidate, limits_on_arrivals(limits, scenario.system, day), confidence, slice)
            : Status::feasible;
    rows.push_back({day, {{}, verdict, estimates(experiment, candidate, scenario.system, metrics, confidence, slice)}});
  }
  return rows;
}

std::vector<IntervalRow> interval_rows(ResultBase& result, Oracle& oracle, const Experiment& experiment,
                                       CandidateId candidate, const Scenario& scenario,
                                       std::span<const Metric> metrics) {
  if (!std::holds_alternative<Profile>(scenario.system.arrivals) || experiment.fault(candidate)) return {};
  warn_of_uneven_days(result, scenario.system);
  warn_of_closed_zeros(result, scenario.system);
  if (!reports_intervals(scenario.system)) {
    warn(result, fmt::format("the figures of each interval are left out, as there are more than {}; fold the profile, "
                             "or use a longer interval",
                             most_reported_intervals));
    return {};
  }
  if (needs_slices(scenario) || oracle.is_exact()) return read_intervals(experiment, candidate, scenario, metrics);

  Request sliced{.metrics = {metrics.begin(), metrics.end()}, .by_interval = true};
  std::erase_if(sliced.metrics, [&](const Metric& metric) {
    return is_percentile(metric.kind) && std::ranges::count(scenario.constraints, metric, &Constraint::metric) == 0;
  });
  const Count before = oracle.customers();
  const auto again = run_alone(oracle, sliced, scenario.system, experiment.reached(candidate));
  result.customers += oracle.customers() - before;
  if (oracle.interrupted()) {
    result.interrupted = true;
    warn(result, "interrupted: the figures of each interval are left out");
    return {};
  }
  return read_intervals(*again, 0, scenario, sliced.metrics);
}

void warn_of_uneven_days(ResultBase& result, const System& system) {
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  if (profile == nullptr || profile->volume_cv > 0) return;
  const double measured = profile->measured_volume_cv.value_or(0);
  if (measured <= 0) return;
  warn(result, fmt::format("the days in the file differ more than Poisson arrivals would: their volume has a cv of "
                           "{0:.3g}. These figures take every day to be an average one, which flatters them; set "
                           "arrivals.volume_cv to {0:.3g}",
                           measured));
}

}  // namespace nstar::core
