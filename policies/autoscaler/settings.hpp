// The settings that the real autoscalers share. Those of each one are in its own folder.
#pragma once

#include <optional>
#include <string>

#include "fields/field.hpp"

namespace nstar::core {

enum class PolicyType { threshold, hpa, keda, knative };

struct AutoscalerSettings {
  /// Never `threshold`, which is the same as none.
  std::optional<PolicyType> type;
  /// An absolute path.
  std::optional<std::string> manifest;
  std::optional<double> target;
  std::optional<double> termination_grace;
  std::optional<double> shutdown;
  /// One second in the scenario's time unit; 0 if there is no unit, or no `type`. Autoscalers count in seconds.
  double second = 0;
  bool operator==(const AutoscalerSettings&) const = default;

  /// A duration in seconds, without the rounding error of the change of unit.
  [[nodiscard]] double in_seconds(double duration) const;

  static constexpr auto fields() {
    using Self = AutoscalerSettings;
    constexpr Feature any = Feature::autoscaler;
    return std::tuple{
        Declared(&Self::type, any, "type", rules::text, "The controller", {.choices = "threshold hpa keda knative"}),
        Declared(&Self::manifest, any, "manifest", rules::text,
                 "A ScaledObject, HorizontalPodAutoscaler or Knative Service that gives the other keys", {}),
        Declared(&Self::target, any, "target", rules::positive, "The autoscaler aims at this many for each replica",
                 {.label = "Target for each replica", .tuning = {Effect::delays}}),
        Declared(&Self::termination_grace, any, "termination_grace", rules::duration_or_never,
                 "How long a stopped replica has to finish its work",
                 {.label = "Termination grace", .seconds = {.is_whole_in_manifest = true}}),
        Declared(&Self::shutdown, any, "shutdown", rules::duration,
                 "How long a stopped replica is still paid for once it is empty", {.label = "Shutdown time"})};
  }
};

}  // namespace nstar::core
