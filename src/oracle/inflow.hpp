// How many customers arrive from time 0 on: on average, and at the least.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "model/load.hpp"

namespace nstar::core {

/// At most by how many times the memory of a chain of types widens the variance of a sum over customers; 1 with no
/// chain. Infinite unless some type can follow every type.
/// Doeblin's bound: at each step the chain forgets its state with at least the probability that all rows share.
inline double types_persistence(const Arrivals& arrivals) {
  const auto* chain = std::get_if<MarkovRenewal>(&arrivals);
  if (chain == nullptr) return 1;
  double shared = 0;
  for (std::size_t to = 0; to < chain->transitions.size(); ++to) {
    double least = 1;
    for (const std::vector<double>& row : chain->transitions) least = std::min(least, row[to]);
    shared += least;
  }
  return shared > 0 ? 4 / shared : infinity;
}

class Inflow {
 public:
  /// The arrivals must outlive this.
  explicit Inflow(const Arrivals& arrivals) : arrivals_(arrivals), rate_(arrival_rate(arrivals)) {
    std::visit(Overloaded{
                   [&](const Renewal& renewal) { dispersion_ += squared_cv(renewal.gap); },
                   [&](const MarkovRenewal& chain) {
                     for (const Distribution& gap : chain.gaps) {
                       dispersion_ =
                           std::max(dispersion_, 1 + (variance(gap) + std::pow(mean(gap), 2)) * rate_ * rate_);
                     }
                     dispersion_ *= types_persistence(arrivals);
                   },
                   [&](const Sequence& sequence) { unevenness_ = static_cast<double>(sequence.gaps.size()); },
                   [&](const Trace& trace) {
                     totals_.resize(trace.gaps->size());
                     std::partial_sum(trace.gaps->begin(), trace.gaps->end(), totals_.begin());
                     for (double& time : totals_) time *= trace.scale;
                   },
                   [&](const Profile& profile) {
                     volume_cv_ = profile.volume_cv;
                     totals_.push_back(0);
                     for (std::size_t i = 0; i < profile.rates.size(); ++i) {
                       totals_.push_back(totals_.back() + profile.rates[i] * open_time(profile, i));
                     }
                   },
               },
               arrivals);
  }

  [[nodiscard]] double mean_by(double time) const {
    if (std::holds_alternative<Trace>(arrivals_)) {
      return static_cast<double>(std::ranges::upper_bound(totals_, time) - totals_.begin());
    }
    const auto* profile = std::get_if<Profile>(&arrivals_);
    if (profile == nullptr) return rate_ * time;
    const auto intervals = static_cast<double>(profile->rates.size());
    const double whole = std::floor(time / profile->interval);
    if (!profile->repeat && whole >= intervals) return totals_.back();
    const auto index = static_cast<std::size_t>(std::fmod(whole, intervals));
    const double open = std::clamp(time - whole * profile->interval, 0.0, open_time(*profile, index));
    return std::floor(whole / intervals) * totals_.back() + totals_[index] + profile->rates[index] * open;
  }

  /// Two standard deviations below the mean, for the arrivals of some span or a random part of them.
  [[nodiscard]] double fewest_of(double mean_count) const {
    if (mean_count <= 0) return 0;
    const double spread = std::sqrt(dispersion_ * mean_count + std::pow(volume_cv_ * mean_count, 2));
    return std::max(0.0, mean_count - 2 * spread - unevenness_);
  }

  /// When arrivals end, or else become too many for a double to count.
  [[nodiscard]] double horizon() const {
    if (std::holds_alternative<Trace>(arrivals_)) return totals_.back();
    const auto* profile = std::get_if<Profile>(&arrivals_);
    if (profile != nullptr && !profile->repeat) return profile->interval * static_cast<double>(profile->rates.size());
    return 1e15 / rate_;
  }

  /// The ends of a profile's busiest intervals, in its first pass.
  [[nodiscard]] std::vector<double> peak_ends() const {
    constexpr std::size_t most_peaks = 100;
    const auto* profile = std::get_if<Profile>(&arrivals_);
    if (profile == nullptr) return {};
    std::vector<std::size_t> busiest(profile->rates.size());
    std::iota(busiest.begin(), busiest.end(), 0);
    std::ranges::stable_sort(busiest, std::greater(), [&](std::size_t i) { return profile->rates[i]; });
    busiest.resize(std::min(busiest.size(), most_peaks));
    std::vector<double> ends;
    ends.reserve(busiest.size());
    for (const std::size_t i : busiest)
      ends.push_back(static_cast<double>(i) * profile->interval + open_time(*profile, i));
    return ends;
  }

 private:
  const Arrivals& arrivals_;
  double rate_;
  /// For a trace, the time of each arrival. For a profile, the mean count by the start of each interval, and by the
  /// end.
  std::vector<double> totals_;
  /// A count n has a variance of at most dispersion_ * n + (volume_cv_ * n)^2, and a pattern may take unevenness_ off.
  double dispersion_ = 1;
  double volume_cv_ = 0;
  double unevenness_ = 1;
};

}  // namespace nstar::core
