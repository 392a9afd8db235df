// What the page needs to know of a scenario before any run, and of an error.
#pragma once

#include <nlohmann/json.hpp>

#include "serve/draft.hpp"

namespace nstar::core::serve {

/// Its name, sliders and what-ifs, and what can be asked of it. Throws nstar::InputError.
nlohmann::json outline_of(const Draft& draft);

/// For the exception that is being handled. Its line is 0 unless the fault is in the page's text.
nlohmann::json current_error_view();

}  // namespace nstar::core::serve
