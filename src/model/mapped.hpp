// A list made from another, item by item.
#pragma once

#include <functional>
#include <vector>

namespace nstar::core {

/// What the function, or the pointer to a member, gives for each item in turn.
auto mapped(const auto& items, const auto& function) {
  std::vector<std::decay_t<decltype(std::invoke(function, *items.begin()))>> results;
  results.reserve(items.size());
  for (const auto& item : items) results.push_back(std::invoke(function, item));
  return results;
}

}  // namespace nstar::core
