// The plan for a profile: a number of servers for each interval.
#include <algorithm>

#include <fmt/format.h>

#include "model/days.hpp"
#include "study/common.hpp"
#include "study/planners.hpp"

namespace nstar::core {
namespace {

using staffing::StaffingTrial;

Status with_variants(Status own, const StaffingTrial& trial, Slice slice) {
  for (const StaffingTrial& tried : trial.under_variants())
    own = with_variant(own, tried.status(staffing::Held::to_all, slice));
  return own;
}

class ProfilePlanner {
 public:
  explicit ProfilePlanner(const PlanProblem& problem)
      : problem_(problem),
        asked_(problem.staffing()),
        scenario_(problem.scenario()),
        profile_(std::get<Profile>(scenario_.system.arrivals)),
        judged_(staffing::judged_slices(asked_)) {}

  Planned run(const PlanStart& start) && {
    const staffing::DayOutcome found =
        search_day(asked_, start.guide ? start.guide->staffing() : asked_, start.schedule);
    const StaffingTrial& trial = found.trial;
    planned_.is_solved = trial.is_solved();
    add_run_warnings(found);

    plan_.carries_over = asked_.oracle.carries_over();
    plan_.close_calls = found.close_calls;
    plan_.metrics = trial.row().metrics;
    plan_.robust = problem_.what_ifs(trial, judged_);
    plan_.days = day_rows_of(trial, problem_);
    for (IntervalRow& row : interval_rows_of(trial, problem_)) {
      const std::size_t i = plan_.intervals.size();
      const Count scheduled = with_shrinkage(row.servers, scenario_.plan.shrinkage.at(i));
      plan_.intervals.push_back({std::move(row), start.steady[i], scheduled, {}, found.bindings[i]});
    }
    add_server_time();
    judge(trial);
    if (!plan_.is_found || asked_.interrupted()) return std::move(planned_);
    if (scenario_.system.cost.server > 0)
      plan_.wage_bill = clean_decimal(scenario_.system.cost.server * plan_.server_time.value().scheduled, 12);
    warn_of_closing();
    plan_.headroom = find_headroom(asked_, trial, judged_);
    const bool all_have_steady = std::count(start.steady.begin(), start.steady.end(), std::nullopt) == 0;
    if (all_have_steady) add_steady_figures(start.steady_schedule, trial.length_for_others());
    return std::move(planned_);
  }

 private:
  void add_run_warnings(const staffing::DayOutcome& found) {
    const StaffingTrial& trial = found.trial;
    if (trial.has_fault()) return;
    add_warnings(planned_.notes, warnings_about(trial.experiment(), 0, scenario_.constraints));
    planned_.is_precise = shortfall(trial.experiment(), 0, asked_.goal) <= 1;
    if (planned_.is_precise || scenario_.run.customers || asked_.interrupted()) return;
    const double passes = static_cast<double>(trial.experiment().reached(0)) / customers_in_pass(scenario_.system);
    warn(planned_.notes,
         fmt::format("run.max_customers allows {:.0f} runs of each schedule, too few for the precision of {:g}%{}",
                     passes, 100 * scenario_.run.precision,
                     found.close_calls.empty() ? "" : "; a higher limit may save a server in the close calls"));
  }

  /// Sets the status, and for a plan that fails, the limits that it misses.
  void judge(const StaffingTrial& trial) {
    const bool is_hopeless = trial.has_fault() || problem_.asks_the_impossible();
    const std::vector<Status> statuses =
        mapped(judged_, [&](Slice slice) { return trial.status(staffing::Held::to_all, slice); });
    plan_.is_found = !is_hopeless;
    for (std::size_t k = 0; k < judged_.size() && plan_.is_found; ++k)
      plan_.is_found = statuses[k] == Status::feasible || trial.worst_excess(staffing::Held::to_all, judged_[k]) <= 0;
    const auto unproven = std::ranges::count(statuses, Status::undecided);
    plan_.status = is_hopeless || std::ranges::count(statuses, Status::infeasible) > 0 ? Status::infeasible
                   : unproven > 0                                                      ? Status::undecided
                                                                                       : Status::feasible;
    if (plan_.status == Status::infeasible) note_missed_limits(trial);
    if (plan_.status != Status::undecided) return;
    if (!plan_.is_found) return warn_of_no_proof(planned_.notes, problem_);
    if (asked_.interrupted()) return;
    const bool has_spans = asked_.has_needs(Constraint::Over::day) || asked_.has_needs(Constraint::Over::run);
    warn(planned_.notes,
         fmt::format("in {} of the intervals{} the estimates meet the constraints, but the runs could not prove it "
                     "at the stated confidence; their status is undecided",
                     unproven, has_spans ? " and longer spans" : ""));
  }

