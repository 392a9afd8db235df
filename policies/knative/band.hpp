// A range of averages over which Knative's decision stays the same.
#pragma once

#include <algorithm>

#include "fields/basics.hpp"

namespace nstar::core {

/// It lies a little inside the true range, as Knative rounds its averages to six decimals.
struct Band {
  double low = -infinity;
  double high = infinity;

  /// Keeps only the averages above the limit.
  Band& above(double limit) {
    low = std::max(low, limit + margin);
    return *this;
  }
  /// Keeps only those up to the limit. An average of 0 has no rounding error.
  Band& up_to(double limit) {
    high = std::min(high, std::max(limit - margin, 0.0));
    return *this;
  }

 private:
  static constexpr double margin = 2e-6;
};

}  // namespace nstar::core
