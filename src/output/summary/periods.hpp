// The periods of logged traffic in tables and sentences, and what a log lets a result claim.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "output/summary/rows.hpp"
#include "study/periods.hpp"

namespace nstar::core {

/// Whether the arrivals are a trace with no period, so that every figure is about that log alone.
bool is_one_log(const Scenario& scenario);

/// What ± stands for, as a sentence.
std::string interval_meaning(const Scenario& scenario);

/// Of the periods that have arrivals and figures.
struct PeriodCount {
  std::size_t all = 0;
  std::size_t met = 0;
  std::size_t undecided = 0;
};
PeriodCount count_periods(std::span<const PeriodRow> periods);

/// "on 12 of 14 days (1 too close to call)".
std::string periods_met_text(const PeriodCount& count, const Units& units);

/// That single periods may miss a limit which is on all together. Empty if there is no such limit.
std::string pooled_limit_sentence(const Scenario& scenario);

/// "2025-03-04, with a mean wait of 52 s", and the same as a sentence; empty if there are not two to choose from.
std::string worst_period(std::span<const PeriodRow> periods, const Scenario& scenario);
std::string worst_period_sentence(std::span<const PeriodRow> periods, const Scenario& scenario);

/// All of the above that apply: how many periods meet the limits, and what that means.
std::vector<std::string> period_sentences(std::span<const PeriodRow> periods, const Scenario& scenario);

/// A line for each period, or if there are more than so many, for the worst few.
Table period_table(std::span<const PeriodRow> periods, const Scenario& scenario, std::size_t most_lines);

}  // namespace nstar::core
