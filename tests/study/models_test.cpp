// Classes, batches, breakdowns and hysteresis as a user writes them. Short replays are worked out in the comments.
#include <fmt/format.h>

#include "input/load.hpp"
#include "model/describe.hpp"
#include "model/field_table.hpp"
#include "model/fields.hpp"
#include "model/load.hpp"
#include "study/evaluate.hpp"
#include "study/optimize.hpp"
#include "study/plan.hpp"
#include "study/transient.hpp"
#include "support/solved.hpp"
#include "support/text.hpp"

namespace nstar::core::models {
namespace {

using test::has;

/// Any file that the scenario names holds `log`.
Scenario read(const std::string& text, const std::vector<std::string>& overrides = {}, const std::string& log = "") {
  const FileReader files = [&](const std::string&, Count) { return log; };
  return load_scenario_text(text, "test", "/", {overrides, files}).scenario;
}

double value(const Metrics& metrics, const std::string& metric) { return metrics.at(find_metric(metric)).value; }

const std::string logged_work = "service: {type: trace, columns: {work: 1}}\n";

Metrics replayed(const std::string& rest, const std::string& rows) {
  return evaluate(
             read("arrivals: {type: trace, file: log, column: time}\n" + logged_work + rest, {}, "time,work\n" + rows),
             {})
      .row.metrics;
}

std::string logged_classes(const std::string& more_keys = "") {
  return fmt::format(
      "classes:\n  hi: {{arrivals: {{type: trace, file: log, column: time, where: {{kind: hi}}{}}}}}\n"
      "  lo: {{arrivals: {{type: trace, file: log, column: time, where: {{kind: lo}}}}}}\n{}",
      more_keys, logged_work);
}

std::string refusal(const std::string& text, const std::vector<std::string>& overrides = {}) {
  try {
    evaluate(read(text, overrides), {});
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return "not refused";
}

const std::string two_classes =
    "classes:\n  Gold: {arrivals: {rate: 1}, cost: {holding: 5}}\n"
    "  bulk: {arrivals: {rate: 0.5, group: 2}, service: {mean: 0.25}, patience: never}\n"
    "service: {mean: 0.5}\nservers: 2\ncost: {holding: 1}\n";

}  // namespace

TEST_CASE("classes from one log share its clock, and each discipline orders them") {
  const std::string log = "time,kind,work\n10,lo,4\n11,lo,1\n12,hi,1\n12,lo,1\n";
  const auto under = [&](const std::string& discipline) {
    return evaluate(read(logged_classes() + "discipline: " + discipline, {}, log), {}).row.metrics;
  };
  // The first runs from 10 to 14. Then the order is lo, hi, lo: at one instant the more urgent is ahead.
  CHECK(value(under("fifo"), "hi.mean_wait") == Approx(3));
  CHECK(value(under("priority"), "hi.mean_wait") == Approx(2));
  CHECK(value(under("priority"), "lo.mean_wait") == Approx((0 + 4 + 4) / 3.0));
  // The first is put out from 12 to 13, and ends at 15.
  CHECK(value(under("preemptive"), "hi.mean_wait") == 0);
  CHECK(value(under("preemptive"), "lo.mean_wait") == Approx((1 + 4 + 4) / 3.0));
  CHECK(value(under("preemptive"), "lo.mean_sojourn") == Approx((5 + 5 + 5) / 3.0));
}

TEST_CASE("a period on one class's log holds for all, and keeps the rows of a class that starts late") {
  std::string log = "time,kind,work\n";
  for (int day = 1; day <= 5; ++day) {
    for (int hour = 0; hour < 24; ++hour) log += fmt::format("2025-03-0{} {:02}:10:00,lo,60\n", day, hour);
    log += fmt::format("2025-03-0{} 20:10:{}0,hi,5\n", day, day);
  }
  const EvaluateResult result = evaluate(read(logged_classes(", period: 1 d") + "time_unit: s", {}, log), {});
  REQUIRE(result.periods.size() == 5);
  for (std::size_t k = 0; k < 5; ++k) {
    CHECK(result.periods[k].arrivals == 25);
    CHECK(value(result.periods[k].row.metrics, "hi.mean_wait") == Approx(50 - 10 * k));
  }
  CHECK(result.row.metrics.at(find_metric("hi.mean_wait")).high > 40);
}

TEST_CASE("a batch starts when it is large enough, when its window is over, or when the arrivals end") {
  // Three fill a batch at 2, which takes 1 + 3 x 0.5. The fourth waits out its window, until 8, and takes 1.5.
  const std::string rows = "0,1\n1,1\n2,1\n3,1\n";
  const Metrics by_window = replayed("batch: {max: 3, window: 5, per_customer: 0.5}\ncost: {batch: 19}", rows);
  CHECK(value(by_window, "mean_wait") == Approx((2 + 1 + 0 + 5) / 4.0));
  CHECK(value(by_window, "mean_batch") == 2);
  CHECK(value(by_window, "utilization") == Approx(4 / 9.5));
  CHECK(value(by_window, "cost_rate") == Approx(2 * 19 / 9.5));
  CHECK(value(replayed("batch: {max: 3, min: 3}", rows), "mean_wait") == Approx((2 + 1 + 0 + 0) / 4.0));
  // Those who come at one instant share a batch, and an idle server has a place for each.
  const Metrics together = replayed("batch: {max: 3}\nwaiting_room: 0", "0,1\n0,1\n0,1\n0,1\n5,1\n");
  CHECK(value(together, "mean_batch") == 2);
  CHECK(value(together, "loss_probability") == Approx(0.2));
}

TEST_CASE("a server fails after its up time of work, however often it is switched off") {
  const std::string wear =
      "breakdowns: {up: {type: deterministic, mean: 3}, repair: {type: deterministic, mean: 10}}\n";
  // The second customer is held up from 101 to 111, and the third waits for it until 112.
  for (const char* policy : {"", "policy: {N: 1}", "policy: {per_server: 1}"}) {
    const Metrics metrics = replayed(wear + policy, "0,2\n100,2\n105,1\n");
    CHECK(value(metrics, "mean_sojourn") == Approx((2 + 12 + 8) / 3.0));
    CHECK(value(metrics, "down_fraction") == Approx(10 / 113.0));
  }
}

TEST_CASE("under off_at the freed server takes nobody, and a busy one finishes and is paid") {
  // On at 2. At 3 two are left: the second runs on to 6, and the third waits for the end of the arrivals at 20.
  const Metrics metrics = replayed("servers: 2\npolicy: {N: 3, off_at: 2}", "0,1\n1,4\n2,1\n20,1\n");
  CHECK(value(metrics, "mean_wait") == Approx((2 + 1 + 18 + 0) / 4.0));
  CHECK(value(metrics, "on_fraction") == Approx((2 * 1 + 3 + 2 * 1) / (2 * 21.0)));
}

TEST_CASE("only the head of the orbit retries") {
  const std::string orbit = "waiting_room: 0\nretrial: {delay: {type: deterministic, mean: 3}, discipline: head}";
  // The second tries at 4 and starts at 7. Only then does the delay of the third begin.
  CHECK(value(replayed(orbit, "0,5\n1,1\n2,1\n"), "mean_wait") == Approx((0 + 6 + 8) / 3.0));
}

TEST_CASE("the stability check knows batches, repairs, patient classes and the head of the orbit") {
  const std::string plain = "service: {mean: 1}\narrivals: {rate: ";
  CHECK(load(read(plain + "9}\nservers: 2\nbatch: {max: 8, per_customer: 0.05}").system) == Approx(9 * 1.4 / 16));
  CHECK_THAT(refusal(plain + "0.9}\nbreakdowns: {up: {mean: 4}, repair: {mean: 1}}"), has("the load is 1.125"));
  CHECK_THAT(refusal(plain + "0.4, group: 3}"), has("the load is 1.2"));
  CHECK_THAT(refusal(two_classes + "patience: {mean: 1}", {"classes.bulk.arrivals.rate=4"}),
             has("some classes never abandon"));
  // With one server, it is stable if the load is below retry rate / (retry rate + arrival rate).
  const auto at_retry_rate = [&](double rate) {
    return read(
               fmt::format("{}0.6}}\nwaiting_room: 0\nretrial: {{delay: {{rate: {}}}, discipline: head}}", plain, rate))
        .system;
  };
  CHECK(find_overload(at_retry_rate(0.9)));
  CHECK(fewest_stable_servers(at_retry_rate(0.9)) == 2);
  CHECK_FALSE(find_overload(at_retry_rate(0.91)));
  CHECK_THAT(
      refusal(plain + "0.6}\nwaiting_room: 0\nretrial: {delay: {type: uniform, min: 1, max: 3}, discipline: head}"),
      has("the orbit grows without bound"));
}

TEST_CASE("pairs that mean nothing, and bad classes and groups, are refused by name") {
  const std::string plain = "arrivals: {rate: 1}\nservice: {mean: 0.5}\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {plain + "discipline: fifo", "there are none"},
      {plain + "batch: {max: 2, min: 3}", "batch.min (3) is above"},
      {plain + "batch: {max: 2}\nconcurrency: 2", "batch cannot go with concurrency"},
      {plain + "batch: {max: 2}\npolicy: {D: 1}", "policy.D cannot go with batch"},
      {plain + "policy: {N: 3, off_at: 3}", "must be below the threshold (3)"},
      {plain + "policy: {N: 3, off_at: 1, per_server: 1}", "off_at cannot go with per_server"},
      {plain + "time_unit: s\npolicy: {type: hpa, target: 1, off_at: 0}",
       "policy.off_at goes with policy.type threshold"},
      {plain + "constraints: {gold.mean_wait: {max: 1}}", "this scenario has no `classes`"},
      {plain + "load: 0.5", "give it with --set"},
      {"arrivals: {rate: 1, group: {values: [1, 2], probabilities: [0.5, 0.4]}}\nservice: {mean: 0.1}",
       "probabilities"},
      {"arrivals: {rate: 1}\nservice: {mean: 0.1, group: 2}", "group belongs directly under arrivals"},
      {two_classes + "arrivals: {rate: 1}", "both arrivals and classes"},
      {two_classes + "batch: {max: 2}", "service that differs by class"},
      {two_classes + "discipline: preemptive\nwaiting_room: 0", "no place for the customer"},
      {two_classes + "constraints: {gold.utilization: {max: 1}}", "no metric of a class"},
      {two_classes + "constraints: {gol.mean_wait: {max: 1}}", "did you mean \"Gold\""},
      {"service: {mean: 1}\nclasses: {a.b: {arrivals: {rate: 1}}}", "cannot name a class"},
      {"classes: {a: {arrivals: {rate: 1}}}", "service is missing from classes.a"},
      {"service: {mean: 0.1}\nclasses: {a: {arrivals: {rate: 1}}, b: {arrivals: {type: profile, interval: 1, rates: "
       "[1]}}}",
       "follows a profile, but \"a\" does not"}};
  for (const auto& [scenario, message] : cases) {
    INFO(scenario << "\n" << refusal(scenario));
    CHECK_THAT(refusal(scenario), has(message));
  }
}

TEST_CASE("a path reaches each part of a class, the same from --set as from a search") {
  const Scenario base = read(two_classes);
  for (const Setting& setting : Settings{{"classes.gold.service.mean", 0.75},
                                         {"classes.bulk.arrivals.rate", 0.25},
                                         {"classes.bulk.arrivals.group", 3},
                                         {"classes.bulk.cost.holding", 2},
                                         {"service.mean", 0.6},
                                         {"arrivals.rate", 3},
                                         {"load", 0.75}}) {
    INFO(setting.path);
    const Scenario searched = with(base, {setting});
    CHECK(value_at(searched, setting.path).value() == Approx(setting.value));
    CHECK(describe(read(two_classes, {fmt::format("{}={}", setting.path, setting.value)})) == describe(searched));
    CHECK(describe(searched) != describe(base));
  }
  // The load is set last, and keeps the mix of the classes.
  const Scenario loaded = read(two_classes, {"load=0.9", "servers=4"});
  CHECK(load(loaded.system) == Approx(0.9));
  CHECK(traffic_of(loaded.system)[0].rate == Approx(traffic_of(loaded.system)[1].rate));
}

TEST_CASE("each class has its own prices and its own time for a service level") {
  const std::string levels =
      "constraints: {gold.service_level: {min: 1%, within: 0.1}, bulk.service_level: {min: 1%, within: 0.5}}\n";
  const Metrics metrics = evaluate(read(two_classes + levels + "discipline: fifo\nrun: {customers: 2e5}",
                                        {"classes.bulk.arrivals={rate: 1}", "classes.bulk.service.mean=0.5"}),
                                   {})
                              .row.metrics;
  // This is M/M/2 at a load of a half, where a third wait, for an exponential time of mean 1 / 2.
  for (const auto& [customer_class, within] : {std::pair{"Gold", 0.1}, {"bulk", 0.5}}) {
    const Estimate level = metrics.at(Metric{MetricKind::service_level, within}.of_class(customer_class));
    CHECK(std::abs(level.value - (1 - std::exp(-2 * within) / 3)) < level.high - level.low);
  }
  CHECK(value(metrics, "cost_rate") ==
        Approx(5 * value(metrics, "Gold.mean_in_system") + value(metrics, "bulk.mean_in_system")));
  CHECK(value(metrics, "Gold.cost_rate") == Approx(5 * value(metrics, "Gold.mean_in_system")));
}

TEST_CASE("plan staffs for each class, and lets a limit rest where its class has no arrivals") {
  const std::string rest = "service: {mean: 1}\nconstraints: {a.mean_wait: {max: 0.12}, b.mean_wait: {max: 0.6}}\n";
  // By Cobham's formula five servers give 0.211 and 1.32, and six give 0.084 and 0.28.
  const std::string steady = "classes: {a: {arrivals: {rate: 2}}, b: {arrivals: {rate: 2.2}}}\n";
  CHECK(plan(read(steady + rest), {}).plan.intervals.at(0).servers == 6);
  CHECK(plan(read(steady + rest, {"constraints.a.mean_wait.max=0.25", "constraints.b.mean_wait.max=1.5"}), {})
            .plan.intervals.at(0)
            .servers == 5);
  const Plan day =
      plan(read("classes: {a: {arrivals: {type: profile, interval: 200, rates: [2, 0]}},\n"
                "  b: {arrivals: {type: profile, interval: 200, rates: [2.2, 2]}}}\nrun: {customers: 1e5}\n" +
                rest),
           {})
          .plan;
  CHECK(day.status == Status::feasible);
  CHECK(day.intervals.at(0).servers == 6);
  CHECK(day.intervals.at(1).servers == 3);  // M/M/3 at a load of 2 waits 4 / 9
}

TEST_CASE("optimize searches the mean of a random timer, and off_at up to the threshold") {
  const auto best = [](const std::string& text) { return optimize(read(text), test::exactly()).best.value().settings; };
  // With exponential vacations of mean v the cost is h a v + R a (1 - load) / (1 + a v), least at (1 + a v)^2 = R a (1
  // - load).
  const Settings vacations =
      best("arrivals: {rate: 0.5}\nservice: {mean: 1}\npolicy: {T: {mean: 1}}\ncost: {holding: 1, startup: 64}");
  CHECK(vacations.at(0).path == "policy.T.mean");
  CHECK(vacations.at(0).value == Approx(6).epsilon(0.07));
  CHECK(best("arrivals: {rate: 1.2}\nservice: {mean: 1}\nservers: 2\npolicy: {min_servers: 1, N: 6}\n"
             "cost: {holding: 1, startup: 10, running: 12}\nsearch: {policy.off_at: auto}") ==
        Settings{{"policy.off_at", 1}});
}

TEST_CASE("a transient run follows each class, and the servers under repair") {
  const TransientResult result =
      transient(read(two_classes + "transient: {times: [0.3]}\nrun: {customers: 1e5}", {"servers=unlimited"}), {});
  const Estimate gold = result.times.at(0).row.metrics.at(find_metric("Gold.mean_in_system"));
  CHECK(std::abs(gold.value - 0.5 * -std::expm1(-0.6)) < gold.high - gold.low);
  // A server with work for ever is a chain of two states.
  const TransientResult worn =
      transient(read("arrivals: {rate: 1e-9}\nservice: {type: deterministic, mean: 9}\nrun: {customers: 2e4}\n"
                     "breakdowns: {up: {mean: 1}, repair: {mean: 1}}\ntransient: {times: [0.5], initial: 1}"),
                {});
  const Estimate down = worn.times.at(0).row.metrics.at({MetricKind::down_fraction});
  CHECK(std::abs(down.value - 0.5 * -std::expm1(-1)) < down.high - down.low);
}

TEST_CASE("servers that hardly ever fall to off_at are not measured in the off state that a run starts in") {
  const std::string large =
      "arrivals: {rate: 40}\nservice: {mean: 1}\nservers: 50\npolicy: {min_servers: 45, N: 80}\nrun: {customers: 1e5}";
  for (const char* off_at : {"policy.off_at=0", "policy.off_at=15"}) {
    const Scenario scenario = read(large, {off_at});
    const double truth = value(evaluate(scenario, test::exactly()).row.metrics, "on_fraction");
    const Estimate seen = evaluate(scenario, {}).row.metrics.at({MetricKind::on_fraction});
    CHECK(std::abs(seen.value - truth) <= seen.high - seen.low);
    CHECK(seen.low > 0.97);
  }
}

TEST_CASE("a patient class that the others just starve is not given as settled", "[full_length]") {
  // Alone, the first leaves the server idle 34.48% of the time.
  const std::string starved =
      "classes: {a: {arrivals: {rate: 0.8}, patience: {mean: 5}}, b: {arrivals: {rate: 0.35}}}\n"
      "service: {mean: 1}\ndiscipline: preemptive\nrun: {customers: 1e5}";
  CHECK_THAT(refusal(starved), has("unstable"));
  CHECK(evaluate(read(starved, {"classes.b.arrivals.rate=0.25"}), {}).warnings.empty());
}

TEST_CASE("hours go by the zone of the first class's log, whichever log has the first row") {
  const std::string zones =
      "time_unit: s\nservice: {type: deterministic, mean: 1}\nclasses:\n"
      "  a: {arrivals: {type: trace, file: log, column: time, where: {kind: a}, timezone: America/New_York}}\n"
      "  b: {arrivals: {type: trace, file: log, column: time, where: {kind: b}, timezone: Europe/Paris}}\n"
      "servers: {interval: 1 h, start: \"07:00\", counts: [1]}";
  // At 06:00 in New York it is noon in Paris, and the server comes an hour later.
  for (const auto& [in_paris, wait] : {std::pair{"11:59:00", 3661}, {"12:01:00", 3541}}) {
    const std::string log =
        fmt::format("time,kind\n2025-01-06 06:00:00,a\n2025-01-06 {},b\n2025-01-06 08:00:00,a\n", in_paris);
    CHECK(value(evaluate(read(zones, {}, log), {}).row.metrics, "b.mean_wait") == Approx(wait));
  }
}

TEST_CASE("a class can be removed with its limits, or sent back to the default service, but not made by a slip") {
  CHECK(read(two_classes + "constraints: {gold.mean_wait: {max: 1}}", {"classes.gold=none"}).constraints.empty());
  CHECK(mean_service(read(two_classes, {"classes.bulk.service=none"}).system) == 0.5);
  for (const char* slip : {"classes.glod=none", "classes.glod.arrivals.rate=0.2"})
    CHECK_THAT(refusal(two_classes, {slip}), has("there is no class \"glod\""));
}

TEST_CASE("a breakdown that no run has seen widens the interval of the wait") {
  const std::string rare =
      "arrivals: {rate: 0.5}\nservice: {mean: 1}\nbreakdowns: {up: {mean: 1e7}, repair: {mean: 1e4}}\n";
  const double truth = value(evaluate(read(rare), test::exactly()).row.metrics, "mean_wait");
  REQUIRE(truth > 10);
  const EvaluateResult result = evaluate(read(rare + "run: {customers: 1e5}"), {});
  CHECK(value(result.row.metrics, "mean_wait") < 2);
  CHECK(result.row.metrics.at({MetricKind::mean_wait}).high > truth);
}

}  // namespace nstar::core::models
