#include "study/compare_contender.hpp"

#include <algorithm>
#include <array>

#include "study/common.hpp"

namespace nstar::core {
namespace {

constexpr CandidateId sole_candidate = 0;

}  // namespace

Contender::Contender(Oracle& oracle, Variant entered, const RunSettings& run, const StudyOptions& options)
    : variant(std::move(entered)),
      metrics(full_metrics(scenario(), options)),
      goal(precision_goal(scenario(), options)),
      oracle_(oracle),
      fast_metrics_(metrics),
      figures_(metrics.size()) {
  goal.run = run;
  // A profile has only the one engine.
  if (options.method == Method::simulate && !std::holds_alternative<Profile>(scenario().system.arrivals)) {
    slow_metrics_ = take_slow_metrics(fast_metrics_, goal);
  }
  // So that a refusal comes before any of the others has run.
  reading.fault = start(fast_metrics_)->fault(sole_candidate);
}

std::optional<Measured> Contender::measure(const Metric& metric) const {
  const auto found = std::ranges::find(metrics, metric);
  return found == metrics.end() ? std::nullopt : figures_[found - metrics.begin()].measured;
}

Row Contender::row() const {
  Row row{{}, reading.status, {}};
  for (std::size_t i = 0; i < metrics.size(); ++i) {
    if (figures_[i].estimate) row.metrics[metrics[i]] = *figures_[i].estimate;
  }
  return row;
}

void Contender::run(Count customers) {
  const bool is_repeat = !experiment_ && reading.reached > 0;
  if (is_repeat && reading.fault) return;
  const Count earlier = experiment_ ? reading.customers : 0;
  if (!experiment_) experiment_ = start(fast_metrics_);
  const Count before = oracle_.customers();
  experiment_->run(std::array{sole_candidate}, customers);
  if (is_repeat && oracle_.interrupted()) {
    // It may not have come as far as the last time.
    experiment_.reset();
    reading.finished = true;
    return;
  }

  const Experiment& experiment = *experiment_;
  reading = {};
  reading.customers = earlier + oracle_.customers() - before;
  reading.fault = experiment.fault(sole_candidate);
  reading.finished = experiment.finished(sole_candidate);
  reading.reached = experiment.reached(sole_candidate);
  reading.shortfall = shortfall(experiment, sole_candidate, goal);
  read_metrics(experiment, fast_metrics_);
  if (reading.fault || reading.has_figures) {
    reading.status = status(experiment, sole_candidate, scenario().constraints, goal.run.confidence);
  }
  ResultBase notes{scenario(), {}};
  add_warnings(notes, experiment, sole_candidate);
  reading.warnings = std::move(notes.warnings);
}

void Contender::release() {
  if (!experiment_) return;
  ResultBase notes{scenario(), {}};
  reading.intervals = interval_rows(notes, oracle_, *experiment_, sole_candidate, scenario(), metrics);
  reading.interval_warnings = std::move(notes.warnings);
  reading.customers += notes.customers;
  experiment_.reset();
}

void Contender::add_slow_metrics() {
  if (slow_metrics_.empty() || reading.fault || !reading.has_figures) return;
  const auto experiment = start(slow_metrics_);
  const Count before = oracle_.customers();
  experiment->run(std::array{sole_candidate}, slow_run_length(reading.reached));
  reading.customers += oracle_.customers() - before;
  read_metrics(*experiment, slow_metrics_);
}

std::unique_ptr<Experiment> Contender::start(const std::vector<Metric>& wanted) const {
  Request request;
  request.metrics = wanted;
  request.by_interval = slices_every_metric(scenario().system);
  auto experiment = oracle_.start(request);
  experiment->add(scenario().system);
  return experiment;
}

void Contender::read_metrics(const Experiment& experiment, const std::vector<Metric>& wanted) {
  const Metrics found = estimates(experiment, sole_candidate, scenario().system, wanted, goal.run.confidence);
  reading.has_figures = reading.has_figures || !found.empty();
  for (const Metric& metric : wanted) {
    Figure& figure = figures_.at(std::ranges::find(metrics, metric) - metrics.begin());
    figure.measured = experiment.measure(sole_candidate, metric, {});
    figure.estimate = found.contains(metric) ? std::optional(found.at(metric)) : std::nullopt;
  }
}

}  // namespace nstar::core
