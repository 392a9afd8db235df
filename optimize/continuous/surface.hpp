// Cost and constraints near a point, as quadratics through a few measured neighbours.
#pragma once

#include <array>
#include <vector>

#include "optimize/selection/criteria.hpp"

namespace nstar::core::search {

/// Offsets from a centre, one for each continuous axis, in positions.
using Offsets = std::vector<double>;

/// Two offsets along each axis, different from each other and from 0.
using Arms = std::vector<std::array<double, 2>>;

/// Where a surface must be measured: the centre, both arms of each axis, then the first arms of each pair of axes.
std::vector<Offsets> stencil(const Arms& arms);

/// A prediction is a weighted sum of the measurements, so it carries their paired errors.
class Surface {
 public:
  /// One reading for each point of stencil(arms), from runs of one length, gives the shape. `centre` may be from a
  /// longer run, and gives the height.
  Surface(Arms arms, std::vector<Reading> readings, Reading centre);

  [[nodiscard]] const Reading& centre() const { return centre_; }
  [[nodiscard]] Reading at(const Offsets& offsets) const;
  /// The prediction less the centre, with an error that vanishes at the centre.
  [[nodiscard]] Reading change(const Offsets& offsets) const;

  /// The same quadratics, about a centre at these offsets that was measured anew.
  [[nodiscard]] Surface about(const Offsets& shift, Reading centre) const;

  /// The lowest (-1) or highest (1) corner of the box that the stencil spans. Predictions hold only inside it.
  [[nodiscard]] Offsets corner(double side) const;

 private:
  Arms arms_;
  std::vector<Reading> readings_;
  Reading centre_;
};

}  // namespace nstar::core::search
