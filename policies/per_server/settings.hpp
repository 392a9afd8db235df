// The setting that makes servers switch one by one.
#pragma once

#include <optional>

#include "fields/field.hpp"

namespace nstar::core {

struct PerServerSettings {
  std::optional<Count> per_server;
  bool operator==(const PerServerSettings&) const = default;

  static constexpr auto fields() {
    return std::tuple{
        Declared(&PerServerSettings::per_server, {.name = "per_server",
                                                  .rule = rules::threshold,
                                                  .description = "Switch servers one by one, one for this many present",
                                                  .tuning = {Effect::delays},
                                                  .feature = Feature::per_server})};
  }
};

}  // namespace nstar::core
