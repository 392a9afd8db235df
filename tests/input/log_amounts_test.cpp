// What the numbers in a log are: durations, ends, missing values, counts, rates and totals.
#include <fmt/format.h>

#include "logs.hpp"
#include "model/describe.hpp"
#include "model/load.hpp"
#include "support/tree_json.hpp"

namespace nstar::core::testing {
namespace {

const std::string by_work = "{type: trace, columns: {work: 1 s}}";

std::string drawing(const std::string& keys) {
  return "time_unit: s\narrivals: {rate: 1}\nservice: {type: empirical, file: log, " + keys + "}\n";
}

std::vector<double> values_in(const std::string& file, const std::string& keys) {
  return *std::get<Empirical>(service_of(scenario_with_file(drawing(keys), file))).sorted_values;
}

std::string by_five_minutes(const std::string& keys) {
  return "time_unit: s\narrivals: {type: profile, file: log, interval: 5 min, " + keys + "}\nservice: {mean: 1}\n";
}

Profile sampled_profile(const std::string& file, const std::string& keys) {
  return std::get<Profile>(scenario_with_file(by_five_minutes(keys), file).system.arrivals);
}

/// A row every five minutes, from 09:00 on a Monday.
std::string sampled(const std::string& name, const std::vector<std::string>& cells) {
  std::string file = "Time,\"" + name + "\"\n";
  for (std::size_t i = 0; i < cells.size(); ++i) file += fmt::format("2025-06-16 09:{:02},\"{}\"\n", 5 * i, cells[i]);
  return file;
}

}  // namespace

TEST_CASE("every way to write a duration gives the same time, in a file and in a scenario") {
  for (const auto& [text, seconds] : std::vector<std::pair<std::string, double>>{{"10m", 600},
                                                                                 {"1m30s", 90},
                                                                                 {"1h2m3.5s", 3723.5},
                                                                                 {"1 h 30 min", 5400},
                                                                                 {"PT90S", 90},
                                                                                 {"P1DT2H", 93'600},
                                                                                 {"P0Y0M0DT0H1M30.5S", 90.5},
                                                                                 {"1-02:00:00", 93'600},
                                                                                 {"1.02:00:00", 93'600},
                                                                                 {"0 days 00:01:30", 90},
                                                                                 {"1 day, 0:01:30.25", 86'490.25},
                                                                                 {"1s500ms", 1.5}}) {
    INFO(text);
    CHECK(values_in("work\n\"" + text + "\"\n", "column: work") == std::vector{seconds});
    CHECK(mean_service(scenario_of("time_unit: s\n" + serving("{mean: '" + text + "'}")).system) == seconds);
  }
  for (const std::string text : {"P1M", "30s1m", "1m30", "5 m", "1-25:00:00", "PT", "1-02"}) {
    INFO(text);
    check_file_refusals(drawing("column: work"), {{"t,work\n1,5\n2," + text + "\n", "3:2", "not a number"}});
  }
}

TEST_CASE("service runs from one column to another, across midnight too") {
  const std::string file =
      "Date,In,Seen,Done\n2025-06-16,23:50:00,23:55:00,00:05:00\n2025-06-16,09:00:00,09:00:30,09:02:00\n";
  CHECK(services_of(scenario_with_file(tracing("column: In", "{type: trace, end: Done}"), file)) ==
        std::vector<double>{120, 900});
  CHECK(services_of(scenario_with_file(tracing("column: In", "{type: trace, start: Seen, end: Done}"), file)) ==
        std::vector<double>{90, 600});
  CHECK(values_in(file, "start: Seen, end: Done") == std::vector<double>{90, 600});
  CHECK(values_in("a,b\n1750064400000,1750064400250\n", "start: a, end: b") == std::vector{0.25});
  CHECK(values_in("a,b\n2.5,4\n3,3.25\n", "start: a, end: b") == std::vector{0.25, 1.5});
  CHECK(values_in("a,b\n2025-03-30 01:59:00,2025-03-30 03:01:00\n", "start: a, end: b, timezone: Europe/Paris") ==
        std::vector{120.0});
  const std::string stays =
      "Visit Date,Arrival Time,Discharge Date,Discharge Time\n2025-06-16,09:00:00,2025-06-18,08:00:00\n";
  CHECK(values_in(stays, "start: Arrival Time, end: Discharge Time") == std::vector{47 * 3600.0});
  check_file_refusals(drawing("start: a, end: b"), {{"a,b\n09:00:00,08:59:00\n", "2:2", "before the start"},
                                                    {"a,b\n2025-01-01 09:00Z,2025-01-01 10:00\n", "1:1", "one clock"}});
}

TEST_CASE("an end is not taken for a duration, nor milliseconds for seconds") {
  const std::string ends = "time,work\n09:26:22,09:34:11\n09:31:40,09:34:47\n";
  std::string numbers = "time,work\n";
  for (int i = 1; i <= 20; ++i) numbers += fmt::format("{},{}\n", 10 * i, 10 * i + i % 7);
  for (const std::string& scenario : {tracing("column: time", by_work), drawing("column: work")}) {
    check_file_refusals(scenario, {{ends, "1:1", "name it with end"}, {numbers, "1:1", "name it with end"}});
  }
  CHECK(values_in("time,work\n00:00:10,00:34:11\n09:31:40,00:04:47\n", "column: work") ==
        std::vector<double>{287, 2051});
  const std::string load_test = "timeStamp,elapsed\n1750065982000,469\n1750066300000,187\n";
  check_file_refusals(drawing("column: elapsed"), {{load_test, "1:1", "give their unit with unit"}});
  CHECK_THAT(values_in(load_test, "column: elapsed, unit: ms"), Catch::Matchers::Approx(std::vector{0.187, 0.469}));
  check_file_refusals(drawing("column: elapsed"),
                      {{"at,elapsed\n2025-06-16 09:18:25.123,316\n", "1:1", "may be in ms"}});
  check_file_refusals(drawing("column: 1"),
                      {{"HANDLE_MINUTES\n3\n", "1:1", "is in min"}, {"durationMS\n3\n", "1:1", "is in ms"}});
  CHECK(values_in("timeStamp,elapsed\n1750065982000,0.5\n", "column: elapsed") == std::vector{0.5});
}

TEST_CASE("rows with no value are refused, or skipped and counted") {
  const std::string file = "time,work\n1,2\n2,\n4,N/A\nnull,3\n7,-\n8,NaN\n9,4\n";
  const Scenario replay = scenario_with_file(tracing("column: time, missing: skip", by_work), file);
  CHECK(gaps_of(replay) == std::vector<double>{0, 8});
  CHECK(services_of(replay) == std::vector<double>{2, 4});
  const DataSummary& service = *std::get<ServiceTrace>(replay.system.service).source.summary;
  CHECK(std::tuple(service.rows, service.skipped, service.mean_seconds) == std::tuple(2, 5, 3.0));
  CHECK(values_in(file, "column: work, missing: skip") == std::vector<double>{2, 3, 4});
  CHECK(values_in(file, "column: work, missing: skip, from: 5") == std::vector<double>{4});
  check_file_refusals(drawing("column: work"), {{file, "3:2", "set missing to skip"}});
  const Profile gappy = sampled_profile(sampled("calls", {"300", "null", "600"}), "column: calls, missing: skip");
  CHECK(gappy.rates == std::vector<double>{1, 0, 2});
  CHECK(gappy.open_times == std::vector<double>{300, 0, 300});
}

TEST_CASE("counts, rates and totals of the same traffic give the same profile") {
  const std::vector<double> rates{2, 5, 3};
  for (const auto& [name, cells, keys] : std::vector<std::tuple<std::string, std::vector<std::string>, std::string>>{
           {"n", {"600", "1,500", "900"}, ""},
           {"n", {"600", "1.5K", "900"}, ""},
           {"n", {"2", "5", "3"}, "kind: rate"},
           {"n", {"120", "300", "180"}, "kind: rate, per: 1 min"},
           {"req/s", {"2", "5", "3"}, ""},
           {"calls_per_hour", {"7200", "18000", "10800"}, ""},
           {"calls_per_hour", {"600", "1500", "900"}, "kind: count"},
           {"Calls per 5 min", {"600", "1500", "900"}, ""},
           {"sum(rate(http_requests_total[1m]))", {"2", "5", "3"}, ""},
           {"sum(increase(http_requests_total[1m]))", {"120", "300", "180"}, ""},
           {"web", {"2 req/s", "300 req/min", "3 rps"}, ""},
           {"n", {"5000", "5600", "1500", "2400"}, "kind: total"},
           {"cumulative calls", {"0", "600", "2100", "3000"}, ""},
           {"Total calls", {"600", "1500", "900"}, ""}}) {
    INFO(name << ' ' << cells[1] << ' ' << keys);
    const Profile profile = sampled_profile(sampled(name, cells), fmt::format("column: '{}', {}", name, keys));
    CHECK_THAT(profile.rates, Catch::Matchers::Approx(rates));
    CHECK(profile.clock_start == 9 * 3600);
  }
  CHECK(sampled_profile(sampled("calls", {"300", "600", "900"}), "column: calls").rates ==
        std::vector<double>{1, 2, 3});
  CHECK(sampled_profile(sampled("n", {"0", "", "1200"}), "column: n, kind: total, missing: skip").rates ==
        std::vector<double>{2, 2});
  for (const std::string name : {"Total Request Count", "arrival rate"}) {
    check_file_refusals(by_five_minutes("column: " + name), {{sampled(name, {"4", "8", "12"}), "1:1", "with kind"}});
  }
  check_file_refusals(by_five_minutes("column: n"), {{sampled("n", {"4 MB/s", "8 MB/s"}), "2:2", "not a number"}});
  check_file_refusals(by_five_minutes("column: n, kind: count"),
                      {{sampled("n", {"4 req/s", "8 req/s"}), "2:2", "is a rate"}});
}

TEST_CASE("fractions, paths and a morning's ramp stay counts") {
  CHECK(sampled_profile(sampled("n", {"300", "112.500", "150"}), "column: n").rates ==
        std::vector<double>{1, 0.375, 0.5});
  CHECK(sampled_profile("t;n\n09:00;600\n09:05;1.500\n", "column: n").rates == std::vector<double>{2, 5});
  for (const std::string name : {"GET /s/search", "/api/d/list", "CPS Queue", "A/S calls", "Total", "calls_5min"}) {
    INFO(name);
    CHECK(sampled_profile(sampled(name, {"300", "600", "900", "150"}), "column: 2").rates ==
          std::vector<double>{1, 2, 3, 0.5});
  }
  for (const std::string name : {"calls_hr", "3600 * rate(x[5m])"}) {
    check_file_refusals(by_five_minutes("column: 2"), {{sampled(name, {"8", "4"}), "1:1", "named like a rate"}});
  }
  check_file_refusals(by_five_minutes("column: n"),
                      {{"t,Name,n\n09:00,/a,1\n09:00,/b,1\n09:00,Aggregated,2\n", "1:1", "added up"}});
}

TEST_CASE("a gap in an export takes the rate of the rest of its interval") {
  const std::string file =
      "t,rps\n09:00,2\n09:01,\n09:02,2\n09:03,2\n09:04,null\n09:05,4\n09:06,4\n09:07,\n09:08,4\n09:09,\n";
  const Profile profile = sampled_profile(file, "column: rps, missing: skip");
  CHECK(profile.rates == std::vector<double>{2, 4});
  CHECK(expected_arrivals(profile) == 1800);
}

TEST_CASE("samples with a little jitter are put on their beat, and uneven ones are refused") {
  std::string file = "t,n\n";
  for (int i = 0; i < 10; ++i) file += fmt::format("{},120\n", 1'750'064'400'000 + 60'000 * i + (i * 7919) % 900 - 400);
  CHECK(sampled_profile(file, "column: n").rates == std::vector<double>{2, 2});
  check_file_refusals(by_five_minutes("column: n"),
                      {{"t,n\n0,1\n300,1\n420,1\n720,1\n1020,1\n", "4:1", "evenly spaced"}});
}

TEST_CASE("a forecast may have a column for each day") {
  const std::string file = "Time,Fri,Mon,Total\n09:00,300,900,1200\n09:05,600,1200,1800\n09:10,0,0,0\n";
  CHECK(sampled_profile(file, "columns: all, fold: day").rates == std::vector<double>{2, 3, 0});
  CHECK(sampled_profile(file, "columns: [Mon]").rates == std::vector<double>{3, 4, 0});
  const Profile weekend = sampled_profile(file, "columns: all");
  CHECK(weekend.rates.size() == 3 * 288 + 3);
  CHECK(expected_arrivals(weekend) == Approx(3000));
  CHECK(sampled_profile(file, "columns: all, fold: week").rates.at(4 * 288) == 1);
  const std::string dated = "Time,2025-06-16,2025-06-18\n09:00,300,900\n09:05,600,1200\n";
  CHECK(sampled_profile(dated, "time_column: Time, columns: all").rates.at(2 * 288) == 3);
  check_file_refusals(by_five_minutes("fold: day"), {{file, "1:1", "columns: all"}});
  check_file_refusals(tracing("column: Time"), {{sampled("calls", {"1", "2", "3"}), "1:1", "type: profile"}});
}

TEST_CASE("a resolved scenario names every key of its data again") {
  const std::string file =
      "d,t,e,n\n2025-06-16,09:00:00,09:01:00,5\n2025-06-16,09:05:00,,7\n2025-06-17,09:00:00,09:00:30,9\n";
  const std::string keys =
      "date_column: d, time_format: '%H:%M:%S', timezone: Asia/Tokyo, from: 2025-06-16, to: 2025-06-17";
  for (const std::string& text :
       {tracing("column: t, " + keys, "{type: trace, start: t, end: e, missing: skip}"),
        by_five_minutes("time_column: t, column: n, kind: rate, per: 1 min, missing: skip, " + keys),
        by_five_minutes("time_column: t, date_column: none, columns: [n]"),
        drawing("start: t, end: e, missing: skip, " + keys)}) {
    INFO(text);
    const Scenario scenario = scenario_with_file(text, file);
    const Scenario again = scenario_with_file(as_json(describe(scenario)), file);
    CHECK(describe(again) == describe(scenario));
    CHECK(arrival_rate(again.system.arrivals) == arrival_rate(scenario.system.arrivals));
    CHECK(mean_service(again.system) == mean_service(scenario.system));
  }
}

}  // namespace nstar::core::testing
