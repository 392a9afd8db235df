// The control variates of the lanes' tapes, which candidates with the same servers share.
#pragma once

#include "simulate/controls.hpp"
#include "simulate/lanes/tape.hpp"

namespace nstar::core {

class LaneControls {
 public:
  explicit LaneControls(const SteadyControls& recipe) : recipe_(recipe) {}

  [[nodiscard]] const SteadyControls& recipe() const { return recipe_; }

  /// Takes in the next block. Its rows must stay in place while `add_to` is used.
  void read(const LaneRow* rows);

  using Sums = std::array<LaneValues, control_count>;
  /// Adds those of the whole block.
  void add_to(Sums& totals) const;
  /// Adds those of so many of its rows, in one lane.
  void add_to(Sums& totals, std::size_t lane, std::size_t first_row, std::size_t count) const;

 private:
  SteadyControls recipe_;
  const LaneRow* rows_ = nullptr;
  LaneValues backlog_before_{};
  LaneValues backlog_{};
  Sums sums_{};
};

}  // namespace nstar::core
