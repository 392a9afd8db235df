// The search for the least count that will do, where any higher one does too.
#pragma once

#include <algorithm>
#include <numeric>

#include "fields/basics.hpp"

namespace nstar::core::staffing {

/// Goes from a guess in steps that double, and then by bisection. The caller tries each count, and says how it went.
class LeastCount {
 public:
  LeastCount(Count least, Count guess, Count most)
      : trying_(std::clamp(guess, least, most)), most_(most), too_few_(least - 1) {}

  /// Once the search is over, this is the answer; or the most, if no count will do.
  [[nodiscard]] Count trying() const { return trying_; }
  [[nodiscard]] bool is_over() const { return too_few_ == most_ || enough_ - too_few_ == 1; }

  /// A count that was enough may later prove not to be, where other things have changed meanwhile.
  void note(bool is_enough) {
    if (is_enough) {
      enough_ = trying_;
      too_few_ = std::min(too_few_, trying_ - 1);
    } else {
      too_few_ = trying_;
      if (enough_ <= trying_) enough_ = unlimited;
    }
    trying_ = enough_ == unlimited ? std::min(too_few_ + step_, most_)
              : is_over()          ? enough_
                                   : std::max(enough_ - step_, std::midpoint(enough_, too_few_));
    // Most answers are within two of the guess.
    if (++notes_ > 1) step_ = std::min(2 * step_, most_ + 1);
  }

 private:
  Count trying_;
  Count most_;
  Count too_few_;
  Count enough_ = unlimited;
  Count step_ = 1;
  Count notes_ = 0;
};

}  // namespace nstar::core::staffing
