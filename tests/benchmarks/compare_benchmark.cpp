#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <fstream>

#include <fmt/format.h>

#include "input/load.hpp"
#include "output/write.hpp"

namespace nstar::core {
namespace {

/// The example under this many loads, written in each format. The peak is the process's, so run this benchmark alone.
void compare_variants(benchmark::State& state) {
  std::string variants;
  for (int i = 1; i <= state.range(0); ++i) variants += fmt::format("v{0}: {{arrivals.rate: +{0}e-2%}}, ", i);
  LoadOptions changes;
  changes.overrides = {"run={precision: 5%, tolerance: 2%}", "variants={" + variants + "}"};
  const Scenario scenario = load_scenario(NSTAR_SOURCE_DIR "/scenarios/n-policy.yaml", changes).scenario;
  StudyOptions options;
  options.resources.threads = 2;
  std::ofstream nowhere("/dev/null");
  for ([[maybe_unused]] auto iteration : state) {
    const AnyResult result = compare(scenario, options);
    write_text(nowhere, result);
    write_json(nowhere, result);
    write_csv(nowhere, result);
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1024;  // Linux counts kilobytes
}
BENCHMARK(compare_variants)->Arg(1000)->Unit(benchmark::kSecond)->UseRealTime()->MeasureProcessCPUTime()->Iterations(1);

}  // namespace
}  // namespace nstar::core
