// What must hold of every family, in each of its forms. A new family needs only an example of each key that is new.
#include <map>

#include "../input/reading.hpp"
#include "exact/quadrature.hpp"
#include "model/field_table.hpp"
#include "model/fields.hpp"
#include "model/reshape.hpp"
#include "random/sampler.hpp"
#include "support/tree_json.hpp"

namespace nstar::core::testing {
namespace {

const std::map<std::string_view, std::string_view> example_values{
    {"mean", "1.5"},
    {"cv", "1.2"},
    {"value", "1.5"},
    {"min", "0.5"},
    {"mode", "0.75"},
    {"max", "3"},
    {"shape", "5"},
    {"scale", "0.3"},
    {"k", "3"},
    {"mu", "-0.2"},
    {"sigma", "0.6"},
    {"probabilities", "[0.3, 0.7]"},
    {"means", "[0.5, 1.5]"},
    {"values", "[2, 0.5, 0.5, 1]"},
};

Distribution read_service(const std::string& text) { return service_of(scenario_of(serving(text))); }

/// One member of each family in each form that needs no file.
std::vector<std::string> examples() {
  std::vector<std::string> texts;
  for (const Distribution& family : families()) {
    for (const std::string_view form : split_words(std::visit([](const auto& d) { return d.forms; }, family), ';')) {
      if (form == "file") continue;
      std::string text = fmt::format("{{type: {}", type_name(family));
      for (const std::string_view key : split_words(form, ' '))
        text += fmt::format(", {}: {}", key, example_values.at(key));
      texts.push_back(text + "}");
    }
  }
  return texts;
}

/// E(X^order), as the integral of the quantiles that the simulator draws. The slices thin out towards the upper end.
double drawn_moment(const Sampler& sampler, int order) {
  constexpr double step = 1e-3;
  double sum = 0;
  for (int slice = 0; slice < 35'000; ++slice) {
    const double above = std::exp(-(slice + 0.5) * step);
    sum += step * above * std::pow(sampler(~static_cast<std::uint64_t>(std::ldexp(above, 64))), order);
  }
  return sum;
}

TEST_CASE("every family's moments and bounds are those of its draws and of its density") {
  for (const std::string& text : examples()) {
    INFO(text);
    const Distribution d = read_service(text);
    const Sampler sampler = SamplerCache().get(d);
    const exact::Quadrature quadrature(d, 1);
    const std::array moments{mean(d), variance(d) + mean(d) * mean(d), third_moment(d)};
    for (int order = 1; order <= 3; ++order) {
      double solved = 0;
      for (const auto& [time, weight] : quadrature.nodes()) solved += weight * std::pow(time, order);
      CHECK(drawn_moment(sampler, order) == Approx(moments.at(order - 1)).epsilon(2e-3));
      CHECK(solved == Approx(moments.at(order - 1)).epsilon(1e-6));
    }
    CHECK(sampler(0) >= shortest_time(d) * (1 - 1e-6));
    CHECK(sampler(0) <= shortest_time(d) + 0.01);
    if (longest_time(d) < infinity) CHECK(sampler(~std::uint64_t{0}) == Approx(longest_time(d)));
    if (const auto phases = phases_of(d)) CHECK(phases->log_generating(1e-7) == Approx(1e-7 * mean(d)).epsilon(1e-5));
  }
}

TEST_CASE("every family reads back as it is described") {
  for (const std::string& text : examples()) {
    INFO(text);
    const Distribution d = read_service(text);
    CHECK(text.starts_with(fmt::format("{{type: {},", type_name(d))));
    CHECK(describe(read_service(as_json(describe(d))), {}) == describe(d));
    CHECK(third_moment(read_service(as_json(describe(d)))) == third_moment(d));
  }
}

TEST_CASE("every family scales") {
  for (const std::string& text : examples()) {
    INFO(text);
    const Distribution d = read_service(text);
    SamplerCache samplers;
    for (const Distribution& tripled : {scaled(d, 3), with_mean(d, 3 * mean(d), "service")}) {
      CHECK(type_name(tripled) == type_name(d));
      CHECK(third_moment(tripled) == Approx(27 * third_moment(d)));
      CHECK(samplers.get(tripled)(std::uint64_t{5} << 61) == Approx(3 * samplers.get(d)(std::uint64_t{5} << 61)));
    }
  }
}

TEST_CASE("every family's parameters are in the table of fields, and can be set") {
  for (const std::string& text : examples()) {
    const Scenario scenario = scenario_of(serving(text));
    const auto check_field = [&](const Field& field, const auto&) {
      INFO(text << ' ' << field.name);
      const Field* listed = find_field(Section::timing, field.name);
      REQUIRE(listed != nullptr);
      CHECK(listed->description == field.description);
      CHECK(listed->rule.quantity == field.rule.quantity);
      const std::string path = fmt::format("service.{}{}", field.name, field.list_depth > 0 ? ".0" : "");
      const double old = value_at(scenario, path).value();
      const double smaller = field.rule.quantity == Quantity::count ? old - 1 : 0.9 * old;
      CHECK(value_at(with(scenario, {{path, smaller}}), path) == smaller);
    };
    std::visit([&](const auto& d) { for_each_field(d, check_field); }, service_of(scenario));
  }
}

}  // namespace
}  // namespace nstar::core::testing
