// A customer in the event engine.
#pragma once

#include "fields/basics.hpp"

namespace nstar::core {

struct Customer {
  Count id = 0;
  double first_arrival = 0;
  double last_entry = 0;
  double service = 0;
  /// How often it has retried. Keys its own draws.
  Count attempt = 0;
  int type = 0;
  /// The slice that its first arrival fell in.
  int slice = 0;

  void shift(double by) {
    first_arrival -= by;
    last_entry -= by;
  }
};

}  // namespace nstar::core
