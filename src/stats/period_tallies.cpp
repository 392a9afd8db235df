#include "stats/period_tallies.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/load.hpp"
#include "model/periods.hpp"

namespace nstar::core {
namespace {

/// Each group of each period has histograms of its own, so many periods get fewer groups.
std::size_t groups_for(std::size_t periods, const Traits& traits) {
  constexpr std::size_t most_tallies = 256;
  return traits.deterministic ? 1 : std::clamp<std::size_t>(std::bit_floor(most_tallies / periods), 4, group_count);
}

/// How much the tally has of what the metric averages over.
double weight_in(const Tally& tally, MetricKind kind) {
  using enum MetricInfo::Over;
  switch (info(kind).over) {
    case arrivals:
      return tally[Sum::served] + tally[Sum::lost] + tally[Sum::abandoned];
    case admitted:
      return tally[Sum::served] + tally[Sum::abandoned];
    case served:
      return tally[Sum::served];
    case attempts:
      return tally[Sum::served] + tally[Sum::blocked_attempts] + tally[Sum::abandoned_attempts];
    case cycles:
      return tally[Sum::busy_periods];
    default:
      return tally[Sum::time];
  }
}

PeriodValues shares_within(std::span<const LogHistogram::Cumulative> periods, double time) {
  return mapped(periods, [&](const LogHistogram::Cumulative& one) {
    return one.total() > 0 ? PeriodValue{one.at_most(time) / one.total(), one.total()} : PeriodValue{};
  });
}

/// The level between the two at which `holds` starts to, given that it does at `inside`.
double crossing(double outside, double inside, const auto& holds) {
  for (int halving = 0; halving < 14; ++halving) {
    const double middle = (outside + inside) / 2;
    (holds(middle) ? inside : outside) = middle;
  }
  return inside;
}

/// Gives the error the size and the skew that put its bounds at this risk so far below and above the value.
void fit_bounds(Measured& measured, double down, double up, double probability) {
  const double t = students_t_above(probability, measured.freedom);
  const double error = standard_error(measured);
  if (error == 0 || std::max(down, up) == 0) {
    const double events = -std::log(probability);
    measured.deviations = {};
    measured.rare_below = down / events;
    measured.rare_above = up / events;
    return;
  }
  // No skew reaches a side of exactly 0.
  const double ratio = std::clamp(down > 0 ? up / down : infinity, 1e-6, 1e6);
  const bool is_even = std::abs(ratio - 1) < 1e-6;
  measured.skew = is_even ? 0 : (ratio > 1 ? (ratio - 1) / up : (1 - 1 / ratio) / down);
  const double wanted = (is_even ? up : std::log(ratio) / measured.skew) / t;
  for (double& deviation : measured.deviations) deviation *= wanted / error;
}

}  // namespace

PeriodTallies::PeriodTallies(const System& system, const Traits& traits)
    : system_(system),
      traits_(traits),
      periods_(period_count(system), std::vector<Tally>(groups_for(period_count(system), traits))) {}

void PeriodTallies::add(std::size_t group, const std::vector<Tally>& periods) {
  for (std::size_t k = 0; k < periods.size(); ++k) {
    periods_[k][group % periods_[k].size()] += periods[k];
    all_ += periods[k];
  }
}

std::optional<Measured> PeriodTallies::measure(const Metric& metric, std::size_t period) const {
  return derive(metric, periods_.at(period), system_, traits_);
}

PeriodValue PeriodTallies::value_of(const Metric& metric, Groups groups) const {
  const auto measured = derive(metric, groups, system_, traits_);
  if (!measured) return {};
  PeriodValue period{measured->value};
  for (const Tally& group : groups)
    period.weight += weight_in(group.of(find_class(system_, metric.customer_class)), metric.kind);
  if (groups.size() > 1) {
    const double passes = all_[Sum::arrivals] / customers_in_pass(system_);
    period.noise = passes * std::pow(standard_error(*measured), 2);
  }
  return period;
}

PeriodSample PeriodTallies::sample(const Metric& metric, const Measured& replayed) const {
  PeriodSample sample{metric, replayed, mapped(periods_, [&](Groups groups) { return value_of(metric, groups); })};
  for (const std::vector<Tally>& resample : resamples_)
    sample.resamples.push_back(mapped(resample, [&](const Tally& one) { return value_of(metric, {&one, 1}); }));
  // Even if nothing in the replay is random, another period may bring what none of these did.
  Traits open = traits_;
  open.deterministic = false;
  if (const auto all = traits_.deterministic ? derive(metric, {&all_, 1}, system_, open) : std::nullopt) {
    sample.rare_above = all->rare_above;
    sample.rare_below = all->rare_below;
  }
  return sample;
}

std::optional<Measured> PeriodTallies::forecast(const Metric& metric, const Measured& replayed,
                                                double confidence) const {
  return is_percentile(metric.kind) ? forecast_percentile(metric, replayed, confidence)
                                    : long_run(sample(metric, replayed));
}

// A limit on a percentile is tested as the share of customers within it. The interval holds the limits that this test
// would leave undecided, so the two agree.
std::optional<Measured> PeriodTallies::forecast_percentile(const Metric& metric, const Measured& replayed,
                                                           double confidence) const {
  const HistogramOf histogram = info(metric.kind).needs == MetricInfo::Needs::waits ? &Tally::waits : &Tally::sojourns;
  const auto cumulative = [](const LogHistogram& counts) { return LogHistogram::Cumulative(counts); };
  const std::optional<std::size_t> subject = find_class(system_, metric.customer_class);
  const auto pooled_periods = mapped(periods_, [&](Groups groups) { return pooled(groups, histogram, subject); });
  const auto logged = mapped(pooled_periods, cumulative);
  const auto resampled = mapped(resamples_, [&](const std::vector<Tally>& resample) {
    return mapped(resample, [&](const Tally& one) { return cumulative(one.of(subject).*histogram); });
  });
  const LogHistogram& all = all_.of(subject).*histogram;
  const LogHistogram::Cumulative whole(all);
  const auto share_within = [&](double time) {
    PeriodSample sample{metric.sibling(info(metric.kind).at_most.value_or(metric.kind), time),
                        whole.at_most(time) / whole.total(), shares_within(logged, time),
                        mapped(resampled, [&](const auto& periods) { return shares_within(periods, time); })};
    return long_run(sample);
  };
  const auto at_value = share_within(replayed.value);
  if (!at_value) return {};

  const double level = metric.parameter / 100;
  const double probability = (1 - confidence) / 2;
  const Risk risk(probability);
  const auto time_at = [&](double share) { return all.quantile(share).value; };
  const auto share_at = [&](double share) { return share_within(time_at(share)).value_or(share); };
  const double high = time_at(crossing(level, 1, [&](double share) { return risk.lower(share_at(share)) >= level; }));
  const double low = time_at(crossing(level, 0, [&](double share) { return risk.upper(share_at(share)) < level; }));

  // More customers within a time means a lower percentile.
  Measured result(replayed.value);
  std::ranges::transform(at_value->deviations, result.deviations.begin(), std::negate());
  result.freedom = at_value->freedom;
  fit_bounds(result, std::max(result.value - low, 0.0), std::max(high - result.value, 0.0), probability);
  result.rare_above += replayed.rare_above;
  result.rare_below += replayed.rare_below;
  result.unseen = replayed.unseen;
  result.resolution = replayed.resolution;
  return result;
}

}  // namespace nstar::core
