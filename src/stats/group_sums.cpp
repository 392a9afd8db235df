#include "stats/group_sums.hpp"

#include <cmath>

#include "model/periods.hpp"

namespace nstar::core {

LogHistogram pooled(Groups groups, HistogramOf histogram, std::optional<std::size_t> customer_class,
                    const GroupWeights& weights) {
  LogHistogram all;
  for (std::size_t g = 0; g < groups.size(); ++g) all.add(groups[g].of(customer_class).*histogram, weights[g]);
  return all;
}

ByGroup GroupSums::sums(Sum sum) const {
  return each_group([&](const Tally& group) { return group[sum]; });
}

Measured GroupSums::with_rare_allowance(const ByGroup& values, double unseen_size) const {
  Measured result = weights_.mean(values, groups_.size());
  const auto seen = std::ranges::count_if(values, [](double value) { return value > 0; });
  if (!traits_.deterministic && seen < groups_for_common_event(groups_)) {
    result.rare_above = seen > 0 ? result.value / static_cast<double>(seen) : unseen_size / size();
  }
  return result;
}

Measured GroupSums::part_of(const ByGroup& part, const ByGroup& whole, double unseen_size) const {
  constexpr double rounding = 1e-10;
  ByGroup rest{};
  std::ranges::transform(whole, part, rest.begin(),
                         [](double all, double some) { return all - some > rounding * all ? all - some : 0; });
  Measured result = with_rare_allowance(part, unseen_size);
  result.rare_below = with_rare_allowance(rest, unseen_size).rare_above;
  return result;
}

Measured GroupSums::maybe_rare(Sum sum, bool can_happen, double unseen_size) const {
  return can_happen ? with_rare_allowance(sums(sum), unseen_size) : total(sum);
}

Measured GroupSums::durations(Sum sum, bool can_happen) const { return maybe_rare(sum, can_happen, unseen_duration()); }

Measured GroupSums::share_at_most(HistogramOf histogram, double time) const {
  const bool is_counted = histogram == &Tally::waits && time == traits_.late_after;
  const auto above = is_counted ? sums(Sum::late) : each_group([&](const Tally& g) {
    return (g.*histogram).total() - (g.*histogram).count_at_most(time);
  });
  const bool can_exceed = traits_.can_wait || histogram == &Tally::sojourns;
  return 1.0 - per_served(part_of(above, sums(Sum::served), can_exceed ? traits_.burst : 0));
}

// Woodruff's method: the error of a percentile is that of the share of times below it, multiplied by the slope of
// the quantile function. The slope is measured over a `reach` of two standard errors on each side.
Measured GroupSums::percentile(HistogramOf histogram, double share) const {
  LogHistogram all = pooled(groups_, histogram, class_, weights_);
  if (all.total() == 0) return unknown;
  all += added_.of(class_).*histogram;
  const LogHistogram::Quantile found = all.quantile(share);
  const Measured below = share_at_most(histogram, found.value);
  double reach = 2 * standard_error(below) + below.rare_below;
  // A percentile of 0 is certain only if the share of zeros is beyond all doubt.
  if (all.quantile(share + reach).value == 0) reach *= 4;
  const double up = all.quantile(share + reach).value - found.value;
  const double down = found.value - all.quantile(share - reach).value;
  Measured result = reach > 0 ? (below.value - below) * ((up + down) / (2 * reach)) : 0.0;
  // Where long waits come in a few bursts, the share has a larger error at the lower end, so that end is moved again.
  double lowest = found.value - down;
  for (int round = 0; round < 4 && reach > (1 - share) / 2; ++round) {
    lowest = std::min(lowest, all.quantile(share - 2 * standard_error(share_at_most(histogram, lowest))).value);
  }
  // Where the quantile function bends, its mean slope understates the steeper side. The shortfall goes into the
  // allowance for rare events, divided by 3 because a bound adds about three of those.
  constexpr double clearly_steeper = 1.5;
  if (up > clearly_steeper * down) result.rare_above += (up - down) / 2 / 3;
  const double fall = found.value - lowest;
  if (fall > clearly_steeper * up || fall > down) result.rare_below += std::max(fall - (up + down) / 2, 0.0) / 3;
  // A bin that stands out may hold one repeated value. Its middle is then the safest estimate: it is off by at most
  // half the bin's width.
  const double lumpiness = traits_.deterministic ? 1 : found.lumpiness;
  result.value = std::lerp(found.value, (found.bin_low + found.bin_high) / 2, lumpiness);
  // A round limit is often the edge of a bin. With no noise, a bin that ends there must not seem to cross it.
  const double margin = traits_.deterministic ? 1e-10 : 1e-6;
  result.resolution = lumpiness * (found.bin_high - found.bin_low) / 2 * (1 + margin);
  // An exact count settles on which side of its time the percentile lies.
  if (const double edge = traits_.late_after;
      histogram == &Tally::waits && found.bin_low <= edge && edge < found.bin_high) {
    const bool is_within = share_at_most(histogram, edge).value >= share * (1 - 1e-12);
    result.value = is_within ? std::min(result.value, edge) : std::max(result.value, (edge + found.bin_high) / 2);
    if (traits_.deterministic && periods_of(system_) == nullptr) {
      const double low = is_within ? found.bin_low : edge * (1 + 1e-6);
      const double high = is_within ? edge : std::max(found.bin_high, low);
      result.value = (low + high) / 2;
      result.resolution = (high - low) / 2;
    }
  }
  return result;
}

}  // namespace nstar::core
