// The average of the requests in Knative's latest one-second buckets.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "policies/autoscaler/clock.hpp"
#include "policies/knative/band.hpp"

namespace nstar::core {

/// A bucket is known by the second at which it ends. Sums are of whole numbers, so they do not drift.
class BucketWindow {
 public:
  explicit BucketWindow(Count seconds)
      : length_(seconds), mask_(std::bit_ceil(static_cast<std::size_t>(seconds) + 1) - 1), totals_(mask_ + 1) {}

  [[nodiscard]] Count length() const { return length_; }
  [[nodiscard]] bool has_data(Count now) const { return now - last_ < length_; }

  /// Adds to each of the buckets `from` to `through`, none of which is before the latest one written.
  void write(Count from, Count through, double requests) {
    if (!has_data(from) || through - from >= length_) {
      first_ = from = std::max(from, through - length_ + 1);
      last_ = from - 1;
    }
    std::uint64_t sum = total(last_);
    while (++last_ < from) total(last_) = sum;
    const std::uint64_t parts = parts_of(requests);
    for (Count second = from; second <= through; ++second) total(second) = sum += parts;
    last_ = through;
  }

  /// Over the buckets from the first written, or the window's start, to the last written. It has six decimals.
  [[nodiscard]] double average(Count now) const {
    if (!has_data(now)) return 0;
    const Count before = std::max(first_ - 1, now - length_);
    const auto sum = static_cast<double>(static_cast<Count>(total(last_) - total(before)));
    const double millionths = sum / (static_cast<double>(last_ - before) * (parts_of_one / million));
    return static_cast<double>(round_down(millionths + 0.5)) / million;
  }

  /// With so many requests in each bucket after `now`, the first of the seconds `now` + `step`, `now` + 2 `step`... at
  /// which the average may leave the band; or else `until`.
  [[nodiscard]] Count leaves(const Band& band, double requests, Count now, Count step, Count until) const {
    if (last_ != now) return now + step;
    const std::uint64_t each = parts_of(requests);
    const auto total_at = [&](Count second) {
      return second <= now ? total(second) : total(now) + static_cast<std::uint64_t>(second - now) * each;
    };
    for (Count second = now + step; second < until; second += step) {
      const Count before = std::max(first_ - 1, second - length_);
      const auto sum = static_cast<double>(static_cast<Count>(total_at(second) - total_at(before)));
      const double parts = static_cast<double>(second - before) * parts_of_one;
      if (sum < band.low * parts || sum > band.high * parts) return second;
    }
    return until;
  }

 private:
  static constexpr double million = 1e6;
  /// An hour's buckets of the most customers that can be present still fit in 63 bits.
  static constexpr double parts_of_one = 1e8;

  static std::uint64_t parts_of(double requests) {
    return static_cast<std::uint64_t>(round_down(requests * parts_of_one + 0.5));
  }
  std::uint64_t& total(Count second) { return totals_[static_cast<std::size_t>(second) & mask_]; }
  [[nodiscard]] std::uint64_t total(Count second) const { return totals_[static_cast<std::size_t>(second) & mask_]; }

  Count length_;
  std::size_t mask_;
  /// A ring of running totals. Only their differences are used, so they may start anywhere, and wrap around.
  std::vector<std::uint64_t> totals_;
  Count first_ = 0;
  Count last_ = -unlimited;
};

}  // namespace nstar::core
