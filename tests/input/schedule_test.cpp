// Hours on the wall clock, laid on the time of a run. 3 March 2025 is a Monday.
#include <fmt/format.h>

#include "logs.hpp"
#include "model/describe.hpp"
#include "model/fields.hpp"
#include "model/timetable.hpp"

namespace nstar::core::testing {
namespace {

using Changes = std::vector<std::pair<double, Count>>;

const std::string by_trace = "type: trace, file: log, column: t";
const std::string by_counts = "type: profile, file: log, time_column: t, column: n, interval: 1 h";
const std::string monday_to_sunday = "t\n2025-03-03 06:00:00\n2025-03-09 23:00:00\n";
const std::string office = "from: 08:00, to: 18:00, min_servers: 3";

/// The schedule is on line 6.
std::string scheduling(const std::string& hours, const std::string& arrivals, const std::string& unit = "h") {
  return fmt::format(
      "time_unit: {}\narrivals: {{{}}}\nservice: {{mean: 1 s}}\nservers: 5\npolicy:\n  schedule: [{{{}}}]\n", unit,
      arrivals, hours);
}

Changes changes_before(double end, const Scenario& scenario) {
  const Timetable timetable = timetable_of(scenario.system);
  Changes changes;
  for (std::size_t i = 0; timetable.change(i).time < end; ++i)
    changes.emplace_back(timetable.change(i).time, timetable.change(i).servers);
  return changes;
}

/// In hours.
Changes changes_before(double end, const std::string& hours, const std::string& log = monday_to_sunday,
                       const std::string& arrivals = by_trace) {
  return changes_before(end, scenario_with_file(scheduling(hours, arrivals), log));
}

std::string hours_refusal(const std::string& hours, const std::string& log = monday_to_sunday,
                          const std::string& arrivals = by_trace, const std::string& unit = "s") {
  return message_of([&] { scenario_with_file(scheduling(hours, arrivals, unit), log); });
}

}  // namespace

TEST_CASE("hours count from the first arrival, or from the start of the first period") {
  CHECK(changes_before(40, office) == Changes{{0, 0}, {2, 3}, {12, 0}, {26, 3}, {36, 0}});
  CHECK(changes_before(24, office, monday_to_sunday, by_trace + ", period: 1 d") == Changes{{0, 0}, {8, 3}, {18, 0}});
  CHECK(changes_before(20, "from: '5:30', to: 06:15:00, min_servers: 1") == Changes{{0, 1}, {0.25, 0}});
  // The Sunday is too short to be kept, and the rows are out of order.
  const std::string late = "t\n2025-03-04 20:00:00\n2025-03-02 22:00:00.123456789\n2025-03-03 01:02:03.987654321\n";
  CHECK(changes_before(24, office + ", days: Mon", late, by_trace + ", period: 1 d") ==
        Changes{{0, 0}, {8, 3}, {18, 0}});
  const Scenario in_seconds = scenario_with_file(scheduling(office, by_trace, "s"), monday_to_sunday);
  CHECK(changes_before(50'000, in_seconds) == Changes{{0, 0}, {7200, 3}, {43'200, 0}});
}

TEST_CASE("hours run over midnight, and belong to the day on which they begin") {
  CHECK(changes_before(168, "from: 22:00, to: 07:00, days: Sun, min_servers: 2") == Changes{{0, 2}, {1, 0}, {160, 2}});
  CHECK(changes_before(168, "from: 00:00, to: 24:00, days: Tue-Wed, min_servers: 2") ==
        Changes{{0, 0}, {18, 2}, {66, 0}});
  CHECK(changes_before(168, "from: 09:00, to: 09:00, days: Mon, min_servers: 2") == Changes{{0, 0}, {3, 2}, {27, 0}});
}

TEST_CASE("where hours overlap, the largest count holds") {
  CHECK(changes_before(24, office + "}, {from: 12:00, to: 20:00, min_servers: 1}, {from: 09:00, to: 10:00, "
                                    "min_servers: 5") == Changes{{0, 0}, {2, 3}, {3, 5}, {4, 3}, {12, 1}, {14, 0}});
}

TEST_CASE("days are names, ranges and lists") {
  CHECK(parse_weekdays("Mon-Fri", "days") == Weekdays("0011111"));
  CHECK(parse_weekdays("weekdays", "days") == Weekdays("0011111"));
  CHECK(parse_weekdays("SAT,sunday", "days") == Weekdays("1100000"));
  CHECK(parse_weekdays("Fri - Mon, Wed", "days") == Weekdays("1110101"));
  CHECK(changes_before(168, office + ", days: [Sat, Sun]") == Changes{{0, 0}, {122, 3}, {132, 0}, {146, 3}, {156, 0}});
  const std::string on_days = office + ", days: ";
  for (const std::string days : {"Mo", "Mon-Wed-Fri", "1-5", "'Mon,'"})
    CHECK(mentions(hours_refusal(on_days + days), "no day or range of days"));
}

