#include "model/reshape.hpp"

#include <array>
#include <cmath>

#include <fmt/format.h>

#include "model/field_table.hpp"
#include "model/load.hpp"

namespace nstar::core {
namespace {

// Solves Gamma(1 + 2/k) / Gamma(1 + 1/k)^2 = 1 + cv^2, whose left side falls with the shape k.
double weibull_shape(double cv) {
  if (cv == 1) return 1;
  double low = 0.05;
  double high = 1e8;
  for (int halving = 0; halving < 60; ++halving) {
    const double shape = std::sqrt(low * high);
    (std::tgamma(1 + 2 / shape) / std::pow(std::tgamma(1 + 1 / shape), 2) > 1 + cv * cv ? low : high) = shape;
  }
  return low;
}

// Each branch carries half of the mean.
Hyperexponential balanced_branches(double mean, double cv, std::string_view path) {
  if (cv < 1) {
    refuse(path, fmt::format("a hyperexponential has a cv of at least 1, not {}; use type gamma for less", cv));
  }
  const double first = (1 + std::sqrt((cv * cv - 1) / (cv * cv + 1))) / 2;
  return {{first, 1 - first}, {mean / (2 * first), mean / (2 * (1 - first))}};
}

/// Stretches a bounded distribution about its mean.
Triangular stretched(const Triangular& bounds, const Distribution& distribution, double cv, std::string_view path) {
  const double centre = mean(distribution);
  const double old_cv = std::sqrt(squared_cv(distribution));
  if (old_cv == 0) refuse(path, fmt::format("{} cannot widen a constant; set min below max first", path));
  const double greatest_cv = old_cv * centre / (centre - bounds.min);
  if (cv > greatest_cv * (1 + 1e-12)) {
    refuse(path, fmt::format("{} needs negative times: this {} distribution has a cv of at most {:.4g}, not {}; use "
                             "type gamma for more",
                             path, type_name(distribution), greatest_cv, cv));
  }
  const auto move = [&](double time) { return std::max(0.0, centre + (time - centre) * cv / old_cv); };
  return {move(bounds.min), move(bounds.mode), move(bounds.max)};
}

double rescaling(double old_mean, double new_mean, std::string_view path) {
  if (!(old_mean > 0 && std::isfinite(old_mean))) {
    refuse(path, fmt::format("{} cannot rescale times whose mean is {}; give them another mean first", path, old_mean));
  }
  return new_mean / old_mean;
}

void scale_each(std::vector<Distribution>& distributions, double factor) {
  for (Distribution& distribution : distributions) {
    distribution = factor > 0 ? scaled(distribution, factor) : Deterministic{0};
  }
}

}  // namespace

std::string_view type_name(const Distribution& distribution) {
  constexpr std::array<std::string_view, std::variant_size_v<Distribution>> names{
      "exponential", "deterministic", "uniform", "triangular",       "gamma",    "erlang",
      "weibull",     "lognormal",     "pareto",  "hyperexponential", "empirical"};
  return names.at(distribution.index());
}

Distribution from_moments(std::string_view type, double mean, double cv, std::string_view path) {
  if (type == "hyperexponential" && mean > 0) return balanced_branches(mean, cv, path);
  if (mean == 0 || cv == 0) return Deterministic{mean};
  if (type == "gamma") return Gamma{1 / (cv * cv), mean * cv * cv};
  if (type == "weibull") {
    const double shape = weibull_shape(cv);
    return Weibull{shape, mean / std::tgamma(1 + 1 / shape)};
  }
  const double log_variance = std::log1p(cv * cv);
  return Lognormal{std::log(mean) - log_variance / 2, std::sqrt(log_variance)};
}

Pareto pareto_with_mean(double shape, double mean, std::string_view path) {
  if (shape <= 1) refuse(path, fmt::format("a pareto of shape {} has no finite mean; use a shape above 1", shape));
  return {shape, mean * (shape - 1) / shape, true};
}

Distribution with_mean(const Distribution& distribution, double new_mean, std::string_view path) {
  if (new_mean == 0 || std::holds_alternative<Deterministic>(distribution)) return Deterministic{new_mean};
  if (std::holds_alternative<Exponential>(distribution)) return Exponential{new_mean};
  if (const auto* erlang = std::get_if<Erlang>(&distribution)) return Erlang{erlang->k, new_mean};
  return scaled(distribution, rescaling(mean(distribution), new_mean, path));
}

Distribution with_cv(const Distribution& distribution, double cv, std::string_view path) {
  const double centre = mean(distribution);
  const std::string_view type = type_name(distribution);
  if (std::abs(squared_cv(distribution) - cv * cv) <= 1e-14 * cv * cv) return distribution;
  if (has_word({"gamma", "weibull", "lognormal", "hyperexponential"}, type))
    return from_moments(type, centre, cv, path);
  if (cv == 0) return Deterministic{centre};
  if (const auto* d = std::get_if<Triangular>(&distribution)) return stretched(*d, distribution, cv, path);
  if (const auto* d = std::get_if<Uniform>(&distribution)) {
    const Triangular bounds = stretched({d->min, centre, d->max}, distribution, cv, path);
    return Uniform{bounds.min, bounds.max};
  }
  // cv^2 = 1 / (shape (shape - 2))
  if (type == "pareto") return pareto_with_mean(1 + std::sqrt(1 + 1 / (cv * cv)), centre, path);
  refuse(path, fmt::format("{} cannot be changed, as type {} fixes the spread; use type gamma, with a mean and a cv",
                           path, type));
}

void multiply_rates(Profile& profile, double factor) {
  for (double& rate : profile.rates) rate *= factor;
  if (profile.source) profile.source->scale *= factor;
}

void set_mean_gap(Arrivals& arrivals, double mean_gap, std::string_view path) {
  if (mean_gap == 0) refuse(path, "the mean gap between arrivals cannot be 0; give a positive time");
  const auto factor = [&] { return rescaling(1 / arrival_rate(arrivals), mean_gap, path); };
  std::visit(Overloaded{
                 [&](Renewal& a) { a.gap = with_mean(a.gap, mean_gap, path); },
                 [&](MarkovRenewal& a) { scale_each(a.gaps, factor()); },
                 [&](Sequence& a) {
                   const double stretch = factor();
                   for (double& gap : a.gaps) gap *= stretch;
                 },
                 [&](Trace& a) { a.scale *= factor(); },
                 [&](Profile& a) { multiply_rates(a, 1 / factor()); },
             },
             arrivals);
}

void set_mean_service(System& system, double new_mean, std::string_view path) {
  const auto factor = [&] { return rescaling(mean_service(system), new_mean, path); };
  if (new_mean == 0) {
    system.service = Deterministic{0};
    return;
  }
  std::visit(Overloaded{
                 [&](Distribution& s) { s = with_mean(s, new_mean, path); },
                 [&](ServiceByState& s) { scale_each(s.by_state, factor()); },
                 [&](ServiceTrace& s) { s.scale *= factor(); },
             },
             system.service);
}

}  // namespace nstar::core
