#include "optimize/problems/robust.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "model/capacity.hpp"
#include "model/variants.hpp"

namespace nstar::core::search {
namespace {

/// A point has one part for the scenario, and one for each variant.
class UnderVariants final : public Problem {
 public:
  UnderVariants(const OneScenario& plain, const std::vector<Variant>& variants) : Problem(plain), scenarios_{plain} {
    parts_.resize(constraints.size());
    for (const Variant& variant : variants) {
      for (const Constraint& constraint : variant.scenario->constraints) {
        constraints.push_back(constraint);
        variant_names.push_back(variant.name);
        parts_.push_back(scenarios_.size());
      }
      Scenario scenario = *variant.scenario;
      scenario.run = run;
      names_.push_back(variant.name);
      scenarios_.emplace_back(std::move(scenario), space);
    }
  }

  [[nodiscard]] std::variant<std::vector<Part>, Fault> parts(const Point& point) const override {
    std::vector<Part> all;
    for (std::size_t i = 0; i < scenarios_.size(); ++i) {
      auto own = scenarios_[i].parts(point);
      if (const auto* fault = std::get_if<Fault>(&own)) return i == 0 ? *fault : in_variant(names_[i - 1], *fault);
      Part& part = std::get<0>(own).front();
      // A run would find this too, but could not say whose overload it is.
      if (const auto overload = i == 0 ? std::nullopt : find_overload(part.system))
        return in_variant(names_[i - 1], *overload);
      part.key.push_back(static_cast<double>(i));
      all.push_back(std::move(part));
    }
    return all;
  }

  [[nodiscard]] std::optional<Measured> measure(const Point& point, const Query& query,
                                                PartFigures figures) const override {
    // A run may also find that a variant drifts, which counts even if it has no constraints.
    if (std::ranges::any_of(figures, [](const Figures* one) { return one->known.empty(); })) return {};
    const std::size_t part = query.constraint ? part_for(*query.constraint) : 0;
    return scenarios_[part].measure(point, query, figures.subspan(part, 1));
  }

  [[nodiscard]] std::size_t part_for(std::size_t constraint) const override { return parts_.at(constraint); }

 private:
  std::vector<OneScenario> scenarios_;
  std::vector<std::string> names_;
  std::vector<std::size_t> parts_;
};

void require_same_question(const Scenario& scenario, const Variant& variant, const Space& space) {
  const Scenario& other = *variant.scenario;
  for (const Axis& axis : space) {
    const auto is_open = [&](const Scenario& one) { return std::ranges::count(one.left_out, axis.path) > 0; };
    if (is_open(scenario) ? is_open(other) : value_at(scenario, axis.path) == value_at(other, axis.path)) continue;
    refuse_as_robust(
        variant,
        fmt::format("changes {}. That field is searched, so the change would have no effect; take it out of the "
                    "variant or of the search",
                    axis.path));
  }
  for (const std::string& path : other.left_out) {
    if (!find_axis(space, path)) refuse_as_robust(variant, fmt::format("gives {} no value; give it one", path));
  }
}

/// A run counts the waits within one time for each kind of service level.
void require_one_within(const Problem& problem) {
  for (std::size_t k = 0; k < problem.constraints.size(); ++k) {
    const Metric& metric = problem.constraints[k].metric;
    const auto first =
        std::ranges::find(problem.constraints, name(metric), [](const Constraint& one) { return name(one.metric); });
    if (!is_service_level(metric.kind) || first->metric == metric) continue;
    throw NotSupported("robust", fmt::format("robust names the variant {}, whose {} has another `within`; one search "
                                             "measures only one, so keep it, and change `min` instead",
                                             in_quotes(problem.variant_names[k]), name(metric)));
  }
}

}  // namespace

std::unique_ptr<const Problem> under_variants(const OneScenario& plain, const Scenario& scenario) {
  if (scenario.robust.empty()) return {};
  const std::vector<Variant> variants = robust_variants(scenario);
  for (const Variant& variant : variants) require_same_question(scenario, variant, plain.space);
  auto problem = std::make_unique<UnderVariants>(plain, variants);
  require_one_within(*problem);
  return problem;
}

}  // namespace nstar::core::search
