// The oracle that solves.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "oracle/oracle.hpp"
#include "oracle/simulation.hpp"

namespace nstar::core {

/// Its experiments throw NotSupported for a stable candidate that no solver applies to, and for a requested metric
/// among `required` that the candidate's solver cannot give. Other such metrics are left out.
std::unique_ptr<Oracle> make_exact_oracle(std::vector<Metric> required = {}, Resources resources = {});

/// The same, but it takes each interval of a profile alone, in steady state.
std::unique_ptr<Oracle> make_erlang_oracle(std::vector<Metric> required, Resources resources);

/// As the first, but it also refuses what would take more than about a tenth of a second.
std::unique_ptr<Oracle> make_quick_exact_oracle(std::vector<Metric> required, Resources resources);

/// Whether the solvers of a profile give this metric.
bool is_solved_in_profiles(MetricKind kind);

/// Whether a profile is small enough for the dozens of solutions of a search to take no more than a few seconds.
bool is_quick_to_solve(const System& system);

/// Those of the metrics that a solver gives within about a tenth of a second; empty if there is no such solver.
Metrics quick_exact_metrics(const System& system, std::span<const Metric> metrics);

/// Why no solver gives the steady state of a valid system, as a clause; nullopt if one does. It solves nothing, so the
/// state space may still prove too large.
std::optional<std::string> exact_obstacle(const System& system);

}  // namespace nstar::core
