// The runs of one scenario in a comparison, and what is kept of them.
#pragma once

#include <memory>

#include "study/common.hpp"
#include "study/compare.hpp"

namespace nstar::core {

/// One scenario of a comparison. Each has an experiment of its own, since its constraints may ask for other metrics
/// than the baseline's. Experiments of one phase still share their random numbers. An experiment's histograms take
/// about a megabyte, and what is read from them a fiftieth of that. So one can be released, and run again from the
/// start if it must go further.
class Contender {
 public:
  /// What the latest run showed.
  struct Reading {
    std::optional<Fault> fault;
    RunState state;
    /// Whether any metric has an estimate.
    bool has_figures = false;
    Status status = Status::undecided;
    std::vector<std::string> warnings;
    /// Of a profile, once the experiment is released.
    std::vector<IntervalRow> intervals;
    std::vector<std::string> interval_warnings;
    std::vector<PeriodRow> periods;
    /// With simulation noise as its error, which is all that a longer run can remove.
    std::optional<Measured> replayed_cost;
    /// Those behind these figures: a run that was repeated counts once.
    Count customers = 0;
  };

  /// `run` holds in place of the scenario's own settings. Throws ScenarioError if the oracle cannot take the system.
  Contender(Oracle& oracle, Variant entered, const RunSettings& run, const StudyOptions& options);

  Variant variant;
  std::vector<Metric> metrics;
  PrecisionGoal goal;
  Reading reading;

  [[nodiscard]] const Scenario& scenario() const { return *variant.scenario; }
  [[nodiscard]] std::optional<Measured> measure(const Metric& metric) const;

  [[nodiscard]] Row row() const;

  /// Runs to about this many customers in all, and takes a reading.
  void run(Count customers);

  /// Reads the intervals of a profile and the periods, and frees the experiment.
  void release();

  /// Adds the metrics that would have slowed the main experiment down, from a shorter one.
  void add_slow_metrics();

 private:
  /// The system is its candidate 0.
  [[nodiscard]] std::unique_ptr<Experiment> start() const;

  void read_metrics(const Experiment& experiment, const std::vector<Metric>& wanted);

  Oracle& oracle_;
  std::vector<Metric> fast_metrics_;
  std::vector<Metric> slow_metrics_;
  std::unique_ptr<Experiment> experiment_;
  /// One for each metric, allocated before any run. Small blocks that were allocated between runs would keep the memory
  /// of released experiments from being used again, and double the heap.
  std::vector<std::optional<Measured>> figures_;
};

}  // namespace nstar::core
