// Cells split by spaces, comments, and files that were cut off.
#include "tables.hpp"

namespace nstar::core::testing {

TEST_CASE("access logs are split at spaces, whatever their quoted cells hold") {
  struct Log {
    std::string line;
    std::map<std::string, std::string> cells;
  };
  const std::vector<Log> logs{
      {R"x(192.0.2.1 - - [16/Jun/2025:09:26:22 +0000] "GET /?id=1,2,3 HTTP/1.1" 200 5 "-" "A \"b\" (K, like G; x)" 0.5)x",
       {{"4", "16/Jun/2025:09:26:22 +0000"}, {"9", R"(A "b" (K, like G; x))"}, {"-1", "0.5"}, {"-5", "200"}}},
      {R"([2025-06-16T09:26:22.310Z] "POST /a HTTP/2" 204 - 154 0 226 100 "192.0.2.1,192.0.2.2" "go")",
       {{"1", "2025-06-16T09:26:22.310Z"}, {"7", "226"}}},
      {R"(Jun 16 09:26:22 lb haproxy[14]: 192.0.2.1:333 [16/Jun/2025:09:26:22.655] in web/a 10/0/30 200 "GET / HTTP/1.1")",
       {{"3", "Jun 16 09:26:22"}, {"7", "16/Jun/2025:09:26:22.655"}, {"-2", "200"}}},
      {R"(h2 2025-06-16T09:26:22.186641Z app/x [2001:db8::1]:28 0.000 0.048 200 "GET / HTTP/2" "waf,forward")",
       {{"2", "2025-06-16T09:26:22.186641Z"}, {"4", "[2001:db8::1]:28"}, {"6", "0.048"}}},
      {"2025-06-16T09:26:22+02:00 GET /p 0.5", {{"1", "2025-06-16T09:26:22+02:00"}, {"-1", "0.5"}}},
      {"6/16/2025 9:26:22 PM 7", {{"1", "6/16/2025"}, {"2", "9:26:22 PM"}, {"4", "7"}}},
  };
  for (const Log& log : logs) {
    const input::DataTable table = table_of({copies_of(log.line + "\n", 3)});
    INFO(log.line << "\n" << table.column_names());
    CHECK((table.rows() == 3 && !table.has_header));
    for (const auto& [name, cell] : log.cells) CHECK(table.column(name).sample == cell);
  }
}

TEST_CASE("columns can be named by number, from the start or from the end of each row") {
  const auto keep_last = [](const input::DataColumn& column) { return input::column_key(column.name) == "-1"; };
  const input::DataTable ragged = table_of({"1 a 5\n2 a b 6\n3 7\n"}, {}, "", keep_last);
  CHECK(cells_of(ragged, "-1") == "5|6|7");
  CHECK(ragged.columns().size() == 4);
  CHECK(cells_of(table_of({"t,n\n1,5\n2,6\n"}, {}, "", keep_last), "-1") == "5|6");
  CHECK(cells_of(table_of({"t,n\n1,5\n2,6\n"}), "1") == "1|2");
  CHECK(cells_of(table_of({"t,note,1\n1,a,5\n2,b,6\n"}), "1") == "5|6");
}

TEST_CASE("tables with spaces may have a header, and may be lined up under it") {
  check_tables({
      {"time work\n10 1.5\n10.25 1200\n", "time=10|10.25; work=1.5|1200"},
      {"date time n\n2025-06-16 09:26:22 5\n", "date=2025-06-16; time=09:26:22; n=5"},
      {"Jobs of the day\nstart n\n2025-06-16 09:26:22 5\n", "start=2025-06-16 09:26:22; n=5"},
      {"JobID  Partition     Elapsed\n------ --------- -----------\n70           gpu    00:07:49\n"
       "70.0                00:07:48\n",
       "JobID=70|70.0; Partition=gpu|; Elapsed=00:07:49|00:07:48"},
      {"NAME    RESTARTS     LAST SEEN   WORK\nweb-1   0            5           12\nweb-2   3 (2d ago)   7           "
       "9\n",
       "NAME=web-1|web-2; RESTARTS=0|3 (2d ago); LAST SEEN=5|7; WORK=12|9"},
      {"                 time  n\n0 2025-06-16 09:26:22  5\n1 2025-06-16 09:27:00 16\n",
       "=0|1; time=2025-06-16 09:26:22|2025-06-16 09:27:00; n=5|16"},
      {"#Software: IIS\n#Fields: date time time-taken\n2025-06-16 09:26:22 15\n#Date: 2025-06-17 00:00:00\n"
       "#Fields: date time s-port time-taken\n2025-06-17 09:00:00 80 31\n",
       "date=2025-06-16|2025-06-17; time=09:26:22|09:00:00; time-taken=15|31; s-port=|80"},
      {"#Version: 1.0\n#Fields: time agent n\n09:26:22\ta b\t5\n", "time=09:26:22; agent=a b; n=5"},
      {" t | n\n---+---\n 1 | 5\n 2 | 6\n(2 rows)\n", "t=1|2; n=5|6"},
  });
  check_messages({{"who wait n\nJo 1 5\nAlexandra 2 6\nJo Ann 3 7\n", "a:4:1: the words of this row do not fit"}});
}

