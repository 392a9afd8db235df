#include "model/fields.hpp"

#include <random>

#include "model/load.hpp"
#include "model/path.hpp"
#include "model/reshape.hpp"
#include "support/catch.hpp"

namespace nstar::core {

TEST_CASE("a new mean keeps the shape, and a new cv keeps the mean") {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> unit(0.05, 1);
  for (const auto& [service, cv_scale] : std::vector<std::pair<Distribution, double>>{{Uniform{1, 3}, 0.25},
                                                                                      {Triangular{1, 2, 6}, 0.25},
                                                                                      {Gamma{2, 3}, 20},
                                                                                      {Weibull{2, 3}, 20},
                                                                                      {Lognormal{0, 1}, 20},
                                                                                      {Pareto{3, 1}, 5}}) {
    Scenario scenario;
    scenario.system.service = service;
    for (int trial = 0; trial < 20; ++trial) {
      const double rate = 10 * unit(random);
      const double cv = cv_scale * unit(random);
      const auto rescaled = std::get<Distribution>(with(scenario, {{"service.rate", rate}}).system.service);
      CHECK(mean(rescaled) == Approx(1 / rate));
      CHECK(squared_cv(rescaled) == Approx(squared_cv(service)));
      const auto spread = std::get<Distribution>(with(scenario, {{"service.cv", cv}}).system.service);
      CHECK(mean(spread) == Approx(mean(service)));
      CHECK(squared_cv(spread) == Approx(cv * cv));
      CHECK(spread.index() == service.index());
    }
  }
}

TEST_CASE("a rate rescales every arrival process") {
  const auto gaps = std::make_shared<const std::vector<double>>(std::vector<double>{0, 1, 5});
  Profile profile;
  profile.rates = {1, 3};
  for (const Arrivals& arrivals : std::vector<Arrivals>{
           Renewal{Erlang{2, 3}}, MarkovRenewal{{{0.5, 0.5}, {1, 0}}, {Deterministic{0}, Gamma{2, 1}}},
           Sequence{{1, 2}}, Trace{gaps, 1, {}}, profile}) {
    Scenario scenario;
    scenario.system.arrivals = arrivals;
    CHECK(arrival_rate(with(scenario, {{"arrivals.rate", 7}}).system.arrivals) == Approx(7));
    CHECK(value_at(scenario, "arrivals.rate") == Approx(arrival_rate(arrivals)));
  }
}

TEST_CASE("every number of a policy, a retrial and the cost can be set and read") {
  for (const ListedField& section : field_table()) {
    if (!has_word({"policy", "retrial", "cost"}, section.name)) continue;
    for (const ListedField& field : field_table()) {
      if (field.section != section.contents || !is_numeric(field.rule)) continue;
      const std::string path = join_path(section.name, field.name);
      const double value = field.rule.quantity == Quantity::count ? 7 : std::max(0.25, field.rule.min);
      INFO(path);
      CHECK(value_at({}, path) == (section.name == "cost" ? std::optional(0.0) : std::nullopt));
      CHECK(value_at(with({}, {{path, value}}), path) == value);
    }
  }
}

TEST_CASE("a threshold and a bi-level rule replace each other") {
  const Scenario bilevel = with({}, {{"policy.N", 3}, {"policy.N2", 8}});
  CHECK(bilevel.system.policy->bilevel == Bilevel{1, 3, 8});
  CHECK_FALSE(bilevel.system.policy->n);
  CHECK(with(bilevel, {{"policy.N", 5}}).system == with({}, {{"policy.N", 5}}).system);
}

TEST_CASE("a pareto given by its mean keeps it under a new shape") {
  Scenario scenario;
  scenario.system.service = Pareto::from_mean(3, 2, "service");
  CHECK(mean_service(with(scenario, {{"service.shape", 1.5}}).system) == Approx(2));
}

TEST_CASE("a field refuses what it cannot hold") {
  CHECK(with({}, {{"servers", infinity}}).system.servers == unlimited);
  CHECK(domain({}, "policy.N").quantity == Quantity::count);
  CHECK(domain({}, "policy.T").min_excluded);
  CHECK(domain({}, "policy.p").max == 1);
  for (const Setting& setting : Settings{{"servers", 0},
                                         {"servers", 1.5},
                                         {"policy.N", infinity},
                                         {"policy.p", 1.1},
                                         {"arrivals.mean", 0},
                                         {"service.max", 1},
                                         {"policy", 1},
                                         {"servers.0", 1}}) {
    INFO(setting.path);
    CHECK_THROWS_AS(with({}, {setting}), ScenarioError);
  }
}

}  // namespace nstar::core
