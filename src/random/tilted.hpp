// Draws from a distribution whose long or short times have been made likelier, for importance sampling.
#pragma once

#include <functional>
#include <vector>

#include "random/sampler.hpp"
#include "random/streams.hpp"
#include "random/twister.hpp"

namespace nstar::core {

/// A distribution in ascending cells, each e^(1/8) times less likely to be exceeded than the one before.
struct TimeCells {
  explicit TimeCells(Sampler sampler_to_cut);

  /// Of a function that is taken to be constant within each cell.
  [[nodiscard]] double mean_of(const std::function<double(double)>& of_time) const;

  Sampler sampler;
  /// The chance of each cell or a later one, and then 0.
  std::vector<double> from_here;
  std::vector<double> lower_edges;
  std::vector<double> middles;
};

/// Each cell's chance is multiplied by the boost at its middle. Within a cell nothing changes, so weights are exact.
class TiltedSampler {
 public:
  TiltedSampler(TimeCells cells, const std::function<double(double)>& boost);

  struct Draw {
    double time = 0;
    /// How many times as likely it truly is.
    double weight = 1;
  };

  /// It overwrites the bits.
  void fill(std::span<std::uint64_t> bits, double* times, double* weights) const;

  /// For a time that is known only to be longer than `age`, and happens to be `time`: another that may stand for it.
  [[nodiscard]] Draw redraw(double age, double time, std::uint64_t bits) const;

 private:
  /// The bits at which the plain sampler draws the time with this tilted chance of being exceeded, and its weight.
  [[nodiscard]] std::pair<std::uint64_t, double> untilted(double chance) const;

  TimeCells cells_;
  /// As TimeCells::from_here.
  std::vector<double> tilted_from_here_;
  std::vector<double> weights_;
  bool is_plain_ = false;
  /// For equal steps of the tilted chance, the first cell that may hold it.
  std::vector<std::uint8_t> guide_;
};

/// Draws in order, of which some can be seen ahead.
class DrawStream {
 public:
  DrawStream(const TiltedSampler& sampler, StreamKey key) : sampler_(sampler), engine_(key.bits()) {}

  /// Brings so many into view. That may move them.
  void look_ahead(std::size_t count) {
    if (next_ + count > end_) refill(count);
  }
  /// From the next on.
  [[nodiscard]] const double* times() const { return &times_[next_]; }
  /// Entry i less entry 0 is the sum of the next i times.
  [[nodiscard]] const double* sums() const { return &sums_[next_]; }

  /// Passes so many of those in view, and returns the product of their weights.
  double take(std::size_t count);
  TiltedSampler::Draw next() {
    look_ahead(1);
    const std::size_t index = next_++;
    return {times_[index], weights_[index]};
  }

 private:
  void refill(std::size_t count);

  const TiltedSampler& sampler_;
  Twister engine_;
  std::vector<double> times_;
  std::vector<double> weights_;
  std::vector<double> sums_;
  std::size_t next_ = 0;
  std::size_t end_ = 0;
};

}  // namespace nstar::core
