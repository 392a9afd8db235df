// A matcher for text that Catch2 2 and 3 name differently.
#pragma once

#include <string>

#include "support/catch.hpp"

namespace nstar::core::test {

inline auto has(const std::string& part) {
#if CATCH_VERSION_MAJOR >= 3
  return Catch::Matchers::ContainsSubstring(part);
#else
  return Catch::Matchers::Contains(part);
#endif
}

}  // namespace nstar::core::test
