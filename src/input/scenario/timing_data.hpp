// Reads the distributions and processes that come from data, in a file or written out.
#pragma once

#include "input/scenario/map_reader.hpp"

namespace nstar::core::input {

/// The keys that say where data come from, and how to read them.
DataSource read_source(const MapReader& map);
/// The short name of `unit`; empty if there is none.
std::string read_data_unit(const MapReader& map);
/// Refuses the keys of a map with no file, but for these and `type`.
void refuse_without_file(const MapReader& map, const Words& others_allowed);

Empirical read_empirical(const MapReader& map);
Profile read_profile(const MapReader& map);
Trace read_trace(const MapReader& map);
ServiceTrace read_service_trace(const MapReader& map, Arrivals& arrivals);

}  // namespace nstar::core::input
