// What could go wrong with the answer of `optimize` or `plan`, in sentences.
#include <algorithm>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "model/periods.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {
namespace {

/// With periods, a status is about those to come.
std::string verdict_clause(Status status, const Scenario& scenario) {
  if (status == Status::undecided) return fmt::format("it cannot be shown to meet {}", the_limits(scenario));
  const std::string_view one = scenario.constraints.size() == 1 ? "the limit" : "a limit";
  if (periods_of(scenario.system) != nullptr) {
    return status == Status::feasible ? fmt::format("it is expected to meet {}", the_limits(scenario))
                                      : fmt::format("it is expected to break {}", one);
  }
  return status == Status::feasible ? fmt::format("it meets {}", the_limits(scenario))
                                    : fmt::format("it breaks {}", one);
}

/// "it breaks the limit, with a mean wait of 2.4 min": how a row fares against the limits of its own scenario.
std::string outcome_clause(const Row& row, const Scenario& scenario, const Units& units) {
  if (row.status == Status::unstable) return "the queue grows without bound";
  if (row.status == Status::invalid) return "this setting cannot run";
  if (row.metrics.empty()) return "it was not measured";
  const std::string figure = tightest_figure(row, scenario, units);
  if (scenario.constraints.empty()) return figure.empty() ? "it is stable" : "it has " + figure;
  std::string verdict = verdict_clause(row.status, scenario);
  // Beside a limit on each period, the figure over all of them would seem to be what was judged.
  if (figure.empty() || has_limit_on_each_period(scenario)) return verdict;
  return fmt::format("{}, with {}", verdict, figure);
}

std::string logged_periods_sentence(const OptimizeResult& result) {
  const Scenario& scenario = result.scenario;
  const PeriodCount count = count_periods(result.answer_periods);
  if (count.all == 0) return "";
  if (scenario.constraints.empty()) return worst_period_sentence(result.answer_periods, scenario);
  const PeriodCount today = count_periods(result.baseline_periods);
  std::vector<std::string> parts{
      fmt::format(
          "In the log, it meets {} {}{}.", the_limits(scenario), periods_met_text(count, scenario),
          has_change(result) && today.all > 0 ? fmt::format(", against {} for today's setting", today.met) : ""),
      worst_period_sentence(result.answer_periods, scenario), pooled_limit_sentence(scenario)};
  std::erase(parts, "");
  return joined(parts, " ");
}

/// Each period is tried under the setting that was chosen without it, which need not be the answer.
std::string holdout_sentence(const Holdout& holdout, const Scenario& scenario) {
  if (holdout.periods.empty()) return "";
  const Units units(scenario);
  const HeldOut& worst = holdout.periods.at(holdout.worst);
  return fmt::format(
      "Tuned again with {}s left out in turn, it held {} that it was not tuned on. The worst of those was {}, with {} "
      "against a limit of {}.",
      units.period, in_periods_text(fmt::format("{} of {}", holdout.met(), holdout.periods.size()), units),
      period_name(scenario.system, worst.period), figure_phrase(worst.tightest.metric, worst.value, units),
      format_quantity(worst.tightest.limit, info(worst.tightest.metric.kind).dimension, units));
}

std::string busier_sentence(const Busier& busier, const Scenario& scenario) {
  std::string text = fmt::format("With {}% more load, {}.", format_number(100 * busier.growth),
                                 outcome_clause(busier.row, scenario, scenario));
  std::vector<std::string> effects;
  const Estimate* cost = find_estimate(busier.row.metrics, {MetricKind::cost_rate});
  if (cost != nullptr && cost->value > 0) {
    effects.push_back("costs " + format_rounded(cost->value, Dimension::cost_per_time, scenario));
  }
  if (const PeriodCount count = count_periods(busier.periods); count.all > 0 && !scenario.constraints.empty()) {
    effects.push_back(fmt::format("in the log meets {} {}", the_limits(scenario), periods_met_text(count, scenario)));
  }
  return effects.empty() ? text : fmt::format("{} It then {}.", text, joined(effects, ", and "));
}

void add_what_ifs(std::vector<std::string>& sentences, std::span<const WhatIf> robust, const Scenario& scenario) {
  for (const WhatIf& what_if : robust) {
    sentences.push_back(fmt::format("Under {}, {}.", in_quotes(what_if.variant.name),
                                    outcome_clause(what_if.row, *what_if.variant.scenario, scenario)));
  }
}

}  // namespace

std::vector<std::string> risk_sentences(const OptimizeResult& result) {
  const Scenario& scenario = result.scenario;
  std::vector<std::string> sentences{logged_periods_sentence(result)};
  if (result.holdout) sentences.push_back(holdout_sentence(*result.holdout, scenario));
  if (result.busier) sentences.push_back(busier_sentence(*result.busier, scenario));
  add_what_ifs(sentences, result.robust, scenario);
  std::erase(sentences, "");
  return sentences;
}

std::vector<std::string> risk_sentences(const Plan& plan, const Scenario& scenario) {
  std::vector<std::string> sentences = period_sentences(plan.periods, scenario);
  add_what_ifs(sentences, plan.robust, scenario);
  return sentences;
}

}  // namespace nstar::core
