// Reads distributions, arrival processes and service.
#pragma once

#include "input/scenario/map_reader.hpp"

namespace nstar::core::input {

Distribution read_distribution(const Item& item);

/// A distribution, or a bare number for a constant where the field allows one.
Distribution read_time(const Item& item, const Field& field);

Arrivals read_arrivals(const Item& item);

/// The `group` among the keys of these arrivals.
std::optional<Group> read_group(const Item& arrivals);

/// Where logged rows with no service are skipped, they are taken out of the arrivals too.
Service read_service(const Item& item, Arrivals& arrivals);

}  // namespace nstar::core::input
