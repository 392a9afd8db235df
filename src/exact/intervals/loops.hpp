// The inner loops of the solvers by interval, each compiled for every width of vector.
#pragma once

#include <cstddef>
#include <span>

namespace nstar::core::exact {

/// sums[i] += factor * values[i].
void add_scaled(double* sums, const double* values, double factor, std::size_t size);

/// next[i] = now[i - 1] * up + now[i] * stay[i] + now[i + 1] * down[i + 1], for i from 0 up to size.
void step_both_ways(double* next, const double* now, double up, const double* stay, const double* down,
                    std::size_t size);

/// values[i] = values[i] * (1 - ahead[i]) + values[i + 1] * ahead[i], for i from 0 up to size.
void step_forward(double* values, const double* ahead, std::size_t size);

/// Whether the two differ by no more than rounding.
bool are_alike(std::span<const double> one, std::span<const double> other);

}  // namespace nstar::core::exact
