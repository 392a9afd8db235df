// The ends of the services in progress, in two forms with one interface.
#pragma once

#include <array>
#include <utility>

#include "random/sampler.hpp"
#include "random/streams.hpp"
#include "simulate/branchless.hpp"
#include "simulate/events/tournament.hpp"

namespace nstar::core {

struct Departure {
  double time = 0;
  double service = 0;
  int type = 0;
  /// Its server has been stopped, or its shift has ended.
  bool is_draining = false;
};

/// Any number, in logarithmic time.
class ManyDepartures {
 public:
  static constexpr bool can_drain = true;

  ManyDepartures() { rebuild(fewest_slots); }

  [[nodiscard]] double next_time() const { return times_.least(); }

  [[gnu::always_inline]] void push(const Departure& departure) {
    if (free_slots_.empty()) [[unlikely]] {
      rebuild(2 * details_.size());
    }
    const std::size_t slot = free_slots_.back();
    free_slots_.pop_back();
    details_[slot] = departure;
    times_.set(slot, departure.time);
  }

  [[gnu::always_inline]] Departure pop() {
    const std::size_t slot = times_.winner();
    times_.set(slot, infinity);
    free_slots_.push_back(slot);
    return details_[slot];
  }

  void shift(double by) {
    // A shift touches every slot. So once a peak has passed and under an eighth are in use, a quarter are kept.
    const std::size_t slots = details_.size();
    if (slots > 8 * fewest_slots && 8 * (slots - free_slots_.size()) < slots) rebuild(slots / 4);
    times_.shift(by);
  }

  /// Marks `count` of the `on_shift` that are not marked yet, each as likely as any other (Knuth's algorithm S).
  void mark_draining(Count count, Count on_shift, StreamKey key) {
    for (std::size_t slot = 0; slot < details_.size(); ++slot) {
      Departure& departure = details_[slot];
      if (times_.at(slot) == infinity || departure.is_draining) continue;
      const double place = to_unit(key.child(on_shift).bits()) * static_cast<double>(on_shift);
      departure.is_draining = place < static_cast<double>(count);
      count -= Count{departure.is_draining};
      --on_shift;
    }
  }

 private:
  static constexpr std::size_t fewest_slots = 4;

  [[gnu::noinline]] void rebuild(std::size_t slots) {
    std::vector<double> times;
    for (std::size_t slot = 0; slot < details_.size(); ++slot) {
      if (times_.at(slot) == infinity) continue;
      details_[times.size()] = details_[slot];
      times.push_back(times_.at(slot));
    }
    free_slots_.clear();
    for (std::size_t slot = slots; slot > times.size(); --slot) free_slots_.push_back(slot - 1);
    details_.resize(slots);
    times.resize(slots, infinity);
    times_ = Tournament(times);
  }

  Tournament times_{std::vector{infinity}};
  /// By slot. Their own times are not shifted.
  std::vector<Departure> details_;
  std::vector<std::size_t> free_slots_;
};

/// A sorted list, updated two entries at a time and without a branch. It keeps only the times.
class FewDepartures {
 public:
  /// Every change touches all the entries, so a larger list would slow the systems with fewer servers.
  static constexpr Count capacity = 8;
  static constexpr bool can_drain = false;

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

}  // namespace nstar::core
