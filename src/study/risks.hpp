// How would a chosen setting fare on other traffic than the scenario's?
#pragma once

#include <optional>
#include <vector>

#include "oracle/oracle.hpp"
#include "study/optimize.hpp"

namespace nstar::core {

/// The settings under each variant that `robust` names. With no settings, the variants as they are.
std::vector<WhatIf> try_robust_variants(Oracle& oracle, const Scenario& scenario, const Settings& settings,
                                        const StudyOptions& options);

/// `chosen` has the settings applied. Nullopt unless it has constraints, and a trace with no period.
std::optional<Outlook> try_resampled_logs(Oracle& oracle, const Scenario& chosen);

/// Nullopt if the oracle cannot take the system, or is interrupted.
std::optional<Busier> try_more_load(Oracle& oracle, const Scenario& chosen, const StudyOptions& options,
                                    Count customers);

}  // namespace nstar::core
