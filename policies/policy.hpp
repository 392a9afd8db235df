// A scenario's `policy`: the settings of every controller, side by side. Each is set only if the scenario gives it.
#pragma once

#include "policies/common_settings.hpp"
#include "policies/per_server/settings.hpp"
#include "policies/threshold/settings.hpp"

namespace nstar::core {

template <class... Parts>
struct AllSettings : Parts... {
  bool operator==(const AllSettings&) const = default;
  static constexpr auto fields() { return std::tuple_cat(Parts::fields()...); }
};

using Policy = AllSettings<ThresholdSettings, CommonSettings, PerServerSettings>;

}  // namespace nstar::core
