// The settings that go with any controller.
#pragma once

#include <optional>

#include "distributions/distribution.hpp"
#include "fields/field.hpp"

namespace nstar::core {

struct CommonSettings {
  std::optional<double> poll;
  std::optional<Distribution> setup;
  std::optional<double> idle_timeout;
  std::optional<Count> min_servers;
  bool operator==(const CommonSettings&) const = default;

  static constexpr auto fields() {
    using Self = CommonSettings;
    return std::tuple{Declared(&Self::poll, {.name = "poll",
                                             .rule = rules::period,
                                             .description = "Look at the triggers only at multiples of this",
                                             .tuning = {.effect = Effect::delays, .divisions = 100},
                                             .feature = Feature::poll}),
                      Declared(&Self::setup, {.name = "setup",
                                              .rule = rules::duration,
                                              .description = "The time from switch-on until service can start",
                                              .contents = Section::timing,
                                              .feature = Feature::setup}),
                      Declared(&Self::idle_timeout, {.name = "idle_timeout",
                                                     .rule = rules::duration,
                                                     .description = "Stay on until the system has been empty this long",
                                                     .label = "Idle time-out",
                                                     .tuning = {Effect::keeps_on, true, Tuning::Scale::lull},
                                                     .feature = Feature::idle_timeout}),
                      Declared(&Self::min_servers, {.name = "min_servers",
                                                    .rule = rules::count,
                                                    .description = "This many servers never switch off",
                                                    .tuning = {Effect::keeps_on},
                                                    .feature = Feature::min_servers})};
  }
};

}  // namespace nstar::core
