#include "study/plan.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "model/capacity.hpp"
#include "model/load.hpp"
#include "model/periods.hpp"
#include "model/variants.hpp"
#include "optimize/staffing/searches.hpp"
#include "oracle/exact.hpp"
#include "study/common.hpp"
#include "study/plannable.hpp"

namespace nstar::core {
namespace {

using staffing::Held;
using staffing::StaffingTrial;

std::vector<Metric> plan_metrics(const Scenario& scenario, const StudyOptions& options) {
  using enum MetricKind;
  std::vector<Metric> metrics = row_metrics(scenario, options);
  for (const MetricKind kind : {mean_in_queue, mean_busy, utilization, throughput, mean_wait, wait_probability,
                                mean_sojourn, loss_probability, abandon_probability, full_fraction, retry_rate}) {
    metrics.push_back({kind});
  }
  if (scenario.system.retrial) {
    const auto within = service_level_within(scenario);
    const bool has_level = std::ranges::count(metrics, attempt_service_level, &Metric::kind) > 0;
    if (within && !has_level) metrics.push_back({attempt_service_level, *within});
    metrics.push_back({attempt_abandon_probability});
  }
  return metric_union({metrics});
}

/// Those that the exact solver must give, for its answer to stand.
std::vector<Metric> metrics_to_solve(const Scenario& scenario, const StudyOptions& options) {
  std::vector<Metric> metrics =
      metric_union({precision_goal(scenario, options).relative, metrics_of(scenario.constraints)});
  for (const Variant& variant : robust_variants(scenario))
    metrics = metric_union({metrics, metrics_of(variant.scenario->constraints)});
  return metrics;
}

/// Plans one scenario.
class Planner {
 public:
  Planner(const Scenario& scenario, const StudyOptions& options)
      : scenario_(scenario),
        options_(options),
        oracle_(make_oracle(scenario, options)),
        solver_(make_quick_exact_oracle(metrics_to_solve(scenario, options), options.resources)),
        variants_(robust_variants(scenario)),
        variant_problems_(mapped(variants_, [&](const Variant& one) { return problem_of(*one.scenario); })),
        problem_(problem_of(scenario)) {
    problem_.robust = variant_problems_;
  }

  PlanResult run() {
    const auto* profile = std::get_if<Profile>(&scenario_.system.arrivals);
    Plan plan = profile != nullptr ? plan_day() : plan_steady();
    for (PlanInterval& interval : plan.intervals) {
      interval.scheduled = with_shrinkage(interval.servers, scenario_.plan.shrinkage);
    }
    if (profile != nullptr) add_server_time(plan, *profile);
    if (problem_.interrupted()) plan.status = Status::undecided;

    const Oracle& stopped = solver_->interrupted() ? *solver_ : *oracle_;
    // A schedule that lacks precision has a warning of its own, in place of the usual one.
    PlanResult result{
        result_base(scenario_, options_, stopped, is_precise_ || profile != nullptr), std::move(plan), {}};
    result.customers = oracle_->customers();
    result.precision_met = result.precision_met && is_precise_;
    if (result.customers == 0 && is_solved_) result.method = Method::exact;
    add_warnings(result, notes_.warnings);
    return result;
  }

 private:
  [[nodiscard]] staffing::StaffingProblem problem_of(const Scenario& scenario) const {
    return {scenario, *oracle_, *solver_, plan_metrics(scenario, options_), precision_goal(scenario, options_)};
  }

  /// How the staffing fares under each robust variant, with the worst status of these slices.
  [[nodiscard]] std::vector<WhatIf> what_ifs(const StaffingTrial& trial, std::span<const Slice> slices) const {
    std::vector<WhatIf> result;
    for (const StaffingTrial& tried : trial.under_variants()) {
      Row row{{}, Status::feasible, tried.row().metrics};
      for (const Slice slice : slices) row.status = worse_of(row.status, tried.status(Held::to_all, slice));
      result.push_back({variants_.at(result.size()), std::move(row)});
    }
    return result;
  }

