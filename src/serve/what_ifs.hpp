// What-ifs are the scenario's `variants`, so that a saved file gives `nstar compare` the same ones.
#pragma once

#include "serve/draft.hpp"

namespace nstar::core::serve {

// Each throws an InputError of either kind.

/// The draft's text with the baseline's values again, and with what it had changed as a new variant.
std::string text_keeping_what_if(const Draft& draft, const std::string& baseline, const std::string& name);

std::string text_without_what_if(const Draft& draft, const std::string& name);

/// The baseline with the draft's variants and run settings, which are never pinned.
nstar::Scenario pinned_scenario(const Draft& draft, const std::string& baseline);

}  // namespace nstar::core::serve
