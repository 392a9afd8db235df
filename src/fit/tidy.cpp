#include "fit/tidy.hpp"

#include <algorithm>
#include <cmath>

#include "model/load.hpp"
#include "model/reshape.hpp"

namespace nstar::core::fitting {
namespace {

/// The largest takes up what rounding the others leaves.
void tidy_probabilities(std::vector<double>& probabilities) {
  double& largest = *std::max_element(probabilities.begin(), probabilities.end());
  largest = 0;
  for (double& probability : probabilities) probability = round_to_digits(probability, 3);
  largest = round_to_digits(1 - sum_of(probabilities), 12);
}

void tidy_times(Distribution& distribution) {
  // A narrow distribution needs more digits to keep its width.
  const double cv = std::clamp(std::sqrt(squared_cv(distribution)), 1e-6, 0.5);
  const auto shortened = [&](double value) { return round_to_digits(value, 4 - static_cast<int>(std::log10(cv))); };
  const auto shorten = [&](auto&... values) { ((values = shortened(values)), ...); };
  const auto shorten_family = Overloaded{
      [&](Exponential& d) { shorten(d.mean); },
      [&](Deterministic& d) { d.value = round_to_digits(d.value, 6); },
      [&](Uniform& d) { shorten(d.min, d.max); },
      [&](Triangular& d) { shorten(d.min, d.mode, d.max); },
      [&](Erlang& d) { shorten(d.mean); },
      [&](Pareto& d) { d = Pareto::from_mean(round_to_digits(d.shape, 5), shortened(mean(d)), ""); },
      [&](Hyperexponential& d) {
        for (double& branch_mean : d.means) shorten(branch_mean);
      },
      // from_moments() refuses a family that a mean and a cv cannot give.
      [&](auto& d) {
        distribution = from_moments(d.type, shortened(mean(d)), round_to_digits(std::sqrt(squared_cv(d)), 4), "");
      },
  };
  std::visit(shorten_family, distribution);
}

}  // namespace

double round_to_digits(double value, int digits) {
  if (value == 0) return 0;
  // A positive power of ten is exact, so the result is the double nearest to the decimal.
  const double places = digits - 1 - std::floor(std::log10(std::abs(value)));
  const double power = std::pow(10.0, std::abs(places));
  return places >= 0 ? std::round(value * power) / power : std::round(value / power) * power;
}

Distribution with_mean_scaled(const Distribution& distribution, double factor) {
  const auto* pareto = std::get_if<Pareto>(&distribution);
  if (pareto == nullptr) return scaled(distribution, factor);
  // A log pins the least value far more closely than the shape, so the shape gives way. The bounds keep it finite,
  // and above 1 even once it is rounded.
  const double wanted = factor * mean(distribution);
  return Pareto{std::max(1.001, wanted / std::max(wanted - pareto->min, 1e-6 * wanted)), pareto->min};
}

Arrivals tidied(Arrivals arrivals, double mean_gap) {
  auto* chain = std::get_if<MarkovRenewal>(&arrivals);
  if (chain != nullptr) std::for_each(chain->transitions.begin(), chain->transitions.end(), tidy_probabilities);
  const auto gaps = chain != nullptr ? std::span(chain->gaps) : std::span(&std::get<Renewal>(arrivals).gap, 1);
  for (Distribution& gap : gaps) {
    if (auto* mixture = std::get_if<Hyperexponential>(&gap)) tidy_probabilities(mixture->probabilities);
  }
  const double factor = mean_gap > 0 ? mean_gap * arrival_rate(arrivals) : 1;
  for (Distribution& gap : gaps) {
    gap = with_mean_scaled(gap, factor);
    tidy_times(gap);
  }
  return arrivals;
}

}  // namespace nstar::core::fitting
