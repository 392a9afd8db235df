// The distributions of counts on a terminal.
#pragma once

#include <iosfwd>
#include <string_view>

#include "model/state_distributions.hpp"

namespace nstar::core {

/// A section for each that was computed. `owner` names a variant or a row in their captions, and may be empty.
void write_count_distributions(std::ostream& out, const Distributions& distributions, std::string_view owner = "");

}  // namespace nstar::core
