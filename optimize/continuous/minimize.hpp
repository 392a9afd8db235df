// NLopt's COBYLA, made safe for functions that throw or are undefined in places.
#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace nstar::core::search {

/// COBYLA nears an active constraint from outside, so one that is above 0 by no more than this counts as met.
inline constexpr double allowed_violation = 1e-8;

struct Evaluation {
  double objective = 0;
  /// Each must be at most 0.
  std::vector<double> constraints;
};

/// The objective and the constraints should be of order 1.
struct Minimization {
  /// Nullopt where the function is undefined.
  std::function<std::optional<Evaluation>(const std::vector<double>&)> evaluate;
  std::vector<double> lower;
  std::vector<double> upper;
  /// The first and the last step, as shares of the box.
  double first_step = 0.25;
  double last_step = 1e-9;
  int max_evaluations = 300;
};

struct Minimum {
  std::vector<double> x;
  double objective = 0;
  /// The sum of the constraints that are not met.
  double violation = 0;
};

/// The best point evaluated from any start: the least violation, then the least objective. COBYLA's own verdict and
/// last point are ignored. Nullopt if the function is undefined at every start. Its exceptions pass through.
std::optional<Minimum> minimize(const Minimization& problem, const std::vector<std::vector<double>>& starts);

}  // namespace nstar::core::search
