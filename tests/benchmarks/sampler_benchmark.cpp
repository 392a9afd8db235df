#include <algorithm>
#include <random>
#include <vector>

#include "benchmarks/per_item.hpp"
#include "random/sampler.hpp"

namespace nstar::core {
namespace {

void sampler_fill(benchmark::State& state, const Distribution& distribution) {
  constexpr std::int64_t count = 1 << 16;  // enough that a fair share falls beyond the table
  std::vector<std::uint64_t> bits(count);
  std::generate(bits.begin(), bits.end(), std::mt19937_64(1));
  std::vector<double> draws(count);
  const Sampler sampler = SamplerCache().get(distribution);
  for ([[maybe_unused]] auto iteration : state) {
    sampler.fill(bits, draws.data());
    benchmark::ClobberMemory();
  }
  state.counters["per_draw"] = time_per_item(count);
}
BENCHMARK_CAPTURE(sampler_fill, uniform, Uniform{0, 5});
BENCHMARK_CAPTURE(sampler_fill, exponential, Exponential{1});
BENCHMARK_CAPTURE(sampler_fill, gamma_cv_1_5, Gamma{1 / 2.25, 2.25});
BENCHMARK_CAPTURE(sampler_fill, gamma_cv_5, Gamma{0.04, 25});

void sampler_build(benchmark::State& state, const Distribution& distribution) {
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(SamplerCache().get(distribution));
}
BENCHMARK_CAPTURE(sampler_build, gamma_cv_1_5, Gamma{1 / 2.25, 2.25})->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(sampler_build, gamma_cv_5, Gamma{0.04, 25})->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace nstar::core
