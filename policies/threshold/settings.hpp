// The triggers that switch servers on. The first to fire does; with none given, N is 1.
#pragma once

#include <optional>

#include "distributions/distribution.hpp"
#include "fields/field.hpp"

namespace nstar::core {

/// At each switch-off the next threshold is n1 with probability p, else n2.
struct Bilevel {
  double p = 1;
  Count n1 = 1;
  Count n2 = 1;
  bool operator==(const Bilevel&) const = default;

  static constexpr auto fields() {
    return std::tuple{
        Declared(&Bilevel::p, Feature::bilevel, "p", rules::share, "The probability that the next threshold is N1",
                 {.label = "Probability p of N1", .role = Role::coin}),
        Declared(&Bilevel::n1, Feature::bilevel, "N1", rules::threshold, "The lower threshold of a bi-level policy",
                 {.label = "Lower threshold N1", .role = Role::threshold, .tuning = {Effect::delays, true}}),
        Declared(&Bilevel::n2, Feature::bilevel, "N2", rules::threshold, "The upper threshold of a bi-level policy",
                 {.label = "Upper threshold N2", .role = Role::threshold, .tuning = {Effect::delays, true}})};
  }
};

struct ThresholdSettings {
  std::optional<Count> n;
  std::optional<Bilevel> bilevel;
  std::optional<Distribution> t;
  std::optional<double> d;
  std::optional<double> oldest_wait;
  std::optional<Count> off_at;
  bool operator==(const ThresholdSettings&) const = default;

  static constexpr auto fields() {
    using Self = ThresholdSettings;
    return std::tuple{
        Declared(&Self::n, Feature::threshold, "N", rules::threshold, "Switch on when this many are present",
                 {.label = "Threshold N", .role = Role::threshold, .tuning = {Effect::delays, true}}),
        Declared(&Self::bilevel, {}),
        Declared(&Self::t, Feature::periodic_trigger, "T", rules::period,
                 "Switch on if someone is present at T, 2T, ... after the switch-off",
                 {.contents = Section::timing,
                  .label = "Period T",
                  .role = Role::trigger,
                  .tuning = {Effect::delays, true}}),
        Declared(&Self::d, Feature::work_trigger, "D", rules::duration, "Switch on when the work present exceeds this",
                 {.label = "Work threshold D",
                  .role = Role::trigger,
                  .tuning = {Effect::delays, true, Tuning::Scale::service}}),
        Declared(&Self::oldest_wait, Feature::oldest_wait_trigger, "oldest_wait", rules::duration,
                 "Switch on when someone has waited this long",
                 {.label = "Oldest wait", .role = Role::trigger, .tuning = {Effect::delays, true}}),
        Declared(&Self::off_at, Feature::off_at, "off_at", rules::count,
                 "Switch off when a departure leaves this many present, or fewer",
                 {.label = "Switch-off level", .tuning = {Effect::delays, true}})};
  }
};

}  // namespace nstar::core
