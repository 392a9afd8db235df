#include "study/optimize.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/fields.hpp"
#include "optimize/choose.hpp"
#include "oracle/exact.hpp"
#include "study/common.hpp"

namespace nstar::core {
namespace {

std::optional<Measured> extra_cost(const Experiment& experiment, CandidateId candidate, CandidateId reference) {
  const auto cost = experiment.measure(candidate, {MetricKind::cost_rate}, {});
  const auto reference_cost = experiment.measure(reference, {MetricKind::cost_rate}, {});
  if (!cost || !reference_cost) return {};
  return *cost - *reference_cost;
}

Request report_request(std::vector<Metric> metrics) { return {.metrics = std::move(metrics), .phase = report_phase}; }

/// Replaces the search's figures, which favour the winner, with those of a run on fresh random numbers. Candidate 0 is
/// the answer, and candidate 1 is today's setting, if that differs.
class FinalRun {
 public:
  FinalRun(Oracle& oracle, const Scenario& scenario, const StudyOptions& options)
      : oracle_(oracle),
        scenario_(scenario),
        metrics_(full_metrics(scenario, options)),
        goal_(precision_goal(scenario, options)),
        slow_metrics_(take_slow_metrics(metrics_, goal_)),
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
    const bool precision_met = run_until_precise(*experiment_, candidates, goal_);
    if (!experiment_->fault(0) && !experiment_->measure(0, {MetricKind::cost_rate}, {})) return false;
    if (candidates.size() > 1 && result.best) decide_cheaper_baseline();

    const Status searched = answer->status;
    read(*answer, 0, chosen);
    if (result.best) keep_verdict(result, searched);
    if (has_baseline && result.baseline) {
      if (candidates.size() == 1) {
        result.baseline = Row{result.baseline->settings, answer->status, answer->metrics};
      } else {
        read(*result.baseline, 1, scenario_.system);
      }
      const auto saving = result.best ? extra_cost(*experiment_, candidates.back(), 0) : std::nullopt;
      if (saving) result.saving = candidates.size() == 1 ? Estimate{} : interval(*saving, scenario_.run.confidence);
      const bool gains_nothing = !result.best || experiment_->fault(0) || (saving && saving->value < 0);
      if (candidates.size() > 1 && result.baseline->status == Status::feasible && gains_nothing) keep_baseline(result);
    }
    result.update_slack();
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

 private:
  void read(Row& row, CandidateId candidate, const System& system) const {
    row.status = status(*experiment_, candidate, scenario_.constraints, scenario_.run.confidence);
    row.metrics = estimates(*experiment_, candidate, system, metrics_, scenario_.run.confidence);
    if (slow_metrics_.empty() || experiment_->fault(candidate)) return;
    const auto slow =
        run_alone(oracle_, report_request(slow_metrics_), system, slow_run_length(experiment_->reached(candidate)));
    row.metrics.merge(estimates(*slow, 0, system, slow_metrics_, scenario_.run.confidence));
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
    result.closest.reset();
    result.saving = Estimate{};
    // These were measured against the search's answer.
    result.as_good.clear();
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
    }
  }

  Oracle& oracle_;
  const Scenario& scenario_;
  std::vector<Metric> metrics_;
  PrecisionGoal goal_;
  std::vector<Metric> slow_metrics_;
  std::unique_ptr<Experiment> experiment_;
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
  const std::vector<Metric> metrics = row_metrics(scenario, options);
  const double confidence = scenario.run.confidence;
  const auto experiment = oracle.start(report_request(metrics));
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
                  interval(*extra, confidence)};
}

}  // namespace

OptimizeResult optimize(const Scenario& scenario, const StudyOptions& options) {
  const auto oracle = make_oracle(scenario, options);
  Choice choice = choose(*oracle, scenario, row_metrics(scenario, options));
  OptimizeResult result;
  static_cast<Findings&>(result) = std::move(choice.findings);
  result.search_customers = oracle->customers();

  FinalRun final_run(*oracle, scenario, options);
  const bool precision_met = final_run.measure(result);
  if (result.best) result.always_on = compare_always_on(*oracle, scenario, options, result.best->settings);

  static_cast<ResultBase&>(result) = result_base(scenario, options, *oracle, precision_met);
  for (const std::string& warning : choice.warnings) {
    warn(result, (result.keeps_baseline ? "leaving today's setting aside, " : "") + warning);
  }
  final_run.warn_of_doubts(result);
  return result;
}

}  // namespace nstar::core
