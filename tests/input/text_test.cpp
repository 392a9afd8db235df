#include <random>

#include <fmt/format.h>

#include "model/describe.hpp"
#include "reading.hpp"

namespace nstar::core::testing {
namespace {

std::string widened(const std::u16string& text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit & 0xffU);
    bytes += static_cast<char>(big_endian ? unit & 0xffU : unit >> 8U);
  }
  return bytes;
}

std::string repeated(const std::string& piece, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += piece;
  return text;
}

}  // namespace

TEST_CASE("every way of saving a scenario reads the same") {
  const std::string plain = queue_with("name: é😀\n");
  const std::string json =
      "{\n\t\"arrivals\":{\"mean\":2},\n\t\"service\": {\n\t\t\"mean\": 1.0\n\t},"
      R"("name":"\u00e9\ud83d\ude00"})";
  const std::u16string wide = u"arrivals: {mean: 2}\r\nservice: {mean: 1}\r\nname: é😀\r\n";
  for (const std::string& text : std::vector<std::string>{
           "\xef\xbb\xbf" + plain,
           "%YAML 1.2\n---\n" + plain + "...\n",
           "# caf\xe9\n" + plain,
           "\t# a comment\n\t\n" + plain + "\t\n\t# another\n",
           "arrivals:\n  mean:\t2\t# gap\n\t\nservice:\n\t# note\n  mean: 1\t\nname: é😀",
           "arrivals:\r  mean: 2\rservice:\r  mean: 1\rname: é😀",
           widened(u"\ufeff" + wide, false),
           widened(u"\ufeff" + wide, true),
           widened(wide, false),
           json,
           "ARRIVALS: {Type: Exponential, Mean: '2'}\nService: {RATE: !!float 1}\nName: \"é😀\"",
           "service: &s {type: exponential, mean: 1}\narrivals: {<<: *s, MEAN: 2}\nname: é😀",
           "<<: [{service: {mean: 1}}, {service: {mean: 7}, name: é😀}]\narrivals: {mean: 2}",
       }) {
    INFO(text);
    CHECK(describe(scenario_of(text)) == describe(scenario_of(plain)));
  }
}

TEST_CASE("faults in the text are named at their line") {
  check_refusals({
      {"", 1, "empty"},
      {"# nothing\n", 1, "empty"},
      {",", 1, "comma"},
      {"- 1\n", 1, "a list"},
      {queue_with("---\nservers: 2\n"), 3, "second document"},
      {queue_with("servers:\nname: x\n"), 3, "empty value"},
      {queue_with("policy: null\n"), 3, "empty value"},
      {queue_with("servers: ''\n"), 3, "empty value"},
      {queue_with("servers: 1\nservers: 2\n"), 4, "twice"},
      {queue_with("cost:\n  h: 1\n  holding: 2\n"), 5, "twice"},
      {queue_with("policy:\n\tN: 2\n"), 4, "tab"},
      {queue_with("policy:\n  N: 2\n\tT: 2\n"), 5, "tab"},
      {queue_with("policy:\n\xc2\xa0\xc2\xa0N: 2\n"), 4, "non-breaking"},
      {queue_with("policy: {N:2}\n"), 3, "space after the colon"},
      {queue_with("policy: {N: 2\nservers: 2\n"), 3, "not closed"},
      {queue_with("name: \"open\nservers: 2\n"), 3, "never closed"},
      {queue_with("name: a: b\n"), 3, "not valid YAML"},
      {queue_with("name: caf\xe9\n"), 3, "UTF-8"},
      {queue_with("name: a\x04z\n"), 3, "control character (\\x04)"},
      {queue_with("\"\\e[2Jx\": 1\n"), 3, "\"\\x1b[2Jx\""},
      {queue_with("name: !include x\n"), 3, "tag"},
      {queue_with("policy: *p\n"), 3, "no anchor"},
      {queue_with("policy: &p {<<: *p}\n"), 3, "itself"},
      {queue_with("policy: {<<: 3}\n"), 3, "maps only"},
      {queue_with("cost: {startup: 1,500}\n"), 3, "ambiguous"},
      {queue_with("transient: {times: [1,000]}\n"), 3, "ambiguous"},
      {queue_with("transient: {times: [950, 1,200]}\n"), 3, "ambiguous"},
      {queue_with("policy.N: 3\n"), 3, "nest"},
      {queue_with("holding: 3\n"), 3, "under cost"},
  });
}

