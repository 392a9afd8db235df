// Tunes on short generated logs, and holds each answer against a long log of the same traffic.
#include <iostream>
#include <map>

#include "model/fields.hpp"
#include "oracle/forecast.hpp"
#include "study/common.hpp"
#include "study/optimize.hpp"
#include "study/risks.hpp"
#include "support/catch.hpp"
#include "support/traffic.hpp"

namespace nstar::core::test {
namespace {

struct Kind {
  std::string name;
  Traffic traffic;
  /// The scenario, up to its constraints.
  std::string system;
  /// The metric and its limit, without the closing brace.
  std::string limit;

  [[nodiscard]] Scenario on(const std::string& log, const std::string& more = "",
                            const std::vector<std::string>& overrides = {}) const {
    return on_log(log, system + "constraints: {" + limit + more + "}}\n", overrides);
  }
};

std::string workers(const std::string& search) {
  return "servers: 4\npolicy: {per_server: 1, min_servers: 0, N: 1, idle_timeout: 300, poll: 15, setup: 90}\n"
         "cost: {running: 4/h}\nrun: {tolerance: 1%}\nsearch: {" +
         search + "}\n";
}

const std::string few_timeouts =
    "policy.idle_timeout: [60, 90, 120, 150, 180, 240, 300, 360, 420, 480, 600, 720, 900, 1200, 1800]";
const std::string pool_sizes = "servers: {min: 2, max: 5}, policy.min_servers: {min: 0, max: 1}, ";

const Kind steady_sessions{"sessions", {}, workers(pool_sizes + few_timeouts), "wait_p95: {max: 45"};
const Kind swinging_sessions{"sessions, days swing by 20%",
                             {.swing = 0.2},
                             workers(pool_sizes + "policy.idle_timeout: {min: 0, max: 1800}"),
                             "wait_p95: {max: 45"};
const Kind swinging_calls{
    "Poisson, days swing by 15%",
    {.peak_sessions_an_hour = 150, .mean_requests = 1, .swing = 0.15, .mean_work = 120, .work_spread = 1},
    "servers: 8\npolicy: {per_server: 1, min_servers: 0, N: 1, idle_timeout: 300, setup: 60}\n"
    "cost: {running: 4/h}\nsearch: {servers: {min: 6, max: 12}, " +
        few_timeouts + "}\n",
    "mean_wait: {max: 20"};

const std::vector<Metric> reported{{MetricKind::cost_rate}, {MetricKind::mean_wait}, {MetricKind::wait_percentile, 95}};
const std::vector<std::string> no_period{"arrivals.period=none"};

/// What settings really do, by a replay of a long log.
class LongRun {
 public:
  struct Truth {
    std::map<Metric, double> metrics;
    /// The limit, in the form that is an average, and its value day by day.
    Constraint limit;
    PeriodValues days;

    /// The share of the stretches of so many days that meet the limit.
    [[nodiscard]] double share_met(std::size_t length) const {
      double met = 0;
      const std::size_t stretches = days.size() / length;
      for (std::size_t i = 0; i < stretches; ++i) {
        double excess = 0;
        for (const PeriodValue& day : std::span(days).subspan(i * length, length))
          excess += day.weight * limit.excess(day.value);
        met += excess <= 0 ? 1 : 0;
      }
      return met / static_cast<double>(stretches);
    }
    [[nodiscard]] bool holds() const { return share_met(days.size()) == 1; }
    [[nodiscard]] double cost() const { return metrics.at({MetricKind::cost_rate}); }
  };

  explicit LongRun(Scenario scenario) : scenario_(std::move(scenario)) {}

  const Truth& at(const Settings& settings) {
    const auto [found, is_new] = known_.try_emplace(mapped(settings, &Setting::value));
    Truth& truth = found->second;
    if (!is_new) return truth;
    truth.limit = linear_form(scenario_.constraints.front());
    const auto oracle = make_oracle(scenario_, {});
    const auto run =
        run_alone(*oracle, {metric_union({reported, {truth.limit.metric}})}, with(scenario_, settings).system, 1);
    for (const Metric& metric : reported) truth.metrics[metric] = run->measure(0, metric, {}).value_or(0).value;
    truth.days = period_sample(*run, 0, truth.limit.metric).value_or(PeriodSample{}).periods;
    return truth;
  }

 private:
  Scenario scenario_;
  std::map<std::vector<double>, Truth> known_;
};

/// Means over the logs, by name.
class Means {
 public:
  void add(const std::string& name, double value) { values_[name].push_back(value); }
  void add(const Means& other) {
    for (const auto& [name, values] : other.values_) std::ranges::copy(values, std::back_inserter(values_[name]));
  }
  [[nodiscard]] double operator[](const std::string& name) const {
    return sum_of(values_.at(name)) / static_cast<double>(values_.at(name).size());
  }
  void print(const std::string& title) const {
    std::cout << title << '\n';
    for (const auto& [name, values] : values_)
      std::cout << fmt::format("  {:<50}{:6.1f}%  of {}\n", name, 100 * (*this)[name], values.size());
    std::cout << std::flush;
  }

