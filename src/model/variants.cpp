#include "model/variants.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "fields/keys.hpp"

namespace nstar::core {

std::vector<Variant> robust_variants(const Scenario& scenario) {
  return mapped(scenario.robust, [&](const std::string& wanted) {
    const auto found = std::ranges::find(scenario.variants, wanted, &Variant::name);
    expects(found != scenario.variants.end(), "a variant for each name in robust");
    return *found;
  });
}

Fault in_variant(std::string_view name, Fault fault) {
  fault.message = fmt::format("in the variant {}, {}", in_quotes(name), fault.message);
  return fault;
}

void refuse_as_robust(const Variant& variant, std::string_view reason) {
  refuse("robust", fmt::format("robust names the variant {}, which {}", in_quotes(variant.name), reason));
}

}  // namespace nstar::core
