// A heap of events by time, whose clock can be moved.
#pragma once

#include <algorithm>
#include <vector>

#include "fields/basics.hpp"

namespace nstar::core {

/// An Entry has a `time` and an operator<. std::priority_queue would do, but it cannot shift its entries, and its
/// pop branches on every comparison of children, which the processor cannot predict.
template <class Entry>
class MinHeap {
 public:
  [[nodiscard]] std::size_t size() const { return events_.size(); }
  [[nodiscard]] double next_time() const { return events_.empty() ? infinity : events_.front().time; }
  [[nodiscard]] const Entry& top() const { return events_.front(); }
  [[nodiscard]] const std::vector<Entry>& events() const { return events_; }

  void push(const Entry& event) {
    events_.push_back(event);
    rise_from(events_.size() - 1, event);
  }

  Entry pop() {
    const Entry first = events_.front();
    const Entry last = events_.back();
    const std::size_t remaining = events_.size() - 1;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < remaining; child = 2 * hole + 1) {
      child += static_cast<std::size_t>(events_[child + 1] < events_[child]);
      events_[hole] = events_[child];
      hole = child;
    }
    rise_from(hole, last);
    events_.pop_back();
    return first;
  }

  /// The change must keep the order of the events.
  template <class Change>
  void change_all(Change change) {
    for (Entry& event : events_) change(event);
  }

  template <class Predicate>
  void erase_if(Predicate is_stale) {
    std::erase_if(events_, is_stale);
    std::make_heap(events_.begin(), events_.end(), [](const Entry& a, const Entry& b) { return b < a; });
  }

 private:
  void rise_from(std::size_t hole, const Entry& event) {
    while (hole > 0 && event < events_[(hole - 1) / 2]) {
      events_[hole] = events_[(hole - 1) / 2];
      hole = (hole - 1) / 2;
    }
    events_[hole] = event;
  }

  std::vector<Entry> events_;
};

}  // namespace nstar::core
