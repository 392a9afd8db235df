#include "study/optimize.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/fields.hpp"
#include "model/periods.hpp"
#include "model/validity.hpp"
#include "model/variants.hpp"
#include "optimize/choose.hpp"
#include "oracle/exact.hpp"
#include "oracle/forecast.hpp"
#include "study/common.hpp"
#include "study/risks.hpp"

namespace nstar::core {
namespace {

std::optional<Measured> extra_cost(const Experiment& experiment, CandidateId candidate, CandidateId reference) {
  const auto cost = experiment.measure(candidate, {MetricKind::cost_rate}, {});
  const auto reference_cost = experiment.measure(reference, {MetricKind::cost_rate}, {});
  if (!cost || !reference_cost) return {};
  return *cost - *reference_cost;
}

/// The same over the periods to come, paired by period.
Estimate forecast_extra_cost(const Experiment& experiment, CandidateId candidate, CandidateId reference,
                             double confidence) {
  const auto cost = [&](CandidateId id) {
    return forecast(experiment, id, {MetricKind::cost_rate}, confidence).value_or(0);
  };
  return interval(cost(candidate) - cost(reference), confidence);
}

Request report_request(std::vector<Metric> metrics) { return {.metrics = std::move(metrics), .phase = report_phase}; }

/// For figures beside the answer, to which no precision is promised.
Request rough_report_request(std::vector<Metric> metrics) {
  Request request = report_request(std::move(metrics));
  request.screens = true;
  return request;
}

/// Replaces the search's figures, which favour the winner, with those of a run on fresh random numbers. Candidate 0 is
/// the answer, and candidate 1 is today's setting, if that differs.
class FinalRun {
 public:
  FinalRun(Oracle& oracle, const Scenario& scenario, const StudyOptions& options)
      : oracle_(oracle),
        scenario_(scenario),
        options_(options),
        metrics_(full_metrics(scenario, options)),
        goal_(precision_goal(scenario, options)),
        slow_metrics_(has_periods() ? std::vector<Metric>{} : take_slow_metrics(metrics_, goal_)),
        experiment_(oracle.start(report_request(metrics_))) {}

  /// Returns whether the precision was met.
  bool measure(OptimizeResult& result) {
    std::optional<Row>& answer = result.best ? result.best : result.closest;
    if (!answer) return false;
    const System chosen = with(scenario_, answer->settings).system;
    is_solvable_ = !oracle_.is_exact() && !exact_obstacle(chosen);
    std::vector candidates{experiment_->add(chosen)};
    const bool has_baseline = result.baseline && result.baseline->status != Status::invalid;
    if (has_baseline && scenario_.system != chosen) candidates.push_back(experiment_->add(scenario_.system));
    goal_.has_served = [&](CandidateId id) { return id > 0 && is_baseline_settled(); };
    const bool precision_met = run_until_precise(*experiment_, candidates, goal_);
    if (!experiment_->fault(0) && !experiment_->measure(0, {MetricKind::cost_rate}, {})) return false;
    if (candidates.size() > 1 && result.best && !has_periods()) decide_cheaper_baseline();

    const Status searched = answer->status;
    read(*answer, 0, chosen);
    result.answer_periods = periods_of_candidate(0, chosen);
    result.robust = hold_to_variants(*answer, answer->settings);
    if (result.best) keep_verdict(result, searched);
    if (has_baseline && result.baseline) {
      if (candidates.size() == 1) {
        result.baseline = Row{result.baseline->settings, answer->status, answer->metrics};
        result.baseline_periods = result.answer_periods;
      } else {
        read(*result.baseline, 1, scenario_.system);
        result.baseline_periods = periods_of_candidate(1, scenario_.system);
        todays_variants_ = hold_to_variants(*result.baseline, {});
      }
      const auto saving = result.best ? extra_cost(*experiment_, candidates.back(), 0) : std::nullopt;
      if (saving)
        result.saving =
            candidates.size() == 1 ? Estimate{} : forecast_extra_cost(*experiment_, 1, 0, scenario_.run.confidence);
      const bool gains_nothing = !result.best || experiment_->fault(0) || (saving && saving->value < 0);
      if (candidates.size() > 1 && result.baseline->status == Status::feasible && gains_nothing) keep_baseline(result);
    }
    result.update_slack();
    for (const WhatIf& what_if : result.robust) result.update_slack(what_if.variant.name, what_if.row.metrics);
    return precision_met && !oracle_.interrupted();
  }

