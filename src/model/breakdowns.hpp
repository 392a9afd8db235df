// Servers that fail while they work.
#pragma once

#include "distributions/distribution.hpp"
#include "fields/field.hpp"

namespace nstar::core {

struct Breakdowns {
  Distribution up;
  Distribution repair;
  bool operator==(const Breakdowns&) const = default;

  /// The time under repair for each unit of work.
  [[nodiscard]] double time_down() const { return mean(repair) / mean(up); }

  static constexpr auto fields() {
    return std::tuple{Declared(&Breakdowns::up, {.name = "up",
                                                 .rule = rules::map,
                                                 .description = "The time for which a server works before it fails",
                                                 .contents = Section::timing,
                                                 .is_required = true}),
                      Declared(&Breakdowns::repair, {.name = "repair",
                                                     .rule = rules::map,
                                                     .description = "The time until it works again",
                                                     .contents = Section::timing,
                                                     .is_required = true})};
  }
};

}  // namespace nstar::core
