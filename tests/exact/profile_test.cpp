// The solvers of a profile, against a direct integration, the steady solvers and the simulator.
#include <cmath>
#include <random>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "oracle/exact.hpp"
#include "oracle/precision.hpp"
#include "support/solved.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

using States = std::vector<double>;

/// The classical Runge-Kutta method.
void integrate(States& state, double time, int steps, const std::function<States(const States&)>& slope) {
  const double h = time / steps;
  const auto moved = [&](const States& by, double share) {
    States next = state;
    for (std::size_t i = 0; i < next.size(); ++i) next[i] += share * h * by[i];
    return next;
  };
  for (int step = 0; step < steps; ++step) {
    const States a = slope(state);
    const States b = slope(moved(a, 0.5));
    const States c = slope(moved(b, 0.5));
    const States d = slope(moved(c, 1));
    for (std::size_t i = 0; i < state.size(); ++i) state[i] += h / 6 * (a[i] + 2 * b[i] + 2 * c[i] + d[i]);
  }
}

/// The first interval of a day of two: 2.5 arrive in a unit of time, for 2 units, at 2 servers of rate 1, with patience
/// at rate 0.5 and 6 places to wait.
class FirstInterval {
 public:
  explicit FirstInterval(int servers_after) : after_(servers_after) {}

  /// Of those who arrive, the share served within 0.8. Simpson's rule has a node where that time ends at the change.
  [[nodiscard]] double service_level() const {
    constexpr int nodes = 100;
    States chances(top + 1);
    chances[0] = 1;
    double sum = 0;
    for (int node = 0; node <= nodes; ++node) {
      const double left = length * (nodes - node) / nodes;
      // The two sides of that node differ, as new servers take callers at once.
      const double served = node == 60 ? (served_in_time(chances, 0.8, false) + served_in_time(chances, 0.8, true)) / 2
                                       : served_in_time(chances, std::min(left, 0.8), node > 60);
      sum += served * (node == 0 || node == nodes ? 1 : node % 2 == 1 ? 4 : 2);
      integrate(chances, length / nodes, 2, arriving);
    }
    return sum / 3 / nodes;
  }

 private:
  static constexpr int servers = 2;
  static constexpr int top = servers + 6;
  static constexpr double length = 2;

  static States arriving(const States& p) {
    States slope(p.size());
    for (int n = 0; n < top; ++n) {
      const double flow = 2.5 * p[n] - (std::min(n + 1, servers) + 0.5 * std::max(n + 1 - servers, 0)) * p[n + 1];
      slope[n] -= flow;
      slope[n + 1] += flow;
    }
    return slope;
  }

  /// Entry 0 is served, and entry j + 1 waits with j ahead.
  static void wait(States& line, int on_shift, double time) {
    integrate(line, time, 40, [&](const States& now) {
      States slope(now.size());
      for (std::size_t place = 1; place < now.size(); ++place) {
        const double moving = (on_shift + 0.5 * static_cast<double>(place - 1)) * now[place];
        slope[place] -= moving + 0.5 * now[place];
        slope[place - 1] += moving;
      }
      return slope;
    });
  }

  [[nodiscard]] double served_in_time(const States& chances, double before_change, bool sees_change) const {
    States line(chances.begin() + servers - 1, chances.end() - 1);
    line[0] += chances[0];
    wait(line, servers, before_change);
    for (int joining = servers; joining < after_ && sees_change; ++joining) {
      line[1] += line[0];
      line.erase(line.begin());
    }
    wait(line, after_, 0.8 - before_change);
    return line[0];
  }

  int after_;
};

/// A day whose rota rises and falls, sometimes to nobody.
std::string drawn_day(std::mt19937& random) {
  const auto draw = [&](unsigned below) { return random() % below; };
  std::vector<double> rates;
  std::vector<unsigned long> servers;
  for (int i = 0; i < 5; ++i) {
    rates.push_back(1 + static_cast<double>(draw(40)) / 10);
    servers.push_back(i == 2 && draw(3) == 0 ? 0 : 3 + draw(5));
  }
  std::string text =
      fmt::format("arrivals: {{type: profile, interval: {}, rates: [{}], repeat: {}}}\nservers: [{}]\n",
                  0.5 + static_cast<double>(draw(4)), fmt::join(rates, ", "), draw(3) == 0, fmt::join(servers, ", "));
  text += "service: {mean: 1}\ncost: {server: 2, abandon: 3, loss: 5}\n";
  text += fmt::format("constraints: {{service_level: {{min: 0.5, within: {}, ignore_abandons_within: 0.3}}}}\n",
                      0.2 + 0.4 * static_cast<double>(draw(3)));
  if (draw(2) == 0) text += "patience: {mean: 1.5}\n";
  if (draw(3) == 0) text += "waiting_room: 3\n";
  return text;
}

}  // namespace

