// Writes the move of a slider, or an answer, into the scenario's text.
#pragma once

#include "serve/draft.hpp"

namespace nstar::core::serve {

/// A text that loads as the draft does with these overrides, each "PATH=VALUE". It has been loaded to make sure of
/// that. Throws an InputError of either kind.
std::string text_with_settings(const Draft& draft, const std::vector<std::string>& overrides);

}  // namespace nstar::core::serve
