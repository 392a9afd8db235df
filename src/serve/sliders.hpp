// The numbers of a scenario, each in the unit in which its author wrote it.
#pragma once

#include "serve/draft.hpp"

namespace nstar::core::serve {

/// How a number is written: "$", 4 and "/h".
struct Notation {
  std::string prefix;
  std::string suffix;
  /// What 1 is then worth, in the scenario's own units.
  double scale = 1;
};

struct Slider {
  /// Its numbers are in the notation.
  NumericField field;
  Notation notation;
  /// For people: "$/h". A bare number may have one too.
  std::string unit;
  /// Whether the scenario gives or searches it, or it is one that everyone wants to move.
  bool is_prominent = false;
  /// The ends of its range in `search`, if it has one.
  std::optional<std::pair<double, double>> searched;
};

/// A field that has no label of its own is called by its path: "Setup" for policy.setup.
std::string readable_label(const std::string& path);

std::vector<Slider> sliders_of(const nstar::Scenario& scenario);

/// To six digits, in the unit in which the scenario gives the field.
std::string in_own_notation(const nstar::Scenario& scenario, const std::string& path, double value);

/// "PATH=VALUE", in the notation of the field if the value is round in that.
std::string override_for(const nstar::Scenario& scenario, const Setting& setting);

}  // namespace nstar::core::serve
