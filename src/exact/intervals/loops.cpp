#include "exact/intervals/loops.hpp"

#include <algorithm>
#include <cmath>

#include "exact/intervals/ticks.hpp"
#include "fields/vector_widths.hpp"

namespace nstar::core::exact {

NSTAR_FOR_EACH_VECTOR_WIDTH
void add_scaled(double* __restrict sums, const double* __restrict values, double factor, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i) sums[i] += factor * values[i];
}

NSTAR_FOR_EACH_VECTOR_WIDTH
void step_both_ways(double* __restrict next, const double* __restrict now, TickChances chances, double* __restrict sums,
                    double factor, std::size_t size) {
  const double* below = now - 1;
  for (std::size_t i = 0; i < size / block * block; ++i) {
    next[i] = below[i] * chances.up + now[i] * chances.stay[i] + now[i + 1] * chances.down[i + 1];
    sums[i] += factor * now[i];
  }
}

NSTAR_FOR_EACH_VECTOR_WIDTH
void step_forward(double* __restrict values, const double* __restrict ahead, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i) values[i] = values[i] * (1 - ahead[i]) + values[i + 1] * ahead[i];
}

bool are_alike(std::span<const double> one, std::span<const double> other) {
  return std::ranges::equal(
      one, other, [](double a, double b) { return std::abs(a - b) <= 1e-15 * std::abs(a) + too_small_to_keep / 1e4; });
}

}  // namespace nstar::core::exact
