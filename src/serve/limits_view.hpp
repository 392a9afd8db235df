// Each limit in a word: met, missed or undecided.
#pragma once

#include <nlohmann/json.hpp>

#include "study/evaluate.hpp"

namespace nstar::core::serve {

/// With no statuses the run is a rough one, and leaves every limit undecided: one in twenty of its bounds is wrong, and
/// a dragged slider makes hundreds.
nlohmann::json limits_view(const EvaluateResult& result, const std::optional<std::vector<Status>>& statuses);

}  // namespace nstar::core::serve
