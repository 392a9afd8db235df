#include "study/contender.hpp"

#include <algorithm>
#include <array>

#include "model/periods.hpp"
#include "oracle/forecast.hpp"

namespace nstar::core {

Contender::Contender(Oracle& oracle, Variant entered, const RunSettings& run, const StudyOptions& options)
    : variant(std::move(entered)),
      metrics(full_metrics(scenario(), options)),
      goal(precision_goal(scenario(), options)),
      oracle_(oracle),
      fast_metrics_(metrics),
      figures_(metrics.size()) {
  goal.run = run;
  // Profiles and periods run on the event engine anyway, so no metric slows them down.
  const System& system = scenario().system;
  if (options.method == Method::simulate && !std::holds_alternative<Profile>(system.arrivals) &&
      periods_of(system) == nullptr) {
    slow_metrics_ = take_slow_metrics(fast_metrics_, goal);
  }
  // So that a refusal comes before any of the others has run.
  reading.fault = start()->fault(0);
}

std::optional<Measured> Contender::measure(const Metric& metric) const {
  const auto found = std::ranges::find(metrics, metric);
  return found == metrics.end() ? std::nullopt : figures_[found - metrics.begin()];
}

Row Contender::row() const {
  const auto measured = [&](const Metric& metric) { return measure(metric); };
  return {{}, reading.status, estimates(measured, scenario().system, metrics, goal.run.confidence)};
}

void Contender::run(Count customers) {
  const bool is_repeat = !experiment_ && reading.state.reached > 0;
  if (is_repeat && reading.fault) return;
  const Count earlier = experiment_ ? reading.customers : 0;
  if (!experiment_) experiment_ = start();
  const Count before = oracle_.customers();
  experiment_->run(std::array<CandidateId, 1>{0}, customers);
  if (is_repeat && oracle_.interrupted()) {
    // The repeat may not have come as far as the last run, so the last reading stands.
    experiment_.reset();
    reading.state.finished = true;
    return;
  }

  const Experiment& experiment = *experiment_;
  reading = {};
  reading.customers = earlier + oracle_.customers() - before;
  reading.fault = experiment.fault(0);
  reading.state = {experiment.reached(0), experiment.finished(0), shortfall(experiment, 0, goal)};
  read_metrics(experiment, fast_metrics_);
  reading.replayed_cost = experiment.measure(0, {MetricKind::cost_rate}, {});
  if (reading.fault || reading.has_figures)
    reading.status = status_over_spans(experiment, 0, scenario(), goal.run.confidence);
  reading.warnings = warnings_about(experiment, 0, scenario().constraints);
}

void Contender::release() {
  if (!experiment_) return;
  ResultBase notes{scenario(), {}};
  reading.intervals = interval_rows(notes, oracle_, *experiment_, 0, scenario(), metrics);
  Scenario judged = scenario();
  judged.run = goal.run;
  reading.periods = period_rows(*experiment_, 0, judged, metrics);
  reading.interval_warnings = std::move(notes.warnings);
  reading.customers += notes.customers;
  experiment_.reset();
}

void Contender::add_slow_metrics() {
  if (slow_metrics_.empty() || reading.fault || !reading.has_figures) return;
  const Count before = oracle_.customers();
  read_metrics(*run_alone(oracle_, {slow_metrics_}, scenario().system, slow_run_length(reading.state.reached)),
               slow_metrics_);
  reading.customers += oracle_.customers() - before;
}

std::unique_ptr<Experiment> Contender::start() const {
  auto experiment = oracle_.start({.metrics = fast_metrics_, .by_interval = needs_slices(scenario())});
  experiment->add(scenario().system);
  return experiment;
}

void Contender::read_metrics(const Experiment& experiment, const std::vector<Metric>& wanted) {
  for (const Metric& metric : wanted) {
    auto& figure = figures_.at(std::ranges::find(metrics, metric) - metrics.begin());
    figure = forecast(experiment, 0, metric, goal.run.confidence);
    reading.has_figures = reading.has_figures || (figure && applies(scenario().system, metric.kind));
  }
}

}  // namespace nstar::core
