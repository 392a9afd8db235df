// What a family of distributions must say, what it may say, and the parts that families share.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>

#include "distributions/weights.hpp"
#include "fields/field.hpp"

namespace nstar::core {

/// The bounds of the times drawn. E(X^r) is finite exactly for r below the tail index.
struct Support {
  double least = 0;
  double greatest = infinity;
  double tail_index = infinity;
};

/// The point that has `probability` below it, or above it if `upper`. Counting from the nearer end keeps the digits
/// that 1 - u would lose.
struct Tail {
  double probability = 0.5;
  bool upper = false;

  double log_below() const { return upper ? std::log1p(-probability) : std::log(probability); }
  double log_above() const { return upper ? std::log(probability) : std::log1p(-probability); }
};

struct WeightedTime {
  double time;
  double weight;
};

/// A smooth piece of the density of y = log(T / unit), from y = low to high. It need not be normalised. In y, even a
/// gamma of cv 100 is smooth.
struct DensityPiece {
  /// An endless tail is followed until the density has fallen by e to this power, which is about 1e20.
  static constexpr double depth = 46;

  double unit;
  double low;
  double high;
  /// The width over which the density changes.
  double width;
  /// If positive, the density falls as exp(power * y) towards T = 0.
  double power;
  std::function<double(double)> density;
};
using Density = std::vector<DensityPiece>;

/// A time made of exponential phases: all in turn at one rate (Erlang), or one picked at random (hyperexponential).
struct Phases {
  std::vector<double> start;
  std::vector<double> rates;
  bool in_series = false;

  std::size_t size() const { return rates.size(); }
  /// Whether the time ends with this phase, rather than going on to the next.
  bool is_last(std::size_t phase) const { return !in_series || phase + 1 == size(); }
  double slowest() const { return *std::min_element(rates.begin(), rates.end()); }
  double fastest() const { return *std::max_element(rates.begin(), rates.end()); }
  /// log E exp(x S), for x below the slowest rate.
  double log_generating(double x) const;
};

/// Drawn by a cheap formula: quantile_function() returns a function from u in (0, 1) to the quantile.
template <class F>
concept DrawnDirectly = requires(const F& d) {
  d.quantile_function()(0.5);
};

/// Drawn from a table, which all members that differ only in scale share. standard() gives the member at unit scale,
/// and the scale. Its log_quantile() stays smooth where the quantile itself underflows.
template <class F>
concept DrawnFromTable = requires(const F& d) {
  d.standard().first.log_quantile(Tail{});
};

/// Can be given by `mean` and `cv`. Both are positive, and the cv is at least `least_cv` if the family has one.
template <class F>
concept GivenByMoments = requires {
  F::from_moments(1.0, 1.0);
};

/// `type` is the family's name in a scenario. `forms` lists the sets of keys that give a member, as in "mean cv; shape
/// scale": its fields(), or `mean` with `cv`, or `mean` in place of the field that sets the scale.
///
/// These members are optional, and what a family leaves out it cannot do:
///   density(), atoms() or branches()    for the exact solvers: a Density, a list of WeightedTime, or a mixture
///   phases(), is_exponential()          for the solvers that need a Markov chain
///   with_cv(cv, path) or moved(move)    for a new cv: directly, or by moving each bound away from the mean
///
/// These are needed only by a family that departs from the rule on the right:
///   fault(path)                         any values that the fields allow go together
///   may_have_any_spread                 the cv is held to limits::cv
///   zero_share(), is_constant()         they follow from a mean or variance of 0
///   with_mean(mean)                     a new mean is reached by scaled(), with its rounding
///   read(keys), describe(map), set(key, value, path), optional_keys    each key is simply a field
template <class F>
concept DistributionFamily = std::regular<F> && HasFields<F> &&
    (DrawnDirectly<F> || DrawnFromTable<F>)&&requires(const F& d) {
  std::string_view{F::type};
  std::string_view{F::forms};
  { d.expectation() + d.variance() + d.third_moment() } -> std::same_as<double>;
  { d.support() } -> std::same_as<Support>;
  { d.scaled(2.0) } -> std::same_as<F>;
};

/// The keys that more than one family has. A key has one meaning and one rule, whatever the type.
namespace shared_keys {
inline constexpr Field mean{"mean", rules::duration, "The mean time"};
inline constexpr Field min{"min", rules::duration, "The shortest time"};
inline constexpr Field max{"max", rules::duration, "The longest time"};
inline constexpr Field shape{"shape", rules::positive, "The shape parameter"};
inline constexpr Field scale{"scale", rules::period, "The scale parameter"};
}  // namespace shared_keys

/// The squared coefficient of variation; 0 if the mean is 0.
double squared_cv_of(const auto& d) {
  const double centre = d.expectation();
  return centre > 0 ? d.variance() / (centre * centre) : 0;
}

/// What E(X^3) would be with this mean and variance, and no skew.
double third_moment_if_symmetric(const auto& d) { return std::pow(d.expectation(), 3) * (1 + 3 * squared_cv_of(d)); }

inline bool is_nearly_one(double ratio) { return std::abs(ratio - 1) < 1e-12; }

/// A density of T that runs straight from `at_from` to `at_to`.
DensityPiece straight_density(double from, double to, double at_from, double at_to);

/// It is defined in gamma.cpp, so that one file compiles Boost.Math.
double standard_normal_quantile(Tail tail);

/// Twelve digits hide the error of a round trip from a mean through other parameters.
double to_twelve_digits(double value);

/// Blames `path` + `key`. The message is a pattern for fmt, which is kept out of these headers, and is given the path
/// and then the numbers.
Fault invalid_parameter(const std::string& path, std::string_view key, std::string_view message, double a = 0,
                        double b = 0, double c = 0);

/// The fault, unless the probabilities at `path` add up to 1.
std::optional<Fault> check_total(const std::vector<double>& probabilities, const std::string& path);

}  // namespace nstar::core
