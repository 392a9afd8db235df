#include "input/data/coverage.hpp"

#include <algorithm>
#include <cmath>

namespace nstar::core::input {
namespace {

/// Where this many arrivals are expected, none come less than once in a thousand times.
constexpr double unlikely_silence = 7;

double count_between(const std::vector<double>& times, double from, double to) {
  return static_cast<double>(std::ranges::upper_bound(times, to) - std::ranges::lower_bound(times, from));
}

/// The round time before the first of the times, or after the last.
double round_edge(const std::vector<double>& times, double interval, bool at_end) {
  const double edge = at_end ? times.back() : times.front();
  double rounded = edge;
  for (const double grain : {interval, 3600e6, 1800e6, 900e6, 300e6, 60e6, 1e6}) {
    if (grain > interval) continue;
    const double start = std::floor(edge / grain) * grain;
    rounded = at_end ? start + grain : start;
    // The rate is that of the `interval` next to the edge, or of as much of it as the log has.
    const double window = std::clamp(times.back() - times.front(), interval / 1000, interval);
    const double others = count_between(times, edge - window, edge + window) - 1;
    if (others * std::abs(rounded - edge) < unlikely_silence * window) break;
  }
  return rounded;
}

Span rounded_span(const std::vector<double>& times, double interval) {
  return {round_edge(times, interval, false), round_edge(times, interval, true)};
}

double midnight_before(double time) { return std::floor(time / microseconds_a_day) * microseconds_a_day; }

}  // namespace

std::vector<Span> spans_of_arrivals(const std::vector<double>& times, double interval, bool by_day) {
  const Span whole = rounded_span(times, interval);
  if (!by_day) return {whole};
  std::vector<double> of_day;
  of_day.reserve(times.size());
  for (const double time : times) of_day.push_back(time - midnight_before(time));
  std::ranges::sort(of_day);
  Span hours = rounded_span(of_day, interval);
  hours.end = std::min(hours.end, microseconds_a_day);

  const double first_day = midnight_before(times.front());
  const auto days = static_cast<int>((midnight_before(times.back()) - first_day) / microseconds_a_day) + 1;
  const bool counts_empty_days = static_cast<double>(times.size()) < unlikely_silence * days;
  std::vector<Span> spans;
  for (int day = 0; day < days; ++day) {
    const double midnight = first_day + day * microseconds_a_day;
    if (counts_empty_days || midnight_before(*std::ranges::lower_bound(times, midnight)) == midnight) {
      spans.push_back({midnight + hours.start, midnight + hours.end});
    }
  }
  // The log began after opening time if the other days have arrivals that its first day lacks; likewise at its end.
  const double too_many = unlikely_silence * static_cast<double>(spans.size() - 1) + 1;
  if (count_between(of_day, 0, times.front() - first_day) > too_many) {
    spans.front().start = std::max(spans.front().start, whole.start);
  }
  if (count_between(of_day, times.back() - midnight_before(times.back()), microseconds_a_day) > too_many) {
    spans.back().end = std::min(spans.back().end, whole.end);
  }
  return spans;
}

}  // namespace nstar::core::input
