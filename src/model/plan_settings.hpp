// The keys of `plan`.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/by_interval.hpp"
#include "model/time_of_day.hpp"

namespace nstar::core {

struct ShiftBreak {
  double after = 0;
  double length = 0;
  bool operator==(const ShiftBreak&) const = default;

  static constexpr auto fields() {
    return std::tuple{
        Declared(&ShiftBreak::after, {.name = "after",
                                      .rule = rules::duration,
                                      .description = "The time from the start of the shift",
                                      .is_required = true}),
        Declared(
            &ShiftBreak::length,
            {.name = "length", .rule = rules::period, .description = "How long the break lasts", .is_required = true})};
  }
};

struct ShiftType {
  std::string name;
  double length = 0;
  std::optional<double> cost = {};
  std::optional<Count> max = {};
  std::optional<std::vector<TimeOfDay>> starts = {};
  std::optional<std::vector<ShiftBreak>> breaks = {};
  bool operator==(const ShiftType&) const = default;

  static constexpr auto fields() {
    using Self = ShiftType;
    return std::tuple{
        Declared(&Self::length, {.name = "length",
                                 .rule = rules::period,
                                 .description = "How long the shift lasts, with its breaks",
                                 .is_required = true}),
        Declared(&Self::cost, {"cost", rules::price, "Of one person's shift; by default, cost.server for its length"}),
        Declared(&Self::max, {"max", rules::count, "The most people on this shift in a day"}),
        Declared(&Self::starts,
                 {"starts", rules::time_of_day, "The times of day at which it may start", Section::none, 1}),
        Declared(&Self::breaks, {"breaks", rules::map, "When its people are not at work", Section::shift_break, 1})};
  }
};

/// A scenario gives them as a map by their names.
struct ShiftTypes {
  std::vector<ShiftType> each;
  bool operator==(const ShiftTypes&) const = default;
};

struct PlanSettings {
  ByInterval shrinkage;
  std::optional<Count> min_servers;
  std::optional<ShiftTypes> shifts;
  bool operator==(const PlanSettings&) const = default;

  [[nodiscard]] bool has_shrinkage() const { return shrinkage.varies() || shrinkage.common > 0; }

  static constexpr auto fields() {
    using Self = PlanSettings;
    return std::tuple{
        Declared(&Self::shrinkage, {.name = "shrinkage",
                                    .rule = rules::part,
                                    .description = "The share of scheduled time in which a server is not available",
                                    .contents = Section::column,
                                    .may_be_listed = true}),
        Declared(&Self::min_servers, {"min_servers", rules::count, "The fewest servers in any open interval"}),
        Declared(&Self::shifts, {"shifts", rules::map, "The kinds of shift that a roster may use", Section::shifts})};
  }
};

}  // namespace nstar::core
