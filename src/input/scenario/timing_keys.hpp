// Which keys a distribution, an arrival process or a kind of service may have.
#pragma once

#include "input/scenario/map_reader.hpp"

namespace nstar::core::input {

struct TimingMap {
  /// A name from timing_types(), or "by_state".
  std::string_view type;
  MapReader keys;
};

/// Finds the type, and refuses keys that do not make up one of its forms. `use` is `anywhere` for a plain distribution.
TimingMap open_timing(const Item& item, TimingType::Use use);

}  // namespace nstar::core::input
