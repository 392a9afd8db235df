// When each row is: formats, dates in other columns, zones, and the rows that from and to leave out.
#include <fmt/format.h>

#include "logs.hpp"
#include "model/zone_rule.hpp"

namespace nstar::core::testing {
namespace {

std::vector<double> gaps_in(const std::string& file, const std::string& keys = "") {
  return gaps_of(scenario_with_file(tracing(keys), file));
}

DataSummary summary_of(const std::string& file, const std::string& keys = "") {
  return *std::get<Trace>(scenario_with_file(tracing(keys), file).system.arrivals).source.summary;
}

}  // namespace

TEST_CASE("a time of day takes its date from a column in any form") {
  // From 23:59:30 on 28 February 2025 to 06:00:00 two days later.
  const std::vector<double> gaps{0, 108'030};
  for (const auto& [file, keys] : std::vector<std::pair<std::string, std::string>>{
           {"call_date,call_time\n20250228,23:59:30\n20250302,06:00:00\n", ""},
           {"Date,Time\n2025-02-28 00:00:00,23:59:30\n2025-03-02 00:00:00,06:00:00\n", ""},
           {"CALL_DT,CALL_TIME\n20250228,23:59:30\n20250302,06:00:00\n", ""},
           {"Date,Time\n2025-02-28,1900-01-01 23:59:30\n2025-03-02,1900-01-01 06:00:00\n", ""},
           {"Date,Time,Closed\n2025-02-28,23:59:30,2025-04-01 10:00:00\n2025-03-02,06:00:00,2025-04-01 10:00:01\n", ""},
           {"Date,Time\n45716,23:59:30\n45718,06:00:00\n", ""},
           {"Date;Time\n28.02.2025;0.99965277778\n02.03.2025;0.25\n", "unit: d"},
           {"date,second\n2025-02-28,86370\n2025-03-02,21600\n", "column: second"},
           {"Date,Time\n250228,235930\n250302,060000\n", "time_format: '%y%m%d %H%M%S'"},
           {"Date,Time\n250228,235930\n250302,060000\n", "time_format: '%y%m%d%H%M%S'"},
           {"Date,Time\n250228,23:59:30\n250302,06:00:00\n", "time_format: '%y%m%d'"},
           {"Date,Time\n2025-02-28,235930\n2025-03-02,060000\n", "time_format: '%H%M%S'"},
           {"opened,closed,at\n2025-02-28,2025-04-01,23:59:30\n2025-03-02,2025-04-01,06:00:00\n",
            "date_column: opened"},
           {"day,time\n7,23:59:30\n9,06:00:00\n", "date_column: day"},
           {"Row,Time\n1,Fri Feb 28 23:59:30 2025\n2,Sun Mar  2 06:00:00 2025\n", ""},
           {"at\nFri Feb 28 23:59:30 +0100 2025\nSun Mar 02 05:00:00 UTC 2025\n", ""},
           {"at\n2025-02-28 23:59:30 (UTC)\n2025-03-02T06:00:00Z[UTC]\n", ""},
           {"at\n2025-02-28 23:59:30 [Europe/Paris]\n2025-03-02 06:00:00 (Europe/Paris)\n", ""},
           {"at\n2025.059 23-59-30_250\n2025.061 06-00-00_25\n", "time_format: '%Y.%j %H-%M-%S_%f'"},
           {"at\n25/28/02 11:59:30.5 PM +01:00\n25/02/03 05:00:00.500 AM Z\n",
            "time_format: '%y/%d/%m %I:%M:%S.%f %p %z'"},
           {"at\nDec 31 23:59:30\nJan  2 06:00:00\n", "time_format: '%b %d %H:%M:%S'"},
       }) {
    INFO(file << keys);
    CHECK(gaps_in(file, keys) == gaps);
  }
}

TEST_CASE("a time that could be misread is refused with the key that settles it") {
  std::string unpadded = "time\n";
  for (int minute = 0; minute < 15; ++minute) unpadded += fmt::format("9{:02}{:02}\n", 4 * minute, (7 * minute) % 60);
  check_file_refusals(tracing(""),
                      {
                          {"Date,Time\n250616,09:26:22\n250617,09:26:23\n", "2:1", "time_format"},
                          {"Day,Time\nMon,09:26:22\nTue,09:26:23\n", "2:1", "date_column"},
                          {"Date,Time\n2025-06-16,092622\n2025-06-16,101500\n", "1:1", "time_format to %H%M%S"},
                          {unpadded, "1:1", "clock times with no colons"},
                          {"n,at\n1,16 juin 2025 09:26:22\n2,16 juin 2025 09:27:00\n", "2:2", "time_format"},
                          {"n,what\n1,a\n2,b\n3,c\n4,d\n", "1:1", "number the rows"},
                          {"Time,Talk\n45824.39331,0:07:49\n45824.39699,0:03:07\n", "1:1", "set unit to d"},
                          {"id,Talk\n12,0:07:49\n75,0:03:07\n", "1:1", "named like a duration"},
                          {"id,what\n14,a\n25,b\n", "1:1", "choose the times"},
                          {"at\n03/04/2025 09:00:00\n03/05/2025 09:00:00\n", "2:1", "time_format"},
                          {"at\n2025-01-06 09:00:00 CET\n2025-01-06 09:00:01 CET\n", "2:1", "set timezone"},
                          {"date,time\n2025-06-16,50000000\n2025-06-17,30000000\n2025-06-17,60000000\n", "1:1", "unit"},
                          {"at\n2025-06-16 09:00:00\nnull\n", "3:1", "missing to skip"},
                      });
  check_file_refusals(tracing("time_format: '%d/%m/%Y %H:%M'"), {{"at\n2025-06-16 09:00\n", "2:1", "does not fit"}});
  check_file_refusals(tracing("time_format: '%b %d %T'"),
                      {{"at\nFeb 28 09:00:00\nMar 01 09:00:00\n", "3:1", "29 days"}});
  CHECK(mentions(message_of([] { gaps_in("at\n1\n", "time_format: '%Q'"); }), "%Q"));
  CHECK(mentions(message_of([] { gaps_in("at\n1\n", "time_format: '%Y-%m %H'"); }), "leaves the time open"));
}

TEST_CASE("the times are found ahead of ids, and a clock that runs on takes no dates") {
  CHECK(summary_of("job_id,user,submission_time,run_time\n7,2,10,5\n8,1,25,9\n").column == "submission_time");
  CHECK(summary_of("updated_at,created_at\n2025-01-02,2025-01-01\n2025-01-04,2025-01-03\n").column == "created_at");
  std::string elapsed = "date,t\n";
  for (int i = 0; i < 30; ++i) elapsed += fmt::format("2025-06-{},{}\n", i < 20 ? 16 : 17, 70.5 * i);
  CHECK(summary_of(elapsed).span_seconds == 29 * 70.5);
  CHECK(summary_of("Day,Time\nMon,09:00:00\nMon,09:00:07\n").span_seconds == 7);
}

TEST_CASE("a column with no telling name gives the dates if it looks like them and comes in runs") {
  const auto log_with = [](const std::string& first, const std::string& second) {
    return fmt::format("{0},09:00:00\n{0},10:00:00\n{0},11:00:00\n{1},09:30:00\n{1},10:30:00\n{1},11:30:00\n", first,
                       second);
  };
  CHECK(summary_of(log_with("20250616", "20250617")).span_seconds == 26.5 * 3600);
  check_file_refusals(tracing(""), {{"Giorno,Ora\n" + log_with("16Jun2025", "17Jun2025"), "2:1", "time_format"},
                                    {"date,hour,minute\n2025-06-16,9,18\n2025-06-17,9,20\n", "1:1", "time of day"}});
}

TEST_CASE("a zone gives the true gaps across a change of the clocks") {
  const std::string paris = "timezone: Europe/Paris";
  CHECK(gaps_in("at\n2025-03-30 01:50:00\n2025-03-30 03:10:00\n", paris) == std::vector<double>{0, 1200});
  const std::vector<std::string> autumn{"01:55", "02:20", "02:50", "02:10", "02:40", "03:05"};
  std::string rising = "at\n";
  std::string falling;
  for (const std::string& time : autumn) {
    rising += "2025-10-26 " + time + ":00\n";
    falling.insert(0, "2025-10-26 " + time + ":00\n");
  }
  const std::vector<double> gaps{0, 1500, 1800, 1200, 1800, 1500};
  CHECK(gaps_in(rising, paris) == gaps);
  CHECK(gaps_in("at\n" + falling, paris) == gaps);
  CHECK(gaps_in("at\n2025-10-26 01:00\n2025-10-26 02:00\n2025-10-26 02:00\n2025-10-26 03:00\n", paris) ==
        std::vector<double>{0, 3600, 3600, 3600});
  CHECK(gaps_in("at\n2025-10-26 02:30:00 CET\n2025-10-26 02:40:00 CEST\n", paris) == std::vector<double>{0, 3000});
  check_file_refusals(tracing(paris), {{"at\n2025-03-30 02:30:00\n2025-03-30 04:00:00\n", "2:1", "skip"},
                                       {"at\n2025-07-01 02:30:00 EDT\n", "2:1", "is on EDT"},
                                       {"t\n1\n2.5\n", "1:1", "needs dates"}});
  CHECK(mentions(message_of([] { gaps_in("at\n2025-01-01\n", "timezone: Europe/Pariss"); }), "Europe/Paris\""));
}

TEST_CASE("the rule at the end of a zone's file changes the clocks at the right second") {
  const auto hours_around = [](const std::string& text, std::int64_t change) {
    const ZoneRule rule = ZoneRule::parse(text).value();
    return std::pair(rule.season_at(change - 1).seconds_ahead / 3600, rule.season_at(change).seconds_ahead / 3600);
  };
  using Hours = std::pair<std::int64_t, std::int64_t>;
  CHECK(hours_around("CET-1CEST,M3.5.0,M10.5.0/3", 1'743'296'400) == Hours{1, 2});      // 30 March 2025, 01:00 UTC
  CHECK(hours_around("EST5EDT,M3.2.0,M11.1.0", 1'762'063'200) == Hours{-4, -5});        // 2 November, 06:00
  CHECK(hours_around("AEST-10AEDT,M10.1.0,M4.1.0/3", 1'743'868'800) == Hours{11, 10});  // 5 April, 16:00
  CHECK(hours_around("<-03>3", 1'743'868'800) == Hours{-3, -3});
  for (const std::string text : {"", "CET-1CEST", "CET-1CEST,M13.5.0,M10.5.0", "CET-1CEST,J60,J300"})
    CHECK_FALSE(ZoneRule::parse(text));
}

TEST_CASE("from and to go by the zone's clock, and a date includes its day") {
  // 23:30 UTC on 15, 16 and 17 June 2025, and noon on the 18th.
  for (const std::string file :
       {"t\n1750030200\n1750116600\n1750203000\n1750248000\n",
        "t\n2025-06-15T23:30:00Z\n2025-06-16T23:30:00Z\n2025-06-17T23:30:00Z\n2025-06-18T12:00:00Z\n"}) {
    INFO(file);
    const DataSummary utc = summary_of(file, "from: 2025-06-16, to: 2025-06-17");
    CHECK(std::tuple(utc.rows, utc.first, utc.last) == std::tuple(2, "2025-06-16 23:30:00", "2025-06-17 23:30:00"));
    const DataSummary tokyo = summary_of(file, "from: 2025-06-16, to: 2025-06-17, timezone: Asia/Tokyo");
    CHECK(std::tuple(tokyo.rows, tokyo.first, tokyo.last) ==
          std::tuple(2, "2025-06-16 08:30:00", "2025-06-17 08:30:00"));
    CHECK(summary_of(file, "from: '2025-06-17T01:30+02:00'").rows == 3);
    CHECK(summary_of(file, "from: '22:00', to: '06:00'").rows == 3);
    check_file_refusals(tracing("to: 2024-01-01"), {{file, "1:1", "the rows run from 2025-06-15 23:30:00"}});
  }
  CHECK(gaps_in("t\n1\n2.5\n4\n9\n", "from: 2, to: 4") == std::vector<double>{0, 1.5});
  CHECK(mentions(message_of([] { gaps_in("t\n1\n2.5\n", "from: 2025-01-01"); }), "no dates"));
  CHECK(mentions(message_of([] { gaps_in("t\n2025-01-01\n", "from: 03/04/2025"); }), "ambiguous"));
}

}  // namespace nstar::core::testing
