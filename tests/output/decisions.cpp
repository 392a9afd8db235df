// What text and reports tell whoever must approve a change, on a log whose figures can be worked out by hand.
#include <sstream>

#include <fmt/format.h>

#include "input/load.hpp"
#include "output/html/page.hpp"
#include "output/summary/results.hpp"
#include "study/compare_tuned.hpp"
#include "support/text.hpp"

namespace nstar::core {
namespace {

using test::has;

/// Two customers come together every hour. Two servers keep nobody waiting, and with one the second waits for the
/// first: the days' mean waits are then 5, 6, 5, 12, 6 and 5 s.
std::string log_of_pairs() {
  std::string text = "time,work\n";
  int day = 3;
  for (const int work : {10, 12, 10, 24, 12, 10}) {
    for (int row = 0; row < 48; ++row) text += fmt::format("2025-03-{:02} {:02}:30:00,{}\n", day, row / 2, work);
    ++day;
  }
  return text;
}

Scenario pairs_scenario(std::vector<std::string> overrides = {}) {
  const std::string text =
      "time_unit: s\narrivals: {type: trace, file: log.csv, column: time, period: 1 d}\n"
      "service: {type: trace, columns: {work: 1 s}}\nservers: 2\ncost: {server: $4/h, per: month}\n"
      "constraints: {mean_wait: {max: 11 s}}\nsearch: {servers: [1, 2]}\n";
  const auto read = [](const std::string& /*path*/, Count /*most*/) { return log_of_pairs(); };
  return load_scenario_text(text, "pairs.yaml", "", {std::move(overrides), read}).scenario;
}

const std::string without_period = "arrivals={type: trace, file: log.csv, column: time}";

std::string lines_of(const AnyResult& result) {
  std::ostringstream out;
  write_text(out, result);
  return out.str();
}

/// With one space for each run of them and of line ends, so that neither wrapping nor columns matter.
std::string words_of(const AnyResult& result) {
  std::istringstream lines(lines_of(result));
  std::string text;
  for (std::string word; lines >> word;) text += word + " ";
  return text;
}

std::string page_of(const OptimizeResult& result) { return report_of(result, surroundings_of(result, {})).html({}); }

bool are_in_order(const std::string& text, const std::vector<std::string>& parts) {
  std::size_t at = 0;
  for (const std::string& part : parts) at = text.find(part, at);
  return at != std::string::npos;
}

}  // namespace

TEST_CASE("optimize gives the saving in the user's money, and says what gets worse for it") {
  const std::string text = words_of(optimize(pairs_scenario(), {}));
  CHECK_THAT(text, has("Run 1 server. It costs $2,920 per month. It saves $2,920 per month (50%)"));
  CHECK_THAT(text, has("In return, the p99 wait goes from 0 s to 24"));
  CHECK_THAT(text, has("Servers 2 1 Cost per month $5,840 $2,920 better: -50% Mean wait 0 s 6.5 s worse"));
  CHECK_THAT(text, has("Wait, percentile 99 0 s 24") && has("Both settings replay the same 6 days."));
  CHECK_THAT(words_of(optimize(pairs_scenario({"cost={server: 96/d, currency: EUR}"}), {})),
             has("It costs 96.00 EUR per day."));
}

TEST_CASE("with periods, optimize gives the days met, the hold-out and more load, and claims no confidence") {
  const std::string text = words_of(optimize(pairs_scenario(), {}));
  CHECK_THAT(text,
             has("it meets the limit on 5 of 6 days, against 6 for today's setting. The worst day is 2025-03-06"));
  CHECK_THAT(text, has("held on 5 of 6 days that it was not tuned on. The worst of those was 2025-03-06, with a mean "
                       "wait of 12 s against a limit of 11 s."));
  CHECK_THAT(text, has("With 10% more load, it is expected to meet the limit, with a mean wait of 6.5 s."));
  CHECK_THAT(text, !has("confidence") && !has("rough") && !has("tuned to this very log"));
}

TEST_CASE("with periods, an estimate inside the limit is not called met") {
  const auto result = evaluate(pairs_scenario({"servers=1", "constraints.mean_wait.max=7"}), {});
  REQUIRE(result.row.status == Status::undecided);
  CHECK_THAT(words_of(result), has("These data cannot tell") && has("inside on this log, but not shown to hold") &&
                                   !has("to spare") && has("2025-03-06 48 12 ") && has("missed"));
}

TEST_CASE("a limit on each day is shown as a count of days") {
  const std::string limit = "constraints={mean_wait: {max: 5.5 s, in_periods: 90%}}";
  CHECK_THAT(words_of(evaluate(pairs_scenario({limit, "servers=1"}), {})),
             has("Mean wait at most 5.5 s on 90% of days 3 of 6 days not expected to hold"));
}

TEST_CASE("every answer from under four periods starts by saying that it is rough") {
  const Scenario scenario = pairs_scenario({"arrivals.to=2025-03-04", "variants={One: {servers: 1}}"});
  const std::string rough = "This answer is rough: it rests on only 2 days.";
  const OptimizeResult tuned = optimize(scenario, {});
  const std::vector<AnyResult> results{tuned, evaluate(scenario, {}), compare(scenario, {}), plan(scenario, {}),
                                       sweep(scenario, {{{"servers"}, {{{"servers", 1}}}}}, {})};
  for (const AnyResult& result : results) CHECK(words_of(result).starts_with(rough));
  CHECK(are_in_order(page_of(tuned), {rough, "class=\"lead\""}));
}

TEST_CASE("an answer from a log with no period starts by saying that it is tuned to it") {
  const Scenario scenario = pairs_scenario({without_period});
  const OptimizeResult tuned = optimize(scenario, {});
  CHECK_THAT(words_of(tuned), has("On 100% of logs resampled from it, it meets the limit"));
  const std::vector<AnyResult> results{
      tuned, plan(scenario, {}),
      compare_tuned({{"A", std::make_shared<Scenario>(scenario)}, {"B", std::make_shared<Scenario>(scenario)}}, {})};
  for (const AnyResult& result : results) {
    CHECK(words_of(result).starts_with("This answer is tuned to this very log."));
    CHECK_THAT(words_of(result), has("add `period: 1 d` under `arrivals`") && !has("confidence"));
  }
  CHECK(are_in_order(page_of(tuned), {"tuned to this very log", "<code>period: 1 d</code>", "class=\"lead\""}));
  CHECK_THAT(page_of(tuned), !has("% confidence"));
}

TEST_CASE("optimize and plan give the verdict under each robust variant, whose name stays text") {
  const Scenario scenario =
      pairs_scenario({"variants={'<b>`Slow`': {service.columns.work: 2 s}}", "robust=['<b>`Slow`']"});
  const std::string verdict = "Under \"<b>`Slow`\", it is expected to meet the limit, with a mean wait of 0 s.";
  const OptimizeResult tuned = optimize(scenario, {});
  CHECK_THAT(words_of(tuned), has("Run 2 servers.") && has(verdict));
  CHECK_THAT(page_of(tuned),
             has("&lt;b&gt;`Slow`") && !has("<b>") && !has("<code>Slow") && has("leave out the variants"));
  CHECK_THAT(words_of(plan(scenario, {})), has("2 servers are expected to meet every constraint on days like these.") &&
                                               has("a constraint under `robust`.") && has(verdict));
}

TEST_CASE("with no feasible setting, nothing is called recommended or a saving") {
  const OptimizeResult result =
      optimize(pairs_scenario({"search.servers=[1]", "servers=1", "constraints.mean_wait.max=1"}), {});
  CHECK_THAT(words_of(result), has("No setting meets the constraints. The closest is 1 server.") &&
                                   has("That is today's setting.") && has("missed by") && has("on 0 of 6 days") &&
                                   !has("saves"));
  CHECK_THAT(page_of(result), has("Closest") && !has("Recommended"));
}

TEST_CASE("the report has the decision first, then the days, the timeline and the folded candidates") {
  const std::string page = page_of(optimize(pairs_scenario({"cost={server: 4/h, currency: <i>}"}), {}));
  CHECK(are_in_order(page, {"Run 1 server.", ">Constraints<", ">Risk<", ">Before and after<", "class=\"flagged\"",
                            "Each day against the limit", "Misses the limit", ">Traffic<", ">Servers on<", ">Waits<",
                            "<details><summary>The 2 settings tried", ">recommended<", ">feasible<"}));
  CHECK_THAT(page, has("4.00 &lt;i&gt; per hour") && !has("<i>") && !has("% confidence"));
}

TEST_CASE("the candidates are listed feasible first, however cheap the others are") {
  const std::string page =
      page_of(optimize(pairs_scenario({"search.servers=[1, 2, 3]", "constraints.mean_wait.max=1"}), {}));
  CHECK(are_in_order(page, {"settings tried", ">recommended<", ">feasible<", ">infeasible<"}));
}

TEST_CASE("a tuned comparison shows the settings, and each variant's days") {
  const auto variant = [](const std::string& name, const std::string& limit) {
    return Variant{name, std::make_shared<Scenario>(pairs_scenario({"constraints.mean_wait.max=" + limit}))};
  };
  const CompareResult result = compare_tuned({variant("Loose", "11"), variant("Tight", "1")}, {});
  CHECK_THAT(words_of(result), has("for the tuned settings") && has("Tuned settings Loose 1 server Tight 2 servers") &&
                                   has("5 of 6") && has("The worst day Loose 2025-03-06, with a mean wait of 12 s"));
  CHECK(are_in_order(report_of(result).html({}), {"Tuned settings", "2 servers", "Each day against the limit: Tight"}));
}

TEST_CASE("a long list of periods becomes a summary and the worst few") {
  const auto result = evaluate(pairs_scenario({"servers=1", "arrivals.period=1 h"}), {});
  CHECK_THAT(words_of(result),
             has("These are the worst 5 of 14") && has("mean wait runs from 5 s to 12 s") && has("--table periods"));
  CHECK(std::ranges::count(lines_of(result), '\n') < 70);
}

TEST_CASE("a long list of intervals keeps the worst few, and first those that are known to miss") {
  EvaluateResult result;
  auto& profile = result.scenario.system.arrivals.emplace<Profile>();
  profile.interval = 1;
  profile.rates.assign(500, 1);
  result.scenario.constraints = {{{MetricKind::mean_wait}, Constraint::Bound::max, 2}};
  const auto row = [](Status status, double wait) {
    return Row{{}, status, {{{MetricKind::mean_wait}, {wait, wait, wait}}}};
  };
  for (int i = 0; i < 500; ++i) result.intervals.push_back({static_cast<double>(i), 1, 1, row(Status::feasible, 1)});
  result.intervals[100].row = row(Status::undecided, 9);
  result.intervals[300].row = row(Status::infeasible, 3);
  CHECK(are_in_order(words_of(result), {"1 of the 500 intervals misses", "300 1 1 infeasible 3", "100 1 1 undecided 9",
                                        "the worst 5 of 500 intervals", "from 1 to 9, with a median of 1."}));
  CHECK(std::ranges::count(lines_of(result), '\n') < 30);
}

TEST_CASE("fit offers a period of a day only for a log that covers one") {
  const auto fitted = [](double gap) {
    FitResult result;
    result.log.unit = TimeUnit::h;
    result.log.gaps = std::make_shared<const std::vector<double>>(40, gap);
    result.log.source.files = {"log.csv"};
    result.gaps.summary.size = 40;
    result.gaps.summary.mean = gap;
    return replay_lines(result).front();
  };
  CHECK_THAT(fitted(5), has("file: log.csv") && has(", period: 1 d}"));
  CHECK_THAT(fitted(0.125), has("file: log.csv") && !has("period"));
}

}  // namespace nstar::core
