// The ways in which one log can be saved, and the faults that one can have.
#include <fmt/format.h>

#include "logs.hpp"

namespace nstar::core::testing {
namespace {

const std::string served_by_work = tracing("column: time", "{type: trace, columns: {work: 1 s}}");

std::string as_utf16(const std::u16string& text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit & 0xffU);
    bytes += static_cast<char>(big_endian ? unit & 0xffU : unit >> 8U);
  }
  return bytes;
}

}  // namespace

TEST_CASE("every layout of a log gives the same customers") {
  const std::u16string wide = u"\ufefftime\twork\tnote\r\n10\t1.5\t\U0001F600\r\n10.25\t1200\r\n13\t0\r\n";
  const std::vector<std::string> files{
      "time,work\n10,1.5\n10.25,1200\n13,0\n",
      "\xef\xbb\xbfTIME,Work \r\n10,1.5\r\n10.25,1200\r\n13,0",
      "time,work\r10,1.5\r10.25,1200\r13,0\r",
      as_utf16(wide, false),
      as_utf16(wide, true),
      "time;work\n10;1,5\n10,25;1.200\n13;0\n",
      "sep=;\ntime;work;\n10;1,5;\n10,25;1\u00a0200,0;\n13;0;\n;;\n",
      "time|work\n10|1.5\n10.25|1.2e3\n13|0.0\n",
      "\"time\", \"work\"\n\"10\", \"1.5\"\n\"10.25\", \"1,200\"\n\"13\", \"0\"\n",
      "Requests, by time\nExported,2024-01-31\n\ntime,work\n\n10,1.5\n  \n10.25,1200\n13,0\n\n",
      "# from the gateway\n# time,work\n10,1.5\n10.25,1200\n13,0\n",
      "note,work,time\n\"a, \"\"b\"\"\n5,5,5\",1.5,10\n5\" disk,1200,10.25\nx;y;z,0,13\n",
      ",time,work\n0,13,0\n1,10,1.5\n2,10.25,1200\n",
      "time,work\n10,1.5\ntime,work\n10.25,1200\n13,0\n",
      "time,work\n10,1.5\n\xef\xbb\xbftime,work\n10.25,1200\n13,0\n",
      "time,work\n10,1500 ms\n10.25,00:20:00\n13,0s\n",
      R"({"time": 10, "work": 1.5, "ids": [1, {"time": 2}], "a": {"work": 3}}

{"work": "1200", "note": "\"}\u00e9", "\u0074ime": 10.25}
{"time":1.3e1,"work":0,"note":null})",
      "// exported\n{\"time\": 10, \"work\": 1.5}{\"time\": 10.25, \"work\": 1200}\n{\"time\": 13, \"work\": 0}",
      "```csv\ntime,work\n10,1.5\n10.25,1200\n13,0\n```\n",
      "[\n {\"time\": 10,\n  \"work\": 1.5},\n {\"time\": 10.25, \"work\": 1200}, {\"time\": 13, \"work\": 0}\n]\n",
  };
  for (const std::string& file : files) {
    INFO(file);
    const Scenario scenario = scenario_with_file(served_by_work, file);
    CHECK(gaps_of(scenario) == std::vector<double>{0, 0.25, 2.75});
    CHECK(services_of(scenario) == std::vector<double>{1.5, 1200, 0});
  }
}

