// Busy servers by customer type, over time.
#pragma once

#include <vector>

#include "stats/tally.hpp"

namespace nstar::core {

/// An area is brought up to date only when one of its counts changes, so an event costs the number of types and not
/// its square. Times are on a clock that is never shifted.
class TypeRecorder {
 public:
  explicit TypeRecorder(std::size_t types) : busy_(types), changed_(types) {}

  void change(std::size_t type, Count by, double time, Shapes& shapes) {
    settle(type, time, shapes);
    busy_[type] += by;
  }

  void settle_all(double time, Shapes& shapes) {
    for (std::size_t type = 0; type < busy_.size(); ++type) settle(type, time, shapes);
  }

 private:
  void settle(std::size_t type, double time, Shapes& shapes) {
    const std::size_t types = busy_.size();
    if (shapes.busy_product_area.empty()) {
      shapes.time_by_type_and_busy.resize(types);
      shapes.busy_product_area.assign(types, std::vector<double>(types));
    }
    grown_at(shapes.time_by_type_and_busy[type], busy_[type]) += time - changed_[type];
    for (std::size_t other = 0; other < types; ++other) {
      const double held = time - std::max(changed_[type], changed_[other]);
      shapes.busy_product_area[type][other] += held * static_cast<double>(busy_[type] * busy_[other]);
    }
    if (types == 2 && std::max(busy_[0], busy_[1]) < Count{Shapes::largest_pair}) {
      grown_at(grown_at(shapes.time_by_busy_pair, busy_[0]), busy_[1]) += time - std::max(changed_[0], changed_[1]);
    }
    changed_[type] = time;
  }

  std::vector<Count> busy_;
  std::vector<double> changed_;
};

}  // namespace nstar::core
