// The settings of the Kubernetes Horizontal Pod Autoscaler, which KEDA has too.
#pragma once

#include <optional>
#include <vector>

#include "fields/field.hpp"

namespace nstar::core {

/// One of a direction's `policies`: the count may move by so many pods, or per cent, in any period.
struct ScalingLimit {
  enum class Unit { pods, percent };
  Unit type = Unit::pods;
  Count value = 1;
  double period = 0;
  bool operator==(const ScalingLimit&) const = default;

  static constexpr auto fields() {
    using Self = ScalingLimit;
    return std::tuple{
        Declared(&Self::type, Feature::hpa_loop, "type", rules::text, "What the value counts",
                 {.is_required = true, .choices = "pods percent"}),
        Declared(&Self::value, Feature::hpa_loop, "value", rules::threshold, "The most that the count may move",
                 {.is_required = true}),
        Declared(&Self::period, Feature::hpa_loop, "period", rules::period, "The time in which it may move that far",
                 {.is_required = true, .seconds = {.most = 1800, .is_whole_in_manifest = true}})};
  }
};

/// How the count may move in one direction.
struct ScalingRules {
  enum class Select { max, min, disabled };
  std::optional<double> stabilization_window;
  std::optional<Select> select_policy;
  std::optional<std::vector<ScalingLimit>> policies;
  bool operator==(const ScalingRules&) const = default;

  static constexpr auto fields() {
    using Self = ScalingRules;
    return std::tuple{
        Declared(&Self::stabilization_window, Feature::hpa_loop, "stabilization_window", rules::duration,
                 "Move only as far as every recommendation of this long agrees",
                 {.label = "Stabilization window", .seconds = {.most = 3600, .is_whole_in_manifest = true}}),
        Declared(&Self::select_policy, Feature::hpa_loop, "select_policy", rules::text,
                 "Follow the policy that allows the longest move, or the shortest, or do not move",
                 {.choices = "max min disabled"}),
        Declared(&Self::policies, Feature::hpa_loop, "policies", rules::map, "Limits on how fast the count moves",
                 {.contents = Section::scaling_limit, .list_depth = 1})};
  }
};

/// An HPA with this section, even an empty one, follows other rules than one without it.
struct Behavior {
  std::optional<ScalingRules> scale_up;
  std::optional<ScalingRules> scale_down;
  bool operator==(const Behavior&) const = default;

  static constexpr auto fields() {
    return std::tuple{Declared(&Behavior::scale_up, Feature::hpa_loop, "scale_up", rules::map, "How the count may rise",
                               {.contents = Section::scaling_rules}),
                      Declared(&Behavior::scale_down, Feature::hpa_loop, "scale_down", rules::map,
                               "How the count may fall", {.contents = Section::scaling_rules})};
  }
};

struct HpaSettings {
  enum class Reading { present, waiting };
  std::optional<Reading> metric;
  std::optional<double> sync_period;
  std::optional<double> sync_offset;
  std::optional<double> tolerance;
  std::optional<Behavior> behavior;
  bool operator==(const HpaSettings&) const = default;

  static constexpr auto fields() {
    using Self = HpaSettings;
    constexpr Feature hpa = Feature::hpa_loop;
    return std::tuple{
        Declared(&Self::metric, hpa, "metric", rules::text, "Whom the HPA's metric counts",
                 {.choices = "present waiting"}),
        Declared(&Self::sync_period, hpa, "sync_period", rules::period, "The time between the HPA's decisions",
                 {.label = "Sync period", .seconds = {.least = 1}}),
        Declared(&Self::sync_offset, hpa, "sync_offset", rules::duration, "The time of the HPA's first decision",
                 {.label = "Sync offset"}),
        Declared(&Self::tolerance, hpa, "tolerance", rules::part,
                 "The HPA leaves the count alone while the metric is this near its target", {.label = "Tolerance"}),
        Declared(&Self::behavior, hpa, "behavior", rules::map, "The HPA's windows and limits on rate",
                 {.contents = Section::behavior})};
  }
};

}  // namespace nstar::core
