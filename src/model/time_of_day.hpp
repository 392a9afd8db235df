// Times as a clock on the wall shows them.
#pragma once

#include <optional>
#include <string>

#include "fields/field.hpp"

namespace nstar::core {

inline constexpr double seconds_a_day = 86'400;

struct TimeOfDay {
  /// After midnight.
  double seconds = 0;
  bool operator==(const TimeOfDay&) const = default;
};

/// Hours that end no later than they begin run over into the next day.
struct OpeningHours {
  TimeOfDay from;
  TimeOfDay to;
  /// The days on which they begin, as written: "Mon-Fri". None for every day.
  std::optional<std::string> days;
  bool operator==(const OpeningHours&) const = default;

  [[nodiscard]] double seconds_open() const {
    return to.seconds - from.seconds + (to.seconds > from.seconds ? 0 : seconds_a_day);
  }

  static constexpr auto fields() {
    using Self = OpeningHours;
    return std::tuple{
        Declared(&Self::from,
                 {.name = "from", .rule = rules::time_of_day, .description = "Opening time", .is_required = true}),
        Declared(&Self::to,
                 {.name = "to", .rule = rules::time_of_day, .description = "Closing time", .is_required = true}),
        Declared(&Self::days, {"days", rules::text, "The days that are open, such as Mon-Fri"})};
  }
};

}  // namespace nstar::core
