// A profile's opening hours, applied to what a file shows.
#pragma once

#include "input/data/interval_grid.hpp"
#include "model/run_clock.hpp"

namespace nstar::core::input {

/// When the line is open, around the time that was observed. `clock` is that of the observed time `at`.
std::vector<Span> open_spans(const Observed& observed, const OpeningHours& hours, WallClock clock, double at);

bool is_within(const std::vector<Span>& spans, double time);

/// Leaves out what lies outside the spans, and returns the share of the arrivals that this drops. A row of counts that
/// is partly open keeps its share of them.
double keep_open_time(Observed& observed, const std::vector<Span>& open);

}  // namespace nstar::core::input
