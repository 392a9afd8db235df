// A density that rises in a straight line to its mode, and falls in another.
#pragma once

#include "distributions/family.hpp"

namespace nstar::core {

struct Triangular {
  double min = 0;
  double mode = 0;
  double max = 1;
  bool operator==(const Triangular&) const = default;

  static constexpr std::string_view type = "triangular";
  static constexpr std::string_view forms = "min mode max";
  static constexpr auto fields() {
    return std::tuple{Declared(&Triangular::min, shared_keys::min),
                      Declared(&Triangular::mode, {"mode", rules::duration, "The likeliest time"}),
                      Declared(&Triangular::max, shared_keys::max)};
  }
  std::optional<Fault> fault(const std::string& path) const {
    if (min <= mode && mode <= max) return {};
    return invalid_parameter(path, ".mode", "{} has min {}, mode {} and max {}; put them in order, min <= mode <= max",
                             min, mode, max);
  }

  double expectation() const { return (min + mode + max) / 3; }
  double variance() const { return (std::pow(max - min, 2) + std::pow(max - mode, 2) + std::pow(mode - min, 2)) / 36; }
  double third_moment() const {
    const double centre = expectation();
    return third_moment_if_symmetric(*this) + (min - centre) * (mode - centre) * (max - centre) / 10;
  }
  Support support() const { return {min, max}; }
  Triangular scaled(double factor) const { return {min * factor, mode * factor, max * factor}; }
  Triangular moved(const auto& move) const { return {move(min), move(mode), move(max)}; }

  Density density() const {
    Density sides;
    if (min < mode) sides.push_back(straight_density(min, mode, 0, 1));
    if (mode < max) sides.push_back(straight_density(mode, max, 1, 0));
    return sides;
  }

  auto quantile_function() const {
    const double range = max - min;
    return [least = min, range, rising = (mode - min) / range, falling = (max - mode) / range](double u) {
      // The second is 1 - sqrt((1 - u) falling), written so that it does not cancel when the mode is near the minimum.
      const double before_mode = std::sqrt(u * rising);
      const double after_mode = (rising + u * falling) / (1 + std::sqrt((1 - u) * falling));
      const double after = std::copysign(0.5, u - rising) + 0.5;  // 0 or 1; a branch would be mispredicted
      return least + range * ((1 - after) * before_mode + after * after_mode);
    };
  }
};

}  // namespace nstar::core
