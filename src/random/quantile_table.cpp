#include "random/quantile_table.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

#include "fields/vector_widths.hpp"

namespace nstar::core {
namespace {

constexpr int table_octaves = 14;          // one draw in 2^14 falls beyond them
constexpr int double_mantissa = 52;        // bits
constexpr double fit_tolerance = 4e-7;     // relative; leaves room under 1e-6 for the error between the checks
constexpr double log_of_underflow = -750;  // exp() of anything less is 0
constexpr std::size_t block_size = 128;
constexpr double table_start = 0.5 / (1 << table_octaves);
constexpr std::size_t beyond_cells = 2;  // the first cell of each side stands for all that lies beyond the table

double tail_probability(std::uint64_t bits) {
  const double u = to_unit(bits);
  return std::min(u, 1 - u);
}

double from_logarithm(double log_x) { return log_x <= log_of_underflow ? 0 : std::exp(log_x); }

}  // namespace

QuantileTable::QuantileTable(std::function<double(Tail)> log_quantile) : log_quantile_(std::move(log_quantile)) {
  tail_ = tail_cells([&](double p) { return std::exp(log_quantile_({std::min(p, 1 - p), p < 0.5})); });
  // Fastest first. A layout that does not suit fails within its first few octaves.
  constexpr double tolerated_misses = 0x1p-11;  // the share of draws that may take the slow way
  for (const Layout layout : {Layout{4, false}, {5, false}, {6, false}, {4, true}, {5, true}, {6, true}}) {
    if (fit(layout, tolerated_misses)) return;
  }
  // What remains has a corner, as between the branches of a hyperexponential: small cells confine it.
  fit({8, false}, 1);
}

// Gives up once the cells that no cubic fits have a probability above `most_unfitted`.
bool QuantileTable::fit(Layout layout, double most_unfitted) {
  layout_ = layout;
  cells_.assign(beyond_cells + (std::size_t{2} * table_octaves << layout.mantissa_bits), Cubic{});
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
  const double octave_start = std::ldexp(table_start, octave);
  const double width = 1 / static_cast<double>(count);
  const auto exact = [&](double offset) {
    const double log_x = log_quantile_({octave_start * (1 + offset), upper});
    return layout_.logarithmic ? log_x : std::exp(log_x);
  };

  double unfitted = 0;
  double right = exact(0);
  for (std::size_t i = 0; i < count; ++i) {
    const double start = static_cast<double>(i) * width;
    const double left = std::exchange(right, exact(start + width));
    Cubic& cubic = cells_[beyond_cells + 2 * (static_cast<std::size_t>(octave) * count + i) + (upper ? 1 : 0)];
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
      cubic = {};
      unfitted += octave_start * width;
    }
  }
  return unfitted;
}

inline QuantileTable::Place QuantileTable::locate(std::uint64_t bits, int mantissa_bits) {
  const int shift = double_mantissa - mantissa_bits;
  const std::uint64_t cell_width = std::uint64_t{1} << shift;
  const std::uint64_t origin = std::bit_cast<std::uint64_t>(table_start) - cell_width;
  const auto position = std::bit_cast<std::uint64_t>(std::max(tail_probability(bits), std::bit_cast<double>(origin)));
  return {2 * ((position - origin) >> shift) + (bits >> 63),
          std::bit_cast<double>((position & (cell_width - 1)) | std::bit_cast<std::uint64_t>(1.0)) - 1};
}

double QuantileTable::computed_afresh(std::uint64_t bits) const {
  return std::exp(log_quantile_({tail_probability(bits), (bits >> 63) != 0}));
}

double QuantileTable::at(std::uint64_t bits, double scale) const {
  const Place place = locate(bits, layout_.mantissa_bits);
  const double fitted = cells_[place.cell](place.offset);
  if (std::isnan(fitted)) return scale * computed_afresh(bits);
  return scale * (layout_.logarithmic ? from_logarithm(fitted) : fitted);
}

// In short passes, which the compiler vectorises. One loop with the whole chain of dependencies takes twice as long.
NSTAR_FOR_EACH_VECTOR_WIDTH
void QuantileTable::fill_block(std::span<const std::uint64_t> bits, double scale, double* __restrict out) const {
  const int mantissa_bits = layout_.mantissa_bits;
  const std::size_t count = bits.size();

  std::array<std::uint64_t, block_size> cell;
  std::array<double, block_size> offset;
  for (std::size_t i = 0; i < count; ++i) {
    const Place place = locate(bits[i], mantissa_bits);
    cell[i] = place.cell;
    offset[i] = place.offset;
  }

  const Cubic* const cubics = cells_.data();
  const double factor = layout_.logarithmic ? 1 : scale;
  // Four cubics are loaded whole and transposed, which is far quicker than to gather each coefficient.
  using Four [[gnu::vector_size(sizeof(Cubic))]] = double;
  std::size_t done = 0;
  for (; done + 4 <= count; done += 4) {
    std::array<Four, 4> c{};
    Four t{};
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k) std::memcpy(&c[k], &cubics[cell[done + k]], sizeof(Four));
    std::memcpy(&t, &offset[done], sizeof t);
    const Four even_low = __builtin_shufflevector(c[0], c[1], 0, 4, 2, 6);
    const Four odd_low = __builtin_shufflevector(c[0], c[1], 1, 5, 3, 7);
    const Four even_high = __builtin_shufflevector(c[2], c[3], 0, 4, 2, 6);
    const Four odd_high = __builtin_shufflevector(c[2], c[3], 1, 5, 3, 7);
    Four value = t * __builtin_shufflevector(odd_low, odd_high, 2, 3, 6, 7);
    value = t * (__builtin_shufflevector(even_low, even_high, 2, 3, 6, 7) + value);
    value = t * (__builtin_shufflevector(odd_low, odd_high, 0, 1, 4, 5) + value);
    value = factor * (__builtin_shufflevector(even_low, even_high, 0, 1, 4, 5) + value);
    std::memcpy(out + done, &value, sizeof value);
  }
  for (; done < count; ++done) out[done] = factor * cubics[cell[done]](offset[done]);
  if (layout_.logarithmic) {
    for (std::size_t i = 0; i < count; ++i) out[i] = scale * from_logarithm(out[i]);
  }

  // Adding 1 to an exponent of all ones, which NaN has, carries into the top bit.
  std::uint64_t carries = 0;
  for (std::size_t i = 0; i < count; ++i)
    carries |= std::bit_cast<std::uint64_t>(std::abs(out[i])) + (1ULL << double_mantissa);
  if ((carries >> 63) == 0) return;
  for (std::size_t i = 0; i < count; ++i) {
    if (std::isnan(out[i])) out[i] = scale * computed_afresh(bits[i]);
  }
}

void QuantileTable::fill(std::span<const std::uint64_t> bits, double scale, double* out) const {
  for (std::size_t done = 0; done < bits.size(); done += block_size) {
    fill_block(bits.subspan(done, std::min(block_size, bits.size() - done)), scale, out + done);
  }
}

}  // namespace nstar::core
