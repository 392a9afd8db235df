// Dates and times in a form that the user spells out, as a strptime pattern.
#pragma once

#include <optional>
#include <sstream>
#include <string>
#include <string_view>

#include "input/data/cell_dates.hpp"

namespace nstar::core::input {

class TimeFormat {
 public:
  /// Throws ScenarioError for a pattern with an unknown field, or with neither a date nor a time. `key` names it there.
  TimeFormat(std::string_view pattern, std::string_view key);

  [[nodiscard]] bool has_date() const { return has_date_; }
  [[nodiscard]] bool has_time() const { return has_time_; }

  /// Nothing unless the whole text fits.
  std::optional<Stamp> parse(std::string_view text);

  /// From a date and a time in two cells. The pattern may have a space between them, or nothing.
  std::optional<Stamp> parse_joined(std::string_view date, std::string_view time);

 private:
  /// Removes the seconds and any fraction from the text, and returns them as nanoseconds.
  std::optional<std::int64_t> take_seconds(std::string& text);

  /// Without its %S and %f.
  std::string pattern_;
  /// Empty if there are no seconds.
  std::string before_seconds_;
  /// What may stand between the seconds and their fraction. Empty if the fraction follows at once.
  std::string fraction_marks_ = ".,";
  bool has_date_ = false;
  bool has_year_ = false;
  bool has_time_ = false;
  std::istringstream stream_;
};

}  // namespace nstar::core::input
