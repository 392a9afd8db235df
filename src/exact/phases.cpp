#include "exact/phases.hpp"

#include <algorithm>
#include <cmath>

namespace nstar::core::exact {

double Phases::slowest() const { return *std::ranges::min_element(rates); }
double Phases::fastest() const { return *std::ranges::max_element(rates); }

double Phases::log_generating(double x) const {
  if (in_series) return -static_cast<double>(size()) * std::log1p(-x / rates[0]);
  double excess = 0;
  for (std::size_t phase = 0; phase < size(); ++phase) excess += start[phase] * x / (rates[phase] - x);
  return std::log1p(excess);
}

std::optional<Phases> phases_of(const Distribution& distribution) {
  const double average = mean(distribution);
  if (average <= 0) return {};
  if (is_exponential(distribution)) return Phases{{1}, {1 / average}};
  if (const auto* mixture = std::get_if<Hyperexponential>(&distribution)) {
    Phases phases;
    for (std::size_t branch = 0; branch < mixture->means.size(); ++branch) {
      if (mixture->probabilities[branch] == 0) continue;
      if (mixture->means[branch] == 0) return {};
      phases.start.push_back(mixture->probabilities[branch]);
      phases.rates.push_back(1 / mixture->means[branch]);
    }
    return phases;
  }
  if (!std::holds_alternative<Erlang>(distribution) && !std::holds_alternative<Gamma>(distribution)) return {};
  const double shape = 1 / squared_cv(distribution);
  const double whole = std::round(shape);
  if (whole > 1e6 || std::abs(shape - whole) > 1e-9 * shape) return {};
  const auto count = static_cast<std::size_t>(whole);
  Phases phases{std::vector<double>(count), std::vector<double>(count, whole / average), true};
  phases.start[0] = 1;
  return phases;
}

}  // namespace nstar::core::exact
