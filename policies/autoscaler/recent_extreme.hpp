// The highest or lowest of the values recorded at the latest ticks.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "fields/basics.hpp"

namespace nstar::core {

/// It keeps only the values that no later one matches or beats, so the oldest is the extreme. To record one value at
/// each of many ticks is therefore the same as to record it at the last of them.
template <class Beats>
class RecentExtreme {
 public:
  /// The window has this many ticks. The latest value counts even if that is none.
  explicit RecentExtreme(Count ticks = 0) : ticks_(ticks) {}

  /// A value from tick 0, before the one that is recorded then.
  void start_with(Count value) { entries_ = {{ticks_, value}}; }

  /// Returns the extreme of the window that ends at this tick.
  Count record(Count tick, Count value) {
    while (!entries_.empty() && !Beats{}(entries_.back().value, value)) entries_.pop_back();
    entries_.push_back({tick + ticks_, value});
    while (entries_.size() > 1 && entries_.front().expiry <= tick) entries_.erase(entries_.begin());
    return entries_.front().value;
  }

  /// The first tick whose window holds none of the values so far that match or beat this one.
  [[nodiscard]] Count forgets(Count value) const {
    Count tick = 0;
    for (const Entry& entry : entries_) {
      if (Beats{}(value, entry.value)) break;
      tick = entry.expiry;
    }
    return tick;
  }

 private:
  struct Entry {
    Count expiry;
    Count value;
  };
  Count ticks_;
  std::vector<Entry> entries_;
};

using RecentHighest = RecentExtreme<std::greater<>>;
using RecentLowest = RecentExtreme<std::less<>>;

}  // namespace nstar::core
