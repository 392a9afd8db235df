// Control variates, as weights on the groups of a run.
#pragma once

#include <array>
#include <vector>

#include "stats/measured.hpp"
#include "stats/tally.hpp"

namespace nstar::core {

/// A run that drew too much work shows too long a queue. So its groups are weighted such that each control, whose true
/// mean is 0, has the mean 0 in the run too. To first order that is regression on the controls (Glynn and Szechtman,
/// 2002). But these weights are positive and serve every figure alike, so shares stay within 0 and 1, parts add up to
/// their whole, and distributions have the means that are reported.
class GroupWeights {
 public:
  /// All alike.
  GroupWeights() { weights_.fill(1); }
  /// Leaves out any control that repeats others, or that a few groups dominate. What the latter would have corrected
  /// then counts as error, since it shows how unlike the truth the run may be.
  explicit GroupWeights(const std::array<ControlSums, group_count>& groups);

  [[nodiscard]] bool are_even() const { return basis_.empty() && doubts_.empty(); }
  /// Their mean is 1.
  [[nodiscard]] double operator[](std::size_t group) const { return weights_[group]; }

  /// As mean_of_groups. Its error is what the controls leave unexplained.
  [[nodiscard]] Measured mean(const ByGroup& observations, std::size_t count) const;

 private:
  ByGroup weights_{};
  /// Orthonormal, each with the mean 0, and spanning the controls in use.
  std::vector<ByGroup> basis_;
  /// A control that is left out: of length 1 and mean 0, and its value where the control is 0.
  struct Doubt {
    ByGroup direction{};
    double target = 0;
  };
  std::vector<Doubt> doubts_;
  /// What turns each group's residual into its deviation.
  ByGroup residual_scales_{};
};

}  // namespace nstar::core