TEST_CASE("hours follow summer time") {
  // Paris goes from UTC+1 to UTC+2 at 01:00 UTC on 30 March, and New York went to UTC-4 three weeks before.
  const std::string spring = "t\n2025-03-29T00:00:00Z\n2025-03-31T00:00:00Z\n";
  const Changes in_paris{{0, 0}, {7, 3}, {17, 0}, {30, 3}, {40, 0}};
  CHECK(changes_before(48, office + ", timezone: Europe/Paris", spring) == in_paris);
  CHECK(changes_before(48, office, spring, by_trace + ", timezone: Europe/Paris") == in_paris);
  CHECK(changes_before(48, office + ", timezone: Europe/Paris", "t\n1743206400\n1743379200\n") == in_paris);
  CHECK(changes_before(24, office + ", timezone: America/New_York", "t\n2025-03-29 01:00:00\n2025-03-31 00:00:00\n",
                       by_trace + ", timezone: Europe/Paris") == Changes{{0, 0}, {12, 3}, {22, 0}});
  // The clock skips from 02:00 to 03:00 in spring, and shows that hour twice in autumn.
  const std::string small_hours = "from: 02:30, to: 04:00, days: Sun, timezone: Europe/Paris, min_servers: 1";
  CHECK(changes_before(48, small_hours, spring) == Changes{{0, 0}, {25, 1}, {26, 0}});
  CHECK(changes_before(24, small_hours, "t\n2025-10-26T00:00:00Z\n2025-10-27T00:00:00Z\n") ==
        Changes{{0, 0}, {0.5, 1}, {1, 0}, {1.5, 1}, {3, 0}});
}

TEST_CASE("hours keep their place in a profile") {
  const std::string counts = "t,n\n2025-03-07 07:00,1\n2025-03-07 08:00,2\n2025-03-08 06:00,3\n2025-03-08 07:00,3\n";
  CHECK(changes_before(72, office + ", days: Mon-Fri", counts, by_counts) == Changes{{0, 0}, {1, 3}, {11, 0}});
  CHECK(changes_before(72, office + ", days: Sat", counts, by_counts + ", fold: week") ==
        Changes{{0, 0}, {25, 3}, {35, 0}});
  CHECK(changes_before(40, office, counts, by_counts + ", fold: day, repeat: true") ==
        Changes{{0, 0}, {2, 3}, {12, 0}, {24, 0}, {26, 3}, {36, 0}});
  const std::string by_columns = "type: profile, file: log, time_column: t, columns: all, interval: 1 h";
  CHECK(changes_before(72, office + ", days: Thu", "t,Wed,Thu\n07:00,1,2\n08:00,3,4\n", by_columns) ==
        Changes{{0, 0}, {25, 3}, {35, 0}});
  CHECK(
      mentions(hours_refusal(office + ", days: Thu", "t,a,b\n07:00,1,2\n08:00,3,4\n", by_columns), "day of the week"));
  CHECK(mentions(hours_refusal(office + ", days: Thu", counts, by_counts + ", fold: day"), "day of the week"));
}

TEST_CASE("hours stretch with a trace, and their fields can be changed") {
  CHECK(changes_before(10, office, monday_to_sunday, by_trace + ", factor: 0.5") == Changes{{0, 0}, {1, 3}, {6, 0}});
  const Scenario scenario = scenario_with_file(scheduling(office, by_trace), monday_to_sunday);
  CHECK(changes_before(20, with(scenario, {{"policy.schedule.0.min_servers", 1}, {"policy.schedule.0.from", 7}})) ==
        Changes{{0, 0}, {1, 1}, {12, 0}});
}

TEST_CASE("a resolved scenario gives hours as clock times") {
  const Tree tree = describe(
      scenario_with_file(scheduling("from: 00:15, to: 24:00, min_servers: 1", by_trace, "min"), monday_to_sunday));
  const auto& policy = std::ranges::find(std::get<Tree::Map>(tree.value), "policy", &Tree::Entry::key)->value;
  const Tree hours{Tree::Map{{"from", {"00:15"}}, {"to", {"24:00"}}, {"min_servers", {std::int64_t{1}}}}};
  CHECK(policy == Tree{Tree::Map{{"schedule", {Tree::List{hours}}}}});
}

TEST_CASE("hours that cannot be placed are refused, at their line") {
  const auto check = [](const std::string& message, const std::string& cause) {
    INFO(message);
    CHECK((message.starts_with("f.yaml:6:") && mentions(message, cause)));
  };
  check(hours_refusal(office, "", "rate: 0.1"), "these arrivals are steady");
  check(hours_refusal(office, "", "type: profile, interval: 1 h, counts: [1, 2]"), "a listed profile");
  check(hours_refusal(office, "t\n0\n50\n"), "bare numbers");
  check(hours_refusal(office + ", days: Mon", "t\n07:00:00\n09:00:00\n"), "day of the week");
  check(hours_refusal(office + ", timezone: UTC"), "do not say which zone");
  check(hours_refusal(office + ", timezone: Europe/Pariss"), "did you mean \"Europe/Paris\"");
  check(hours_refusal(office, "t\n2025-03-29T00:00:00+01:00\n2025-03-31T00:00:00+02:00\n"), "differ in their offsets");
  check(hours_refusal("from: 24:00, to: 06:00, min_servers: 1"), "before 24:00");
  check(hours_refusal("from: 22:00, to: 25:00, min_servers: 1"), "past 24:00");
  check(hours_refusal("from: 08:00, to: 18:00, min_servers: 6"), "above servers");
  for (const std::string from : {"8", "0800", "8am", "08:60", "8:"})
    check(hours_refusal("to: 18:00, min_servers: 1, from: '" + from + "'"), "not a time of day");
}

}  // namespace nstar::core::testing
