// Resolves the variants of a scenario.
#pragma once

#include "input/map_reader.hpp"

namespace nstar::input {

/// `base` is what the document gives without them.
std::vector<Variant> read_variants(const Item& document, const Scenario& base);

}  // namespace nstar::input
