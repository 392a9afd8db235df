// Durations as programs write them, in scenarios and in data files alike.
#pragma once

#include <optional>
#include <string_view>

namespace nstar::core::input {

/// The milliseconds in a duration of Go (10m, 1h2m3.5s), ISO 8601 (PT90S), Slurm (1-02:00:00), pandas or Python
/// (0 days 00:01:30) or .NET (1.02:00:00), or in words (1 h 30 min). Nothing for a bare number or any other text.
std::optional<double> parse_compound_duration(std::string_view text);

}  // namespace nstar::core::input
