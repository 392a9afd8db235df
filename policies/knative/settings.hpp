// The settings of Knative's pod autoscaler.
#pragma once

#include <optional>

#include "fields/field.hpp"

namespace nstar::core {

struct KnativeSettings {
  std::optional<double> target_utilization;
  std::optional<double> window;
  std::optional<double> panic_window;
  std::optional<double> panic_threshold;
  std::optional<double> scale_down_delay;
  std::optional<double> retention_period;
  std::optional<Count> activation_scale;
  bool operator==(const KnativeSettings&) const = default;

  static constexpr auto fields() {
    using Self = KnativeSettings;
    constexpr Feature knative = Feature::knative_loop;
    constexpr ValueRule percentage{Quantity::share, 0.01, 1};
    return std::tuple{
        Declared(&Self::target_utilization, knative, "target_utilization", percentage,
                 "The share of the target that Knative aims at",
                 {.label = "Target utilization", .tuning = {Effect::delays}}),
        Declared(&Self::window, knative, "window", rules::duration, "Knative averages the requests over this time",
                 {.label = "Stable window",
                  .tuning = {Effect::keeps_on},
                  .seconds = {.least = 6, .most = 3600, .is_whole = true}}),
        Declared(&Self::panic_window, knative, "panic_window", percentage,
                 "The share of the window over which Knative looks for a burst", {.label = "Panic window"}),
        Declared(&Self::panic_threshold, knative, "panic_threshold", {Quantity::share, 1.1, 10},
                 "Knative panics when a burst needs this share of the ready replicas", {.label = "Panic threshold"}),
        Declared(
            &Self::scale_down_delay, knative, "scale_down_delay", rules::duration,
            "Knative keeps the highest count that it has wanted for this long",
            {.label = "Scale-down delay", .tuning = {Effect::keeps_on}, .seconds = {.most = 3600, .is_whole = true}}),
        Declared(&Self::retention_period, knative, "retention_period", rules::duration,
                 "Knative keeps the last replica for this long after it wants none",
                 {.label = "Retention period", .tuning = {Effect::keeps_on}, .seconds = {.most = 3600}}),
        Declared(&Self::activation_scale, knative, "activation_scale", {Quantity::count, 2, rules::most_servers},
                 "The fewest replicas while there is any traffic", {.label = "Activation scale"})};
  }
};

}  // namespace nstar::core
