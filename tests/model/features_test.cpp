#include "model/features.hpp"

#include "model/capacity.hpp"
#include "model/fields.hpp"
#include "model/path.hpp"
#include "support/catch.hpp"

namespace nstar::core {

TEST_CASE("a plain queue has no features, and each part of a system brings its own") {
  CHECK(features_of(System{}).is_within({}));
  for (const auto& [setting, feature] :
       std::vector<std::pair<Setting, Feature>>{{{"servers", infinity}, Feature::unlimited_servers},
                                                {{"waiting_room", 0}, Feature::limited_room},
                                                {{"patience.mean", 1}, Feature::patience},
                                                {{"retrial.delay.mean", 1}, Feature::retrial}}) {
    INFO(setting.path);
    const System system = with({}, {setting}).system;
    CHECK(features_of(system).is_within({feature}));
    CHECK(setting.path.starts_with(find_unsupported(system, {}).value().path));
  }
}

TEST_CASE("whatever supports only a bare policy refuses each of its settings by name") {
  for (const ListedField& field : field_table()) {
    if (field.section != Section::policy || !is_numeric(field.rule)) continue;
    const std::string path = join_path("policy", field.name);
    INFO(path);
    const double value = field.rule.max_excluded ? field.rule.max / 2 : std::max(1.0, field.rule.min);
    const System system = with({}, {{path, value}}).system;
    const Fault fault = find_unsupported(system, {Feature::policy}).value();
    CHECK(fault.kind == Fault::Kind::unsupported);
    CHECK(fault.path == (field.feature == Feature::bilevel ? "policy.p" : path));
    CHECK_FALSE(find_unsupported(system, {Feature::policy, field.feature}));
  }
}

TEST_CASE("a setting of 0 is a feature until the system is simplified") {
  const System system = with({}, {{"policy.setup", 0}, {"policy.idle_timeout", 0}, {"policy.min_servers", 0}}).system;
  CHECK_FALSE(features_of(system).is_within({Feature::policy}));
  CHECK(features_of(simplified(system)).is_within({Feature::policy}));
}

TEST_CASE("a station is full only if both its servers and its room are limited") {
  CHECK(capacity(with({}, {{"servers", 3}, {"waiting_room", 2}}).system) == 5);
  CHECK_FALSE(has_limited_room(with({}, {{"servers", infinity}, {"waiting_room", 2}}).system));
  CHECK_FALSE(has_limited_room(with({}, {{"servers", 3}}).system));
}

TEST_CASE("a broken precondition stops an optimised build too") {
  Scenario scenario;
  CHECK_THROWS_AS(distribution_at(scenario, "arrivals"), std::logic_error);
}

}  // namespace nstar::core
