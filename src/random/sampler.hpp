// Random bits in, times out.
#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <variant>

#include "distributions/distribution.hpp"

namespace nstar::core {

class QuantileTable;

/// ((bits >> 12) + 0.5) * 2^-52, which lies strictly between 0 and 1.
inline double to_unit(std::uint64_t bits) {
  // Exact, and unlike a conversion from an integer it vectorises on every processor.
  return std::bit_cast<double>((bits >> 12) | std::bit_cast<std::uint64_t>(1.0)) - (1 - 0x1p-53);
}

/// A slice of a distribution: its probability, and the quantile at its middle.
struct TailCell {
  double value = 0;
  double probability = 0;
};

/// The whole distribution in ascending slices that get ever thinner, down to a probability of e^-200.
std::vector<TailCell> tail_cells(const std::function<double(double)>& value_exceeded_with);

/// Draws by inversion: a draw is the quantile at to_unit(bits), within 1e-6 relative. So the same bits give paired
/// draws under any two distributions. Cheap to copy, and safe to share between threads.
class Sampler {
 public:
  /// Always draws 0.
  Sampler() = default;

  double operator()(std::uint64_t bits) const;

  /// Whether the bits make no difference.
  [[nodiscard]] bool is_constant() const { return std::holds_alternative<Deterministic>(method_); }

  /// out[i] = (*this)(bits[i]), only faster.
  void fill(std::span<const std::uint64_t> bits, double* out) const;

  /// See tail_cells.
  [[nodiscard]] std::vector<TailCell> tail() const;

 private:
  friend class SamplerCache;

  struct Tabulated {
    std::shared_ptr<const QuantileTable> table;
    double scale;
  };
  /// Fills a whole block from a family's quantile function, so that the call costs little for each draw.
  using Direct = std::function<void(std::span<const std::uint64_t>, double*)>;
  using Method = std::variant<Deterministic, Direct, Tabulated>;

  explicit Sampler(Method method) : method_(std::move(method)) {}

  Method method_;
};

/// Makes samplers, with one table for all distributions that differ only in scale. For use by one thread.
class SamplerCache {
 public:
  Sampler get(const Distribution& distribution);

 private:
  std::vector<std::pair<Distribution, std::shared_ptr<const QuantileTable>>> tables_;
};

}  // namespace nstar::core