TEST_CASE("every spelling of two times gives the same gap, to the last bit") {
  const std::vector<std::pair<std::string, std::string>> spellings{
      {"2024-02-29 23:59:59.9", "2024-03-01 00:00:01"},
      {"2024-02-29T23:59:59.900000000000Z", "2024-03-01T00:00:01+00:00"},
      {"2024-03-01T05:29:59.9+0530", "2024-02-29T19:00:01-05"},
      {"2024-02-29 23:59:59,900 UTC", "2024-03-01 01:00:01 +0100 CET"},
      {"20240229T235959.9", "20240301000001"},
      {"20240229235959900", "20240301000001000"},
      {"09:59:59.9-05:00", "11:00:01-04:00"},
      {"2024/2/29 23:59:59.9", "2024/3/1 0:00:01"},
      {"29/02/2024 23:59:59.9", "01/03/2024 00:00:01"},
      {"2/29/24 11:59:59.9 PM", "3/1/24 12:00:01 AM"},
      {"01.02.2024 23:59:59.9", "02.02.2024 00:00:01"},
      {"[29/Feb/2024:23:59:59.9 +0000]", "Fri, 01 Mar 2024 00:00:01 GMT"},
      {"February 29, 2024 @ 23:59:59.900", "1-Mar-24 00:00:01"},
      {"09:59:59.9", "10:00:01"},
      {"1709251199.9", "1709251201"},
      {"1709251199900", "1.709251201e12"},
      {"1709251199900000", "1709251201000000"},
      {"1709251199900000001", "1709251201000000001"},
      {"-0.1", "1"},
  };
  for (const auto& [first, second] : spellings) {
    INFO(first);
    const std::string file = fmt::format("id\ttime\na\t{}\nb\t{}\n", first, second);
    CHECK(gaps_of(scenario_with_file(tracing("column: time"), file)) == std::vector<double>{0, 1.1});
  }
  const std::string apart = "Date,Time\n29/02/2024,23:59:59.9\n01/03/2024,00:00:01\n";
  CHECK(gaps_of(scenario_with_file(tracing("column: time"), apart)) == std::vector<double>{0, 1.1});
  CHECK(gaps_of(scenario_with_file(tracing("unit: us"), "7\n1100007\n")) == std::vector<double>{0, 1.1});
  CHECK(gaps_of(scenario_with_file(tracing("unit: s"), "20250304100050\n20250304100110\n")).at(1) == 20);
  CHECK(gaps_of(scenario_with_file(tracing("column: t"), "t\n202503041059\n202503041100\n")).at(1) == 60);
  const std::string headless = "2025-03-04 10:00:00,GET,-\n2025-03-04 10:00:01,GET,5\n2025-03-04 10:00:03,GET,7\n";
  CHECK(gaps_of(scenario_with_file(tracing("column: 1"), headless)) == std::vector<double>{0, 1, 2});
  const std::string close = "t\n1709251199.000000001\n1709251199.000000002\n";
  CHECK(gaps_of(scenario_with_file(tracing("column: t"), close)) == std::vector<double>{0, 1e-9});
}

TEST_CASE("a log of many blocks keeps its rows, its long cells and its line numbers") {
  constexpr int rows = 60'000;
  std::string file = "time,work,note\r\n";
  for (int row = 0; row < rows; ++row) {
    file += fmt::format("{}.5,{},{}\r\n", row, row % 7, std::string(row % 1000 == 0 ? 600 : 0, 'x') + "kept");
  }
  const std::string scenario = tracing("column: time, where: {note: kept}", "{type: trace, columns: {work: 1 s}}");
  const Scenario read = scenario_with_file(scenario, file);
  const std::vector<double> gaps = gaps_of(read);
  CHECK(gaps.size() == rows - 60);
  CHECK(std::count(gaps.begin(), gaps.end(), 2.0) == 59);
  CHECK(services_of(read).back() == (rows - 1) % 7);
  check_file_refusals(scenario, {{file + "\r\n1,x,kept", "60003:2", "not a number"}});
  CHECK(gaps_of(scenario_with_file(scenario, as_utf16({file.begin(), file.end()}, false))) == gaps);
}

