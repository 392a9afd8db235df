#include "random/quantile_table.hpp"

#include <bit>
#include <cmath>
#include <limits>
#include <utility>

namespace nstar {
namespace {

constexpr int table_octaves = 14;          // one draw in 2^14 falls beyond them
constexpr int double_mantissa = 52;        // bits
constexpr double fit_tolerance = 4e-7;     // relative; leaves room under 1e-6 for the error between the checks
constexpr double log_of_underflow = -750;  // exp() of anything less is 0

// 2^53 min(u, 1 - u) for u = to_unit(bits): an odd number below 2^52.
double folded(std::uint64_t bits) {
  const auto value = static_cast<std::int64_t>(bits);
  return static_cast<double>(((value ^ (value >> 63)) >> 11) | 1);
}

[[gnu::cold, gnu::noinline]] double untabulated_quantile(const StandardForm& form, std::uint64_t bits) {
  return std::exp(log_quantile(form, {folded(bits) * 0x1p-53, (bits >> 63) != 0}));
}

}  // namespace

QuantileTable::QuantileTable(StandardForm form) : form_(std::move(form)) {
  // Fastest first. A layout that does not suit fails within its first few octaves.
  for (const Layout layout : {Layout{4, false}, {5, false}, {6, false}, {4, true}, {5, true}, {6, true}}) {
    if (fit(layout, 0x1p-11)) return;
  }
  // What remains has a corner, as between the branches of a hyperexponential: small cells confine it.
  fit({8, false}, 1);
}

// Gives up once the cells that no cubic fits have a probability above `most_unfitted`.
bool QuantileTable::fit(Layout layout, double most_unfitted) {
  layout_ = layout;
  cells_.resize(std::size_t{2} * table_octaves << layout.mantissa_bits);
  double unfitted = 0;
  for (int octave = table_octaves - 1; octave >= 0; --octave) {
    for (const bool upper : {false, true}) {
      unfitted += fit_octave(octave, upper);
      if (unfitted > most_unfitted) return false;
    }
  }
  return true;
}

// Returns the probability of the cells that no cubic fits.
double QuantileTable::fit_octave(int octave, bool upper) {
  const std::size_t count = std::size_t{1} << layout_.mantissa_bits;
  const double octave_start = std::ldexp(1.0, octave - table_octaves - 1);
  const double width = 1 / static_cast<double>(count);
  const auto exact = [&](double offset) {
    const double log_x = log_quantile(form_, {octave_start * (1 + offset), upper});
    return layout_.logarithmic ? log_x : std::exp(log_x);
  };

  double unfitted = 0;
  double right = exact(0);
  for (std::size_t i = 0; i < count; ++i) {
    const double start = static_cast<double>(i) * width;
    const double left = std::exchange(right, exact(start + width));
    Cubic& cubic = cells_[2 * (static_cast<std::size_t>(octave) * count + i) + (upper ? 1 : 0)];
    if (layout_.logarithmic && left < log_of_underflow && right < log_of_underflow) {
      cubic = {log_of_underflow, 0, 0, 0};
      continue;
    }

    // Through the Chebyshev points 0, 1/4, 3/4 and 1 of the cell. With both ends among them, neighbours meet.
    const double d1 = exact(start + 0.25 * width) - left;
    const double d2 = exact(start + 0.75 * width) - left;
    const double d3 = right - left;
    cubic = {left, (8 * d1 - 8 * d2 / 3 + d3) / width, (-56 * d1 + 40 * d2 - 16 * d3) / (3 * width * width),
             (32 * d1 - 32 * d2 + 16 * d3) / (3 * width * width * width)};

    // A check near each end, where the error peaks. One in the middle would miss an error that is odd about it.
    const auto fits_at = [&](double t) {
      const double truth = exact(start + t);
      return std::abs(cubic(t) - truth) <= fit_tolerance * (layout_.logarithmic ? 1 : truth);
    };
    if (!fits_at(0.11 * width) || !fits_at(0.89 * width)) {
      cubic.c0 = std::numeric_limits<double>::quiet_NaN();
      unfitted += octave_start * width;
    }
  }
  return unfitted;
}

template <bool logarithmic>
void QuantileTable::look_up(std::span<const std::uint64_t> bits, double scale, double* out) const {
  constexpr auto one = std::bit_cast<std::uint64_t>(1.0);
  constexpr auto table_start = std::bit_cast<std::uint64_t>(0x1p52 / (1 << table_octaves));
  const int shift = double_mantissa - layout_.mantissa_bits;
  const std::uint64_t within_cell = (std::uint64_t{1} << shift) - 1;
  const Cubic* const cells = cells_.data();

  for (const std::uint64_t draw : bits) {
    const auto position = std::bit_cast<std::uint64_t>(folded(draw));
    double x = std::numeric_limits<double>::quiet_NaN();
    if (position >= table_start) [[likely]] {
      const Cubic& cubic = cells[2 * ((position - table_start) >> shift) + (draw >> 63)];
      x = cubic(std::bit_cast<double>((position & within_cell) | one) - 1);
      if constexpr (logarithmic) x = x <= log_of_underflow ? 0 : std::exp(x);
    }
    if (std::isnan(x)) [[unlikely]] {
      x = untabulated_quantile(form_, draw);
    }
    *out++ = scale * x;
  }
}

void QuantileTable::fill(std::span<const std::uint64_t> bits, double scale, double* out) const {
  if (layout_.logarithmic) {
    look_up<true>(bits, scale, out);
  } else {
    look_up<false>(bits, scale, out);
  }
}

}  // namespace nstar
