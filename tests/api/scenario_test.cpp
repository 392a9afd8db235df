// Changing a scenario, listing its fields, and the details of its errors.
#include <nstar/nstar.hpp>

#include <algorithm>
#include <cmath>
#include <future>

#include "support/program.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace nstar::test {
namespace {

using namespace core::test;

const std::string bundled = NSTAR_SOURCE_DIR "/scenarios/";
const std::string small_queue = "arrivals: {rate: 0.5}\nservice: {mean: 1}\n";
const std::string logged_queue =
    "time_unit: s\narrivals: {type: trace, file: log.csv, column: t}\nservice: {type: trace, columns: {work: 1 s}}\n";
const std::string short_log = "t,work,queue\n0,1,a\n2,3,b\n3,1,a\n9,2,a\n";

NumericField field_at(const Scenario& scenario, const std::string& path) {
  const std::vector<NumericField> fields = scenario.fields();
  const auto found = std::ranges::find(fields, path, &NumericField::path);
  REQUIRE(found != fields.end());
  return *found;
}

/// "file|line|column|path", once the details are seen to make up the message.
std::string place_of_error(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    const auto [file, line, column, path, message] = error.details();
    const std::string numbers = line == 0 ? "" : ":" + std::to_string(line) + ":" + std::to_string(column);
    CHECK(error.what() == (file.empty() ? message : file + numbers + ": " + message));
    return file + "|" + std::to_string(line) + "|" + std::to_string(column) + "|" + path;
  }
  return "no error";
}

}  // namespace

TEST_CASE("with gives what the program gives for all the overrides together") {
  const std::string file = bundled + "what-if.yaml";
  const Scenario first = Scenario::from_file(file, {"arrivals.rate=+5%", "run.customers=1e4"});
  const std::string before = check(first).json();
  const Scenario changed = first.with({"arrivals.rate=-10%"}).with({"servers=7"});
  CHECK(compare(changed).json() == run({"compare", file, "--set", "arrivals.rate=+5%", "--set", "run.customers=1e4",
                                        "--set", "arrivals.rate=-10%", "--set", "servers=7", "--format", "json"})
                                       .out);
  CHECK(check(first).json() == before);
  CHECK_THROWS_WITH(first.with({"servers=0"}), has("--set servers=0: "));
}

TEST_CASE("with reads no file again, from any thread") {
  const Scratch scratch;
  const std::string log = scratch.write("log.csv", short_log);
  const std::string file = scratch.write("queue.yaml", logged_queue);
  const std::string change = "service.columns.work=2 s";
  const std::string expected = run({"evaluate", file, "--set", change, "--format", "json"}).out;
  const Scenario scenario = Scenario::from_file(file);
  std::filesystem::remove(log);
  std::filesystem::remove(file);
  auto other = std::async(std::launch::async, [&] { return evaluate(scenario.with({change})).json(); });
  CHECK(evaluate(scenario.with({change})).json() == expected);
  CHECK(other.get() == expected);
}

TEST_CASE("with reads a new column from where the log was, wherever the working directory now is") {
  const Scratch scratch;
  static_cast<void>(scratch.write("log.csv", short_log));
  const std::string file = scratch.write("queue.yaml", logged_queue);
  const std::filesystem::path start = std::filesystem::current_path();
  std::filesystem::current_path(scratch.path);
  const Scenario scenario = Scenario::from_file("queue.yaml");
  std::filesystem::current_path(start);
  const std::string change = "arrivals.where.queue=a";
  CHECK(evaluate(scenario.with({change})).csv() == run({"evaluate", file, "--set", change, "--format", "csv"}).out);
}

