// Reads the distributions and processes that come from data, in a file or written out.
#pragma once

#include "input/scenario/map_reader.hpp"

namespace nstar::core::input {

Empirical read_empirical(const MapReader& map);
Profile read_profile(const MapReader& map);
Trace read_trace(const MapReader& map);
ServiceTrace read_service_trace(const MapReader& map, Arrivals& arrivals);

}  // namespace nstar::core::input
