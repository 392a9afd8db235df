#include "stats/log_histogram.hpp"

#include <cmath>
#include <numeric>
#include <set>

#include "fields/keys.hpp"

namespace nstar::core {
namespace {

/// The least of 1, 2, 5, 10, 20, ... times a power of ten that is not below x.
double round_step_above(double x) {
  const double decade = std::pow(10.0, std::floor(std::log10(x)));
  for (const double step : {1, 2, 5}) {
    if (step * decade >= x) return step * decade;
  }
  return 10 * decade;
}

}  // namespace

double LogHistogram::lower_edge(std::int64_t bin) {
  return bin <= lowest_bin ? 0 : std::bit_cast<double>(bin << dropped_bits);
}

double LogHistogram::count_in(std::int64_t bin) const {
  const auto offset = static_cast<std::uint64_t>(bin - first_bin_);
  return offset < bins_ ? counts_[offset + 1] : 0;
}

void LogHistogram::cover(std::int64_t bin) {
  const std::int64_t octave_start = bin - bin % bins_per_octave;
  // Bin 0 is below the lowest: it marks a histogram that so far holds only zeros.
  if (first_bin_ == 0) {
    first_bin_ = octave_start;
    bins_ = 1;
    counts_.resize(2);
    if (bin == 0) return;
  }
  if (octave_start < first_bin_) {
    counts_.insert(counts_.begin() + 1, static_cast<std::size_t>(first_bin_ - octave_start), 0.0);
    first_bin_ = octave_start;
  }
  counts_.resize(std::max(counts_.size(), static_cast<std::size_t>(octave_start + bins_per_octave - first_bin_ + 1)));
  bins_ = counts_.size() - 1;
}

LogHistogram& LogHistogram::operator+=(const LogHistogram& other) {
  if (other.counts_.empty()) return *this;
  if (counts_.empty()) return *this = other;
  counts_[0] += other.counts_[0];
  if (other.first_bin_ == 0) return *this;
  cover(other.first_bin_);
  cover(other.first_bin_ + static_cast<std::int64_t>(other.bins_) - 1);
  const auto shift = static_cast<std::size_t>(other.first_bin_ - first_bin_);
  for (std::size_t slot = 1; slot <= other.bins_; ++slot) counts_[slot + shift] += other.counts_[slot];
  return *this;
}

void LogHistogram::add(double time, double count) {
  const std::int64_t bin = bin_of(time);
  cover(bin);
  counts_[static_cast<std::size_t>(bin - first_bin_) + 1] += count;
}

LogHistogram& LogHistogram::operator*=(double factor) {
  for (double& count : counts_) count *= factor;
  return *this;
}

double LogHistogram::total() const { return std::accumulate(counts_.begin(), counts_.end(), 0.0); }

std::int64_t LogHistogram::bins_below(double time) const {
  return std::clamp<std::int64_t>(bin_of(time) - first_bin_, 0, static_cast<std::int64_t>(bins_));
}

double LogHistogram::part_of_bin(double time) const {
  const std::int64_t bin = bin_of(time);
  return count_in(bin) == 0 ? 0 : count_in(bin) * (time - lower_edge(bin)) / (lower_edge(bin + 1) - lower_edge(bin));
}

double LogHistogram::count_at_most(double time) const {
  if (counts_.empty() || time <= 0) return zeros();
  return std::accumulate(counts_.begin(), counts_.begin() + 1 + bins_below(time), 0.0) + part_of_bin(time);
}

LogHistogram::Cumulative::Cumulative(const LogHistogram& histogram)
    : histogram_(&histogram), below_(histogram.bins_ + 1) {
  std::partial_sum(histogram.counts_.begin(), histogram.counts_.end(), below_.begin());
}

double LogHistogram::Cumulative::at_most(double time) const {
  return time <= 0 ? below_.front() : below_[histogram_->bins_below(time)] + histogram_->part_of_bin(time);
}

LogHistogram::Quantile LogHistogram::quantile(double share) const {
  const double all = total();
  // Rounding must not push a share that is a whole number of counts into the next bin.
  double rank = std::min(share, 1.0) * all * (1 - 1e-14) - zeros();
  if (rank <= 0) return {};
  std::int64_t bin = first_bin_;
  for (const std::int64_t last = bin + static_cast<std::int64_t>(bins_) - 1; bin < last && rank > count_in(bin);
       ++bin) {
    rank -= count_in(bin);
  }
  if (count_in(bin) == 0) return {lower_edge(bin), lower_edge(bin), lower_edge(bin), 0};  // fractions were rounded
  const double low = lower_edge(bin);
  const double high = lower_edge(bin + 1);
  const double count = count_in(bin);
  const double curvature = std::abs(2 * count - count_in(bin - 1) - count_in(bin + 1)) / count;
  return {low + (high - low) * rank / count, low, high, std::min(1.0, curvature)};
}

CumulativeTimes LogHistogram::cumulative_through(const std::vector<double>& edges) const {
  // Half of a gamma of cv 10 lies below 1e-28, which no scale could show beside its tail.
  constexpr double widest_span = 1e8;
  const Cumulative counts(*this);
  const double positive = 1 - zeros() / counts.total();
  const double top = quantile(1 - 0.0001 * positive).bin_high;
  const double bottom = std::max(quantile(1 - 0.999 * positive).bin_low, top / widest_span);
  std::set<double> times;
  for (const double edge : edges) times.insert(clean_decimal(edge));
  double last = 0;
  for (int decade = top > 0 ? static_cast<int>(std::floor(std::log10(bottom))) : 0; last < top; ++decade) {
    for (const double step : {1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0}) {
      if (last >= top) break;
      last = clean_decimal(step * std::pow(10.0, decade));
      if (last >= bottom) times.insert(last);
    }
  }
  CumulativeTimes result{{times.begin(), times.end()}, {}};
  for (const double time : times) result.probabilities.push_back(std::min(counts.at_most(time) / counts.total(), 1.0));
  return result;
}

TimeHistogram LogHistogram::equal_bins() const {
  constexpr double most_bins = 80;
  const double all = total();
  TimeHistogram result{.edges = {0}, .probabilities = {}, .zero = zeros() / all};
  const double top = quantile(1 - 0.001 * (1 - result.zero)).bin_high;
  double counted = zeros();
  if (top > 0) {
    const double step = round_step_above(top / most_bins);
    for (int edge = 1; result.edges.back() < top; ++edge) {
      result.edges.push_back(edge * step);
      const double up_to_edge = count_at_most(result.edges.back());
      result.probabilities.push_back((up_to_edge - counted) / all);
      counted = up_to_edge;
    }
  }
  result.overflow = (all - counted) / all;
  result.cumulative = cumulative_through(result.edges);
  return result;
}

}  // namespace nstar::core
