// Each result in sentences and tables, which the text and the report share. Each command has a file in this folder.
#pragma once

#include <string>
#include <vector>

#include "output/summary/limits.hpp"
#include "output/summary/periods.hpp"
#include "output/summary/rows.hpp"
#include "output/summary/settings.hpp"
#include "output/summary/system.hpp"
#include "output/write.hpp"

namespace nstar::core {

// evaluate

/// The load, and whether the constraints are met.
std::string evaluation_verdict(const EvaluateResult& result);

// transient

/// A row for each time, which stands where a sweep has its settings.
std::vector<Row> rows_by_time(const TransientResult& result);

/// The metrics worth showing, and what each is called at an instant.
std::vector<Metric> instant_metrics(const TransientResult& result);
std::string instant_label(const Metric& metric);

/// A line for each time.
Table time_table(const TransientResult& result);

// compare

inline std::vector<Row> variant_rows(const CompareResult& result) {
  return mapped(result.variants, &ComparedVariant::row);
}

/// Those of the main metrics that are worth showing.
std::vector<Metric> main_metrics_shown(const CompareResult& result);

/// Which variants are better and which worse: in cost, or with no prices in the first constrained metric or the wait.
std::vector<std::string> comparison_sentences(const CompareResult& result);

/// The baseline's system_sentences, and then for each variant those that differ.
std::vector<std::string> compared_systems(const CompareResult& result);

/// A line for each variant: its cost, its wait and whatever is constrained.
Table variant_overview(const CompareResult& result);

/// Whether any variant was tuned first; and a line for each that was, with its settings.
bool is_tuned(const CompareResult& result);
Table tuned_settings(const CompareResult& result);

/// A line for each variant that has periods, with the worst of them.
Table worst_periods(const CompareResult& result);

/// The variant's scenario, with the baseline's way of showing money.
Scenario shown_scenario(const CompareResult& result, const ComparedVariant& compared);

/// The three cells of a difference: "+0.39 ± 0.02", "+21.8 ± 0.3%" and "worse". Each is empty if there is none.
struct DifferenceText {
  std::string amount;
  std::string percent;
  std::string verdict;
};
DifferenceText difference_text(const ComparedVariant& compared, const Metric& metric, const Units& units);

/// A line for each of the metrics: both values, the difference and the verdict.
Table difference_table(const CompareResult& result, const ComparedVariant& compared, std::span<const Metric> metrics);

// optimize

/// What to do ("Switch on at N = 7."), or that nothing meets the constraints and which setting comes closest.
std::string recommendation(const OptimizeResult& result);

/// The cost of the best or the closest setting, how it compares with today's, and what gets worse. A sentence each.
std::vector<std::string> cost_sentences(const OptimizeResult& result);

/// What a looser limit, or never switching off, would change; and what was searched, with what promise.
std::vector<std::string> search_sentences(const OptimizeResult& result);

/// Whether there is an answer that differs from today's setting, and both have figures.
bool has_change(const OptimizeResult& result);

/// Today beside the answer: the settings, the cost and what customers notice. No rows unless has_change.
Table change_table(const OptimizeResult& result);

/// What gets worse for customers: the longest wait that does, and the shares who go unserved. May be empty.
std::string worsening_sentence(const OptimizeResult& result);

/// How the answer fares period by period, on periods that it has not seen, with more load and under `robust`.
std::vector<std::string> risk_sentences(const OptimizeResult& result);

/// Every setting tried: the recommended one, the other feasible ones and then the rest, each in order of cost.
Table candidate_table(const OptimizeResult& result);

/// The next cheapest settings, with their cost and constrained metrics.
Table runners_up(const OptimizeResult& result);

// plan

struct ScenarioPlan {
  std::string name;
  const Scenario& scenario;
  const Plan& plan;
};

/// The scenario's own plan, called "Baseline", and those of its variants.
std::vector<ScenarioPlan> all_plans(const PlanResult& result);

/// The answer, and then what else a planner should know of it.
std::vector<std::string> plan_sentences(const Plan& plan, const Scenario& scenario);

/// How the plan fares period by period, and under `robust`.
std::vector<std::string> risk_sentences(const Plan& plan, const Scenario& scenario);

/// "server-hours", or "units of server time" if the scenario has no time unit; and an amount in that unit.
std::string server_time_unit(const Scenario& scenario);
double in_server_time_unit(double time, const Scenario& scenario);
std::string format_server_time(double time, const Scenario& scenario);

/// "$9,540".
std::string format_money(double amount, const Scenario& scenario);

/// What the roster costs and delivers, or which intervals it leaves short; and with no roster, the wage bill.
std::vector<std::string> roster_sentences(const Plan& plan, const Scenario& scenario);
std::string wage_sentence(const Plan& plan, const Scenario& scenario);

/// What keeps an interval from having fewer servers: in words, and as JSON and CSV name it. Empty for nothing.
std::string binding_label(const Binding& binding);
std::string binding_name(const Binding& binding);
/// "Service level binds in 14 intervals and utilization in 6."
std::string binding_summary(const Plan& plan);

/// A line for each kind of shift and start; no rows without a roster.
Table roster_table(const Plan& plan, const Scenario& scenario, std::size_t most_lines);

/// Servers times time, and the wages of the shifts that start in the range.
struct DayTotals {
  double servers = 0;
  double scheduled = 0;
  std::optional<double> wages;
};
DayTotals totals_of(const Plan& plan, const Scenario& scenario, IntervalRange range);

/// A line for each day, with its totals; no rows for a single day.
Table planned_day_table(const Plan& plan, const Scenario& scenario);

const PlanInterval& peak_of(const Plan& plan);

/// "8.7%" for a factor of 1.087.
std::string format_growth(double factor);

/// The rows of a profile's plan, as planned or with the steady-state servers; the latter may be empty.
std::vector<IntervalRow> planned_rows(const Plan& plan);
std::vector<IntervalRow> steady_rows(const Plan& plan);

/// For a profile: a line for each interval. One of well over a day, and of more lines than this, is shortened.
Table schedule_table(const Plan& plan, const Scenario& scenario, std::size_t most_lines, bool with_bindings = false);

/// The staffing metrics over all intervals together.
Table overall_table(const Plan& plan, const Scenario& scenario);

/// For steady load: the answer between one server fewer and one more.
std::vector<Row> rows_around(const Plan& plan);
Table neighbour_table(const Plan& plan, const Scenario& scenario);

/// A line for the baseline and each variant; no rows if there are no variants.
Table planned_variant_table(const PlanResult& result);

// fit

/// The candidates for "arrivals" and then those for "service", each with that word.
std::vector<std::pair<const char*, const fitting::Fit&>> all_fits(const FitResult& result);

/// How long the log lasts, in a unit that suits that: "57.3 min".
std::string span_text(const FitResult& result);

/// "gamma", "markov_renewal, 3 states".
std::string fit_label(const fitting::Fit& fit);

/// A line for each candidate, the best first, and what the columns mean.
Table ranking_table(const fitting::Ranking& ranking);
inline constexpr std::string_view ranking_key =
    "Lower is better. BIC weighs likelihood against parameters, and a lead of 10 is decisive. Distance is the widest "
    "gap between the model's distribution function and the log's.";

/// The mean and cv of the logged times. `subject` is "gaps" or "service times".
std::string sample_sentence(const fitting::Ranking& ranking, std::string_view subject, TimeUnit time_unit);

std::string self_check_sentence(const SelfCheck& check, TimeUnit time_unit);

/// Whether the log would load with `period: 1 d`.
bool divides_into_days(const FitResult& result);

/// The lines of YAML that replay the log in place of the fits.
std::vector<std::string> replay_lines(const FitResult& result);

/// For a result with a `beat`: the profile that reads each row as a count. It has a source, but no rates.
Profile profile_of_counts(const FitResult& result);

/// Standard input has no name that a scenario could use, so it is called LOG.
DataSource nameable(DataSource source);

}  // namespace nstar::core
