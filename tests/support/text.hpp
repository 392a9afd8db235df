// Matching text, with a matcher that Catch2 2 and 3 name differently.
#pragma once

#include <string>
#include <vector>

#include "support/catch.hpp"

namespace nstar::core::test {

inline auto has(const std::string& part) {
#if CATCH_VERSION_MAJOR >= 3
  return Catch::Matchers::ContainsSubstring(part);
#else
  return Catch::Matchers::Contains(part);
#endif
}

/// Each on a line of its own, for `has` to look through.
inline std::string as_lines(const std::vector<std::string>& texts) {
  std::string lines;
  for (const std::string& text : texts) lines += text + '\n';
  return lines;
}

}  // namespace nstar::core::test
