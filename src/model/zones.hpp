// Time zones and summer time, from the system's database.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "model/zone_rule.hpp"

namespace date {
class time_zone;
}

namespace nstar::core {

/// Offsets are minutes ahead of UTC, and times are seconds since 1970.
class Zone {
 public:
  /// Throws ScenarioError for an unknown name, which `key` gave.
  Zone(std::string_view name, std::string_view key);

  [[nodiscard]] int offset_at(std::int64_t utc) const;

  /// When the clocks go back, an hour comes twice, with two offsets. At any other time they are the same.
  struct Readings {
    int first;
    int second;
  };
  /// Nothing for a time that the clocks skip.
  [[nodiscard]] std::optional<Readings> offsets_on_clock(std::int64_t local) const;

  /// The offset that a short name such as CEST stands for, if the zone goes by it at that time on its clock.
  [[nodiscard]] std::optional<int> offset_named(std::string_view short_name, std::int64_t local) const;

 private:
  const date::time_zone* zone_ = nullptr;
  /// For the times after the last change that the zone lists; absent if it lists them all.
  std::optional<ZoneRule> rule_;
};

}  // namespace nstar::core
