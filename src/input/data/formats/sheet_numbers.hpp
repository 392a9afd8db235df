// A workbook stores dates, times and durations as numbers of days. Only a cell's format tells them from other numbers.
#pragma once

#include <string>
#include <string_view>

namespace nstar::core::input {

enum class NumberKind {
  plain,
  date,
  date_and_time,
  /// A time of day, or a duration that is shown as one.
  clock,
  /// As in [h]:mm, whose hours go past 24.
  elapsed,
};

/// Of a format that is built in, and so has a number and no code.
NumberKind kind_of_format(std::size_t number);
/// Of a code such as "yyyy-mm-dd hh:mm".
NumberKind kind_of_format(std::string_view code);

/// "2025-06-16", "2025-06-16 09:26:22.123", "26:03:00" or "1234.5". What the format hides is kept, to the millisecond.
std::string number_cell_text(std::string_view stored, NumberKind kind, bool counts_from_1904);

/// The same for a cell that stores its date as ISO 8601 text.
std::string iso_cell_text(std::string_view stored, NumberKind kind, bool counts_from_1904);

}  // namespace nstar::core::input
