// Reads the sections of a scenario, each by itself.
#pragma once

#include "input/scenario/map_reader.hpp"

namespace nstar::core::input {

/// The whole document, with its time unit as the context.
Item open_document(const NodePtr& document, DataFiles& files);

/// Everything but `search` and `variants`. Rules between fields are not checked.
Scenario read_sections(const Item& document);

}  // namespace nstar::core::input
