// An oracle whose truth is a formula, and whose noise is Gaussian with a known size.
#pragma once

#include <functional>
#include <map>

#include "optimize/choose.hpp"
#include "support/mg1_truth.hpp"

namespace nstar::core::testing {

struct SyntheticOracle final : Oracle {
  using Formula = std::function<Truth(const System&)>;

  explicit SyntheticOracle(Formula truth, RunSettings settings = {}, double size = 1)
      : formula(std::move(truth)), run(settings), noise(size) {}

  std::unique_ptr<Experiment> start(Request request) override;
  [[nodiscard]] Count customers() const override;
  [[nodiscard]] bool interrupted() const override { return customers() >= interrupt_after; }

  /// Waits are exponential with the formula's mean.
  Formula formula;
  RunSettings run;
  /// The relative standard deviation of one customer. With 0 the oracle is exact.
  double noise;
  /// The part of it that differs between candidates.
  double own_share = 0.3;
  Count interrupt_after = unlimited;
  /// What the search's phase adds to every wait, as a share of it.
  double wait_bias_in_search = 0;
  std::map<std::uint64_t, Count> customers_by_phase;
};

/// With the metrics that most tests look at.
Choice choose_with(SyntheticOracle& oracle, const Scenario& scenario);

/// The value of a searched field in the best setting.
double best_value(const Choice& choice, std::string_view path);

}  // namespace nstar::core::testing
