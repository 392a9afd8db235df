// The line of waiting customers, from which the impatient leave.
#pragma once

#include <vector>

#include "simulate/events/customer.hpp"
#include "simulate/events/min_heap.hpp"

namespace nstar::core {

/// Each entrant gets the next ticket, and sits at that ticket's place in a ring. One who abandons leaves a gap.
class WaitingRoom {
 public:
  [[nodiscard]] Count size() const { return size_; }
  [[nodiscard]] double next_deadline() const { return deadlines_.next_time(); }
  /// The room must not be empty.
  [[nodiscard]] const Customer& first() const { return seats_[head_ & mask_]; }

  /// The deadline is infinite for a customer who never abandons.
  [[gnu::always_inline]] void enter(const Customer& customer, double deadline) {
    if (tail_ - head_ > mask_) [[unlikely]] {
      grow();
    }
    if (deadline < infinity) deadlines_.push({deadline, tail_});
    at(tail_++) = customer;
    ++size_;
  }

  [[gnu::always_inline]] Customer take_first() {
    const Customer first = at(head_++);
    --size_;
    if (deadlines_.size() > 0) tidy();
    return first;
  }

  Customer take_most_impatient() {
    Customer& seat = at(deadlines_.pop().ticket);
    const Customer leaver = seat;
    seat.attempt = vacant;
    --size_;
    tidy();
    return leaver;
  }

  /// `in_order` says that nobody has re-entered, so that the first in line arrived first.
  [[nodiscard]] double oldest_arrival(bool in_order) const {
    double oldest = infinity;
    for (std::size_t ticket = head_; ticket < (in_order ? std::min(head_ + 1, tail_) : tail_); ++ticket) {
      const Customer& seat = seats_[ticket & mask_];
      if (seat.attempt != vacant) oldest = std::min(oldest, seat.first_arrival);
    }
    return oldest;
  }

  void shift(double by) {
    for (std::size_t ticket = head_; ticket < tail_; ++ticket) at(ticket).shift(by);
    deadlines_.change_all([&](Deadline& deadline) { deadline.time -= by; });
  }

 private:
  struct Deadline {
    double time = 0;
    std::size_t ticket = 0;
    bool operator<(const Deadline& other) const { return time < other.time; }
  };
  static constexpr Count vacant = -1;

  Customer& at(std::size_t ticket) { return seats_[ticket & mask_]; }

  /// Keeps a real customer at the head, and a real deadline on top. Those of the served are dropped lazily.
  [[gnu::noinline]] void tidy() {
    while (head_ < tail_ && at(head_).attempt == vacant) ++head_;
    while (deadlines_.size() > 0 && deadlines_.top().ticket < head_) deadlines_.pop();
    // A sweep of the heap waits until three quarters are stale, which keeps its cost for each customer constant.
    if (deadlines_.size() > 4 * static_cast<std::size_t>(size_) + 64) {
      deadlines_.erase_if([&](const Deadline& deadline) { return deadline.ticket < head_; });
    }
  }

  [[gnu::noinline]] void grow() {
    std::vector<Customer> larger(2 * seats_.size());
    for (std::size_t ticket = head_; ticket < tail_; ++ticket) larger[ticket & (larger.size() - 1)] = at(ticket);
    seats_ = std::move(larger);
    mask_ = seats_.size() - 1;
  }

  std::vector<Customer> seats_ = std::vector<Customer>(32);
  std::size_t mask_ = seats_.size() - 1;
  std::size_t head_ = 0;
  std::size_t tail_ = 0;
  Count size_ = 0;
  MinHeap<Deadline> deadlines_;
};

}  // namespace nstar::core
