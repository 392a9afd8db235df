// How finely a real controller takes each of its fields, and how far each is worth searching.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/path.hpp"
#include "model/scenario.hpp"

namespace nstar::core::search {

/// Durations are in seconds here.
struct Grain {
  /// The controller takes the multiples of this.
  double resolution = 1;
  /// If above 0, the controller looks only this often, so a time acts as the next multiple does.
  double beat = 0;
  /// Whether a time of 0 acts as one beat does.
  bool lasts_a_beat = false;
  /// The field that gives the beat, if one does.
  std::string_view beat_path = {};
  /// The values that can be told apart lie between these.
  double least = 0;
  double most = infinity;
  /// The automatic range.
  double low = 0;
  double high = 0;
  Effect effect = Effect::unknown;
};

/// A duration of the scenario in seconds, and back. Other quantities stay as they are.
class InSeconds {
 public:
  InSeconds(const Scenario& scenario, const ValueRule& rule);
  [[nodiscard]] double from(double value) const;
  [[nodiscard]] double back(double seconds) const { return seconds * 1000 / milliseconds_; }

 private:
  double milliseconds_ = 1000;
};

/// Nullopt for a field that is not the controller's own, such as the time that a replica takes to start.
std::optional<Grain> grain_of(const Scenario& scenario, const Path& path);

/// The field's value; or if the scenario does not set it, the value that comes nearest to that.
double value_in_effect(const Scenario& scenario, const Path& path);

}  // namespace nstar::core::search
