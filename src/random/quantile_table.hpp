// A quantile function as a table of cubics.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "random/sampler.hpp"

namespace nstar::core {

/// Each octave of min(u, 1 - u) is cut into equal cells, so a cell is found from the exponent and the top mantissa bits
/// of that number. Far in the tails, and in any cell where no cubic fits, the quantile is computed afresh.
class QuantileTable {
 public:
  explicit QuantileTable(std::function<double(Tail)> log_quantile);

  /// Writes scale times the quantile at to_unit(b), for each b of `bits`.
  void fill(std::span<const std::uint64_t> bits, double scale, double* out) const;

  /// The same for one draw.
  [[nodiscard]] double at(std::uint64_t bits, double scale) const;

  /// At unit scale.
  [[nodiscard]] const std::vector<TailCell>& tail() const { return tail_; }

 private:
  struct Layout {
    int mantissa_bits = 0;
    bool logarithmic = false;  // the cubics give log x
  };
  /// In the distance from the start of the cell, in units of the start of its octave. NaN where none fits.
  struct alignas(32) Cubic {
    double c0 = std::numeric_limits<double>::quiet_NaN();
    double c1 = 0;
    double c2 = 0;
    double c3 = 0;
    double operator()(double t) const { return c0 + t * (c1 + t * (c2 + t * c3)); }
  };

  struct Place {
    std::uint64_t cell;
    double offset;
  };
  static Place locate(std::uint64_t bits, int mantissa_bits);
  [[nodiscard]] double computed_afresh(std::uint64_t bits) const;

  bool fit(Layout layout, double most_unfitted);
  double fit_octave(int octave, bool upper);
  void fill_block(std::span<const std::uint64_t> bits, double scale, double* out) const;

  std::function<double(Tail)> log_quantile_;
  std::vector<TailCell> tail_;
  Layout layout_;
  std::vector<Cubic> cells_;  // by rising min(u, 1 - u); the lower and the upper side alternate
};

}  // namespace nstar::core
