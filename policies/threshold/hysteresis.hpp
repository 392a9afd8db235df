// Servers that switch off before the system is empty.
#pragma once

#include "policies/threshold/controller.hpp"

namespace nstar::core {

/// Once a departure has left `off_at` or fewer, and for as long as no more are present, it acts as if there were none.
class HysteresisController : public ThresholdController {
 public:
  explicit HysteresisController(const auto& policy) : ThresholdController(policy), off_at_(policy.off_at.value_or(0)) {}

  [[nodiscard]] bool heeds(Count present, bool is_off) const {
    return off_at_ > 0 || ThresholdController::heeds(present, is_off);
  }

  [[nodiscard]] Decision review(Observation seen) {
    const bool has_fallen = seen.present < std::exchange(present_before_, seen.present);
    // The last customers of a run would otherwise each bring a switch-off and a switch-on.
    if (seen.is_off || seen.present > (seen.arrivals_ended ? 0 : off_at_)) {
      low_since_ = infinity;
    } else if (has_fallen || seen.present == 0) {
      low_since_ = std::min(low_since_, seen.present == 0 ? seen.empty_since : seen.now);
    }
    if (low_since_ < infinity) {
      seen.present = 0;
      seen.empty_since = low_since_;
    }
    return ThresholdController::review(seen);
  }

  void shift(double by, double instant) {
    ThresholdController::shift(by, instant);
    low_since_ -= by;
  }

 private:
  Count off_at_;
  Count present_before_ = 0;
  double low_since_ = infinity;
};

}  // namespace nstar::core
