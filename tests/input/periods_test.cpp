// How `period` cuts a log, and the keys that go with it.
#include "model/periods.hpp"

#include <fmt/format.h>

#include "logs.hpp"
#include "model/money.hpp"

namespace nstar::core::testing {
namespace {

using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;

Periods cut(const std::string& keys, const std::string& rows) {
  return *periods_of(scenario_with_file(tracing("column: t, " + keys), "t\n" + rows).system);
}

std::string with_period(const std::string& more) { return tracing("column: t, period: 100") + more; }

std::string refusal_of(const std::string& text, const std::string& rows = "t\n0\n90\n130\n195\n") {
  return message_of([&] { scenario_with_file(text, rows); });
}

}  // namespace

TEST_CASE("whole days begin at midnight, and the ends that the log hardly covers are left out") {
  const Periods days = cut("period: 1 d",
                           "2025-03-03 18:00:00\n2025-03-04 00:00:00\n2025-03-04 23:59:59\n2025-03-05 07:00:00\n"
                           "2025-03-06 03:00:00\n");
  CHECK(days.edges == Numbers{0, 86'400, 172'800});
  CHECK(days.clocks == Texts{"2025-03-04", "2025-03-05"});
  CHECK(days.first_rows == std::vector<std::size_t>{0, 2, 3});
  REQUIRE(days.warnings.size() == 2);
  CHECK(mentions(days.warnings[0], "first period, 2025-03-03, is left out, as the data cover only 25%"));
  CHECK(mentions(days.warnings[1], "last period, 2025-03-06, is left out"));
}

TEST_CASE("other periods begin at the first row") {
  const Periods hours = cut("period: 1 h", "2025-03-03 18:20:00\n2025-03-03 19:19:59\n2025-03-03 20:10:00\n");
  CHECK(hours.edges == Numbers{0, 3600, 7200});
  CHECK(hours.first_rows == std::vector<std::size_t>{0, 2, 3});
  CHECK(hours.warnings.empty());
  CHECK(cut("period: 100", "50\n140\n160\n245\n").first_rows == std::vector<std::size_t>{0, 2, 4});
}

TEST_CASE("a day keeps to the local clock across summer time") {
  const Periods days = cut("period: 1 d, timezone: Europe/Berlin",
                           "2025-03-29 01:00:00\n2025-03-30 01:00:00\n2025-03-30 23:30:00\n2025-03-31 00:30:00\n"
                           "2025-03-31 20:00:00\n");
  CHECK(days.edges == Numbers{0, 24 * 3600, 47 * 3600, 71 * 3600});
  CHECK(days.first_rows == std::vector<std::size_t>{0, 1, 3, 5});
}

TEST_CASE("a profile from a file has periods of whole intervals") {
  std::string counts = "t,n\n";
  for (int hour = 0; hour < 72; hour += 6)
    counts += fmt::format("2025-03-0{} {:02}:00,{}\n", 3 + hour / 24, hour % 24, hour);
  const auto profile = [](const std::string& keys) {
    return "time_unit: h\narrivals: {type: profile, file: log, time_column: t, column: n, kind: count, interval: 6, " +
           keys + "}\nservice: {mean: 0.01}\n";
  };
  const System system = scenario_with_file(profile("period: 1 d"), counts).system;
  REQUIRE(period_count(system) == 3);
  CHECK(arrivals_in_period(system, 1) == Approx(24 + 30 + 36 + 42));
  CHECK(period_name(system, 2) == "2025-03-05");
  CHECK(mentions(refusal_of(profile("period: 9"), counts), "interval"));
  CHECK(mentions(refusal_of(profile("period: 1 d, fold: day"), counts), "fold"));
}

TEST_CASE("a period that does not fit the log is refused") {
  CHECK(mentions(refusal_of(tracing("column: t, period: 1 d")), "cover only 0% of one period"));
  CHECK(mentions(refusal_of(tracing("column: t, period: 0.1")), "above the limit of 1000"));
  CHECK(mentions(refusal_of(tracing("column: t, period: 0")), "f.yaml:2:"));
}

TEST_CASE("in_periods needs periods, and a share between 0 and 1") {
  const std::string limit = "constraints: {mean_wait: {max: 1, in_periods: 90%}}\n";
  CHECK(scenario_with_file(with_period(limit), "t\n0\n90\n130\n195\n").constraints.at(0).in_periods == 0.9);
  check_refusals({{queue_with(limit), 3, "period"}});
  CHECK(mentions(refusal_of(with_period("constraints: {mean_wait: {max: 1, in_periods: 100%}}\n")), "f.yaml:4:"));
}

TEST_CASE("robust names variants") {
  const std::string variants = "constraints: {mean_wait: {max: 9}}\nvariants: {Busier: {arrivals.rate: +20%}}\n";
  CHECK(scenario_of(queue_with(variants + "robust: [Busier]\n")).robust == Texts{"Busier"});
  check_refusals({{queue_with(variants + "robust: [Slower]\n"), 5, "no variant"},
                  {queue_with(variants + "robust: [Busier, Busier]\n"), 5, "twice"}});
}

TEST_CASE("money is shown as the prices were written, unless the scenario says otherwise") {
  const auto priced = [](const std::string& cost) { return queue_with("time_unit: s\ncost: " + cost + "\n"); };
  const Scenario hourly = scenario_of(priced("{running: $4/h, startup: $0.5}"));
  CHECK(hourly.system.cost.running == Approx(4.0 / 3600));
  CHECK(hourly.system.cost.startup == 0.5);
  CHECK(hourly.money.currency == "$");
  CHECK(cost_factor(hourly) == 3600);

  const Scenario monthly = scenario_of(priced("{server: 730/month, currency: EUR, per: year}"));
  CHECK(monthly.system.cost.server == Approx(1.0 / 3600));
  CHECK(monthly.money.currency == "EUR");
  CHECK(cost_factor(monthly) == 12 * 730 * 3600);

  check_refusals({{priced("{running: $4/h, startup: €1}"), 4, "one currency"},
                  {priced("{running: $4/h}") + "constraints: {cost_rate: {max: €9/h}}\n", 5, "one currency"},
                  {priced("{running: 1, per: fortnight}"), 4, "use h, d, month or year"},
                  {queue_with("cost: {running: 1, per: month}\n"), 3, "time_unit"}});
}

}  // namespace nstar::core::testing
