#include "oracle/rare/rest_chance.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "model/load.hpp"

namespace nstar::core {
namespace {

/// Gaps that are at least as long as the real ones: the longest of a sequence, or of a chain's states at each quantile.
std::vector<TailCell> slowest_gaps(const TapeRecipe& recipe) {
  if (const auto* sequence = std::get_if<Sequence>(&recipe.arrivals)) return {{std::ranges::max(sequence->gaps), 1}};
  std::vector<TailCell> slowest = recipe.gaps.front().tail();
  for (const Sampler& state : recipe.gaps) {
    const std::vector<TailCell> cells = state.tail();
    for (std::size_t i = 0; i < cells.size(); ++i) slowest[i].value = std::max(slowest[i].value, cells[i].value);
  }
  return slowest;
}

/// Service times that are at most as long as the real ones, at 512 equal steps of probability.
std::vector<double> quickest_services(const TapeRecipe& recipe) {
  constexpr unsigned bits = 9;
  std::vector<double> times(std::size_t{1} << bits, infinity);
  for (const Sampler& state : recipe.services) {
    for (std::uint64_t i = 0; i < times.size(); ++i) times[i] = std::min(times[i], state(i << (64 - bits)));
  }
  return times;
}

// Let u(t) be the chance that a customer who came t ago has left, and all before them too. With F the distribution of
// a stay and A a gap, u(t) = F(t) E u(t + A). That is solved backwards on a grid. Each gap is split between the two
// grid points around it, which makes arrivals burstier, and F is rounded up: both can only raise the answer.
double renewal_rest_chance(const std::vector<TailCell>& gaps, const std::vector<double>& services, double served_share,
                           double timeout) {
  constexpr std::size_t points = 1024;
  const double step = services.back() / points;
  const auto split = [&](double less) {
    std::map<std::size_t, double> weights;
    for (const TailCell& gap : gaps) {
      if (gap.value < less) continue;
      const double steps = step > 0 ? std::min((gap.value - less) / step, double{points}) : points;
      const auto below = static_cast<std::size_t>(steps);
      const double fraction = steps - static_cast<double>(below);
      weights[below] += gap.probability * (1 - fraction);
      weights[below + 1] += gap.probability * fraction;
    }
    return std::vector<std::pair<std::size_t, double>>(weights.begin(), weights.end());
  };

  const auto weights = split(0);
  const double in_place = weights.front().first == 0 ? weights.front().second : 0;
  std::vector<double> all_gone(2 * points + 2, 1);
  for (std::size_t i = points; i-- > 0;) {
    const auto longer = services.end() - std::ranges::upper_bound(services, static_cast<double>(i + 1) * step);
    const double gone = 1 - served_share * static_cast<double>(longer) / static_cast<double>(services.size());
    double earlier = 0;
    for (const auto& [steps, weight] : weights) earlier += steps > 0 ? weight * all_gone[i + steps] : 0;
    if (gone < 1) all_gone[i] = gone * earlier / (1 - gone * in_place);
  }
  double chance = 0;
  for (const auto& [steps, weight] : split(timeout)) chance += weight * all_gone[steps];
  return chance;
}

}  // namespace

double rest_chance(const Prepared& prepared, double served_share) {
  const System& system = prepared.system;
  const double timeout = prepared.rule.idle_timeout.length;
  // Under Poisson arrivals the chance is e^-m, where m customers are expected to come in a stay and a time-out.
  const double exposure = served_share * mean_service(system) + timeout;
  if (const auto* profile = std::get_if<Profile>(&system.arrivals)) {
    const double expected = profile->open_times.empty() ? std::ranges::min(profile->rates) * exposure : 0;
    const double spread = profile->volume_cv * profile->volume_cv;
    return spread > 0 ? std::pow(1 + expected * spread, -1 / spread) : std::exp(-expected);
  }
  if (has_poisson_arrivals(system)) return std::exp(-exposure / mean(std::get<Renewal>(system.arrivals).gap));
  return std::min(1.0, renewal_rest_chance(slowest_gaps(prepared.recipe), quickest_services(prepared.recipe),
                                           served_share, timeout));
}

}  // namespace nstar::core