  Plan plan_steady() {
    const double load = staffing::peak_servers(scenario_.system);
    const Count longest = scenario_.run.customers.value_or(scenario_.run.max_customers);
    staffing::SteadySearch search(problem_, scenario_.system, longest, staffing::Proof::bounds);
    std::optional<Count> fewest;
    // A longer run may take back what a shorter one seemed to prove, and then the search goes on.
    while ((fewest = search.fewest(std::llround(load + std::sqrt(load))))) {
      const StaffingTrial& found = search.trial(*fewest);
      is_precise_ = run_until_precise(found.experiment(), std::array<CandidateId, 1>{0}, problem_.goal);
      if (found.status(Held::to_all) == Status::feasible || problem_.interrupted()) break;
    }
    const Count servers = fewest ? *fewest : search.closest();
    const StaffingTrial& trial = search.trial(servers);
    is_solved_ = trial.is_solved();
    if (!trial.has_fault()) add_warnings(notes_, warnings_about(trial.experiment(), 0, scenario_.constraints));

    Plan plan;
    const Row row = trial.row();
    const bool cannot_tell = row.status == Status::undecided && !asks_the_impossible();
    plan.status = fewest || cannot_tell ? row.status : Status::infeasible;
    plan.is_found = fewest.has_value();
    if (!fewest && cannot_tell) warn_of_no_proof();
    plan.metrics = row.metrics;
    plan.robust = what_ifs(trial, std::array{Slice{}});
    plan.intervals.push_back({{0, arrival_rate(scenario_.system.arrivals), servers, row}, fewest, 0, {}});
    if (!trial.has_fault()) plan.periods = period_rows(trial.experiment(), 0, staffed(trial), problem_.metrics);
    if (!fewest || problem_.interrupted()) return plan;
    add_neighbours(plan, search, servers);
    plan.headroom = find_headroom(problem_, trial, std::array{Slice{}});
    return plan;
  }

  [[nodiscard]] bool asks_the_impossible() const {
    const auto asks_it = [](const staffing::StaffingProblem& problem) {
      return std::ranges::any_of(problem.scenario.constraints, [&](const Constraint& constraint) {
        return staffing::is_out_of_reach(constraint, problem.scenario.system);
      });
    };
    return asks_it(problem_) || std::ranges::any_of(variant_problems_, asks_it);
  }

  void warn_of_no_proof() {
    if (problem_.interrupted()) return;
    if (periods_of(scenario_.system) != nullptr) {
      return warn(notes_,
                  "the log shows neither that this staffing will meet the constraints nor that it will miss "
                  "them; give a longer log, or ease the limit");
    }
    warn(notes_, fmt::format("the runs could show neither that this staffing meets the constraints nor that it misses "
                             "them; raise {}, or ease the limit",
                             scenario_.run.customers ? "run.customers" : "run.max_customers"));
  }

  /// One server fewer and one more, and the constraints that one fewer does not meet.
  void add_neighbours(Plan& plan, staffing::SteadySearch& search, Count servers) {
    const Count length = search.trial(servers).length_for_others();
    for (const Count count : {servers - 1, servers + 1}) {
      if (count == 0) continue;
      search.trial(count).run(length);
      plan.neighbours.push_back(search.trial(count).row());
    }
    if (servers == 1 || search.trial(servers - 1).has_fault()) return;
    const StaffingTrial& fewer = search.trial(servers - 1);
    std::ranges::copy_if(scenario_.constraints, std::back_inserter(plan.binding),
                         [&](const Constraint& one) { return fewer.status(one) != Status::feasible; });
    if (plan.neighbours.front().status == Status::undecided) plan.close_calls = {0};
  }

