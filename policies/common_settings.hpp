// The settings that go with any controller.
#pragma once

#include <optional>

#include "distributions/distribution.hpp"
#include "fields/field.hpp"

namespace nstar::core {

struct CommonSettings {
  std::optional<double> poll;
  std::optional<Distribution> setup;
  std::optional<Distribution> idle_timeout;
  std::optional<Count> min_servers;
  bool operator==(const CommonSettings&) const = default;

  static constexpr auto fields() {
    using Self = CommonSettings;
    return std::tuple{
        Declared(&Self::poll, Feature::poll, "poll", rules::period, "Look at the triggers only at multiples of this",
                 {.tuning = {.effect = Effect::delays, .divisions = 100}}),
        Declared(&Self::setup, Feature::setup, "setup", rules::duration,
                 "The time from switch-on until service can start", {.contents = Section::timing}),
        Declared(&Self::idle_timeout, Feature::idle_timeout, "idle_timeout", rules::duration,
                 "Stay on until the system has been empty this long",
                 {.contents = Section::timing,
                  .label = "Idle time-out",
                  .tuning = {Effect::keeps_on, true, Tuning::Scale::lull}}),
        Declared(&Self::min_servers, Feature::min_servers, "min_servers", rules::count,
                 "This many servers never switch off", {.label = "Servers kept warm", .tuning = {Effect::keeps_on}})};
  }
};

}  // namespace nstar::core