TEST_CASE("one value with spaces in it is not split") {
  check_tables({
      {"2025-06-16 09:30:00\n2025-06-16 09:31:00\n", "1=2025-06-16 09:30:00|2025-06-16 09:31:00"},
      {"talk time\n90 s\n2 min\n", "talk time=90 s|2 min"},
      {"1 234.5\n12\n2 000\n", "1=1 234.5|12|2 000"},
      {"stamp\n250616 092622\n250616 092700\n", "stamp=250616 092622|250616 092700"},
      {"stamp,event\n250616 092622,a hit\n", "stamp=250616 092622; event=a hit"},
      {"2025-06-16 09:30:00,5\n2025-06-16 09:31:00,6\n", "1=2025-06-16 09:30:00|2025-06-16 09:31:00; 2=5|6"},
      {"10 200\n11 30\n12 400\n", "1=10|11|12; 2=200|30|400"},
      {"0 200\n11 300\n12 400\n", "1=0|11|12; 2=200|300|400"},
  });
  CHECK(shown({"t n\n10 200\n11 300\n"}, {}, "t") == "t=10|11; n=200|300");
  check_mentions(table_of({"t n\n10 200\n11 300\n"}).column_names(), "not split at spaces");
}

TEST_CASE("leading comments are skipped unless they fit the rows below") {
  check_tables({
      {"; Version: 2.2\n; MaxJobs: 2\n;\n  1   0  -1\n  2  14  30\n", "1=1|2; 2=0|14; 3=-1|30"},
      {"# made 2025-06-16 by \"export\n1,5\n2,6\n", "1=1|2; 2=5|6"},
      {"# a, long, remark, of, words\nt,n\n1,5\n", "t=1; n=5"},
      {copies_of("; 1 remark among many, in a head of over half a megabyte\n", 12'000) + "t,n\n1,5\n", "t=1; n=5"},
      {"# t n\n1 5\n2 6\n", "t=1|2; n=5|6"},
      {"; Some jobs\n1 5\n2 6\n", "1=1|2; 2=5|6"},
      {"# one, two\nx [9:26:22] \"a, b\"\n", "1=x; 2=9:26:22; 3=a, b"},
      {";t;n\n0;1;5\n", "=0; t=1; n=5"},
      {"#17,1\n#18,2\nnone,3\n", "1=#17|#18|none; 2=1|2|3"},
      {"#id,t\n#17,1\n#18,2\n", "#id=#17|#18; t=1|2"},
  });
  check_mentions(table_of({copies_of("A remark\n", 300) + "t,n\n1,5\n"}).column_names(), "first 200 rows");
}

TEST_CASE("a last row that was cut off is refused") {
  check_messages({
      {"t,n,q\n1,5,a\n2,1", "a:3:2: the last row has 2 of the header's 3 cells"},
      {"1,5,a\n2,6,b\n3,1", "a:3:2: the last row has fewer cells"},
      {"1 5 a\n2 6 b c\n3 1", "a:3:2: the last row has fewer cells"},
      {"1 5 \"a b\"\n2 6 \"a", "a:2:3: the last row ends inside a cell"},
  });
  check_tables({{"t,n,q\n1,5,a\n2,1\n", "t=1|2; n=5|1; q=a|"}, {"t,n,\n1,5,\n2,6", "t=1|2; n=5|6; =|"}});
}

}  // namespace nstar::core::testing
