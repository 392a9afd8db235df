// A waiting room to which customers return when their service is cut short.
#pragma once

#include "simulate/events/waiting_room.hpp"

namespace nstar::core {

/// Those who return entered before anyone who still waits, so they go first, in order of first arrival. Having been
/// taken on, they no longer abandon.
class RoomWithReturns : public WaitingRoom {
 public:
  [[nodiscard]] Count size() const { return WaitingRoom::size() + static_cast<Count>(returned_.size()); }

  void take_back(const Customer& customer) { returned_.push({customer}); }

  [[gnu::always_inline]] Customer take_first() {
    return returned_.size() > 0 ? returned_.pop().customer : WaitingRoom::take_first();
  }

  void shift(double by) {
    WaitingRoom::shift(by);
    returned_.change_all([&](Returned& one) { one.customer.shift(by); });
  }

 private:
  struct Returned {
    Customer customer;
    bool operator<(const Returned& other) const { return customer.id < other.customer.id; }
  };

  MinHeap<Returned> returned_;
};

}  // namespace nstar::core
