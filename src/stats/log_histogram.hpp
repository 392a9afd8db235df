// Counts of times in bins of nearly constant relative width, for percentiles.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "model/state_distributions.hpp"

namespace nstar::core {

/// A bin is a double's exponent and top 7 mantissa bits, so its middle is within 0.4% of any value in it.
/// Zeros are counted apart.
class LogHistogram {
 public:
  [[gnu::always_inline]] void add(double time) {
    const std::int64_t bin = bin_of(time);
    // Zeros and other times mix unpredictably, so the slot is chosen without a branch.
    const std::int64_t positive = -static_cast<std::int64_t>(time > 0);
    auto offset = static_cast<std::uint64_t>((bin - first_bin_) & positive);
    if (offset >= bins_) [[unlikely]] {
      cover(positive != 0 ? bin : first_bin_);
      offset = static_cast<std::uint64_t>((bin - first_bin_) & positive);
    }
    counts_[offset - positive] += 1;
  }

  /// The same for so many times that lie `stride` apart, only faster. It leaves out those below 0.
  void add_each(const double* times, std::size_t count, std::size_t stride);

  /// Adds a count, which need not be whole, of one positive time.
  void add(double time, double count);

  void add_zeros(double count);

  /// Adds the other's counts, each so many times.
  LogHistogram& add(const LogHistogram& other, double weight);

  LogHistogram& operator+=(const LogHistogram& other) { return add(other, 1); }
  LogHistogram& operator*=(double factor);

  [[nodiscard]] double total() const;
  [[nodiscard]] double zeros() const { return counts_.empty() ? 0 : counts_[0]; }

  /// How many are at most `time`, taking each bin's to be evenly spread.
  [[nodiscard]] double count_at_most(double time) const;

  /// Answers count_at_most for many times, each at once. The histogram must outlive it.
  class Cumulative {
   public:
    explicit Cumulative(const LogHistogram& histogram);
    [[nodiscard]] double total() const { return below_.back(); }
    [[nodiscard]] double at_most(double time) const;

   private:
    const LogHistogram* histogram_;
    /// The counts below each bin, and then all.
    std::vector<double> below_;
  };

  struct Quantile {
    double value = 0;
    double bin_low = 0;
    double bin_high = 0;
    /// From 0, where the neighbouring bins suggest a smooth density, to 1, where this bin stands out.
    double lumpiness = 0;
  };
  /// The least time that this share of the counts does not exceed.
  [[nodiscard]] Quantile quantile(double share) const;

  /// Equal bins with round edges that reach the 99.9th percentile, with the cumulative distribution.
  [[nodiscard]] TimeHistogram equal_bins() const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(first_bin_, bins_, counts_);
  }

 private:
  static constexpr int kept_bits = 7;
  static constexpr int dropped_bits = 52 - kept_bits;
  static constexpr std::int64_t bins_per_octave = 1 << kept_bits;
  /// Everything below 2^-80 shares one bin; otherwise a gamma of cv 10 would fill a thousand octaves.
  static constexpr std::int64_t lowest_bin = std::bit_cast<std::int64_t>(0x1p-80) >> dropped_bits;

  static std::int64_t bin_of(double time) {
    return std::max(std::bit_cast<std::int64_t>(time) >> dropped_bits, lowest_bin);
  }
  static double lower_edge(std::int64_t bin);
  [[nodiscard]] double count_in(std::int64_t bin) const;
  /// How many of the bins lie wholly below a positive time, and how many counts of its own bin do.
  [[nodiscard]] std::int64_t bins_below(double time) const;
  [[nodiscard]] double part_of_bin(double time) const;
  /// At the edges, and at ten round times in each decade up to the 99.99th percentile.
  [[nodiscard]] CumulativeTimes cumulative_through(const std::vector<double>& edges) const;
  /// Grows the counts, by whole octaves, to hold the bin.
  void cover(std::int64_t bin);

  std::int64_t first_bin_ = 0;
  std::uint64_t bins_ = 0;
  std::vector<double> counts_;  // the zeros, then the bins
};

}  // namespace nstar::core
