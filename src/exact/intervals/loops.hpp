// The inner loops of the solvers by interval, each compiled for every width of vector.
#pragma once

#include <cstddef>
#include <span>

namespace nstar::core::exact {

/// sums[i] += factor * values[i].
void add_scaled(double* sums, const double* values, double factor, std::size_t size);

/// The chances of a step at one tick: up from any state, and for each state, to stay in it and to go down from it.
struct TickChances {
  double up = 0;
  const double* stay = nullptr;
  const double* down = nullptr;
};

/// The doubles in the widest vector.
inline constexpr std::size_t block = 8;

/// next[i] = now[i - 1] * up + now[i] * stay[i] + now[i + 1] * down[i + 1], and sums[i] += factor * now[i], for i from
/// 0 up to size. That is whole blocks, and it is quickest if each array begins at a block's edge in memory.
void step_both_ways(double* next, const double* now, TickChances chances, double* sums, double factor,
                    std::size_t size);

/// values[i] = values[i] * (1 - ahead[i]) + values[i + 1] * ahead[i], for i from 0 up to size.
void step_forward(double* values, const double* ahead, std::size_t size);

/// Whether the two differ by no more than rounding.
bool are_alike(std::span<const double> one, std::span<const double> other);

}  // namespace nstar::core::exact
