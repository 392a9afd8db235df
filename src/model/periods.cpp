#include "model/periods.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "model/days.hpp"
#include "model/load.hpp"

namespace nstar::core {

const Periods* periods_of(const System& system) {
  if (const auto* trace = std::get_if<Trace>(&system.arrivals)) return trace->periods.get();
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  return profile != nullptr ? profile->periods.get() : nullptr;
}

bool arrivals_end(const System& system) {
  const Periods* periods = periods_of(system);
  return is_finite_run(system) && (periods == nullptr || !periods->go_on);
}

std::size_t period_count(const System& system) {
  const Periods* periods = periods_of(system);
  return periods != nullptr ? periods->size() : 0;
}

std::size_t periods_with_arrivals(const System& system) {
  std::size_t count = 0;
  for (std::size_t k = 0; k < period_count(system); ++k) count += arrivals_in_period(system, k) > 0 ? 1 : 0;
  return count;
}

double period_start(const System& system, std::size_t period) {
  expects(periods_of(system) != nullptr, "arrivals with periods");
  const auto* trace = std::get_if<Trace>(&system.arrivals);
  return (trace != nullptr ? trace->scale : 1) * periods_of(system)->edges.at(period);
}

double arrivals_in_period(const System& system, std::size_t period) {
  expects(period < period_count(system), "one of the periods");
  const std::vector<std::size_t>& first = periods_of(system)->first_rows;
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  return customers_per_arrival(system) * (profile == nullptr
                                              ? static_cast<double>(first[period + 1] - first[period])
                                              : arrivals_in(*profile, {first[period], first[period + 1]}));
}

std::size_t period_of_row(const Periods& periods, std::size_t row) {
  return static_cast<std::size_t>(std::ranges::upper_bound(periods.first_rows, row) - periods.first_rows.begin()) - 1;
}

std::string period_noun(const System& system) {
  const Periods* periods = periods_of(system);
  const double hours = periods != nullptr ? to_twelve_digits(24 * periods->length / periods->day) : 0;
  if (hours == 1) return "hour";
  if (hours == 24) return "day";
  return hours == 7 * 24 ? "week" : "period";
}

std::optional<std::string> period_clock(const System& system, std::size_t period) {
  const Periods* periods = periods_of(system);
  if (periods == nullptr || period >= periods->clocks.size()) return {};
  return periods->clocks[period];
}

std::string period_name(const System& system, std::size_t period) {
  expects(period < period_count(system), "one of the periods");
  return period_clock(system, period).value_or(fmt::format("{} {}", period_noun(system), period + 1));
}

Trace in_equal_periods(Trace trace, std::size_t count) {
  const std::vector<double>& gaps = *trace.gaps;
  // The last arrival must lie inside the last period, by more than a rounding error.
  const double span =
      trace.periods ? trace.periods->edges.back() : std::accumulate(gaps.begin(), gaps.end(), 0.0) * (1 + 1e-6);
  Periods periods{.length = span / static_cast<double>(count), .day = trace.day, .go_on = false};
  std::size_t row = 0;
  double time = 0;
  for (std::size_t k = 0; k <= count; ++k) {
    periods.edges.push_back(static_cast<double>(k) * periods.length);
    while (row < gaps.size() && (k == count || time + gaps[row] < periods.edges.back())) time += gaps[row++];
    periods.first_rows.push_back(row);
  }
  trace.periods = std::make_shared<const Periods>(std::move(periods));
  return trace;
}

}  // namespace nstar::core
