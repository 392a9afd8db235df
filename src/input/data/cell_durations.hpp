// Cells that hold a duration with a unit of its own.
#pragma once

#include <optional>
#include <string_view>

#include "model/scenario.hpp"

namespace nstar::core::input {

/// "90 s", "00:01:30" or "1m30s", in `unit`, which must not be none. `mark` is the column's decimal mark.
std::optional<double> duration_in_cell(std::string_view cell, char mark, TimeUnit unit);

bool is_duration_cell(std::string_view cell);

}  // namespace nstar::core::input
