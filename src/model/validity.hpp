// Rules between the fields of a system.
#pragma once

#include <optional>

#include "model/system.hpp"

namespace nstar::core {

/// The first rule broken: N1 above N2, a policy that can never fire, and so on. Load is left to find_overload.
std::optional<Fault> find_invalid(const System& system);

/// The first rule broken within the arrivals alone. Where there is none, they have a rate.
std::optional<Fault> find_invalid(const Arrivals& arrivals);

}  // namespace nstar::core
