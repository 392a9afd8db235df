// The ends of the services in progress, in two forms with one interface.
#pragma once

#include <array>

#include "simulate/min_heap.hpp"

namespace nstar {

struct Departure {
  double time = 0;
  double service = 0;
  int type = 0;

  bool operator<(const Departure& other) const { return time < other.time; }
};

/// Any number, in logarithmic time.
class ManyDepartures {
 public:
  [[nodiscard]] double next_time() const { return heap_.next_time(); }
  void push(const Departure& departure) { heap_.push(departure); }
  Departure pop() { return heap_.pop(); }
  void shift(double by) {
    heap_.change_all([&](Departure& departure) { departure.time -= by; });
  }

 private:
  MinHeap<Departure> heap_;
};

/// A sorted list, updated without a branch. It keeps only the times.
class FewDepartures {
 public:
  static constexpr Count capacity = 8;

  FewDepartures() { times_.fill(infinity); }

  [[nodiscard]] double next_time() const { return times_[0]; }
  void push(const Departure& departure) {
#pragma GCC unroll 8
    for (std::size_t i = capacity - 1; i > 0; --i) {
      const double later = times_[i - 1] > departure.time ? times_[i - 1] : departure.time;
      times_[i] = times_[i] < later ? times_[i] : later;
    }
    times_[0] = std::min(times_[0], departure.time);
  }
  Departure pop() {
    const Departure first{times_[0]};
#pragma GCC unroll 8
    for (std::size_t i = 0; i + 1 < capacity; ++i) times_[i] = times_[i + 1];
    times_.back() = infinity;
    return first;
  }
  void shift(double by) {
    for (double& time : times_) time -= by;
  }

 private:
  std::array<double, capacity> times_{};
};

}  // namespace nstar
