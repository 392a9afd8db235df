// Loading a long log: a date and a service time in each row.
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <sys/resource.h>

#include <fstream>
#include <random>

#include "input/load.hpp"
#include "support/scratch.hpp"

namespace nstar::core {
namespace {

/// About ten requests a second, from the first of a month.
void write_request_log(const std::filesystem::path& path, std::int64_t rows) {
  std::ofstream file(path);
  std::mt19937_64 random(1);
  file << "timestamp,model,seconds\n";
  for (std::uint64_t ms = 0; rows-- > 0; ms += random() % 200) {
    file << fmt::format("2025-03-{:02}T{:02}:{:02}:{:02}.{:03}Z,small,{}.{:03}\n", 1 + ms / 86'400'000,
                        ms / 3'600'000 % 24, ms / 60'000 % 60, ms / 1000 % 60, ms % 1000, random() % 3,
                        random() % 1000);
  }
}

/// The variants ask for the same log again. The peak is that of the whole process, so run this one alone.
void load_log(benchmark::State& state) {
  const test::Scratch scratch;
  write_request_log(scratch.path / "log.csv", state.range(0));
  const std::string text =
      "time_unit: s\narrivals: {type: trace, file: log.csv, column: timestamp}\n"
      "service: {type: trace, columns: {seconds: 1 s}}\nservers: 20\n"
      "variants: {More: {servers: 21}, Busier: {arrivals.rate: +10%}, Faster: {service.mean: -10%}}";
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(load_scenario_text(text, "benchmark", scratch.path));
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.SetItemsProcessed(state.iterations() * state.range(0));
  state.counters["peak_megabytes"] = static_cast<double>(usage.ru_maxrss) * 1024e-6;
}
BENCHMARK(load_log)->Arg(10'000'000)->Unit(benchmark::kSecond)->Iterations(1);

}  // namespace
}  // namespace nstar::core