 private:
  std::map<std::string, std::vector<double>> values_;
};

OptimizeResult tuned(const Scenario& scenario, bool explains = false) {
  StudyOptions options;
  options.explains = explains;
  return optimize(scenario, options);
}

class Calibration {
 public:
  Calibration(const Kind& kind, int true_days) : Calibration(kind, generated_log(kind.traffic, true_days, 0)) {}

  /// The limit is on all days together.
  void tune(int days, unsigned seed) {
    const std::string name = fmt::format("{} d: ", days);
    const OptimizeResult result = tuned(kind_.on(generated_log(kind_.traffic, days, seed)));
    means.add(name + "answered", result.best ? 1 : 0);
    if (result.baseline) add_coverage(name + "today's interval covers ", *result.baseline);
    if (!result.best) return;
    const LongRun::Truth& truth = long_run_.at(result.best->settings);
    means.add(name + "holds", truth.holds() ? 1 : 0);
    means.add(name + "extra cost", truth.cost() / least_cost_ - 1);
    add_coverage(name + "the answer's interval covers ", *result.best);
  }

  void tune_for_each_day(int days, unsigned seed) {
    const std::string name = fmt::format("{} d, in_periods: ", days);
    const OptimizeResult result = tuned(kind_.on(generated_log(kind_.traffic, days, seed), ", in_periods: 90%"), true);
    means.add(name + "answered", result.best ? 1 : 0);
    if (!result.best) return;
    means.add(name + "fresh days met", long_run_.at(result.best->settings).share_met(1));
    if (const auto& held = result.holdout)
      means.add(name + "held-out days met",
                static_cast<double>(held->met()) / static_cast<double>(held->periods.size()));
  }

  void tune_without_period(int days, unsigned seed) {
    const std::string name = fmt::format("{} d, no period: ", days);
    const Scenario scenario = kind_.on(generated_log(kind_.traffic, days, seed), "", no_period);
    const OptimizeResult result = tuned(scenario);
    if (!result.best) return;
    const LongRun::Truth& truth = long_run_.at(result.best->settings);
    means.add(name + "holds", truth.holds() ? 1 : 0);
    means.add(name + "fresh logs met", truth.share_met(static_cast<std::size_t>(days)));
    const auto outlook = try_resampled_logs(*make_oracle(scenario, {}), with(scenario, result.best->settings));
    if (outlook) means.add(name + "outlook", outlook->share_met);
  }

  Means means;

 private:
  Calibration(Kind kind, const std::string& long_log) : kind_(std::move(kind)), long_run_(kind_.on(long_log)) {
    const OptimizeResult best = tuned(kind_.on(long_log, "", no_period));
    REQUIRE(best.best);
    least_cost_ = long_run_.at(best.best.value_or(Row{}).settings).cost();
  }

  void add_coverage(const std::string& name, const Row& row) {
    for (const auto& [metric, truth] : long_run_.at(row.settings).metrics) {
      const Estimate estimate = row.metrics.at(metric);
      means.add(name + core::name(metric), estimate.low <= truth && truth <= estimate.high ? 1 : 0);
    }
  }

  Kind kind_;
  LongRun long_run_;
  double least_cost_ = 0;
};

/// `slack` is in standard errors of a share of so many logs.
void check_targets(const Means& means, double logs, double slack) {
  const auto at_least = [&](double wanted) { return wanted - slack * std::sqrt(wanted * (1 - wanted) / logs); };
  CHECK(means["7 d: answered"] >= at_least(0.95));
  CHECK(means["7 d: holds"] >= at_least(0.87));
  CHECK(means["7 d: extra cost"] <= 0.12);
  for (const Metric& metric : reported) {
    CHECK(means["7 d: today's interval covers " + name(metric)] >= at_least(0.85));
    CHECK(means["7 d: the answer's interval covers " + name(metric)] >= at_least(0.85));
  }
  CHECK(means["7 d, in_periods: fresh days met"] >= 0.85);
  CHECK(means["1 d: holds"] >= at_least(0.7));
}

}  // namespace

TEST_CASE("a setting that is tuned on some days holds on those to come") {
  constexpr unsigned logs = 40;
  Calibration calibration({"", {.swing = 0.1}, workers(few_timeouts), "wait_p95: {max: 45"}, 300);
  for (unsigned seed = 1; seed <= logs; ++seed) {
    calibration.tune(7, seed);
    calibration.tune(1, seed);
    calibration.tune_for_each_day(7, seed);
  }
  check_targets(calibration.means, logs, 2);
}

TEST_CASE("the same over many logs of three kinds of traffic", "[.calibration]") {
  constexpr unsigned logs = 140;
  Means all;
  for (const Kind& kind : {steady_sessions, swinging_sessions, swinging_calls}) {
    Calibration calibration(kind, 1000);
    for (unsigned seed = 1001; seed <= 1000 + logs; ++seed) {
      calibration.tune(1, seed);
      calibration.tune(7, seed);
      calibration.tune_for_each_day(7, seed);
      if (seed % 2 != 0) continue;
      calibration.tune(28, seed);
      calibration.tune_without_period(7, seed);
    }
    calibration.means.print(kind.name);
    all.add(calibration.means);
  }
  all.print("all");
  check_targets(all, 3 * logs, 0);
}

}  // namespace nstar::core::test
