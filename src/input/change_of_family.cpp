#include "input/change_of_family.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/fields.hpp"
#include "model/reshape.hpp"

namespace nstar::core::input {
namespace {

struct MeanAndCv {
  double mean = 0;
  double cv = 0;
};

MeanAndCv moments_at(const Scenario& scenario, const std::string& distribution) {
  std::optional<double> centre;
  std::optional<double> cv;
  try {
    centre = value_at(scenario, distribution + ".mean");
    cv = value_at(scenario, distribution + ".cv");
  } catch (const ScenarioError&) {
    cv.reset();  // a log or a chain, say, of which the message below says more
  }
  if (!centre || !cv) {
    refuse(distribution, fmt::format("a new {0}.type keeps the mean and the cv, but this scenario has no one "
                                     "distribution at {0}; give it one with --set, or compare variants",
                                     distribution));
  }
  return {clean_decimal(*centre), clean_decimal(*cv, 12)};
}

/// The keys, besides `type`, that give the member of the family with these moments.
Tree::Map parameters_of(std::string_view family, const MeanAndCv& moments, const std::string& distribution) {
  const double centre = moments.mean;
  const double cv = moments.cv;
  const auto require = [&](bool is_possible, std::string_view cvs) {
    if (is_possible) return;
    refuse(distribution, fmt::format("{0}.type cannot be {1} with a cv of {2:.4g}, as that type has {3}; change "
                                     "{0}.cv, or use gamma",
                                     distribution, family, cv, cvs));
  };
  const auto bounds = [&](double cv_at_zero) {
    require(cv <= cv_at_zero * (1 + 1e-9), fmt::format("a cv of at most {:.4g}", cv_at_zero));
    const double reach = centre * std::min(cv / cv_at_zero, 1.0);
    return Tree::Map{{"min", {centre - reach}}, {"max", {centre + reach}}};
  };
  if (cv == infinity)
    refuse(distribution, fmt::format("{0} has no finite cv for type {1} to keep; set {0}.cv", distribution, family));
  if (family == Uniform::type) return bounds(1 / std::sqrt(3.0));
  if (family == Triangular::type) {
    Tree::Map keys = bounds(1 / std::sqrt(6.0));
    keys.push_back({"mode", {centre}});
    return keys;
  }
  Tree::Map keys{{"mean", {centre}}};
  if (family == Exponential::type) {
    require(std::abs(cv - 1) < 1e-9, "a cv of 1");
  } else if (family == Deterministic::type) {
    require(cv == 0, "a cv of 0");
  } else if (family == Erlang::type) {
    // Three digits are enough to name the cv of three phases.
    const double phases = cv > 0 ? std::round(1 / (cv * cv)) : 0;
    require(std::abs(cv * std::sqrt(phases) - 1) < 1e-3, "a cv of 1 / sqrt(k) for a whole k");
    keys.push_back({"k", {phases}});
  } else if (family == Pareto::type) {
    require(cv > 0, "a cv above 0");
    keys.push_back({"shape", {Pareto{}.with_cv(cv, distribution).shape}});
  } else if (std::visit([]<class Family>(const Family&) { return GivenByMoments<Family>; }, family_named(family))) {
    keys.push_back({"cv", {cv}});
  } else {
    refuse(distribution,
           fmt::format("{}.type cannot become {}, which no mean and cv give; compare variants", distribution, family));
  }
  return keys;
}

/// The map without any key that describes a distribution.
NodePtr without_parameters(NodePtr map) {
  for (const TimingType& type : timing_types()) {
    if (type.use != TimingType::Use::anywhere) continue;
    std::string keys = fmt::format("type rate sd {} {}", type.forms, type.optional_keys);
    std::erase(keys, ';');
    for (const std::string_view key : split_words(trimmed(keys), ' ')) map = without_node(map, std::string(key));
  }
  return map;
}

}  // namespace

std::optional<std::string_view> family_chosen(const Path& path, std::string_view value) {
  if (path.section != Section::timing || path.steps.back() != "type") return {};
  if (path.timing().ends_with("arrivals") && path.steps.size() == path.timing_depth + 1 && same_key(value, "poisson"))
    return Exponential::type;
  for (const Distribution& family : families()) {
    if (same_key(type_name(family), value)) return type_name(family);
  }
  return {};
}

Override change_of_family(const LoadedScenario& loaded, const std::string& distribution, std::string_view family,
                          std::optional<double> cv, const Place& place) {
  Path path = parse_path(distribution);
  MeanAndCv moments = moments_at(loaded.scenario, distribution);
  const NodePtr written = find_node(loaded.document, path.steps);
  const NodePtr own_type = find_node(written, "type");
  // What is in the family already stays as it is: observed times, say, or a skewed triangle.
  if (own_type && own_type->is_word(family) && cv.value_or(moments.cv) == moments.cv) return {std::move(path), written};

  moments.cv = cv.value_or(moments.cv);
  Tree::Map keys = parameters_of(family, moments, distribution);
  keys.insert(keys.begin(), {"type", {std::string(family)}});
  NodePtr changed = written && written->is_map() ? without_parameters(written) : nullptr;
  for (const auto& [key, value] : keys) changed = with_node(changed, key, make_node(value, place));
  if (const NodePtr by_interval = find_node(written, "mean"); by_interval && !by_interval->is_scalar())
    changed = with_node(changed, "mean", by_interval);
  return {std::move(path), changed};
}

}  // namespace nstar::core::input
