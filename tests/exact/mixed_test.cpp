// The solvers for classes, groups, batches, breakdowns and hysteresis, against values from elsewhere and one another.
#include <cmath>

#include "model/field_table.hpp"
#include "support/solved.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

double solved_figure(const std::string& text, const std::string& metric) {
  return figure(solved(text), find_metric(metric));
}

Approx to_nine_digits(double truth) { return Approx(truth).epsilon(2e-8); }

const std::string three_classes =
    "classes:\n"
    "  gold: {arrivals: {rate: 0.2}, service: {type: gamma, mean: 0.5, cv: 1.5}}\n"
    "  silver: {arrivals: {rate: 0.25}, service: {type: gamma, mean: 1, cv: 0.5}}\n"
    "  bulk: {arrivals: {rate: 0.15}, service: {type: gamma, mean: 2, cv: 0.8}}\n";
const std::string lognormal_server = "arrivals: {rate: 0.6}\nservice: {type: lognormal, mean: 1, cv: 0.5}\n";

}  // namespace

TEST_CASE("the mixed solvers give the known values") {
  struct Known {
    std::string scenario;
    std::string metric;
    double value;
  };
  const std::vector<Known> cases{
      {three_classes, "gold.mean_wait", 0.810555556},
      {three_classes, "mean_wait", 1.59142043},
      {three_classes + "policy: {N: 5}", "bulk.mean_wait", 8.33479853},
      {three_classes + "discipline: preemptive", "silver.mean_sojourn", 1.51709402},
      {three_classes + "discipline: fifo", "bulk.mean_wait", 0.7295 / 0.35},
      {"classes: {a: {arrivals: {rate: 2}}, b: {arrivals: {rate: 2.2}}}\nservice: {mean: 1}\nservers: 5", "b.mean_wait",
       1.32036082},
      {"arrivals: {rate: 0.3, group: {values: [1, 2, 5], probabilities: [0.5, 0.3, 0.2]}}\nservice: {mean: 1}\npolicy: "
       "{N: 6}",
       "mean_in_system", 5.63547109},
      {"arrivals: {rate: 9}\nservice: {mean: 1}\nservers: 2\nbatch: {min: 3, max: 8}", "mean_batch", 5.02858851},
      {lognormal_server + "policy: {T: {type: gamma, mean: 4, cv: 0.8}}", "mean_wait", 4.2175},
      {lognormal_server + "policy: {setup: 3, idle_timeout: {mean: 4}}", "mean_wait", 2.03365385},
      {lognormal_server + "policy: {N: 4}\nbreakdowns: {up: {mean: 10}, repair: {mean: 2}}", "mean_in_system",
       3.89142857},
      {"arrivals: {rate: 0.6}\nservice: {mean: 1}\nwaiting_room: 0\nretrial: {delay: {rate: 3}, discipline: head}",
       "mean_in_orbit", 1.97142857},
      {"arrivals: {rate: 1.2}\nservice: {mean: 1}\nservers: 2\npolicy: {min_servers: 1, N: 6, off_at: 2}",
       "on_fraction", 0.656139353}};
  for (const Known& known : cases) {
    INFO(known.scenario << "\n" << known.metric);
    CHECK(solved_figure(known.scenario, known.metric) == to_nine_digits(known.value));
  }
}

TEST_CASE("the closed forms equal the Markov chain") {
  const std::string two =
      "classes:\n  a: {arrivals: {rate: 0.1, group: 2}, service: {mean: 0.5}}\n"
      "  b: {arrivals: {rate: 0.15}, service: {mean: 1}}\n";
  const std::string wear = "breakdowns: {up: {mean: 5}, repair: {mean: 0.5}}\n";
  const std::string alike =
      "classes: {a: {arrivals: {rate: 0.4}}, b: {arrivals: {rate: 0.5}}}\nservice: {mean: 1}\nservers: 3\n";
  for (const std::string& scenario :
       {two + wear + "policy: {N: 4, setup: {mean: 1}}\n", two + wear + "discipline: preemptive\npolicy: {N: 3}\n",
        two + "discipline: preemptive\npolicy: {T: {mean: 1}, idle_timeout: {mean: 2}, setup: {mean: 0.5}}\n", alike,
        alike + "discipline: preemptive\n"}) {
    INFO(scenario);
    // A room that never fills leaves the system to the chain.
    const EvaluateResult by_chain = solved(scenario + "waiting_room: 100000");
    const EvaluateResult by_formula = solved(scenario);
    for (const char* metric : {"a.mean_wait", "b.mean_wait", "b.mean_in_system", "on_fraction", "utilization"}) {
      INFO(metric);
      CHECK(figure(by_chain, find_metric(metric)) == closely(figure(by_formula, find_metric(metric))));
    }
  }
}

TEST_CASE("M/D/c gives Erlang's distribution for one server, and Crommelin's series for more") {
  // P(W <= t) = (1 - r) sum over k <= t of (r (k - t))^k / k! exp(-r (k - t)), for a service time of 1.
  const double erlang = 0.2 * (std::exp(0.8 * 1.5) - 0.8 * 0.5 * std::exp(0.8 * 0.5));
  const std::string service = "service: {type: deterministic, mean: 1}\n";
  const EvaluateResult one =
      solved(service + "arrivals: {rate: 0.8}\nconstraints: {service_level: {min: 1%, within: 1.5}}");
  CHECK(figure(one, {MetricKind::service_level, 1.5}) == closely(erlang));

  // E Q is the sum over i of E max(A(i) - i c, 0) / i, where A(i) is Poisson with mean i a.
  double waiting = 0;
  for (int i = 1; i <= 400; ++i) {
    for (int n = 5 * i + 1; n <= 5 * i + 300; ++n)
      waiting += (n - 5 * i) * std::exp(n * std::log(3.5 * i) - 3.5 * i - std::lgamma(n + 1)) / i;
  }
  CHECK(solved_figure(service + "arrivals: {rate: 3.5}\nservers: 5", "mean_in_queue") == closely(waiting));
}

TEST_CASE("a solved profile has a total cost, in which a price for batches is paid for each service") {
  const std::string day = "arrivals: {type: profile, interval: 30, counts: [15, 45]}\nservice: {mean: 1}\nservers: 2\n";
  CHECK(solved_figure(day + "cost: {server: 3}", "cost_rate") == closely(6));
  CHECK(solved_figure(day + "cost: {server: 3, batch: 5}", "cost_rate") == closely(6 + 5));
}

TEST_CASE("a mixed system that no solver covers is refused by the part that stands in the way") {
  CHECK_THROWS_WITH(solved(three_classes + "servers: 2"), has("classes.gold.service is not exponential"));
  CHECK_THROWS_WITH(solved("arrivals: {rate: 1}\nservice: {mean: 1}\nbatch: {max: 4, window: 1}"),
                    has("a batch has a window"));
}

}  // namespace nstar::core::test