  Plan plan_day() {
    const auto& profile = std::get<Profile>(scenario_.system.arrivals);
    const std::vector<Slice> open = staffing::open_intervals(profile);
    const std::vector<std::optional<Count>> steady = steady_schedule(problem_);
    // An interval with no steady answer starts just above its load.
    staffing::Schedule start;
    for (std::size_t i = 0; i < steady.size(); ++i) {
      const double load = staffing::servers_for_rate(scenario_.system, profile.rates[i]);
      start.push_back(steady[i].value_or(static_cast<Count>(load) + 1));
    }
    const staffing::DayOutcome found = search_day(problem_, start);
    const StaffingTrial& trial = found.trial;
    add_day_warnings(found);

    Plan plan;
    plan.close_calls = found.close_calls;
    plan.metrics = trial.row().metrics;
    plan.robust = what_ifs(trial, open);
    for (IntervalRow& row : rows_of(trial)) {
      plan.intervals.push_back({std::move(row), steady[plan.intervals.size()], 0, {}});
    }
    plan.is_found = !asks_the_impossible() && std::ranges::all_of(open, [&](Slice slice) {
      return plan.intervals[*slice].row.status == Status::feasible || trial.worst_excess(Held::to_all, slice) <= 0;
    });
    plan.status = day_status(plan, trial, open);
    for (const Constraint& constraint : scenario_.constraints) {
      const auto is_missed = [&](Slice slice) {
        return trial.excess(constraint, slice) > 0 || staffing::is_out_of_reach(constraint, trial.system());
      };
      if (plan.status == Status::infeasible && std::ranges::any_of(open, is_missed)) plan.binding.push_back(constraint);
    }
    if (!plan.is_found || problem_.interrupted()) return plan;
    warn_of_closing(plan);
    plan.headroom = find_headroom(problem_, trial, open);
    const bool all_have_steady = std::count(steady.begin(), steady.end(), std::nullopt) == 0;
    if (all_have_steady) add_steady_figures(plan, start, trial.experiment().reached(0) / 2);
    return plan;
  }

  void add_day_warnings(const staffing::DayOutcome& found) {
    const StaffingTrial& trial = found.trial;
    warn_of_uneven_days(notes_, scenario_.system);
    if (trial.has_fault()) return;
    add_warnings(notes_, warnings_about(trial.experiment(), 0, scenario_.constraints));
    is_precise_ = shortfall(trial.experiment(), 0, problem_.goal) <= 1;
    if (is_precise_ || scenario_.run.customers || problem_.interrupted()) return;
    const double passes = static_cast<double>(trial.experiment().reached(0)) /
                          expected_arrivals(std::get<Profile>(trial.system().arrivals));
    warn(notes_,
         fmt::format("run.max_customers allows {:.0f} runs of each schedule, too few for the precision of {:g}%{}",
                     passes, 100 * scenario_.run.precision,
                     found.close_calls.empty() ? "" : "; a higher limit may save a server in the close calls"));
  }

  [[nodiscard]] std::vector<IntervalRow> rows_of(const StaffingTrial& trial) const {
    if (trial.has_fault()) return blank_intervals(trial.system(), trial.status(Held::to_all));
    std::vector<IntervalRow> rows = read_intervals(trial.experiment(), 0, staffed(trial), problem_.metrics);
    for (const Slice slice : staffing::open_intervals(std::get<Profile>(scenario_.system.arrivals))) {
      Status& status = rows.at(*slice).row.status;
      for (const StaffingTrial& tried : trial.under_variants())
        status = with_variant(status, tried.status(Held::to_all, slice));
    }
    return rows;
  }

  [[nodiscard]] Scenario staffed(const StaffingTrial& trial) const {
    Scenario scenario = scenario_;
    scenario.system = trial.system();
    return scenario;
  }

  Status day_status(const Plan& plan, const StaffingTrial& trial, std::span<const Slice> open) {
    if (trial.has_fault() || asks_the_impossible()) return Status::infeasible;
    std::size_t unproven = 0;
    for (const Slice slice : open) {
      if (plan.intervals[*slice].row.status == Status::feasible) continue;
      if (plan.intervals[*slice].row.status == Status::infeasible) return Status::infeasible;
      ++unproven;
    }
    if (unproven == 0) return Status::feasible;
    if (!plan.is_found) warn_of_no_proof();
    if (!plan.is_found || problem_.interrupted()) return Status::undecided;
    warn(notes_,
         fmt::format("in {} of the intervals the estimates meet the constraints, but the runs could not prove it "
                     "at the stated confidence; their status is undecided",
                     unproven));
    return Status::undecided;
  }

