// The values that `optimize` tries for the fields of an autoscaler. Nothing is simulated.
#include "model/fields.hpp"
#include "model/validity.hpp"
#include "optimize/space/space.hpp"
#include "study/evaluate.hpp"
#include "support/text.hpp"
#include "support/traffic.hpp"

namespace nstar::core::test {
namespace {

using Values = std::vector<double>;
using Paths = std::vector<std::string>;
const std::string down_window = "policy.behavior.scale_down.stabilization_window";

Scenario under_policy(const std::string& policy, const std::string& search = "",
                      const std::vector<std::string>& overrides = {}) {
  // A schedule needs arrivals that know the time of day.
  const std::string arrivals =
      policy.find("schedule") == std::string::npos ? "rate: 1/min" : "type: profile, interval: 12 h, file: counts";
  LoadOptions options{overrides};
  options.read_file = [](const auto&...) { return "time,count\n2025-03-03 00:00,720\n2025-03-03 12:00,720\n"; };
  return load_scenario_text(fmt::format("time_unit: s\narrivals: {{{}}}\nservice: {{mean: 20 s}}\nservers: 6\n"
                                        "cost: {{running: 1, holding: 1}}\npolicy: {{{}}}\nsearch: {{{}}}\n",
                                        arrivals, policy, search),
                            "test", "", options)
      .scenario;
}

search::Axis only_axis(const std::string& policy, const std::string& search) {
  return search::initial_space(under_policy(policy, search), false).at(0);
}

}  // namespace

TEST_CASE("with no search, an autoscaler's minimum, target and times are searched") {
  const auto searched = [](const std::string& policy, const std::vector<std::string>& overrides = {}) {
    return mapped(search::initial_space(under_policy(policy, "", overrides), false), &search::Axis::path);
  };
  CHECK(searched("type: hpa, target: 2") == Paths{"policy.min_servers", "policy.target", down_window});
  CHECK(searched("type: keda, target: 2, schedule: [{from: '08:00', to: '18:00', min_servers: 2}]") ==
        Paths{"policy.min_servers", "policy.target", down_window, "policy.cooldown_period",
              "policy.schedule.0.min_servers"});
  CHECK(searched("type: knative") == Paths{"policy.min_servers", "policy.target_utilization", "policy.window",
                                           "policy.scale_down_delay", "policy.retention_period"});
  CHECK(searched("type: knative", {"concurrency=unlimited"}).at(1) == "policy.target");
  CHECK(searched("N: 2, schedule: [{from: '08:00', to: '18:00', min_servers: 2}]") ==
        Paths{"policy.N", "policy.schedule.0.min_servers"});
  CHECK_THROWS_WITH(searched("type: hpa, target: 2", {"cost.holding=0"}), has("nothing would hold policy.target back"));
}

TEST_CASE("a time gets one value for each number of periods, and today's stands for its own") {
  const std::string keda = "type: keda, target: 2, ";
  const std::string to_150 = "policy.cooldown_period: {min: 0, max: 150}";
  CHECK(only_axis(keda + "cooldown_period: 300", to_150).values == Values{30, 60, 90, 120, 150});
  CHECK(only_axis(keda + "cooldown_period: 100", to_150).values == Values{30, 60, 90, 100, 150});
  CHECK(only_axis(keda + "cooldown_period: 99.5", to_150).values == Values{30, 60, 90, 120, 150});
  CHECK(only_axis(keda + "polling_interval: 45", to_150).values == Values{45, 90, 135});
  CHECK(only_axis(keda, "policy.cooldown_period: {min: 0, max: 70, step: 10}").values == Values{30, 60, 70});
  CHECK(only_axis(keda, "policy.cooldown_period: {min: 32, max: 50}").values == Values{32});
  CHECK(only_axis(keda, "policy.cooldown_period: [45.4, 200]").values == Values{45, 200});
  CHECK(only_axis(keda + "behavior: {}", down_window + ": {min: 0, max: 60}").values == Values{0, 30, 45, 60});
  CHECK(only_axis(keda + "behavior: {}, sync_period: 7.5", down_window + ": {min: 0, max: 30}").values ==
        Values{0, 15, 22, 30});
  CHECK(only_axis("type: knative", "policy.window: {min: 0, max: 9.5}").values == Values{6, 7, 8, 9});
  CHECK(only_axis("type: knative", "policy.scale_down_delay: {min: 0, max: 9}").values == Values{0, 4, 6, 8});
  CHECK_THROWS_WITH(only_axis("type: knative", "policy.window: {min: 1, max: 5}"),
                    has("start at 6 s and end at 3600 s"));
}

TEST_CASE("KEDA's target is whole unless the user shows that the scaler takes fractions") {
  CHECK(only_axis("type: keda, target: 2", "policy.target: {min: 1, max: 4}").values == Values{1, 2, 3, 4});
  CHECK(only_axis("type: keda, target: 2", "policy.target: auto").min == 1);
  CHECK(only_axis("type: keda, target: 2.5", "policy.target: auto").contains(1.2));
  CHECK(only_axis("type: keda, target: 2", "policy.target: {min: 0.5, max: 4}").contains(0.5));
  const search::Axis narrow = only_axis("type: hpa, target: 2", "policy.target: {min: 2, max: 3}");
  CHECK(narrow.contains(2.1));
  CHECK(narrow.max == 3);
}

TEST_CASE("every automatic value is one that the controller takes, in any unit of time") {
  const std::string unit = GENERATE("ms", "s", "min", "h");
  const std::string keda = "type: keda, target: 2, schedule: [{from: '08:00', to: '18:00', min_servers: 2}]";
  const std::vector<std::pair<std::string, Paths>> cases{
      {keda,
       {"servers", "policy.min_servers", "policy.target", "policy.activation", "policy.polling_interval",
        "policy.cooldown_period", "policy.initial_cooldown_period", "policy.tolerance", "policy.termination_grace",
        down_window, "policy.behavior.scale_up.stabilization_window", "policy.behavior.scale_up.policies.1.value",
        "policy.behavior.scale_down.policies.0.period", "policy.schedule.0.min_servers"}},
      {"type: keda, target: 2, min_servers: 2", {"policy.idle_servers"}},
      {"type: hpa, target: 2", {"policy.min_servers", "policy.target", "policy.sync_period"}},
      {"type: knative",
       {"policy.target", "policy.target_utilization", "policy.window", "policy.panic_window", "policy.panic_threshold",
        "policy.scale_down_delay", "policy.retention_period", "policy.activation_scale"}}};
  for (const auto& [policy, paths] : cases) {
    for (const std::string& path : paths) {
      INFO(unit << ' ' << path);
      const Scenario scenario = under_policy(policy, path + ": auto", {"time_unit=" + unit});
      CHECK(scenario.left_out.empty());
      const search::Space space = search::initial_space(scenario, false);
      const search::Axis& axis = space.at(0);
      CHECK(axis.size() > 1);
      // Today's value must leave today's system as it is.
      CHECK(with(scenario, settings_at(space, {axis.todays_value().value()})).system == scenario.system);
      for (Count i = path == "servers" ? 1 : 0; i < axis.size(); ++i) {
        const System system = with(scenario, settings_at(space, {axis.value(i)})).system;
        CHECK(find_invalid(system).value_or(Fault{}).message.empty());
        if (axis.field.rule.quantity != Quantity::duration) continue;
        const double seconds = system.policy->in_seconds(axis.value(i));
        CHECK(seconds == std::round(seconds));
      }
    }
  }
}

TEST_CASE("the hours of a schedule are searched in whole minutes") {
  const std::string policy = "type: keda, target: 2, schedule: [{from: '08:10', to: '18:00', min_servers: 2}]";
  const search::Axis any = only_axis(policy, "policy.schedule.0.from: auto");
  CHECK(any.size() == 49);
  CHECK(any.contains(8 * 3600 + 600));
  CHECK(any.contains(7.5 * 3600));
  const search::Axis early = only_axis(policy, "policy.schedule.0.from: {min: '07:00', max: '09:00'}");
  CHECK(early.values ==
        mapped(Values{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, [](double tens) { return 7 * 3600 + 600 * tens; }));
}

TEST_CASE("only a field that the autoscaler has no value for is left out") {
  CHECK(
      under_policy("type: keda, target: 2", "policy.cooldown_period: auto, policy.min_servers: auto").left_out.empty());
  CHECK(under_policy("type: knative", "policy.target: auto").left_out.empty());
  CHECK(under_policy("type: keda", "policy.target: auto").left_out == Paths{"policy.target"});
  CHECK(under_policy("type: keda, target: 2, schedule: [{from: '08:00', to: '18:00'}]",
                     "policy.schedule.0.min_servers: auto")
            .left_out == Paths{"policy.schedule.0.min_servers"});
}

TEST_CASE("a setting that only a search could mend is refused by evaluate") {
  const std::string policy = "type: keda, target: 2, min_servers: 9";
  CHECK_THROWS_WITH(under_policy(policy), has("is above servers"));
  CHECK_THROWS_WITH(evaluate(under_policy(policy, "policy.min_servers: auto"), {}), has("is above servers"));
}

}  // namespace nstar::core::test
