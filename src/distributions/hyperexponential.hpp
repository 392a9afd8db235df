// One of several exponentials, picked at random. A branch may have a mean of 0.
#pragma once

#include "distributions/exponential.hpp"

namespace nstar::core {

struct Hyperexponential {
  std::vector<double> probabilities;
  std::vector<double> means;
  bool operator==(const Hyperexponential&) const = default;

  static constexpr std::string_view type = "hyperexponential";
  static constexpr std::string_view forms = "mean cv; probabilities means";
  static constexpr double least_cv = 1;
  static constexpr auto fields() {
    return std::tuple{
        Declared(&Hyperexponential::probabilities,
                 {"probabilities", rules::share, "The probability of each branch", Section::none, 1}),
        Declared(&Hyperexponential::means, {"means", rules::duration, "The mean of each branch", Section::none, 1})};
  }
  /// Two branches, each of which carries half of the mean.
  static Hyperexponential from_moments(double mean, double cv) {
    const double first = (1 + std::sqrt((cv * cv - 1) / (cv * cv + 1))) / 2;
    return {{first, 1 - first}, {mean / (2 * first), mean / (2 * (1 - first))}};
  }
  std::optional<Fault> fault(const std::string& path) const {
    if (means.size() == probabilities.size()) return check_total(probabilities, path + ".probabilities");
    return invalid_parameter(path, ".means", "{} has {} probabilities and {} means; give one of each for every branch",
                             static_cast<double>(probabilities.size()), static_cast<double>(means.size()));
  }

  /// The sum of term(probability, mean) over the branches.
  double sum(double (*term)(double, double)) const {
    return std::inner_product(probabilities.begin(), probabilities.end(), means.begin(), 0.0, std::plus(), term);
  }
  double expectation() const {
    return sum([](double p, double m) { return p * m; });
  }
  double variance() const {
    return sum([](double p, double m) { return 2 * p * m * m; }) - std::pow(expectation(), 2);
  }
  double third_moment() const {
    return sum([](double p, double m) { return 6 * p * std::pow(m, 3); });
  }
  double zero_share() const {
    return sum([](double p, double m) { return m == 0 ? p : 0; });
  }
  static Support support() { return {0, infinity}; }

  Hyperexponential scaled(double factor) const {
    Hyperexponential result = *this;
    for (double& branch_mean : result.means) branch_mean *= factor;
    return result;
  }

  std::pair<Hyperexponential, double> standard() const {
    Hyperexponential unit = *this;
    normalise(unit.probabilities);
    for (double& branch_mean : unit.means) branch_mean /= expectation();
    return {unit, expectation()};
  }

  /// Newton's method on log P(X > x), which is convex, so that the steps rise from 0 to the root and never pass it.
  double log_quantile(Tail tail) const {
    const double target = tail.log_above();
    double x = 0;
    for (int iteration = 0; iteration < 1000; ++iteration) {
      double below = 0;
      double above = 0;
      double density = 0;
      for (std::size_t i = 0; i < means.size(); ++i) {
        if (means[i] == 0) {
          below += probabilities[i];
          continue;
        }
        const double surviving = probabilities[i] * std::exp(-x / means[i]);
        if (!tail.upper) below -= probabilities[i] * std::expm1(-x / means[i]);
        above += surviving;
        density += surviving / means[i];
      }
      const double step = ((tail.upper ? std::log(above) : std::log1p(-below)) - target) * above / density;
      if (!(step > 1e-13 * x)) break;
      x += step;
    }
    return std::log(x);
  }

  std::vector<std::pair<double, Exponential>> branches() const {
    std::vector<std::pair<double, Exponential>> list;
    for (std::size_t i = 0; i < means.size(); ++i) list.emplace_back(probabilities[i], Exponential{means[i]});
    return list;
  }

  bool is_exponential() const {
    return std::all_of(means.begin(), means.end(), [&](double m) { return is_nearly_one(m / means[0]); });
  }

  std::optional<Phases> phases() const {
    Phases result;
    for (const auto& [probability, branch] : branches()) {
      if (probability == 0) continue;
      if (branch.mean == 0) return {};
      result.start.push_back(probability);
      result.rates.push_back(1 / branch.mean);
    }
    return result;
  }
};

}  // namespace nstar::core
