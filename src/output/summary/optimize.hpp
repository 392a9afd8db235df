// The result of `optimize` in sentences, for any format that people read.
#pragma once

#include <string>
#include <vector>

#include "output/summary/table.hpp"
#include "study/optimize.hpp"

namespace nstar::core {

/// Policy fields go by their own names, as in the textbooks: N rather than policy.N.
std::string short_path(const std::string& path);

/// The best setting; if nothing meets the constraints, the closest, if there is one.
inline const std::optional<Row>& answer_of(const OptimizeResult& result) {
  return result.best ? result.best : result.closest;
}

/// What to do ("Switch on at N = 7."), or that nothing meets the constraints and which setting comes closest.
std::string recommendation(const OptimizeResult& result);

/// The cost of the best or the closest setting, and how it compares with today's. A sentence each.
std::vector<std::string> cost_sentences(const OptimizeResult& result);

/// What a looser limit, or never switching off, would change; and what was searched, with what promise.
std::vector<std::string> search_sentences(const OptimizeResult& result);

/// The next cheapest settings, with their cost and constrained metrics.
Table runners_up(const OptimizeResult& result);

}  // namespace nstar::core
