#include "study/compare.hpp"

#include <atomic>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/load.hpp"
#include "model/fields.hpp"
#include "study/optimize.hpp"
#include "support/text.hpp"

namespace nstar::core {
namespace {

const Metric compared_cost{MetricKind::cost_rate};
const Metric compared_wait{MetricKind::mean_wait};

/// M/M/1 at load 1/2, where a customer in the system costs 1.
Scenario priced_queue(const std::string& more, const std::string& run = "{precision: 3%, tolerance: 1%}") {
  const std::string text = "arrivals: {rate: 0.5}\nservice: {mean: 1}\ncost: {holding: 1, startup: 16}\nrun: ";
  return load_scenario_text(text + run + "\n" + more, "test").scenario;
}

double width_of(const Estimate& estimate) { return estimate.high - estimate.low; }

/// Within two half-widths, which is four standard errors.
bool is_near(const Estimate& estimate, double truth) { return std::abs(estimate.value - truth) <= width_of(estimate); }

std::string warnings_of(const ResultBase& result) { return fmt::format("{}", fmt::join(result.warnings, "\n")); }

}  // namespace

TEST_CASE("a paired difference matches M/M/1, and is far narrower than either figure") {
  const CompareResult result = compare(priced_queue("variants: {Busier: {arrivals.rate: +2%}}"), {});
  const ComparedVariant& busier = result.variants.at(1);
  const double difference = 0.51 / 0.49 - 1;
  CHECK(is_near(busier.difference.at(compared_wait), difference));
  CHECK(is_near(busier.relative_difference.at(compared_wait), difference));
  CHECK(width_of(busier.difference.at(compared_wait)) < 0.2 * width_of(busier.row.metrics.at(compared_wait)));
  CHECK(busier.verdicts.at(compared_wait) == Verdict::worse);
  CHECK(busier.verdicts.at({MetricKind::throughput}) == Verdict::better);
  CHECK(busier.verdicts.at({MetricKind::utilization}) == Verdict::higher);
  CHECK(is_near(busier.difference.at({MetricKind::sd_in_system}), std::sqrt(0.51) / 0.49 - std::sqrt(2.0)));
  CHECK(is_near(busier.row.metrics.at({MetricKind::sd_in_system}), std::sqrt(0.51) / 0.49));
  CHECK(result.precision_met);
}

TEST_CASE("an identical variant differs by exactly 0, and a new price moves only the costs") {
  const CompareResult result =
      compare(priced_queue("waiting_room: 30\nvariants: {Same: {servers: 1}, Dearer: {cost.holding: +50%}}"), {});
  const ComparedVariant& same = result.variants.at(1);
  CHECK(same.difference.size() == same.row.metrics.size());
  for (const auto& [metric, difference] : same.difference) {
    CAPTURE(name(metric));
    CHECK((difference.low == 0 && difference.value == 0 && difference.high == 0));
    CHECK(same.verdicts.at(metric) == Verdict::same);
  }
  const ComparedVariant& dearer = result.variants.at(2);
  CHECK(dearer.relative_difference.at(compared_cost).value == Approx(0.5));
  CHECK(dearer.verdicts.at({MetricKind::wait_percentile, 95}) == Verdict::same);
}

TEST_CASE("a true difference of 0 is called a difference about one time in twenty") {
  // Under the N-policy the cost is 1 + (N - 1)/2 + 4/N with R = 16, and with R = 12 it is the same at N = 2 and 3.
  constexpr int runs = 60;
  int called = 0;
  for (int seed = 1; seed <= runs; ++seed) {
    const Scenario scenario =
        with(priced_queue("policy: {N: 2}", fmt::format("{{precision: 5%, tolerance: 2%, seed: {}}}", seed)),
             {{"cost.startup", 12}});
    const CompareResult result =
        compare({{"Two", std::make_shared<const Scenario>(scenario)},
                 {"Three", std::make_shared<const Scenario>(with(scenario, {{"policy.N", 3}}))}},
                {});
    called += result.variants.at(1).verdicts.at(compared_cost) == Verdict::unclear ? 0 : 1;
  }
  CHECK(called <= 0.05 * runs + 4 * std::sqrt(0.05 * 0.95 * runs));
}

TEST_CASE("compare runs on until a small difference in cost is resolved, or says that it could not") {
  const std::string variants = "policy: {N: 3}\nvariants: {Next: {policy.N: 4}}";
  const CompareResult result = compare(priced_queue(variants, "{precision: 20%, tolerance: 0.01%}"), {});
  const Estimate difference = result.variants.at(1).difference.at(compared_cost);
  CHECK(is_near(difference, 0.5 + 1 - 4.0 / 3));
  CHECK(width_of(difference) / 2 <= difference.value / 10);

  const std::string tie = "policy: {N: 3}\nvariants: {Tie: {policy.N: 4, cost.startup: 13.3333}}";
  const CompareResult cut = compare(priced_queue(tie, "{precision: 20%, tolerance: 0.01%, max_customers: 2e5}"), {});
  CHECK(cut.customers >= 4e5 * 0.9);
  CHECK_FALSE(cut.precision_met);
  CHECK_THAT(warnings_of(cut), test::has("resolved for Tie"));
}

TEST_CASE("an unstable variant, or baseline, stands beside the others") {
  const CompareResult result = compare(priced_queue("variants: {Swamped: {arrivals.rate: 2}, Two: {servers: 2}}"), {});
  CHECK(result.variants.at(1).row.status == Status::unstable);
  CHECK(result.variants.at(1).difference.empty());
  CHECK(result.variants.at(2).verdicts.at(compared_cost) == Verdict::better);
  CHECK_THAT(warnings_of(result), test::has("Swamped: "));

  const auto overloaded = [](const std::string& variant) {
    return load_scenario_text(
               "{arrivals: {rate: 2}, service: {mean: 1}, run: {precision: 5%}, variants: {A: " + variant + "}}",
               "test")
        .scenario;
  };
  const CompareResult rescued = compare(overloaded("{servers: 4}"), {});
  CHECK(rescued.variants.at(0).row.status == Status::unstable);
  CHECK(is_near(rescued.variants.at(1).row.metrics.at({MetricKind::mean_busy}), 2));
  CHECK_THROWS_AS(compare(overloaded("{servers: 2}"), {}), ScenarioError);
}

TEST_CASE("each variant is judged by its own constraints") {
  const CompareResult result = compare(priced_queue("constraints: {service_level: {min: 60%, within: 1}}\n"
                                                    "variants: {Strict: {constraints.service_level.within: 0.1}}"),
                                       {});
  CHECK(result.variants.at(0).row.status == Status::feasible);
  const ComparedVariant& strict = result.variants.at(1);
  CHECK(strict.row.status == Status::infeasible);
  CHECK(is_near(strict.row.metrics.at({MetricKind::service_level, 0.1}), 1 - 0.5 * std::exp(-0.05)));
  CHECK_FALSE(strict.difference.contains({MetricKind::service_level, 0.1}));
}

TEST_CASE("exact differences have no width, and rounding is no difference") {
  StudyOptions options;
  options.method = Method::exact;
  const ComparedVariant two = compare(priced_queue("variants: {Two: {servers: 2}}"), options).variants.at(1);
  CHECK(two.difference.at(compared_wait).value == Approx(1.0 / 15 - 1));
  CHECK(width_of(two.difference.at(compared_wait)) == 0);
  CHECK(two.verdicts.at({MetricKind::throughput}) == Verdict::same);
}

TEST_CASE("too many variants to keep running have the figures of a few", "[full_length]") {
  const std::string system =
      GENERATE(as<std::string>{}, "{rate: 0.5}", "{type: profile, interval: 50, rates: [0.3, 0.7]}");
  const auto compared = [&](int copies, const StudyOptions& options = {}) {
    std::string variants = "Busier: {arrivals.rate: +20%}, Strict: {constraints.sd_in_system.max: 9}";
    for (int i = 0; i < copies; ++i) variants += fmt::format(", Copy {}: {{servers: 2}}", i);
    const std::string text = fmt::format(
        "{{arrivals: {}, service: {{mean: 1}}, cost: {{holding: 1}}, run: {{precision: 0.1%, max_customers: 9e4}}, "
        "variants: {{{}}}}}",
        system, variants);
    return compare(load_scenario_text(text, "test").scenario, options);
  };
  const auto figures = [](const ComparedVariant& one) {
    std::vector<Metrics> parts{one.row.metrics, one.difference, one.relative_difference};
    for (const IntervalRow& interval : one.intervals) parts.push_back(interval.row.metrics);
    std::vector<double> numbers;
    for (const Metrics& part : parts) {
      for (const auto& [metric, estimate] : part)
        numbers.insert(numbers.end(), {estimate.value, estimate.low, estimate.high});
    }
    return numbers;
  };
  const CompareResult few = compared(1);
  Count simulated = 0;
  StudyOptions watched;
  watched.resources.progress = [&](Count customers) { simulated = customers; };
  const CompareResult many = compared(65, watched);
  REQUIRE(simulated > many.customers);  // so some runs were repeated
  for (std::size_t i = 0; i < many.variants.size(); ++i) {
    CHECK(figures(many.variants[i]) == figures(few.variants.at(std::min<std::size_t>(i, 3))));
  }
  CHECK(many.customers == few.customers + 64 * (compared(2).customers - few.customers));

  // Stopped while runs are being repeated, each still has the figures of an earlier one.
  const Count most = simulated * 3 / 4;
  std::atomic<bool> stops = false;
  watched.resources.progress = [&](Count customers) { stops = customers > most; };
  watched.resources.stop_requested = [&] { return stops.load(); };
  const CompareResult stopped = compared(65, watched);
  CHECK(stopped.interrupted);
  for (const ComparedVariant& one : stopped.variants) CHECK(one.difference.contains(compared_wait));
}

TEST_CASE("the curves around an answer follow the N-policy's formula") {
  const Surroundings around = surroundings_of(optimize(priced_queue("policy: {N: 1}"), {}), {});
  const auto true_cost = [](double n, double load) {
    return load / (1 - load) + (n - 1) / 2 + 16 * load * (1 - load) / n;
  };
  REQUIRE(around.curves.size() == 1);
  CHECK(around.curves[0].size() >= 6);
  for (const Row& row : around.curves[0]) {
    CHECK(is_near(row.metrics.at(compared_cost), true_cost(row.settings.at(0).value, 0.5)));
  }
  REQUIRE(around.answer_by_load.size() == 5);
  CHECK(around.answer_by_load.back().settings.at(0).value == 20);
  CHECK(is_near(around.answer_by_load.back().metrics.at(compared_cost), true_cost(3, 0.6)));
  CHECK(is_near(around.today_by_load.at(0).metrics.at(compared_cost), true_cost(1, 0.4)));
}

}  // namespace nstar::core
