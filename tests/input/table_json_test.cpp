// Rows inside JSON, and the replies of monitoring systems.
#include "tables.hpp"

namespace nstar::core::testing {

TEST_CASE("the rows of a JSON file are its only list, or the one that is named") {
  check_tables({
      {R"({"n": 2, "tags": ["a"], "errors": [], "a": {"runs": [{"t": 1, "b": [{"t": 9}]}, {"t": null}]}})", "t=1|"},
      {"{\"t\": 1, \"spans\": [{\"t\": 9}]}\n{\"t\": 2, \"spans\": []}\n", "t=1|2"},
      {R"([{"t": "\ud83d\ude00\n."}][{"t": 2}])", "t=\U0001F600\n.|2"},
      {"[[1, 5], [2, null]]", "1=1|2; 2=5|"},
      {"[1, 5]\n[2, 6]\n", "1=1|2; 2=5|6"},
      {R"({"values": [["t", "n"], [1, 5]]})", "t=1; n=5"},
      {"[\n  1.5,\n  \"2\"\n]\n", "1=1.5|2"},
      {"[2025-06-16]\n[2025-06-17]\n", "1=[2025-06-16]|[2025-06-17]"},
  });
  const std::string two = R"({"a": [{"t": 1}], "b": {"c": [{"t": 2, "d": [3]}, {"t": 4, "d": [5, 6]}]}})";
  check_mentions(shown({two}), R"("a" or "b.c"; say which with rows)");
  CHECK(shown({two}, at_path("b.c")) == "t=2|4");
  CHECK(shown({two}, at_path("b.c.d")) == "1=3|5|6");
  CHECK(shown({two}, at_path("b.c.1.d")) == "1=5|6");
  check_mentions(shown({two}, at_path("c")), R"(no list at "c"; set rows to "a" or "b.c")");
  check_mentions(table_of({two}, at_path("b.c")).column_names(), R"(the list under "d" was passed over)");
  check_mentions(shown({"t\n1\n"}, at_path("a")), "not JSON");
  CHECK(shown({R"({"t": 1, "tags": [{"key": "a"}]})"}, {}, "t") == "t=1");
  check_messages({{R"({"a": [{"t": 1}, {"t": 2})", "the file ends"}, {R"({"n": 0, "runs": []})", "no rows"}});
}

TEST_CASE("a long line of JSON keeps the values that lie across its blocks") {
  constexpr int rows = 30'000;
  const input::DataTable table = table_of({"{\"a\":[" + copies_of(R"({"t":12345,"q":"a\u00e9\"bc"},)", rows) + "]}"});
  CHECK(cells_of(table, "t") + "|" == copies_of("12345|", rows));
  CHECK(cells_of(table, "q") + "|" == copies_of("a\u00e9\"bc|", rows));
}

TEST_CASE("Prometheus' reply has a row for each point, and a column for each label") {
  const auto reply = [](const std::string& type, const std::string& result) {
    return R"({"status": "success", "data": {"resultType": ")" + type + R"(", "result": [)" + result + "]}}";
  };
  const std::string web = R"({"metric": {"__name__": "up", "job": "web"}, "values": [[10, "2.5"], [20.5, "NaN"]]})";
  const std::string api = R"({"values": [[10, "1"]], "metric": {"job": "api", "__name__": "up"}})";
  const auto keep_none = [](const input::DataColumn&) { return false; };
  const input::DataTable table = table_of({reply("matrix", web + "," + api)}, {}, "", keep_none);
  const input::DataTable::Series series = table.series.value();
  CHECK(cells_of(table, series.time_column) == "10|20.5|10");
  CHECK(cells_of(table, series.value_column) == "2.5|NaN|1");
  CHECK(cells_of(table, series.series_column) == "web|web|api");
  CHECK(series.name == "up");
  CHECK(table_of({reply("matrix", web), reply("matrix", web)}).series.value().series_column.empty());
  check_messages({
      {reply("vector", R"({"metric": {}, "value": [10, "1"]})"), "instant query"},
      {reply("matrix", ""), "no rows"},
      {R"({"status": "error", "errorType": "bad_data", "error": "step is too small"})", "step is too small"},
  });
}

TEST_CASE("CloudWatch's replies say which column holds volumes") {
  const auto statistics = [](const std::string& fields) {
    return table_of({R"({"Datapoints": [{"Timestamp": "2025-06-16T09:00:00Z", )" + fields + R"(}], "Label": "L"})"})
        .series.value();
  };
  const input::DataTable::Series counts = statistics(R"("SampleCount": 3, "Sum": 750.0, "Unit": "Count")");
  CHECK((counts.time_column == "Timestamp" && counts.value_column == "Sum" && counts.series_column.empty()));
  CHECK((counts.name == "L" && counts.unit == "Count"));
  CHECK(statistics(R"("SampleCount": 3, "Sum": 0.7, "Unit": "Seconds")").value_column == "SampleCount");
  CHECK(statistics(R"("Average": 1, "Unit": "Count")").value_column.empty());

  const auto data = [](const std::string& values) {
    return R"({"MetricDataResults": [{"Id": "m", "Label": "L", "Timestamps": [20, 10], "Values": )" + values +
           R"(, "StatusCode": "Complete"}], "Messages": []})";
  };
  CHECK(shown({data("[6, 5]")}) == "Timestamp=20|10; Value=6|5; Id=m|m; Label=L|L; series=Id=m Label=L|Id=m Label=L");
  check_mentions(shown({data("[6]")}), "2 timestamps, but 1 values");
}

}  // namespace nstar::core::testing
