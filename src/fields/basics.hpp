// Small types that every folder shares.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <numeric>
#include <vector>

#include "fields/errors.hpp"

namespace nstar::core {

using Count = std::int64_t;

/// Stands for infinity in a count. Small enough that a sum of two does not overflow.
inline constexpr Count unlimited = std::numeric_limits<Count>::max() / 4;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Numbers from a data file, shared between candidates and never copied.
using Column = std::shared_ptr<const std::vector<double>>;

/// A column that knows its sum. A search asks for the mean of a log thousands of times.
class SummedColumn : public Column {
 public:
  SummedColumn() = default;
  template <class Values>
  SummedColumn(std::shared_ptr<Values> values)  // NOLINT(google-explicit-constructor): it is the same column
      : Column(std::move(values)), sum_(*this ? std::accumulate(get()->begin(), get()->end(), 0.0) : 0) {}

  [[nodiscard]] double sum() const { return sum_; }
  bool operator==(const SummedColumn& other) const { return get() == other.get(); }

 private:
  double sum_ = 0;
};

/// Builds a visitor for std::visit from lambdas.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace nstar::core
