// Loading a long log: a date and a service time in each row.
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <sys/resource.h>

#include <fstream>
#include <random>

#include "input/load.hpp"
#include "support/archives.hpp"
#include "support/scratch.hpp"

namespace nstar::core {
namespace {

/// About ten requests a second, from the first of a month.
class RequestLog {
 public:
  /// A header, and the next rows.
  void write(std::ostream& file, std::int64_t rows) {
    file << "timestamp,model,seconds\n";
    for (; rows-- > 0; ms_ += random_() % 200) {
      file << fmt::format("2025-03-{:02}T{:02}:{:02}:{:02}.{:03}Z,small,{}.{:03}\n", 1 + ms_ / 86'400'000,
                          ms_ / 3'600'000 % 24, ms_ / 60'000 % 60, ms_ / 1000 % 60, ms_ % 1000, random_() % 3,
                          random_() % 1000);
    }
  }

 private:
  std::mt19937_64 random_{1};
  std::uint64_t ms_ = 0;
};

/// The variants ask for the same log again. The peak is that of the whole process, so run each of these alone.
void time_loading(benchmark::State& state, const test::Scratch& scratch) {
  const std::string text =
      "time_unit: s\narrivals: {type: trace, file: log*, column: timestamp}\n"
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

void load_log(benchmark::State& state) {
  const test::Scratch scratch;
  std::ofstream file(scratch.path / "log.csv");
  RequestLog().write(file, state.range(0));
  file.close();
  time_loading(state, scratch);
}
BENCHMARK(load_log)->Arg(10'000'000)->Unit(benchmark::kSecond)->Iterations(1);

void load_gzipped_logs(benchmark::State& state) {
  constexpr std::int64_t files = 30;
  const test::Scratch scratch;
  RequestLog log;
  for (std::int64_t i = 0; i < files; ++i) {
    std::ostringstream text;
    log.write(text, (state.range(0) + i) / files);
    static_cast<void>(scratch.write(fmt::format("log-{:02}.csv.gz", i), test::gzipped(text.str(), Z_BEST_SPEED)));
  }
  time_loading(state, scratch);
}
BENCHMARK(load_gzipped_logs)->Arg(10'000'000)->Unit(benchmark::kSecond)->Iterations(1);

}  // namespace
}  // namespace nstar::core
