// The studies that the page runs, and what it is given to show of each. page/types.js describes those views.
#pragma once

#include "serve/draft.hpp"
#include "serve/runs.hpp"

namespace nstar::core::serve {

// Each throws an InputError of either kind.

/// From a run so short that it follows a slider. It calls no limit met or missed, and no difference better or worse.
Outcome rough_figures(const Draft& draft, const std::optional<std::string>& baseline, const nstar::Options& options);

/// What `evaluate` gives.
Outcome refined_figures(const Draft& draft, const nstar::Options& options);

/// The draft against the baseline if there is one, and the variants against that or else the draft.
Outcome comparison(const Draft& draft, const std::optional<std::string>& baseline, const nstar::Options& options);

/// Whether the scenario asks for `plan` rather than `optimize`.
bool is_for_plan(const Scenario& scenario);

/// The result of the one or the other, with the overrides that apply its answer.
Outcome best_setting(const Draft& draft, const nstar::Options& options);

}  // namespace nstar::core::serve
