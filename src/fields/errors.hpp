// The three ways to fail: bad input, input that a method does not cover, and a bug.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace nstar::core {

/// What is wrong with a scenario, and the field to blame ("policy.N1"; empty for the whole scenario).
struct Fault {
  enum class Kind { invalid, unstable, unsupported };
  Kind kind = Kind::invalid;
  std::string path;
  std::string message;
};

/// Bad input found after reading. The front end turns the path into a file, line and column.
class ScenarioError : public std::runtime_error {
 public:
  explicit ScenarioError(Fault fault) : std::runtime_error(fault.message), fault_(std::move(fault)) {}
  [[nodiscard]] const Fault& fault() const { return fault_; }

 private:
  Fault fault_;
};

/// The scenario is sound, but the chosen engine or solver does not cover it, or would take too long.
class NotSupported : public ScenarioError {
 public:
  NotSupported(std::string path, std::string message)
      : ScenarioError({Fault::Kind::unsupported, std::move(path), std::move(message)}) {}
};

/// Throws a ScenarioError of the kind `invalid`.
[[noreturn]] inline void refuse(std::string_view path, std::string message) {
  throw ScenarioError({Fault::Kind::invalid, std::string(path), std::move(message)});
}

/// A precondition, checked in every build: to stop is better than to print a wrong figure.
inline void expects(bool holds, const char* condition, const char* function = __builtin_FUNCTION()) {
  if (!holds) throw std::logic_error(std::string(function) + " expects " + condition);
}

}  // namespace nstar::core
