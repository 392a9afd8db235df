// Which time a file covers, and how many arrived in it. Times are microseconds, in which whole seconds are exact.
#pragma once

#include <vector>

namespace nstar::core::input {

inline constexpr double microseconds_a_day = 86'400e6;

struct Span {
  double start = 0;
  double end = 0;
};

/// The spans that a log of single arrivals covers; `times` ascend. A log does not say when it began and ended, so each
/// edge moves out to the roundest time before which its silence is still likely. With `by_day`, all days share their
/// opening hours, and a day with no arrivals is closed unless that too is likely.
std::vector<Span> spans_of_arrivals(const std::vector<double>& times, double interval, bool by_day);

}  // namespace nstar::core::input
