// Finite Markov chains, and their steady state.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "exact/effort.hpp"
#include "exact/numerics.hpp"

namespace nstar::core::exact {

/// The rates or probabilities of moving between states, written one state after another.
class Moves {
 public:
  struct Move {
    std::size_t to;
    double weight;
  };

  void add(std::size_t to, double weight) {
    if (weight > 0) moves_.push_back({to, weight});
  }
  void end_state() { ends_.push_back(moves_.size()); }

  [[nodiscard]] std::size_t states() const { return ends_.size() - 1; }
  [[nodiscard]] std::size_t count() const { return moves_.size(); }
  [[nodiscard]] std::span<const Move> from(std::size_t state) const {
    return {moves_.data() + ends_[state], moves_.data() + ends_[state + 1]};
  }
  /// The sum of each state's weights.
  [[nodiscard]] std::vector<double> totals() const;

 private:
  std::vector<Move> moves_;
  std::vector<std::size_t> ends_{0};
};

/// Gives the rates or probabilities from a state to the others. It is called once a state, from the last to the first.
using RowSource = std::function<CountShares(std::size_t)>;

/// The steady state of a chain that can get to state 0 from everywhere, and never moves up by more than `reach`.
std::vector<double> steady_state(std::size_t states, std::size_t reach, const RowSource& row_of, Effort& effort);

std::vector<double> steady_state(const Moves& moves, Effort& effort);

}  // namespace nstar::core::exact
