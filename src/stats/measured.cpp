#include "stats/measured.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <boost/math/distributions/students_t.hpp>

namespace nstar::core {
namespace {

constexpr auto pairs_of_groups = static_cast<double>(group_count * (group_count - 1));

/// Adds slope times the error of the term.
void add_error(Measured& result, double slope, const Measured& term) {
  for (std::size_t g = 0; g < group_count; ++g) result.deviations[g] += slope * term.deviations[g];
  result.rare_above += std::abs(slope) * (slope > 0 ? term.rare_above : term.rare_below);
  result.rare_below += std::abs(slope) * (slope > 0 ? term.rare_below : term.rare_above);
  for (std::size_t kind = 0; kind < unseen_kinds; ++kind) result.unseen[kind] += slope * term.unseen[kind];
  result.resolution += std::abs(slope) * term.resolution;
  result.freedom = std::min(result.freedom, term.freedom);
}

/// The delta method: a function of a and b, given its value and its slope in each.
Measured linearised(double value, double slope_a, const Measured& a, double slope_b, const Measured& b) {
  Measured result(value);
  add_error(result, slope_a, a);
  add_error(result, slope_b, b);
  // A skew survives a change of scale or origin, but says nothing about a sum of two errors.
  if (a.skew != 0 && slope_a != 0 && standard_error(b) == 0) result.skew = a.skew / slope_a;
  if (b.skew != 0 && slope_b != 0 && standard_error(a) == 0) result.skew = b.skew / slope_b;
  return result;
}

}  // namespace

double students_t_above(double probability, int freedom) {
  namespace math = boost::math;
  using InDoubles = math::policies::policy<math::policies::promote_double<false>>;
  return quantile(complement(math::students_t_distribution<double, InDoubles>(freedom), probability));
}

double deviation_scale(std::size_t count) {
  return std::sqrt(pairs_of_groups / static_cast<double>(count * (count - 1)));
}

Measured mean_of_groups(const ByGroup& observations, std::size_t count) {
  const auto used = std::span(observations).first(count);
  const auto [least, most] = std::ranges::minmax(used);
  if (least == most) return least;
  Measured result(sum_of(used) / static_cast<double>(count));
  const double scale = deviation_scale(count);
  for (std::size_t g = 0; g < count; ++g) result.deviations[g] = scale * (observations[g] - result.value);
  result.freedom = static_cast<int>(count) - 1;
  return result;
}

Measured operator+(const Measured& a, const Measured& b) { return linearised(a.value + b.value, 1, a, 1, b); }
Measured operator-(const Measured& a, const Measured& b) { return linearised(a.value - b.value, 1, a, -1, b); }
Measured operator-(const Measured& a) { return 0.0 - a; }
Measured operator*(const Measured& a, const Measured& b) {
  return linearised(a.value * b.value, b.value, a, a.value, b);
}
Measured operator/(const Measured& a, const Measured& b) {
  const double ratio = a.value / b.value;
  return linearised(ratio, 1 / b.value, a, -ratio / b.value, b);
}

Measured sqrt(const Measured& a) {
  Measured result(std::sqrt(std::max(a.value, 0.0)));
  if (result.value > 0) add_error(result, 0.5 / result.value, a);
  // Near 0 the slope overstates what one rare event adds.
  result.rare_above = std::sqrt(std::max(a.value, 0.0) + a.rare_above) - result.value;
  return result;
}

double standard_error(const Measured& measured) {
  const auto& deviations = measured.deviations;
  const double squares = std::inner_product(deviations.begin(), deviations.end(), deviations.begin(), 0.0);
  return std::sqrt(squares / pairs_of_groups);
}

double unseen_allowance(const Measured& measured, double direction) {
  double total = 0;
  for (const double shift : measured.unseen) total += std::max(direction * shift, 0.0);
  return total > 0 ? std::max(total - standard_error(measured) - measured.resolution, 0.0) : 0;
}

// An event with mean count m goes unseen with probability exp(-m), so m <= -log(risk): the "rule of three".
Risk::Risk(double probability) : probability_(probability), rare_events_(-std::log(probability)) {}

double Risk::reach(const Measured& measured, double direction) const {
  const double error = standard_error(measured);
  if (error == 0) return 0;
  if (measured.freedom != freedom_) {
    freedom_ = measured.freedom;
    standard_errors_ = students_t_above(probability_, freedom_);
  }
  const double skew = direction * measured.skew;
  if (skew == 0) return standard_errors_ * error;
  constexpr double largest_exponent = 50;  // keeps a bound finite at any risk
  return std::expm1(std::min(skew * standard_errors_ * error, largest_exponent)) / skew;
}

double Risk::upper(const Measured& measured) const {
  return measured.value + reach(measured, 1) + rare_events_ * measured.rare_above + unseen_allowance(measured, 1) +
         measured.resolution;
}

double Risk::lower(const Measured& measured) const {
  return measured.value - reach(measured, -1) - rare_events_ * measured.rare_below - unseen_allowance(measured, -1) -
         measured.resolution;
}

Estimate interval(const Measured& measured, double confidence) {
  const Risk risk((1 - confidence) / 2);
  return {measured.value, risk.lower(measured), risk.upper(measured)};
}

Estimate interval(const Measured& measured, double confidence, const Metric& metric) {
  const Estimate uncut = interval(measured, confidence);
  const bool at_most_one = info(metric.kind).dimension == Dimension::share;
  const auto cut = [&](double x) { return std::clamp(x, 0.0, at_most_one ? 1 : infinity); };
  return {cut(uncut.value), cut(uncut.low), cut(uncut.high)};
}

}  // namespace nstar::core
