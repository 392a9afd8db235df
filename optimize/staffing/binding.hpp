// Why an interval of a plan cannot do with one server fewer.
#pragma once

#include <optional>

#include "model/constraint.hpp"

namespace nstar::core {

struct Binding {
  enum class Kind {
    nothing,     // it has no servers, or the search did not find out
    limit,       // the constraint would be missed, in the interval or over its span
    carry_over,  // a neighbouring interval would miss one
    robust,      // a robust variant would
    floor,       // plan.min_servers
    load,        // it has arrivals and one server; or, under a limit for a longer span, it would be overloaded
  };
  Kind kind = Kind::nothing;
  std::optional<Constraint> limit = {};
};

}  // namespace nstar::core
