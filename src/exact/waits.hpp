// Waits that are a random number of exponential stages.
#pragma once

#include <vector>

#include "exact/solution.hpp"

namespace nstar::core::exact {

/// Stage k, from 0, ends at `rate` + k * `growth`. A served customer goes through exactly k stages with a probability
/// in proportion to weights[k].
struct Stages {
  double rate = 1;
  double growth = 0;
  std::vector<double> weights;
};

/// Sets the distribution of the wait, its mean and deviation, and the probability of waiting. With phase-type service
/// it sets the distribution of the sojourn too, if the effort reaches.
void set_waits(Solution& solution, const System& system, const Stages& stages, const Effort& effort);

/// For exponential servers that are always on, and arrivals that find n present with probability found[n].
Stages stages_behind(const System& system, const std::vector<double>& found);

/// The Markov chain that one waiting customer moves through.
class WaitingChain {
 public:
  explicit WaitingChain(std::size_t states) : start_(states), service_(states), leaving_(states) {}

  void enter(std::size_t state, double weight) { start_[state] += weight; }
  void enter_service(double weight) { at_once_ += weight; }
  void move(std::size_t from, std::size_t to, double rate);
  void serve(std::size_t from, double rate);
  void abandon(std::size_t from, double rate) { leaving_[from] += rate; }

  /// By uniformisation.
  [[nodiscard]] Stages stages(Effort& effort) const;

 private:
  struct Move {
    std::size_t from;
    std::size_t to;
    double rate;
  };
  double at_once_ = 0;
  std::vector<double> start_;
  std::vector<double> service_;
  std::vector<double> leaving_;
  std::vector<Move> moves_;
};

}  // namespace nstar::core::exact
