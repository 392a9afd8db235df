#include "model/group.hpp"

#include <cmath>
#include <numeric>

namespace nstar::core {

double Group::mean() const {
  return is_geometric() ? geometric_mean : std::inner_product(values.begin(), values.end(), probabilities.begin(), 0.0);
}

double Group::mean_ahead() const {
  if (is_geometric()) return geometric_mean - 1;
  double pairs = 0;
  for (std::size_t i = 0; i < values.size(); ++i) pairs += probabilities[i] * values[i] * (values[i] - 1) / 2;
  return pairs / mean();
}

double Group::share_above(double size) const {
  if (is_geometric()) return std::pow(1 - 1 / geometric_mean, std::floor(size));
  double share = 0;
  for (std::size_t i = 0; i < values.size(); ++i) share += values[i] > size ? probabilities[i] : 0;
  return share;
}

Count Group::quantile(double share) const {
  if (is_geometric()) return 1 + static_cast<Count>(std::log1p(-share) / std::log1p(-1 / geometric_mean));
  std::size_t i = 0;
  while (i + 1 < values.size() && (share -= probabilities[i]) >= 0) ++i;
  return static_cast<Count>(values[i]);
}

}  // namespace nstar::core