  /// Warns if customers are left waiting while no servers work, unless a constraint already answers for them.
  void warn_of_closing(const Plan& plan) {
    const auto is_stranded = [](const PlanInterval& interval) {
      const auto queue = interval.row.metrics.find({MetricKind::mean_in_queue});
      return interval.servers == 0 && queue != interval.row.metrics.end() && queue->second.value > 0.01;
    };
    const auto first = std::ranges::find_if(plan.intervals, is_stranded);
    if (first == plan.intervals.end()) return;
    const auto back =
        std::find_if(first, plan.intervals.end(), [](const PlanInterval& one) { return one.servers > 0; });
    const System& system = scenario_.system;
    const double unstaffed = static_cast<double>(back - first) * std::get<Profile>(system.arrivals).interval;
    const bool most_give_up = can_abandon(system) && mean(*system.patience) < unstaffed;
    const Metric cure{most_give_up ? MetricKind::abandon_probability : MetricKind::mean_wait};
    if (std::ranges::count(scenario_.constraints, cure, &Constraint::metric) > 0) return;
    warn(notes_,
         fmt::format("some customers are still waiting when the servers drop to 0, and {}; constrain {} to keep "
                     "servers on for them",
                     most_give_up ? "most of those give up unserved" : "wait until servers come back", name(cure)));
  }

  /// How each interval would fare if the whole day were staffed by the steady answers.
  void add_steady_figures(Plan& plan, const staffing::Schedule& steady, Count length) {
    StaffingTrial trial = schedule_trial(problem_, steady);
    trial.run(std::max<Count>(1, length));
    if (problem_.interrupted()) return;
    std::vector<IntervalRow> rows = rows_of(trial);
    for (std::size_t i = 0; i < rows.size(); ++i) plan.intervals[i].with_steady_servers = std::move(rows[i].row);
  }

  static void add_server_time(Plan& plan, const Profile& profile) {
    ServerTime& total = plan.server_time.emplace();
    for (std::size_t i = 0; i < plan.intervals.size(); ++i) {
      const PlanInterval& interval = plan.intervals[i];
      const double time = open_time(profile, i) > 0 ? open_time(profile, i) : profile.interval;
      total.steady += time * static_cast<double>(interval.servers_steady.value_or(0));
      total.servers += time * static_cast<double>(interval.servers);
      total.scheduled += time * static_cast<double>(interval.scheduled);
    }
  }

  const Scenario& scenario_;
  const StudyOptions& options_;
  std::unique_ptr<Oracle> oracle_;
  std::unique_ptr<Oracle> solver_;
  std::vector<Variant> variants_;
  std::vector<staffing::StaffingProblem> variant_problems_;
  staffing::StaffingProblem problem_;
  /// Gathers the warnings.
  ResultBase notes_{scenario_, {}};
  bool is_precise_ = true;
  bool is_solved_ = false;
};

void add_variant(PlanResult& result, const Variant& variant, const StudyOptions& options) {
  PlanResult own = Planner(*variant.scenario, counting_from(result.customers, options)).run();
  own.plan.name = variant.name;
  result.variants.push_back(std::move(own.plan));
  result.customers += own.customers;
  result.precision_met = result.precision_met && own.precision_met;
  result.interrupted = own.interrupted;
  if (own.method == Method::simulate) result.method = Method::simulate;
  for (const std::string& warning : own.warnings) {
    // A warning that starts like an earlier one differs only in its figures, and would add little.
    constexpr std::size_t opening = 24;
    const auto is_like = [&](const std::string& other) { return other.starts_with(warning.substr(0, opening)); };
    if (std::ranges::any_of(result.warnings, is_like)) continue;
    warn(result, fmt::format("in the variant '{}', {}", variant.name, warning));
  }
}

}  // namespace

PlanResult plan(const Scenario& scenario, const StudyOptions& options) {
  require_plannable(scenario, options);
  PlanResult result = Planner(scenario, options).run();
  for (const Variant& variant : scenario.variants) {
    if (!result.interrupted) add_variant(result, variant, options);
  }
  return result;
}

Count with_shrinkage(Count servers, double shrinkage) {
  return static_cast<Count>(std::ceil(static_cast<double>(servers) / (1 - shrinkage) * (1 - rounding_error)));
}

}  // namespace nstar::core