TEST_CASE("input past a limit is refused") {
  std::string bomb = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n";
  for (int level = 1; level < 12; ++level) {
    bomb += fmt::format("a{0}: &a{0} [{1}1]\n", level, repeated(fmt::format("*a{}, ", level - 1), 10));
  }
  check_refusals({
      {"a: &a " + repeated("0", 100'000) + "\nb: [" + repeated("*a,", 1000) + "]", 2, "1000000 nodes"},
      {bomb, 6, "1000000 nodes"},
      {repeated("# padding\n", 400'001), 1, "4 MB"},
      {"name: " + repeated("[", 32) + repeated("]", 32), 1, "32 levels"},
      {"name: " + repeated("[", 31) + repeated("]", 31), 1, "a list"},
      {repeated("[", 1'000'000), 1, "32 levels"},
      {repeated("- ", 100'000), 1, "32 levels"},
      {"[" + repeated("1,", 1'500'000), 1, "1000000 nodes"},
      {"a: &a " + repeated("[", 20) + repeated("]", 20) + "\nb: " + repeated("[", 20) + "*a" + repeated("]", 20), 2,
       "32 levels"},
  });
}

TEST_CASE("a damaged scenario is read or refused, and nothing else") {
  const std::string whole =
      "time_unit: s\narrivals: {type: markov_renewal, transitions: [[0.5, 0.5], [1, 0]], gaps: [&g {mean: 2}, *g]}\n"
      "service:\n  by_state:\n  - {type: hyperexponential, probabilities: [1/2, 50%], means: [1, 2]}\n  - {<<: *g}\n"
      "servers: 3\npolicy: {p: 0.5, N2: 4, setup: 00:00:03}\nconstraints: {wait_p99.9: {max: 3 min}}\n"
      "search: {policy.N1: {min: 1, max: 4}, arrivals.gaps.1.mean: [1, 2]}\n"
      "variants: {A: {service.rate: +5%, arrivals.mean: 3, policy: none}}\n";
  REQUIRE(scenario_of(whole).variants.size() == 1);
  constexpr std::string_view letters = "{}[],:-&*!|>'\"%#. \n\t019eN/\\";
  std::mt19937 random(5);
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text = whole;
    for (int edit = 0; edit <= trial % 3; ++edit) {
      const std::size_t position = random() % text.size();
      text.replace(position, random() % 4, random() % 2, letters[random() % letters.size()]);
    }
    INFO(text);
    const std::string message = message_of([&] { describe(scenario_of(text)); });
    REQUIRE((message == "(accepted)" || message.starts_with("f.yaml:")));
  }
}

TEST_CASE("files are read through the given reader") {
  LoadOptions options;
  options.read_file = [](const std::string& path, Count) { return queue_with("name: " + path); };
  CHECK(load_scenario("a/b.yaml", options).scenario.name == "a/b.yaml");
  CHECK(mentions(message_of([] { load_scenario(NSTAR_SOURCE_DIR "/absent.yaml"); }), "No such file"));
  CHECK(mentions(message_of([] { load_scenario(NSTAR_SOURCE_DIR); }), "directory"));
}

TEST_CASE("a later fault is placed at the nearest node") {
  const LoadedScenario loaded = load_scenario_text(
      queue_with("policy:\n  N: 3\nsearch:\n  policy.N: auto\nconstraints:\n  wait_p99.9:\n    max: 1\n"), "f.yaml");
  const auto place = [&](const std::string& path) {
    return std::string(loaded.locate({Fault::Kind::invalid, path, "x"}).what());
  };
  CHECK(place("policy.N") == "f.yaml:4:6: x");
  CHECK(place("policy.T") == "f.yaml:3:1: x");
  CHECK(place("search.policy.N") == "f.yaml:6:13: x");
  CHECK(place("constraints.wait_p99.9.max") == "f.yaml:9:10: x");
  CHECK(place("servers") == "f.yaml:1:1: x");
}

}  // namespace nstar::core::testing
