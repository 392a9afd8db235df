// Times drawn with the standard library's samplers, which share no code with the fits or the simulation.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <vector>

namespace nstar::core::test {

using Times = std::vector<double>;

template <class Draw>
Times drawn(std::size_t count, Draw draw, unsigned seed = 1) {
  std::mt19937_64 engine(seed);
  Times times(count);
  for (double& time : times) time = draw(engine);
  return times;
}

inline double unit_draw(std::mt19937_64& engine) { return std::uniform_real_distribution<>()(engine); }

inline Times exponential_times(std::size_t count, double mean, unsigned seed = 1) {
  return drawn(count, std::exponential_distribution<>(1 / mean), seed);
}

/// Gaps of mean 0.1 in bursts that end with probability 0.05, and of mean 2 in lulls that end with probability 0.2.
inline Times bursty_gaps(std::size_t count) {
  return drawn(count, [burst = true](std::mt19937_64& engine) mutable {
    if (unit_draw(engine) < (burst ? 0.05 : 0.2)) burst = !burst;
    return std::exponential_distribution<>(burst ? 10 : 0.5)(engine);
  });
}

/// Poisson arrivals whose rate at each time is rate(time), which must change little within a gap.
template <class Rate>
Times varying_gaps(std::size_t count, Rate rate) {
  return drawn(count, [rate, time = 0.0](std::mt19937_64& engine) mutable {
    const double gap = std::exponential_distribution<>(rate(time))(engine);
    time += gap;
    return gap;
  });
}

/// The gaps as a clock shows them that keeps only whole numbers.
inline Times on_whole_clock(Times gaps) {
  double time = 0;
  for (double& gap : gaps) {
    const double before = std::floor(time);
    time += gap;
    gap = std::floor(time) - before;
  }
  return gaps;
}

inline double average(const Times& times) {
  return std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(times.size());
}

}  // namespace nstar::core::test
