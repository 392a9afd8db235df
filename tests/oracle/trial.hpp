#pragma once

#include "oracle/precision.hpp"
#include "oracle/simulation.hpp"
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {

/// One system, simulated for a fixed number of customers.
class Trial {
 public:
  Trial(const System& system, Request request, Count customers, std::uint64_t seed = 1)
      : oracle_(make_simulation_oracle({.seed = seed, .customers = customers}, {})),
        experiment_(oracle_->start(std::move(request))) {
    experiment_->run(std::array{experiment_->add(system)}, customers);
  }
  Trial(const System& system, Count customers) : Trial(system, everything(), customers) {}

  static Request asking(std::vector<Metric> metrics) {
    Request request;
    request.metrics = std::move(metrics);
    return request;
  }
  static Request everything() {
    Request request = asking(all_metrics(1));
    request.distributions = true;
    return request;
  }

  const Experiment* operator->() const { return experiment_.get(); }
  [[nodiscard]] Count customers() const { return oracle_->customers(); }
  [[nodiscard]] std::optional<Measured> find(const Metric& metric, Slice slice = {}) const {
    return experiment_->measure(0, metric, slice);
  }
  [[nodiscard]] Measured operator[](MetricKind kind) const { return find({kind}).value(); }

  /// Within about four standard errors of the truth, which must be small enough for that to mean something.
  void check(const Metric& metric, double truth, Slice slice = {}) const {
    INFO(name(metric));
    const Estimate estimate = interval(find(metric, slice).value(), 0.9999);
    CHECK(estimate.low <= truth);
    CHECK(estimate.high >= truth);
    CHECK(estimate.high - estimate.low <= 0.4 * truth);
  }

 private:
  std::unique_ptr<Oracle> oracle_;
  std::unique_ptr<Experiment> experiment_;
};

}  // namespace nstar::core::test
