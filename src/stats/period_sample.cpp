#include "stats/period_sample.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/distributions/binomial.hpp>

namespace nstar::core {
namespace {

/// Values that differ by less than this share are the same but for rounding.
constexpr double rounding = 1e-11;

/// Resampled logs vary less than real ones: they have no busy or quiet days, and share the log's luck. A larger factor
/// on their spread makes more answers hold, but soon costs far more.
/// docs/background/method.md has the trials of this one.
constexpr double widening = 1.25;

/// Calls visit(index, period) for each that has a value and is not left out.
void for_each_used(const PeriodValues& periods, PeriodRange left_out, const auto& visit) {
  for (std::size_t k = 0; k < periods.size(); ++k) {
    if (periods[k].weight > 0 && !left_out.contains(k)) visit(k, periods[k]);
  }
}

struct Pooled {
  double value = 0;
  double weight = 0;
};

/// Weighting each period by what the metric averages over makes this a ratio of sums.
Pooled pool(const PeriodValues& periods, PeriodRange left_out) {
  Pooled all;
  for_each_used(periods, left_out, [&](std::size_t, const PeriodValue& period) {
    all.value += period.weight * period.value;
    all.weight += period.weight;
  });
  if (all.weight > 0) all.value /= all.weight;
  return all;
}

/// The error of the pooled value, from the spread of the periods; nullopt for fewer than two. Beyond group_count,
/// neighbours share a group, which also allows for busy spells that last several periods.
std::optional<Measured> error_between(const PeriodValues& periods, PeriodRange left_out) {
  const Pooled all = pool(periods, left_out);
  Measured error;
  std::array<bool, group_count> is_used{};
  for_each_used(periods, left_out, [&](std::size_t k, const PeriodValue& period) {
    const std::size_t group = periods.size() > group_count ? k * group_count / periods.size() : k;
    const double deviation = period.value - all.value;
    if (std::abs(deviation) > rounding * std::abs(all.value))
      error.deviations[group] += deviation * period.weight / all.weight;
    is_used[group] = true;
  });
  const auto filled = static_cast<std::size_t>(std::ranges::count(is_used, true));
  if (filled < 2) return {};
  const double scale = static_cast<double>(filled) * deviation_scale(filled);
  for (double& deviation : error.deviations) deviation *= scale;
  error.freedom = static_cast<int>(filled) - 1;
  return error;
}

/// The pooled values of the resampled logs: their mean, with their widened standard deviation as its error.
Measured spread_of_resamples(const PeriodSample& sample, PeriodRange left_out, double logged) {
  ByGroup values{};
  std::ranges::transform(sample.resamples, values.begin(), [&](const PeriodValues& resample) {
    const Pooled all = pool(resample, left_out);
    return all.weight > 0 ? all.value : logged;
  });
  Measured spread = mean_of_groups(values);
  const bool is_constant = standard_error(spread) <= rounding * std::abs(spread.value);
  for (double& deviation : spread.deviations) deviation *= is_constant ? 0 : widening * std::sqrt(group_count);
  return spread;
}

/// A few bad periods make most of a total of waits, so a low estimate comes with a low spread. The log scale allows
/// for that, and for a share the logit scale.
double skew_of(const Metric& metric, double value) {
  if (value <= 0) return 0;
  if (info(metric.kind).dimension != Dimension::share) return 1 / value;
  return value < 1 ? 1 / value - 1 / (1 - value) : 0;
}

/// The long run, without the errors of the simulation that the spread of the periods does not show.
std::optional<Measured> between_periods(const PeriodSample& sample, PeriodRange left_out) {
  const Pooled used = pool(sample.periods, left_out);
  if (used.weight == 0) return {};
  std::optional<Measured> result = error_between(sample.periods, left_out);
  if (!sample.resamples.empty()) {
    // Blocks within a period miss what changes from one to the next, so two or three that differ more are believed.
    const Measured within = spread_of_resamples(sample, left_out, used.value);
    const double between = result ? standard_error(*result) : 0;
    if (!result || standard_error(within) > 0) result = within;
    if (standard_error(within) > 0) result = *result * std::max(between / standard_error(within), 1.0);
  }
  if (!result) return {};
  result->value = sample.replayed.value + (used.value - pool(sample.periods, {}).value);
  result->skew = skew_of(sample.metric, result->value);
  result->rare_above = sample.rare_above;
  result->rare_below = sample.rare_below;
  return result;
}

/// The limit that so many of the periods meet, rounded up, with each moved so many deviations of its noise to the bad
/// side. Infinitely loose if there are not so many.
double met_by(double count, std::span<const PeriodValue> periods, double sign, double deviations) {
  auto values =
      mapped(periods, [&](const PeriodValue& one) { return sign * one.value + deviations * std::sqrt(one.noise); });
  std::ranges::sort(values);
  const auto rank = static_cast<std::size_t>(std::max(std::ceil(count * (1 - rounding)), 1.0));
  return sign * (rank <= values.size() ? values[rank - 1] : infinity);
}

/// A bound that the next period's value respects with the chance `in_periods`.
std::optional<double> next_period_bound(const PeriodSample& sample, const Constraint& limit, PeriodRange left_out) {
  std::vector<PeriodValue> values;
  const auto gather = [&](std::size_t, const PeriodValue& period) { values.push_back(period); };
  for_each_used(sample.periods, left_out, gather);
  const std::size_t logged = values.size();
  for (const PeriodValues& resample : sample.resamples) for_each_used(resample, left_out, gather);
  if (logged == 0 || values.size() < 2) return {};
  const auto periods = static_cast<double>(logged);
  const auto count = static_cast<double>(values.size());
  const double share = limit.in_periods.value_or(0.5);
  const double sign = limit.sign();
  double centre = 0;
  for (const PeriodValue& one : values) centre += one.value / count;
  double variance = 0;
  for (const PeriodValue& one : values) variance += std::pow(one.value - centre, 2) / (count - 1) + one.noise / count;
  const double t = students_t_above(1 - share, static_cast<int>(values.size()) - 1);
  const double if_normal = centre + sign * t * std::sqrt(variance * (1 + 1 / periods));

  // Periods may be far from normal, so their ranks set two limits to that. The log itself must meet the share, which
  // weekly peaks could break. And a freak period cannot outweigh a count that is a standard error above the share.
  const auto in_log = std::span(values).first(logged);
  const double necessary = met_by(share * periods, in_log, sign, 0);
  const double ample = share * (periods + 1) + std::sqrt(periods * share * (1 - share));
  const double sufficient = sample.resamples.empty() ? met_by(ample, in_log, sign, std::max(t, 0.0)) : sign * infinity;
  return sign * std::max(sign * necessary, std::min(sign * if_normal, sign * sufficient));
}

}  // namespace

std::optional<Measured> long_run(const PeriodSample& sample, PeriodRange left_out) {
  std::optional<Measured> result = between_periods(sample, left_out);
  if (!result) return {};
  result->rare_above += sample.replayed.rare_above;
  result->rare_below += sample.replayed.rare_below;
  result->unseen = sample.replayed.unseen;
  result->resolution = sample.replayed.resolution;
  return result;
}

std::optional<Measured> PeriodRule::bound(const PeriodSample& sample, const Constraint& limit,
                                          PeriodRange left_out) const {
  std::optional<double> value;
  if (limit.in_periods) {
    value = next_period_bound(sample, limit, left_out);
  } else if (const auto all = between_periods(sample, left_out)) {
    value = limit.is_max() ? risk_.upper(*all) : risk_.lower(*all);
  }
  if (!value) return {};
  Measured result = sample.replayed;
  result.value = *value;
  return result;
}

bool PeriodRule::refutes(const PeriodSample& sample, const Constraint& limit) const {
  const double least_miss = rounding * std::abs(limit.limit);
  if (!limit.in_periods) {
    const auto all = long_run(sample);
    return all && risk_.lower(limit.excess(*all)) > least_miss;
  }
  // Counting the periods that miss assumes nothing about by how much they do.
  double periods = 0;
  double missed = 0;
  for_each_used(sample.periods, {}, [&](std::size_t, const PeriodValue& period) {
    ++periods;
    missed += limit.excess(period.value) > least_miss ? 1 : 0;
  });
  const boost::math::binomial misses(periods, 1 - *limit.in_periods);
  return missed > 0 && cdf(complement(misses, missed - 1)) <= 1 - confidence_;
}

}  // namespace nstar::core