  void warn_of_doubts(OptimizeResult& result) const {
    const CandidateId answer = result.keeps_baseline ? 1 : 0;
    if (result.answer()) add_warnings(result, warnings_about(*experiment_, answer, scenario_.constraints));
    if (!contradiction_.empty()) warn(result, contradiction_);
    if (result.guarantee == Guarantee::none && is_solvable_ && !result.interrupted) {
      warn(result, "an exact solver applies to this system, so --method exact may decide what the runs could not");
    }
  }

  /// How far the answer has run.
  [[nodiscard]] Count length() const { return experiment_->reached(0); }

 private:
  [[nodiscard]] bool has_periods() const { return periods_of(scenario_.system) != nullptr; }

  [[nodiscard]] std::vector<PeriodRow> periods_of_candidate(CandidateId candidate, const System& system) const {
    Scenario run = scenario_;
    run.system = system;
    return period_rows(*experiment_, candidate, run, metrics_);
  }

  /// Tries the settings under `robust`, and gives the row the worst status of all.
  std::vector<WhatIf> hold_to_variants(Row& row, const Settings& settings) const {
    std::vector<WhatIf> variants = try_robust_variants(oracle_, scenario_, settings, options_);
    for (const WhatIf& what_if : variants) row.status = with_variant(row.status, what_if.row.status);
    return variants;
  }

  void read(Row& row, CandidateId candidate, const System& system) const {
    row.status = status(*experiment_, candidate, scenario_.constraints, scenario_.run.confidence);
    row.metrics = estimates(*experiment_, candidate, system, metrics_, scenario_.run.confidence);
    if (slow_metrics_.empty() || experiment_->fault(candidate)) return;
    const auto slow = run_alone(oracle_, rough_report_request(slow_metrics_), system,
                                slow_run_length(experiment_->reached(candidate)));
    row.metrics.merge(estimates(*slow, 0, system, slow_metrics_, scenario_.run.confidence));
  }

  /// Today's setting runs beside the answer, which keeps the saving paired. It need not follow it into the long run
  /// that a tight limit takes, once its own verdict is sure and the saving is clear even unpaired.
  [[nodiscard]] bool is_baseline_settled() const {
    constexpr double rougher_limits = 6;
    constexpr double share_of_saving = 0.05;
    const RunSettings& run = scenario_.run;
    const auto cost = experiment_->measure(1, {MetricKind::cost_rate}, {});
    const auto saving = extra_cost(*experiment_, 1, 0);
    if (has_periods() || !cost || !saving) return false;
    const Status verdict = status(*experiment_, 1, scenario_.constraints, 1 - (1 - run.confidence) / 100);
    const bool is_apart = interval(*cost, run.confidence).high - cost->value <=
                          std::max(share_of_saving * std::abs(saving->value),
                                   verdict == Status::feasible ? 0 : run.tolerance * cost->value);
    return verdict != Status::undecided && is_apart && shortfall(*experiment_, 1, {goal_.relative, {}, run}) <= 1 &&
           shortfall(*experiment_, 1, goal_) <= rougher_limits * rougher_limits;
  }

  /// Today's setting may be too near a limit for the usual precision. That is worth a longer run if it costs less.
  void decide_cheaper_baseline() {
    constexpr int most_doublings = 6;  // these narrow an interval eightfold, for 64 times the customers
    const RunSettings& run = scenario_.run;
    const auto extra = extra_cost(*experiment_, 0, 1);
    const double cost = experiment_->measure(0, {MetricKind::cost_rate}, {}).value_or(0.0).value;
    if (run.customers || !extra || extra->value <= run.tolerance * cost) return;
    // Each look takes a share of the risk, so that looking often does not pass it by luck.
    const double confidence = 1 - (1 - run.confidence) / most_doublings;
    int looks = 0;
    run_until(*experiment_, {1, 0}, doubling, [&] {
      return ++looks > most_doublings ||
             status(*experiment_, 1, scenario_.constraints, confidence) != Status::undecided;
    });
  }

  /// Makes today's setting the answer. The search misses one that is a rota, out of range or very near a limit.
  void keep_baseline(OptimizeResult& result) {
    if (result.best) {
      const auto found = std::ranges::find(result.candidates, result.best->settings, &Row::settings);
      if (found != result.candidates.end() && !experiment_->fault(0)) {
        result.runners_up.insert(result.runners_up.begin(), found - result.candidates.begin());
      }
    }
    result.best = result.baseline;
    result.keeps_baseline = true;
    result.answer_periods = result.baseline_periods;
    result.robust = todays_variants_;
    result.closest.reset();
    result.saving = Estimate{};
    // These were measured against the search's answer.
    result.as_good.clear();
    result.holdout.reset();
    std::erase_if(result.runners_up,
                  [&](std::size_t i) { return result.candidates[i].settings == result.best->settings; });
    for (ConstraintReport& report : result.constraints) {
      report.binds = false;
      report.relaxed_saving.reset();
    }
    contradiction_.clear();
  }