TEST_CASE("a fault in a log is reported with its line and its cause") {
  const std::string dated = "time,work\n2024-01-31 10:00:00,1\n";
  check_file_refusals(served_by_work,
                      {
                          {"when,work\n1,1\n2,1\n", "1:1", R"(no column "time"; the columns are "when" and "work")"},
                          {"Time,TIME,work\n1,1,1\n", "1:1", "both called"},
                          {"time,work\n", "1:1", "no rows"},
                          {"", "1:1", "no rows"},
                          {"time,work\n1,1\n", "1:1", "two different times"},
                          {"time,work\nn/a,1\n2,1\n3,1\n", "2:1", R"("time" is "n/a")"},
                          {"time,work\nn/a,n/a\n2,1\n3,1\n", "2:1", R"("time" is "n/a")"},
                          {"Title\n\ntime,work\n1,1\n\n2,\n", "6:2", R"("work" is empty)"},
                          {"time,work\n1,1\n2,nan\n", "3:2", "not a number"},
                          {"time,work\n1,1\n2,-1\n", "3:2", "negative"},
                          {"time,work\n1,1\n2,1e999\n", "3:2", "too large"},
                          {"time,work\n1,1\n2,03:20\n", "3:2", "ambiguous"},
                          {"time,work\n1,1\n2,\"1,200\"\n", "3:2", "ambiguous"},
                          {"time;work\n1;1,5\n2;2.5\n", "3:2", "another decimal mark"},
                          {"time,work\n1,1\n2,1,5\n3,1\n", "3:3", "has 3 cells"},
                          {"time,work,note\n1,1,\"a\n2,1,b\n3,1,\"c\"\n", "2:3", "not closed"},
                          {"time,work\n1,1\n2,1\nTotal,2\n", "4:1", "totals"},
                          {"time,work\n01/02/2024 10:00:00,1\n02/02/2024 10:00:00,1\n", "2:1", "day or the month"},
                          {"time,work\n13/02/2024 10:00:00,1\n02/14/2024 10:00:00,1\n", "3:1", "another order"},
                          {dated + "2023-02-29 10:00:00,1\n", "3:1", "no date"},
                          {dated + "2024-01-31 25:00:00,1\n", "3:1", "not a time"},
                          {dated + "2024-01-31 10:00:01 EST,1\n", "3:1", "set timezone"},
                          {dated + "2024-01-31 10:00:01Z,1\n", "3:1", "time zone"},
                          {"time,work\n23:59:00,1\n00:01:00,1\n", "3:1", "day after"},
                          {"time,work\n17:03,1\n17:04,1\n", "2:1", "ambiguous"},
                          {"time,work\n45322.41667,1\n45322.41668,1\n", "1:1", "spreadsheet"},
                          {"time,work\n1709251199,1\n0,1\n", "3:1", "decades"},
                          {"time,work\n1741082400000,1\n1741082410000,1\n174108242,1\n", "4:1", "decades"},
                          {dated + "1970-01-01 00:00:00,1\n", "3:1", "decades"},
                          {"time,work\n1.74108E+12,1\n1.74109E+12,1\n", "2:1", "lost its last digits"},
                          {"time,work\nMar 14 10:10:50,1\nMar 14 10:11:10,1\n", "2:1", "with its year"},
                          {"{\"time\": 1, \"work\": 1}\n{\"time\": 2}\n", "2:2", R"("work" is empty)"},
                          {"{\"time\": 1, \"work\": 1}\n{\"time\": 2, \"wo", "2:16", "not valid JSON"},
                          {"{\"time\": 1, \"work\": 1}\nrestarting\n", "2:1", "not valid JSON"},
                          {"{\"time\": 1, \"time\": 2}\n", "1:1", "given again"},
                          {"\x1f\x8b\x08", "1:1", "compressed"},
                          {"PK\x03\x04", "1:1", "workbook"},
                      });
  check_file_refusals(tracing("unit: s"), {{"t\n1709251199900\n1709251201000\n", "1:1", "epoch times in ms"}});
  check_file_refusals(tracing("column: time_ms"), {{"time_ms\n1\n2\n", "1:1", "by its name"}});
  check_file_refusals(tracing("where: {queue: sale}"),
                      {{"t,queue\n1,sales\n2,help\n", "1:1", R"("sales" and "help")"}});
  check_file_refusals(arriving("{type: trace, file: log}"), {{dated, "1:1", "set time_unit"}});
  check_refusals({{tracing("column: t"), 2, "No such file"}, {tracing("unit: m"), 2, "use ns, us, ms"}});
}

}  // namespace nstar::core::testing
