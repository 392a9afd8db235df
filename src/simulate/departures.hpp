// The ends of the services in progress, in two forms with one interface.
#pragma once

#include <array>
#include <utility>

#include "random/sampler.hpp"
#include "random/streams.hpp"
#include "simulate/branchless.hpp"
#include "simulate/min_heap.hpp"

namespace nstar {

struct Departure {
  double time = 0;
  double service = 0;
  int type = 0;
  /// Its server's shift has ended.
  bool is_overtime = false;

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

  /// Marks `count` of the `on_shift` that are not marked yet, each as likely as any other (Knuth's algorithm S).
  void mark_overtime(Count count, Count on_shift, StreamKey key) {
    heap_.change_all([&](Departure& departure) {
      if (departure.is_overtime) return;
      departure.is_overtime =
          to_unit(key.child(on_shift).bits()) * static_cast<double>(on_shift) < static_cast<double>(count);
      count -= Count{departure.is_overtime};
      --on_shift;
    });
  }

 private:
  MinHeap<Departure> heap_;
};

/// A sorted list, updated two entries at a time and without a branch. It keeps only the times.
class FewDepartures {
 public:
  static constexpr Count capacity = 8;

  FewDepartures() { pairs_.fill(never); }

  [[nodiscard]] double next_time() const { return pairs_[0][0]; }
  /// Entry i becomes min(entry i, max(entry i - 1, time)).
  [[gnu::always_inline]] void push(const Departure& departure) {
    const Pair time{departure.time, departure.time};
    Pair before = time;
#pragma GCC unroll 4
    for (Pair& pair : pairs_) {
      const Pair earlier = straddle(std::exchange(before, pair), pair);
      const Pair later = greater(earlier, time);
      pair = lesser(pair, later);
    }
  }
  [[gnu::always_inline]] Departure pop() {
    const Departure first{next_time()};
#pragma GCC unroll 4
    for (std::size_t i = 0; i < pairs_.size(); ++i) {
      pairs_[i] = straddle(pairs_[i], i + 1 < pairs_.size() ? pairs_[i + 1] : never);
    }
    return first;
  }
  void shift(double by) {
    for (Pair& pair : pairs_) pair -= by;
  }

 private:
  static constexpr Pair never{infinity, infinity};

  static Pair straddle(Pair first, Pair second) { return Pair{first[1], second[0]}; }

  std::array<Pair, capacity / 2> pairs_{};
};

}  // namespace nstar
