// A profile that a solver has taken on, read by slice as a simulated one is.
#pragma once

#include "exact/intervals/solver.hpp"
#include "model/days.hpp"
#include "oracle/oracle.hpp"

namespace nstar::core {

class SolvedProfile {
 public:
  /// The system must have no obstacle. This, and `measure`, may throw exact::TooLarge.
  SolvedProfile(System system, exact::CarryOver carry_over, std::span<const Metric> requested,
                exact::SpellMemory& memory, exact::Effort effort);

  /// The solver refers to the system.
  SolvedProfile(const SolvedProfile&) = delete;
  SolvedProfile& operator=(const SolvedProfile&) = delete;

  [[nodiscard]] std::optional<double> measure(const Metric& metric, Slice slice) const;
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  System system_;
  std::vector<std::size_t> open_;
  std::vector<IntervalRange> days_;
  std::unique_ptr<exact::IntervalSolver> solver_;
};

inline constexpr double much_of_the_work = 0.25;

/// A warning, if so large a share of a profile's work is done outside its open time.
std::optional<std::string> after_hours_warning(double share);

}  // namespace nstar::core
