#include "distributions/family.hpp"

#include <fmt/format.h>

#include "fields/keys.hpp"

namespace nstar::core {

double Phases::log_generating(double x) const {
  if (in_series) return -static_cast<double>(size()) * std::log1p(-x / rates[0]);
  double excess = 0;
  for (std::size_t phase = 0; phase < size(); ++phase) excess += start[phase] * x / (rates[phase] - x);
  return std::log1p(excess);
}

DensityPiece straight_density(double from, double to, double at_from, double at_to) {
  return {to, std::log(from / to), 0, 1, at_from > 0 ? 1.0 : 2.0, [=](double y) {
            return to * std::exp(y) * (at_to + (at_to - at_from) * to * std::expm1(y) / (to - from));
          }};
}

double to_twelve_digits(double value) {
  const double magnitude = std::pow(10.0, 11 - std::floor(std::log10(value)));
  return clean_decimal(std::round(value * magnitude) / magnitude);
}

Fault invalid_parameter(const std::string& path, std::string_view key, std::string_view message, double a, double b,
                        double c) {
  return {Fault::Kind::invalid, path + std::string(key), fmt::format(fmt::runtime(message), path, a, b, c)};
}

std::optional<Fault> check_total(const std::vector<double>& probabilities, const std::string& path) {
  const double total = sum_of(probabilities);
  if (std::abs(total - 1) <= 1e-6) return {};
  return invalid_parameter(path, "",
                           "{} adds up to {:.7g}; make the probabilities sum to 1 (fractions such as 1/3 work)", total);
}

}  // namespace nstar::core
