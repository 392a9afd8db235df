// A waiting room with a line for each class.
#pragma once

#include "model/system.hpp"
#include "simulate/events/waiting_room.hpp"

namespace nstar::core {

/// A customer whom a server takes, and how far its service has got.
struct Turn {
  Customer customer;
  double work_left = 0;
  double time_in_service = 0;
  /// Whether a server has had it before.
  bool is_back = false;

  bool operator<(const Turn& other) const {
    return std::pair(customer.first_arrival, customer.id) < std::pair(other.customer.first_arrival, other.customer.id);
  }
};

/// Those who were put out or cut short go first in their line, in order of arrival, and no longer abandon.
class ClassRoom {
 public:
  void arrange_for(const System& system) {
    lines_.resize(std::max<std::size_t>(system.classes.size(), 1));
    goes_by_arrival_ = system.discipline == Discipline::fifo;
  }

  [[nodiscard]] Count size() const { return size_; }
  [[nodiscard]] Count size_of(std::size_t line) const { return lines_[line].size(); }
  [[nodiscard]] std::size_t line_of(const Customer& customer) const { return lines_.size() > 1 ? customer.type : 0; }
  [[nodiscard]] double next_deadline() const { return lines_[most_impatient()].waiting.next_deadline(); }

  /// The line that goes next. The room must not be empty.
  [[nodiscard]] std::size_t first_line() const {
    std::size_t first = 0;
    while (lines_[first].size() == 0) ++first;
    for (std::size_t k = first + 1; goes_by_arrival_ && k < lines_.size(); ++k) {
      if (lines_[k].first_entry() < lines_[first].first_entry()) first = k;
    }
    return first;
  }

  /// When the one who has been in the room longest entered it.
  [[nodiscard]] double first_entry() const {
    double first = infinity;
    for (const Line& line : lines_) first = std::min(first, line.first_entry());
    return first;
  }

  [[nodiscard]] double oldest_arrival(bool in_order) const {
    double oldest = infinity;
    for (const Line& line : lines_) {
      oldest = std::min(oldest, line.waiting.oldest_arrival(in_order));
      if (line.returned.size() > 0) oldest = std::min(oldest, line.returned.top().customer.first_arrival);
    }
    return oldest;
  }

  void enter(const Customer& customer, double deadline) {
    lines_[line_of(customer)].waiting.enter(customer, deadline);
    ++size_;
  }

  void take_back(const Turn& turn) {
    lines_[line_of(turn.customer)].returned.push(turn);
    ++size_;
  }

  Turn take_first() {
    Line& line = lines_[first_line()];
    --size_;
    if (line.returned.size() > 0) return line.returned.pop();
    const Customer customer = line.waiting.take_first();
    return {customer, customer.service};
  }

  Customer take_most_impatient() {
    --size_;
    return lines_[most_impatient()].waiting.take_most_impatient();
  }

  void shift(double by) {
    for (Line& line : lines_) {
      line.waiting.shift(by);
      line.returned.change_all([&](Turn& turn) { turn.customer.shift(by); });
    }
  }

 private:
  struct Line {
    WaitingRoom waiting;
    MinHeap<Turn> returned;

    [[nodiscard]] Count size() const { return waiting.size() + static_cast<Count>(returned.size()); }
    [[nodiscard]] double first_entry() const {
      if (returned.size() > 0) return returned.top().customer.last_entry;
      return waiting.size() > 0 ? waiting.first().last_entry : infinity;
    }
  };

  [[nodiscard]] std::size_t most_impatient() const {
    std::size_t first = 0;
    for (std::size_t k = 1; k < lines_.size(); ++k) {
      if (lines_[k].waiting.next_deadline() < lines_[first].waiting.next_deadline()) first = k;
    }
    return first;
  }

  std::vector<Line> lines_;
  bool goes_by_arrival_ = false;
  Count size_ = 0;
};

}  // namespace nstar::core
