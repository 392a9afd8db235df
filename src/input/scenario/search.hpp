// Reads a scenario together with its search, whose fields the rest of the document may leave out.
#pragma once

#include "input/scenario/map_reader.hpp"

namespace nstar::core::input {

/// Everything but the variants. Rules between fields are not checked.
Scenario read_searched_scenario(const Item& document);

/// What find_invalid finds, unless other values of the searched fields that have no setting yet would mend it.
std::optional<Fault> find_lasting_fault(const Scenario& scenario);

/// Refuses a searched path that the scenario, which must be valid, does not have.
void check_search(const Item& document, const Scenario& scenario);

}  // namespace nstar::core::input
