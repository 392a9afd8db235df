// Someone who waits for a study, and would like to know how it stands.
#pragma once

#include "model/scenario.hpp"

namespace nstar::core {

/// It is called from one thread at a time, and changes no result.
class Onlooker {
 public:
  virtual ~Onlooker() = default;

  /// So many more customers are about to run. Others may follow.
  virtual void sees_step(Count customers) = 0;
  /// The runs should be precise after about so many more.
  virtual void sees_end(Count customers) = 0;

  /// Whether it is time to work out the next two, which takes a while.
  [[nodiscard]] virtual bool wants_news() = 0;
  virtual void sees_best(const Settings& settings) = 0;
  /// Of the best setting, or of the only system.
  virtual void sees_figure(const Metric& metric, const Estimate& estimate) = 0;
};

}  // namespace nstar::core
