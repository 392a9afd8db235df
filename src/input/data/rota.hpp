// A rota from a table with a row for each count.
#pragma once

#include "input/data/table.hpp"
#include "model/scenario.hpp"

namespace nstar::core::input {

/// Rows with one time add up, as those of several teams do.
Rota rota_from(const DataTable& table, const DataSource& source, TimeUnit unit);

}  // namespace nstar::core::input
