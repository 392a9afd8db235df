#include <benchmark/benchmark.h>

#include <array>
#include <functional>

#include "baseline.hpp"
#include "optimize/choose.hpp"
#include "study/common.hpp"
#include "study/optimize.hpp"
#include "support/mg1_truth.hpp"

namespace nstar::core {
namespace {

/// The system of baseline::simulate_switched, with its costs.
Scenario five_sleeping_servers() {
  Scenario scenario;
  scenario.system.arrivals = Renewal{Gamma{1 / 2.25, 2.25}};
  scenario.system.service = Distribution(Uniform{0, 5});
  scenario.system.servers = 5;
  scenario.system.policy.emplace().n = 3;
  scenario.system.cost = {.holding = 15, .startup = 1500};
  return scenario;
}

/// One run of 4e5 customers for each of the 78 pairs, then the cheapest whose mean wait is at most 1.
void bilevel_by_enumeration(benchmark::State& state) {
  for ([[maybe_unused]] auto iteration : state) {
    double least = infinity;
    std::uint64_t seed = 0;
    for (int n1 = 1; n1 <= 12; ++n1) {
      for (int n2 = n1; n2 <= 12; ++n2) {
        const auto means = baseline::simulate_switched({n1, n2, 0.7}, 400'000, ++seed);
        if (means.wait <= 1) least = std::min(least, 15 * means.in_system + 1500 / means.cycle);
      }
    }
    state.counters["cost"] = least;
  }
}
BENCHMARK(bilevel_by_enumeration)->Unit(benchmark::kMillisecond)->UseRealTime();

/// The same problem through the whole of optimize, on one thread, with a new seed each time.
void bilevel_by_optimize(benchmark::State& state) {
  Scenario scenario = five_sleeping_servers();
  scenario.system.policy.emplace().bilevel = Bilevel{0.7, 9, 10};
  scenario.constraints = {testing::at_most(MetricKind::mean_wait, 1)};
  scenario.search = {testing::range_of("policy.N1", 1, 12), testing::range_of("policy.N2", 1, 12)};
  StudyOptions options;
  options.resources.threads = 1;
  for ([[maybe_unused]] auto iteration : state) {
    const OptimizeResult result = optimize(scenario, options);
    if (result.best) state.counters["cost"] = result.best->metrics.at({MetricKind::cost_rate}).value;
    state.counters["customers"] = static_cast<double>(result.customers);
    ++scenario.run.seed;
  }
}
BENCHMARK(bilevel_by_optimize)->Unit(benchmark::kMillisecond)->UseRealTime()->Iterations(20);

/// Gives each threshold random numbers of its own, by running it in a phase of its own.
class UnpairedExperiment final : public Experiment {
 public:
  UnpairedExperiment(Oracle& oracle, Request request) : oracle_(oracle), request_(std::move(request)) {}

  CandidateId add(const System& system) override {
    Request own = request_;
    own.phase += 1000 * static_cast<std::uint64_t>(system.policy.value_or(Policy{}).n.value_or(0));
    parts_.push_back(oracle_.start(own));
    parts_.back()->add(system);
    return parts_.size() - 1;
  }
  void run(std::span<const CandidateId> candidates, Count customers) override {
    for (const CandidateId id : candidates) parts_[id]->run(std::array<CandidateId, 1>{}, customers);
  }
  [[nodiscard]] bool finished(CandidateId id) const override { return parts_[id]->finished(0); }
  [[nodiscard]] Count reached(CandidateId id) const override { return parts_[id]->reached(0); }
  [[nodiscard]] std::optional<Fault> fault(CandidateId id) const override { return parts_[id]->fault(0); }
  [[nodiscard]] std::optional<Measured> measure(CandidateId id, const Metric& metric, Slice slice) const override {
    return parts_[id]->measure(0, metric, slice);
  }
  [[nodiscard]] Distributions distributions(CandidateId id, Slice slice) const override {
    return parts_[id]->distributions(0, slice);
  }
  [[nodiscard]] std::vector<std::string> warnings(CandidateId id) const override { return parts_[id]->warnings(0); }

 private:
  Oracle& oracle_;
  Request request_;
  std::vector<std::unique_ptr<Experiment>> parts_;
};

class UnpairedOracle final : public Oracle {
 public:
  explicit UnpairedOracle(Oracle& oracle) : oracle_(oracle) {}
  std::unique_ptr<Experiment> start(Request request) override {
    return std::make_unique<UnpairedExperiment>(oracle_, std::move(request));
  }
  [[nodiscard]] Count customers() const override { return oracle_.customers(); }
  [[nodiscard]] bool interrupted() const override { return oracle_.interrupted(); }

 private:
  Oracle& oracle_;
};

/// The customers that the search needs for the same promise, with common random numbers and without.
void search_customers(benchmark::State& state, const std::function<Scenario()>& problem, bool paired) {
  Scenario scenario = problem();
  double customers = 0;
  for ([[maybe_unused]] auto iteration : state) {
    const auto oracle = make_oracle(scenario, {});
    UnpairedOracle unpaired(*oracle);
    const Choice choice = choose(paired ? *oracle : unpaired, scenario, row_metrics(scenario, {}));
    if (choice.findings.guarantee == Guarantee::none) state.SkipWithError("the search ran out of customers");
    customers += static_cast<double>(oracle->customers());
    ++scenario.run.seed;
  }
  state.counters["customers"] = {customers, benchmark::Counter::kAvgIterations};
}

Scenario flat_mg1() { return testing::flat_optimum({}).scenario; }

void ten_seeds(benchmark::internal::Benchmark* benchmark) {
  benchmark->Unit(benchmark::kMillisecond)->UseRealTime()->Iterations(10);
}

BENCHMARK_CAPTURE(search_customers, five_servers_common, five_sleeping_servers, true)->Apply(ten_seeds);
BENCHMARK_CAPTURE(search_customers, five_servers_independent, five_sleeping_servers, false)->Apply(ten_seeds);
BENCHMARK_CAPTURE(search_customers, flat_mg1_common, flat_mg1, true)->Apply(ten_seeds);
BENCHMARK_CAPTURE(search_customers, flat_mg1_independent, flat_mg1, false)->Apply(ten_seeds);

}  // namespace
}  // namespace nstar::core
