// The settings of KEDA's own loop, which moves the count to and from zero.
#pragma once

#include <optional>

#include "fields/field.hpp"

namespace nstar::core {

struct KedaSettings {
  std::optional<double> activation;
  std::optional<double> polling_interval;
  std::optional<double> cooldown_period;
  std::optional<double> initial_cooldown_period;
  std::optional<Count> idle_servers;
  bool operator==(const KedaSettings&) const = default;

  static constexpr auto fields() {
    using Self = KedaSettings;
    constexpr Feature keda = Feature::keda_loop;
    return std::tuple{
        Declared(&Self::activation, keda, "activation", rules::number, "KEDA is active while its metric is above this",
                 {.label = "Activation value", .tuning = {Effect::delays}}),
        Declared(&Self::polling_interval, keda, "polling_interval", rules::period, "The time between KEDA's polls",
                 {.label = "Polling interval", .seconds = {.least = 1, .is_whole = true}}),
        Declared(&Self::cooldown_period, keda, "cooldown_period", rules::duration,
                 "KEDA scales to zero this long after its last active poll",
                 {.label = "Cool-down", .tuning = {Effect::keeps_on}, .seconds = {.is_whole_in_manifest = true}}),
        Declared(&Self::initial_cooldown_period, keda, "initial_cooldown_period", rules::duration,
                 "The cool-down from time 0, until KEDA has first been active",
                 {.label = "Initial cool-down", .seconds = {.is_whole_in_manifest = true}}),
        Declared(&Self::idle_servers, keda, "idle_servers", rules::count,
                 "0 lets KEDA scale to zero in spite of min_servers", {.label = "Idle replicas"})};
  }
};

}  // namespace nstar::core
