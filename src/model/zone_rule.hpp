// The rule for summer time that ends a zone's file, in POSIX's form: "CET-1CEST,M3.5.0,M10.5.0/3".
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace nstar::core {

struct ZoneRule {
  /// A change of the clocks: on a weekday (0 is Sunday) in week 1 to 5 of a month, where 5 is the last.
  struct Change {
    unsigned month = 1;
    unsigned week = 1;
    unsigned weekday = 0;
    std::int64_t seconds_after_midnight = 7200;
  };
  struct Season {
    std::string name;
    std::int64_t seconds_ahead = 0;
    /// On this season's own clock.
    Change end = {};
  };

  /// Nothing for a text in another form.
  static std::optional<ZoneRule> parse(std::string_view text);

  [[nodiscard]] const Season& season_at(std::int64_t utc) const;

  /// Standard time and summer time. They are the same in a zone that has only one.
  std::array<Season, 2> seasons;
};

}  // namespace nstar::core