  /// This run is too short to judge a tight constraint, so the search's verdict stands unless the system blows up.
  void keep_verdict(OptimizeResult& result, Status searched) {
    if (const auto fault = experiment_->fault(0)) {
      result.guarantee = Guarantee::none;
      result.guarantee_reason = "the answer failed on a longer run";
      contradiction_ = fmt::format("the promise does not hold: on a longer run of the answer, {}", fault->message);
    } else if (result.best) {
      result.best->status = searched;
      for (WhatIf& what_if : result.robust) {
        if (what_if.row.status == Status::undecided && !what_if.row.metrics.empty()) what_if.row.status = searched;
      }
    }
  }

  Oracle& oracle_;
  const Scenario& scenario_;
  const StudyOptions& options_;
  std::vector<Metric> metrics_;
  PrecisionGoal goal_;
  std::vector<Metric> slow_metrics_;
  std::unique_ptr<Experiment> experiment_;
  std::vector<WhatIf> todays_variants_;
  std::string contradiction_;
  bool is_solvable_ = false;
};

/// The best setting without its policy. The run is short: until the difference in cost is known to a tenth of itself,
/// or a million customers show that it hardly matters.
std::optional<AlwaysOn> compare_always_on(Oracle& oracle, const Scenario& scenario, const StudyOptions& options,
                                          Settings best) {
  constexpr Count most_customers = 1'000'000;
  const System chosen = with(scenario, best).system;
  if (!chosen.policy || oracle.interrupted()) return {};
  System always_on = chosen;
  always_on.policy.reset();
  if (find_invalid(always_on)) return {};  // Unlimited servers cannot all be paid for.
  const std::vector<Metric> metrics = row_metrics(scenario, options);
  const double confidence = scenario.run.confidence;
  const auto experiment = oracle.start(rough_report_request(metrics));
  try {
    run_until(*experiment, {experiment->add(always_on), experiment->add(chosen)}, doubling, [&] {
      const Estimate spread = interval(extra_cost(*experiment, 0, 1).value_or(0), confidence);
      return spread.high - spread.low <= 0.1 * std::abs(spread.value) || experiment->reached(0) >= most_customers;
    });
  } catch (const NotSupported&) {
    return {};  // An exact solver for the policy need not cover the system without one.
  }
  const auto extra = extra_cost(*experiment, 0, 1);
  if (!extra) return {};
  std::erase_if(best, [](const Setting& setting) { return setting.path.starts_with("policy."); });
  return AlwaysOn{{std::move(best), status(*experiment, 0, scenario.constraints, confidence),
                   estimates(*experiment, 0, always_on, metrics, confidence)},
                  forecast_extra_cost(*experiment, 0, 1, confidence)};
}

}  // namespace

OptimizeResult optimize(const Scenario& scenario, const StudyOptions& options) {
  require_limits_over_run(scenario, "optimize");
  for (const Variant& variant : robust_variants(scenario)) require_limits_over_run(*variant.scenario, "optimize");
  const auto oracle = make_oracle(scenario, options);
  Choice choice = choose(*oracle, scenario, row_metrics(scenario, options), options.explains);
  OptimizeResult result;
  static_cast<Findings&>(result) = std::move(choice.findings);
  result.search_customers = oracle->customers();

  FinalRun final_run(*oracle, scenario, options);
  const bool precision_met = final_run.measure(result);
  if (result.best && options.explains && !oracle->interrupted()) {
    const Scenario chosen = result.keeps_baseline ? scenario : with(scenario, result.best->settings);
    result.outlook = try_resampled_logs(*oracle, chosen);
    result.busier = try_more_load(*oracle, chosen, options, slow_run_length(final_run.length()));
    result.always_on = compare_always_on(*oracle, scenario, options, result.best->settings);
  }

  static_cast<ResultBase&>(result) = result_base(scenario, options, *oracle, precision_met);
  for (const std::string& warning : choice.warnings) {
    warn(result, (result.keeps_baseline ? "leaving today's setting aside, " : "") + warning);
  }
  final_run.warn_of_doubts(result);
  return result;
}

}  // namespace nstar::core
