// The settings of a scenario that are one of a few words, such as `routing`.
#pragma once

#include <string>
#include <vector>

#include "fields/keys.hpp"
#include "model/scenario.hpp"

namespace nstar::core::serve {

struct Menu {
  std::string path;
  std::string help;
  Words choices;
  std::string chosen;
};

/// Those that can make a difference to this system, whether or not the scenario gives them.
std::vector<Menu> menus_of(const Scenario& scenario);

}  // namespace nstar::core::serve
