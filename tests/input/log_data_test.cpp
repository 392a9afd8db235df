// What a scenario, or `fit`, takes from a log.
#include "input/data/log.hpp"
#include "logs.hpp"

namespace nstar::core::testing {
namespace {

const std::string two_queues =
    "at,queue,status,in,out\n"
    "5,sales,200,1,10\n"
    "2,Sales,200.0,2,20\n"
    "3,help,200,oops,\n"
    "5,sales,200,3,30\n"
    "4,sales,500,4,40\n"
    "2,sales,200,5,50\n";

ArrivalLog log_of(const std::string& bytes, const std::string& service = "", TimeUnit unit = TimeUnit::none) {
  return read_log({.source = {.files = {"log"}}, .service_column = service, .unit = unit, .read_file = holding(bytes)});
}

}  // namespace

TEST_CASE("selected rows are put in order of time, and ties keep the file's order and their own service") {
  const Scenario scenario = scenario_with_file(tracing("column: at, unit: min, where: {queue: sales, status: 200}",
                                                       "{type: trace, columns: {in: 1 s, out: 500 ms}}"),
                                               two_queues);
  CHECK(gaps_of(scenario) == std::vector<double>{0, 0, 180, 0});
  CHECK(services_of(scenario) == std::vector<double>{12, 30, 6, 18});
}

TEST_CASE("an empirical distribution takes a column, in the scenario's unit") {
  const auto values = [](const std::string& keys, const std::string& bytes) {
    const std::string text = "time_unit: s\n" + serving("{type: empirical, file: log, " + keys + "}");
    return *std::get<Empirical>(service_of(scenario_with_file(text, bytes))).sorted_values;
  };
  CHECK(values("column: in, unit: min, where: {queue: sales}", two_queues) ==
        std::vector<double>{60, 120, 180, 240, 300});
  CHECK(values("unit: s", "wait\n2,5\n1\n") == std::vector<double>{1, 2.5});
  CHECK(values("unit: s", "2.5\n1\n") == std::vector<double>{1, 2.5});
  CHECK(values("column: talk.time", "{\"talk\": {\"time\": \"0:01:30\"}}") == std::vector{90.0});
  CHECK(values("column: t, where: {city: M\u00fcnchen}", "t,city\n1,M\xfcnchen\n2,Bonn\n") == std::vector{1.0});
  CHECK(mentions(message_of([&] { values("unit: s", two_queues); }), "choose a column"));
}

TEST_CASE("a file is read once for a scenario, its overrides and its variants, which share its numbers") {
  int reads = 0;
  const FileReader counting = [&](const std::string&, Count) { return ++reads, two_queues; };
  const std::string text = tracing("column: at, where: {queue: sales}", "{type: trace, columns: {in: 1 s}}") +
                           "variants:\n  More: {servers: 2}\n  Faster: {arrivals.rate: +20%}\n"
                           "  Drawn: {service: {type: empirical, file: log, column: out, where: {queue: sales}}}\n";
  const Scenario scenario =
      load_scenario_text(text, "f.yaml", "", {{"arrivals.where.status=200", "service.mean=2"}, counting}).scenario;
  CHECK(reads == 1);
  CHECK(gaps_of(scenario).size() == 4);
  CHECK(std::get<Trace>(scenario.variants.at(1).scenario->system.arrivals).gaps ==
        std::get<Trace>(scenario.system.arrivals).gaps);
}

TEST_CASE("a log by itself shows its time column, unit and clock") {
  const ArrivalLog dated = log_of("id,Seen,Work,bytes\n7,2024-01-31 09:30:02,1,5\n8,2024-01-31 09:30:00,2,5\n", "work");
  CHECK(dated.source == DataSource{.files = {"log"}, .column = "Seen", .summary = dated.source.summary});
  CHECK(dated.unit == TimeUnit::s);
  CHECK(*dated.gaps == std::vector<double>{0, 2});
  CHECK(*dated.service == std::vector<double>{2, 1});
  CHECK(dated.service_source.column == "Work");
  CHECK(dated.clock_start == 9.5 * 3600);
  CHECK(dated.number_columns == std::vector<std::string>{"bytes"});

  const ArrivalLog epoch = log_of("phone,created\n2125551234,1709251199900\n2125551235,1709251201000\n");
  CHECK(epoch.source ==
        DataSource{.files = {"log"}, .column = "created", .unit = "ms", .summary = epoch.source.summary});
  CHECK(*epoch.gaps == std::vector<double>{0, 1.1});

  const std::string bare = "{\"timestamp\": 0, \"tokens\": 9}\n{\"timestamp\": 30, \"tokens\": 5}\n";
  CHECK(log_of(bare).unit == TimeUnit::none);
  CHECK(log_of(bare, "", TimeUnit::ms).source.unit == "ms");
  CHECK(*log_of(bare, "", TimeUnit::ms).gaps == std::vector<double>{0, 30});

  CHECK(mentions(message_of([] { log_of("start,end\n2024-01-31 09:30,2024-01-31 09:31\n"); }), "choose with --column"));
  CHECK(mentions(message_of([] { log_of("gap\n3\n1\n4\n1\n5\n2\n"); }), "may be durations"));
}

}  // namespace nstar::core::testing
