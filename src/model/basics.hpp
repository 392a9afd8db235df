// Small types that every folder shares.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace nstar {

using Count = std::int64_t;

/// Stands for infinity in a count. Small enough that a sum of two does not overflow.
inline constexpr Count unlimited = std::numeric_limits<Count>::max() / 4;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Numbers from a data file, shared between candidates and never copied.
using Column = std::shared_ptr<const std::vector<double>>;

/// What is wrong with a scenario, and the field to blame ("policy.N1"; empty for the whole scenario).
struct Fault {
  enum class Kind { invalid, unstable };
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

/// Builds a visitor for std::visit from lambdas.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace nstar
