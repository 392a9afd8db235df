#include "stats/log_histogram.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <set>
#include <span>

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

/// In several sums side by side, as each addition waits for the one before.
double sum_of_counts(std::span<const double> counts) {
  std::array<double, 8> parts{};
  for (; counts.size() >= parts.size(); counts = counts.subspan(parts.size())) {
    for (std::size_t k = 0; k < parts.size(); ++k) parts[k] += counts[k];
  }
  return std::accumulate(counts.begin(), counts.end(), std::accumulate(parts.begin(), parts.end(), 0.0));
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

LogHistogram& LogHistogram::add(const LogHistogram& other, double weight) {
  if (other.counts_.empty()) return *this;
  if (counts_.empty()) return (*this = other) *= weight;
  counts_[0] += weight * other.counts_[0];
  if (other.first_bin_ == 0) return *this;
  cover(other.first_bin_);
  cover(other.first_bin_ + static_cast<std::int64_t>(other.bins_) - 1);
  const auto shift = static_cast<std::size_t>(other.first_bin_ - first_bin_);
  for (std::size_t slot = 1; slot <= other.bins_; ++slot) counts_[slot + shift] += weight * other.counts_[slot];
  return *this;
}

void LogHistogram::add(double time, double count) {
  const std::int64_t bin = bin_of(time);
  cover(bin);
  counts_[static_cast<std::size_t>(bin - first_bin_) + 1] += count;
}

void LogHistogram::add_each(const double* times, std::size_t count, std::size_t stride) {
  std::int64_t zero_count = 0;
  for (std::size_t i = 0; i < count;) {
    // While no time lies outside the bins, they stay in registers. A time that is not positive adds 0 to one of the
    // first few: were it always the same, each addition would wait for the last.
    constexpr std::size_t few = 8;
    double* const bins = counts_.data() + (counts_.empty() ? 0 : 1);
    const std::int64_t first_bin = first_bin_;
    const std::uint64_t bin_count = bins_;
    for (; i < count; ++i) {
      const auto bits = std::bit_cast<std::int64_t>(times[i * stride]);
      const auto positive = -static_cast<std::uint64_t>(bits > 0);
      const std::uint64_t offset =
          (static_cast<std::uint64_t>((bits >> dropped_bits) - first_bin) & positive) | (i % few & ~positive);
      if (offset >= bin_count) break;
      bins[offset] += std::bit_cast<double>(std::bit_cast<std::uint64_t>(1.0) & positive);
      zero_count += static_cast<std::int64_t>(bits == 0);
    }
    if (i == count) break;
    if (const double time = times[i++ * stride]; time >= 0) add(time);
  }
  if (zero_count > 0) add_zeros(static_cast<double>(zero_count));
}

void LogHistogram::add_zeros(double count) {
  if (counts_.empty()) cover(0);
  counts_[0] += count;
}

LogHistogram& LogHistogram::operator*=(double factor) {
  for (double& count : counts_) count *= factor;
  return *this;
}

double LogHistogram::total() const { return sum_of_counts(counts_); }

std::int64_t LogHistogram::bins_below(double time) const {
  return std::clamp<std::int64_t>(bin_of(time) - first_bin_, 0, static_cast<std::int64_t>(bins_));
}

double LogHistogram::part_of_bin(double time) const {
  const std::int64_t bin = bin_of(time);
  return count_in(bin) == 0 ? 0 : count_in(bin) * (time - lower_edge(bin)) / (lower_edge(bin + 1) - lower_edge(bin));
}

double LogHistogram::count_at_most(double time) const {
  if (counts_.empty() || time <= 0) return zeros();
  return sum_of_counts(std::span(counts_).first(1 + static_cast<std::size_t>(bins_below(time)))) + part_of_bin(time);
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
