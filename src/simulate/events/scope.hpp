// How much of the model a version of the event engine allows for. The compiler drops the code for the rest.
#pragma once

namespace nstar::core {

/// A plain run has steady arrivals, no abandonment, and servers that are always on or that follow a count trigger
/// alone. Nothing watches it, and it has no slices or types of customer.
enum class Scope { plain, plain_with_orbit, any };

}  // namespace nstar::core
