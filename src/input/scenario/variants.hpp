// Resolves the variants of a scenario.
#pragma once

#include "input/scenario/map_reader.hpp"

namespace nstar::core::input {

/// `base` is what the document gives without them.
std::vector<Variant> read_variants(const Item& document, const Scenario& base);

}  // namespace nstar::core::input
