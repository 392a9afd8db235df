// What must hold for any bytes that reach a parser. libFuzzer searches with these, and the tests replay inputs/.
#pragma once

#include <span>
#include <string_view>

namespace nstar::core::fuzz {

struct Target {
  std::string_view name;
  /// Returns whether the parser accepted the bytes. Any exception is a fault.
  bool (*run)(std::string_view bytes);
};

std::span<const Target> targets();

}  // namespace nstar::core::fuzz
