// The limits on a solver's time and memory. They count operations, so a refusal does not depend on the machine.
#pragma once

#include <stdexcept>

namespace nstar::core::exact {

class TooLarge : public std::runtime_error {
 public:
  TooLarge() : std::runtime_error("the state space is too large") {}
};

/// The most states in a chain, or terms in a list. With their moves, they take some hundreds of megabytes.
inline constexpr double most_states = 5e6;

inline void require_at_most(double size, double limit = most_states) {
  if (!(size <= limit)) throw TooLarge();
}

/// An allowance of operations, each about a nanosecond's work. The numbers that solvers pass to spend() are rough
/// counts of these. They decide only whether a system is refused, never a digit of its solution.
class Effort {
 public:
  /// A few seconds' worth.
  static constexpr double full = 6e9;
  /// Too little to notice beside a simulation.
  static constexpr double quick = 1.5e8;

  explicit Effort(double operations = full) : left_(operations) {}

  [[nodiscard]] double left() const { return left_; }

  /// Throws TooLarge if the allowance does not reach.
  void spend(double operations) {
    require_at_most(operations, left_);
    left_ -= operations;
  }

  /// Runs work(Effort&) that a solution can do without, for a second or so. Returns whether it finished.
  template <class Work>
  bool attempt(Work work) const {
    Effort part(left_ / 6);
    try {
      work(part);
      return true;
    } catch (const TooLarge&) {
      return false;
    }
  }

 private:
  double left_;
};

}  // namespace nstar::core::exact