TEST_CASE("a field has its label, help, kind, range and value") {
  const Scenario scenario =
      Scenario::from_text(small_queue, {"policy={p: 0.25, N1: 2, N2: 5}", "constraints.wait_p99.9.max=30"});
  const NumericField threshold = field_at(scenario, "policy.N2");
  CHECK(threshold.label == "Upper threshold N2");
  CHECK_THAT(threshold.help, has("bi-level"));
  CHECK((threshold.kind == NumericField::Kind::count && threshold.value == 5 && threshold.min == 1));
  const NumericField chance = field_at(scenario, "policy.p");
  CHECK((chance.kind == NumericField::Kind::share && chance.value == 0.25 && chance.max == 1 && !chance.max_excluded));
  const NumericField rate = scenario.fields().front();
  CHECK((rate.label == "Arrival rate" && rate.kind == NumericField::Kind::rate && rate.value == 0.5));
  CHECK((rate.min_excluded && std::isinf(rate.max) && !rate.may_be_unlimited));
  const NumericField room = field_at(scenario, "waiting_room");
  CHECK((std::isinf(room.value) && room.may_be_unlimited));
  CHECK(field_at(scenario, "constraints.wait_p99.9.max").kind == NumericField::Kind::duration);
  CHECK(field_at(scenario, "cost.startup").kind == NumericField::Kind::number);

  const Scenario rota =
      scenario.with({"policy=none", "arrivals={type: profile, interval: 9, counts: [1, 2]}", "servers=[3, 4]"});
  CHECK((field_at(rota, "servers.1").label == "servers.1" && field_at(rota, "servers.1").value == 4));
}

TEST_CASE("each example is what the program prints, and each of its fields can be set to its own value") {
  REQUIRE(examples().count("n-policy") == 1);
  for (const auto& [name, text] : examples()) {
    CHECK(text == run({"example", name}).out);
    if (name.find('.') != std::string::npos) continue;  // a file that a scenario reads
    const Scenario scenario = Scenario::from_file(bundled + name + ".yaml");
    for (const NumericField& field : scenario.fields()) {
      INFO(name << ": " << field.path);
      CHECK_FALSE((field.path.starts_with("search") || field.path.starts_with("variants")));
      std::ostringstream value;
      value.precision(17);
      value << field.value;
      const Scenario same = scenario.with({field.path + "=" + (std::isinf(field.value) ? "unlimited" : value.str())});
      const double after = field_at(same, field.path).value;
      CHECK((after == field.value || std::abs(after - field.value) < 1e-9 * field.value));
    }
  }
}

TEST_CASE("an error gives its file, line, column and field") {
  CHECK(place_of_error([] { Scenario::from_text(small_queue + "policy: {N: 0}"); }) == "<text>|3|13|policy.N");
  CHECK(place_of_error([] { Scenario::from_text(small_queue + "servers: many"); }) == "<text>|3|10|servers");
  CHECK(place_of_error([] { Scenario::from_text(small_queue + "servres: 2"); }) == "<text>|3|1|");
  CHECK(place_of_error([] { Scenario::from_text(small_queue + "variants: {A: 2}"); }) == "<text>|3|15|");
  CHECK(place_of_error([] { Scenario::from_text(small_queue, {"servers=0"}); }) == "--set servers=0|0|0|servers");
  CHECK(place_of_error([] { Scenario::from_file("absent.yaml"); }) == "absent.yaml|0|0|");
  CHECK(place_of_error([] { sweep(Scenario::from_text(small_queue), {}); }) == "|0|0|");
  const Scenario overloaded = Scenario::from_text(small_queue + "servers: 1", {"service.mean=3"});
  CHECK(place_of_error([&] { evaluate(overloaded); }) == "<text>|3|10|servers");

  const Scratch scratch;
  const std::string log = scratch.write("log.csv", short_log + "12,soon,a\n");
  const std::string file = scratch.write("queue.yaml", logged_queue);
  CHECK(place_of_error([&] { Scenario::from_file(file); }) == log + "|6|2|");
}

TEST_CASE("what no solver covers is NotSupported, with the program's message, and bad input is not") {
  const std::string text = "arrivals: {type: weibull, mean: 2, cv: 2}\nservice: {type: lognormal, mean: 1, cv: 1}\n";
  const Scratch scratch;
  const std::string file = scratch.write("queue.yaml", text);
  Options exact;
  exact.method = "exact";
  const std::string printed = run({"evaluate", file, "--method", "exact"}).err;
  CHECK_THROWS_AS(evaluate(Scenario::from_file(file), exact), NotSupported);
  CHECK_THROWS_WITH(evaluate(Scenario::from_file(file), exact), printed.substr(0, printed.size() - 1));
  CHECK(place_of_error([&] { evaluate(Scenario::from_file(file), exact); }).starts_with(file + "|"));
  try {
    evaluate(Scenario::from_text(small_queue, {"service.mean=3"}), exact);
    FAIL("an overloaded system was solved");
  } catch (const InputError& error) {
    CHECK(dynamic_cast<const NotSupported*>(&error) == nullptr);
  }
}

}  // namespace nstar::test