TEST_CASE("a wait that crosses a change of shift is solved as a direct integration gives it") {
  for (const int after : {1, 2, 5}) {
    const EvaluateResult result =
        solved(fmt::format("arrivals: {{type: profile, interval: 2, rates: [2.5, 1]}}\nservice: {{mean: 1}}\n"
                           "servers: [2, {}]\nwaiting_room: 6\npatience: {{mean: 2}}\n"
                           "constraints: {{service_level: {{min: 0.5, within: 0.8}}}}",
                           after));
    CHECK(figure(result.intervals[0].row, {MetricKind::service_level, 0.8}) ==
          Approx(FirstInterval(after).service_level()).epsilon(1e-7));
  }
}

TEST_CASE("a flat profile that repeats, and each interval taken alone, are Erlang's steady queue") {
  for (const std::string rest : {"", "patience: {mean: 2}\n", "waiting_room: 4\npatience: {mean: 0.5}\n"}) {
    const std::string system = "service: {mean: 1}\nservers: 10\n" + rest +
                               "constraints: {service_level: {min: 0.5, within: 0.3, ignore_abandons_within: 0.1}, "
                               "wait_p95: {max: 1}, mean_time_in_queue: {max: 1}}\n";
    const EvaluateResult steady = solved(system + "arrivals: {rate: 8}");
    const Scenario flat = scenario_of(system + "arrivals: {type: profile, interval: 7, rates: [8, 8], repeat: true}");
    const EvaluateResult carried = evaluate(flat, exactly());
    const auto erlang = make_erlang_oracle(metrics_of(flat.constraints), {});
    const auto alone = run_alone(*erlang, {}, flat.system, 1);
    CHECK(carried.row.metrics.size() > 15);
    for (const auto& [metric, estimate] : carried.row.metrics) {
      INFO(rest << name(metric));
      CHECK(estimate.value == Approx(figure(steady, metric)).epsilon(1e-7));
      CHECK(alone->measure(0, metric, 1).value_or(-1).value == Approx(figure(steady, metric)).epsilon(1e-7));
    }
  }
}

TEST_CASE("the time in queue of all callers is that of the published Erlang A table") {
  // Garnett, Mandelbaum and Reiman's 50 agents, 48 calls a minute and two minutes' patience: 3.7 s, and 3.1% abandon.
  const EvaluateResult result = solved("arrivals: {rate: 48}\nservice: {mean: 1}\nservers: 50\npatience: {mean: 2}");
  CHECK(60 * figure(result, {MetricKind::mean_time_in_queue}) == Approx(3.7).margin(0.05));
  CHECK(figure(result, {MetricKind::abandon_probability}) == Approx(0.031).margin(0.0005));
  CHECK(figure(result, {MetricKind::mean_wait}) < figure(result, {MetricKind::mean_time_in_queue}));
}

TEST_CASE("the profile solver agrees with the simulator, under rotas that rise and fall") {
  std::mt19937 random(18);
  int compared = 0;
  for (int day = 0; day < 12; ++day) {
    const std::string text = drawn_day(random);
    const EvaluateResult truth = solved(text);
    const EvaluateResult simulated = evaluate(scenario_of(text + "run: {customers: 1e5}"), {});
    const auto compare = [&](const Row& solved_row, const Row& simulated_row) {
      for (const auto& [metric, exact] : solved_row.metrics) {
        const auto found = simulated_row.metrics.find(metric);
        if (found == simulated_row.metrics.end()) continue;
        const Estimate& seen = found->second;
        INFO(text << name(metric) << " is " << seen.value << ", solved as " << exact.value);
        // Two and a half half-widths are five standard errors.
        CHECK(std::abs(seen.value - exact.value) <=
              2.5 * std::max(seen.high - seen.value, seen.value - seen.low) + 1e-9);
        ++compared;
      }
    };
    compare(truth.row, simulated.row);
    for (std::size_t i = 0; i < truth.intervals.size(); ++i)
      compare(truth.intervals[i].row, simulated.intervals[i].row);
  }
  CHECK(compared > 1000);
}

TEST_CASE("the profile solver refuses what it could only approximate") {
  const std::string day = "arrivals: {type: profile, interval: 2, rates: [2, 1]}\nservers: 3\n";
  CHECK_THROWS_WITH(solved(day + "service: {mean: [1, 2]}"), has("goes by interval"));
  CHECK_THROWS_WITH(solved(day + "service: {type: gamma, mean: 1, cv: 0.5}"), has("exponential service"));
  CHECK_THROWS_WITH(solved(day + "service: {mean: 1}\npolicy: {N: 2}"), has("policy"));
  CHECK_THROWS_WITH(solved(day + "service: {mean: 1}\nconstraints: {sojourn_p90: {max: 3}}"), has("sojourn_p90"));
  CHECK_THROWS_WITH(solved("arrivals: {type: profile, interval: 2, rates: [2, 1], volume_cv: 0.1}\nservice: {mean: 1}"),
                    has("volume"));
}

}  // namespace nstar::core::test