  void note_missed_limits(const StaffingTrial& trial) {
    for (const Constraint& constraint : scenario_.constraints) {
      const auto is_missed = [&](Slice slice) {
        return trial.span_of(slice) == constraint.over.value_or(Constraint::Over::interval) &&
               trial.excess(constraint, slice) > 0;
      };
      if (staffing::is_out_of_reach(constraint, trial.system()) || std::ranges::any_of(judged_, is_missed))
        plan_.binding.push_back(constraint);
    }
  }

  /// Warns if customers are left waiting while no servers work, unless a constraint already answers for them.
  void warn_of_closing() {
    const auto is_stranded = [&](const PlanInterval& interval) {
      const auto queue = interval.row.metrics.find({MetricKind::mean_in_queue});
      return interval.servers == 0 && !interval.is_closed && queue != interval.row.metrics.end() &&
             queue->second.value > 0.01;
    };
    const auto first = std::ranges::find_if(plan_.intervals, is_stranded);
    if (first == plan_.intervals.end()) return;
    const auto back =
        std::find_if(first, plan_.intervals.end(), [](const PlanInterval& one) { return one.servers > 0; });
    const System& system = scenario_.system;
    const double unstaffed = static_cast<double>(back - first) * profile_.interval;
    const bool most_give_up = can_all_abandon(system) && longest_mean_patience(system) < unstaffed;
    const Metric cure{most_give_up ? MetricKind::abandon_probability : MetricKind::mean_wait};
    if (std::ranges::count(scenario_.constraints, cure, &Constraint::metric) > 0) return;
    warn(planned_.notes,
         fmt::format("some customers are still waiting when the servers drop to 0, and {}; constrain {} to keep "
                     "servers on for them",
                     most_give_up ? "most of those give up unserved" : "wait until servers come back", name(cure)));
  }

  /// How each interval would fare if the whole day were staffed by the steady answers.
  void add_steady_figures(const staffing::Schedule& steady, Count length) {
    StaffingTrial trial = schedule_trial(asked_, steady);
    trial.run(std::max<Count>(1, length));
    if (asked_.interrupted()) return;
    std::vector<IntervalRow> rows = interval_rows_of(trial, problem_);
    for (std::size_t i = 0; i < rows.size(); ++i) plan_.intervals[i].with_steady_servers = std::move(rows[i].row);
  }

  void add_server_time() {
    ServerTime& total = plan_.server_time.emplace();
    for (std::size_t i = 0; i < plan_.intervals.size(); ++i) {
      const PlanInterval& interval = plan_.intervals[i];
      const double time = open_time(profile_, i);
      total.steady += time * static_cast<double>(interval.servers_steady.value_or(0));
      total.servers += time * static_cast<double>(interval.servers);
      total.scheduled += time * static_cast<double>(interval.scheduled);
    }
  }

  const PlanProblem& problem_;
  const staffing::StaffingProblem& asked_;
  const Scenario& scenario_;
  const Profile& profile_;
  std::vector<Slice> judged_;
  Planned planned_;
  Plan& plan_ = planned_.plan;
};

}  // namespace

std::vector<IntervalRow> interval_rows_of(const StaffingTrial& trial, const PlanProblem& problem) {
  std::vector<IntervalRow> rows =
      trial.has_fault() ? blank_intervals(trial.system(), trial.status(staffing::Held::to_all))
                        : read_intervals(trial.experiment(), 0, problem.staffed(trial), problem.staffing().metrics);
  for (const Slice slice : staffing::open_intervals(std::get<Profile>(trial.system().arrivals)))
    rows.at(*slice).row.status = with_variants(rows.at(*slice).row.status, trial, slice);
  for (IntervalRow& row : rows) {
    if (row.is_closed) row.servers = 0;
  }
  return rows;
}

std::vector<DayRow> day_rows_of(const StaffingTrial& trial, const PlanProblem& problem) {
  if (trial.has_fault()) return {};
  const auto& profile = std::get<Profile>(trial.system().arrivals);
  std::vector<DayRow> rows = read_days(trial.experiment(), 0, problem.staffed(trial), problem.staffing().metrics);
  for (std::size_t day = 0; day < rows.size(); ++day) {
    Status& status = rows[day].row.status;
    if (has_arrivals(profile, rows[day].intervals)) status = with_variants(status, trial, day_slice(profile, day));
  }
  return rows;
}

Planned plan_profile(const PlanProblem& problem, const StudyOptions& options) {
  return ProfilePlanner(problem).run(find_start(problem, options));
}

}  // namespace nstar::core
