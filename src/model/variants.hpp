// The variants that a study runs beside its scenario, and the faults that are theirs.
#pragma once

#include <string_view>
#include <vector>

#include "model/scenario.hpp"

namespace nstar::core {

/// Those that `robust` names, in its order.
std::vector<Variant> robust_variants(const Scenario& scenario);

/// The fault, with a message that says whose it is.
Fault in_variant(std::string_view name, Fault fault);

/// The reason goes on from "which": "changes servers".
[[noreturn]] void refuse_as_robust(const Variant& variant, std::string_view reason);

}  // namespace nstar::core
