// The matrix-geometric tail of GI/PH/c: what happens while every server is busy.
#pragma once

#include <memory>
#include <vector>

#include "exact/state_space.hpp"

namespace nstar::core::exact {

/// Let x(n) be the probability, by pattern of phases, that an arrival leaves n present. From n = c on, x(n + 1) = x(n)
/// R. With D0 the rates of changing phase and D1 those of a departure, the levels from c up, weighted by the powers of
/// R, move as one level with the generator T = D0 + R D1. So R = E exp(T * gap) (Sengupta, 1989).
class RateMatrix {
 public:
  /// The space ends where every server is busy and nobody waits.
  RateMatrix(const StateSpace& space, const Phases& service, const Distribution& gap, Effort& effort);
  ~RateMatrix();
  RateMatrix(const RateMatrix&) = delete;
  RateMatrix& operator=(const RateMatrix&) = delete;

  /// The first state with every server busy.
  [[nodiscard]] std::size_t first() const;

  /// The moves between arrivals, with T for the last level, which then stands for all above it as well.
  [[nodiscard]] Moves folded(const Moves& between) const;

  // Each takes x(c), as the last elements of a list over all states.

  /// Element k is the weight of arrivals that find c + k present.
  [[nodiscard]] std::vector<double> found(const std::vector<double>& left, Effort& effort) const;
  /// Element k is the time per arrival with c + k present.
  [[nodiscard]] std::vector<double> stays(const std::vector<double>& left, Effort& effort) const;
  /// Element k is the weight of arrivals that wait for more than k ticks of a clock at clock_rate().
  [[nodiscard]] std::vector<double> waiting(const std::vector<double>& left, Effort& effort) const;
  [[nodiscard]] double clock_rate() const;

 private:
  struct Matrices;
  std::unique_ptr<Matrices> matrices_;
};

}  // namespace nstar::core::exact
