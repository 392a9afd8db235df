#include "exact/quadrature.hpp"

#include <algorithm>
#include <cmath>

#include "exact/numerics.hpp"

namespace nstar::core::exact {
namespace {

using Nodes = std::vector<Quadrature::Node>;

/// A density is followed until it has fallen by e to this power.
constexpr double density_depth = 46;

/// A smooth stretch of the density of y = log(T / unit), which need not be normalised. In y, even a gamma of cv 100
/// is smooth.
struct Stretch {
  double unit;
  double low;
  double high;
  /// The width over which the density changes.
  double width;
  /// If positive, the density falls as exp(power * y) towards T = 0.
  double power;
  Function density;
};

Stretch gamma_stretch(double shape, double average) {
  const auto fall = [shape](double y) { return shape * (std::expm1(y) - y); };
  const auto excess = [&](double y) { return fall(y) - density_depth; };
  const double far = 2 + 2 * density_depth / shape;
  return {average,
          root(excess, -far, 0),
          root(excess, 0, 1 + std::log(far)),
          1 / std::sqrt(shape),
          shape,
          [fall](double y) { return std::exp(-fall(y)); }};
}

/// A density of T that runs straight from `at_from` to `at_to`.
Stretch straight_stretch(double from, double to, double at_from, double at_to) {
  return {to, std::log(from / to), 0, 1, at_from > 0 ? 1.0 : 2.0, [=](double y) {
            return to * std::exp(y) * (at_to + (at_to - at_from) * to * std::expm1(y) / (to - from));
          }};
}

std::vector<Stretch> stretches_of(const Distribution& distribution) {
  using List = std::vector<Stretch>;
  return std::visit(
      Overloaded{
          [](const Uniform& d) { return List{straight_stretch(d.min, d.max, 1, 1)}; },
          [](const Triangular& d) {
            List sides;
            if (d.min < d.mode) sides.push_back(straight_stretch(d.min, d.mode, 0, 1));
            if (d.mode < d.max) sides.push_back(straight_stretch(d.mode, d.max, 1, 0));
            return sides;
          },
          [](const Weibull& d) {
            const double k = d.shape;
            return List{{d.scale, -density_depth / k, std::log(density_depth + 4) / k, 0.5 / k, k,
                         [k](double y) { return std::exp(k * y - std::exp(k * y)); }}};
          },
          [](const Lognormal& d) {
            const double reach = d.sigma * std::sqrt(2 * density_depth);
            return List{{std::exp(d.mu), -reach, reach, d.sigma, 0,
                         [sigma = d.sigma](double y) { return std::exp(-y * y / (2 * sigma * sigma)); }}};
          },
          [](const Pareto& d) {
            const double k = d.shape;
            return List{{d.min, 0, density_depth / k, 2 / k, 0, [k](double y) { return std::exp(-k * y); }}};
          },
          [](const auto& gamma) { return List{gamma_stretch(1 / squared_cv(gamma), mean(gamma))}; },
      },
      distribution);
}

/// Gauss-Legendre panels. A Poisson probability of mean m is a bump of width 1 / sqrt(m) in y.
void add_panels(Nodes& nodes, const Stretch& stretch, double rate, double horizon) {
  const double pace = std::max(rate * stretch.unit, 1.0);
  const double as_good_as_zero = std::log(1e-18 / pace);
  double y = stretch.low;
  if (stretch.power > 0 && y < as_good_as_zero) {
    y = as_good_as_zero;
    nodes.push_back({0, stretch.density(y) / stretch.power});
  }
  while (y < stretch.high) {
    const double time = stretch.unit * std::exp(y);
    double width = std::min(stretch.width, pace * std::exp(y) < 0.01 ? 2 : 0.5);
    if (time < horizon) width = std::min(width, 3 / std::sqrt(rate * time));
    const double next = std::min(y + width, stretch.high);
    for (const auto& [position, weight] : gauss_rule()) {
      const double at = y + (next - y) * position;
      nodes.push_back({stretch.unit * std::exp(at), (next - y) * weight * stretch.density(at)});
    }
    y = next;
  }
}

Nodes nodes_of(const Distribution& distribution, double rate, double horizon) {
  if (is_constant(distribution)) return {{mean(distribution), 1}};
  Nodes nodes;
  if (const auto* empirical = std::get_if<Empirical>(&distribution)) {
    for (const double value : *empirical->sorted_values) {
      if (nodes.empty() || nodes.back().time != value * empirical->scale) {
        nodes.push_back({value * empirical->scale, 0});
      }
      ++nodes.back().weight;
    }
  } else if (const auto* mixture = std::get_if<Hyperexponential>(&distribution)) {
    for (std::size_t branch = 0; branch < mixture->means.size(); ++branch) {
      for (const auto& [time, weight] : nodes_of(Exponential{mixture->means[branch]}, rate, horizon)) {
        nodes.push_back({time, weight * mixture->probabilities[branch]});
      }
    }
  } else {
    for (const Stretch& stretch : stretches_of(distribution)) add_panels(nodes, stretch, rate, horizon);
  }
  long double total = 0;
  for (const auto& node : nodes) total += node.weight;
  if (total == 0) return {{mean(distribution), 1}};  // too narrow to tell from a constant
  for (auto& node : nodes) node.weight /= static_cast<double>(total);
  return nodes;
}

}  // namespace

Quadrature::Quadrature(const Distribution& distribution, double rate, double horizon)
    : nodes_(nodes_of(distribution, rate, horizon)) {}

Quadrature::Transform Quadrature::transform(double s, Effort& effort) const {
  effort.spend(20 * static_cast<double>(nodes_.size()));
  Transform result;
  for (const auto& [time, weight] : nodes_) {
    const bool is_short = s * time < 1;
    const double part = is_short ? -std::expm1(-s * time) : std::exp(-s * time);
    result.value += weight * (is_short ? 1 - part : part);
    result.complement += weight * (is_short ? part : 1 - part);
  }
  return result;
}

void PoissonCounts::reach(std::size_t k, Effort& effort) {
  if (k < exactly_.size()) return;
  const std::size_t end = std::max<std::size_t>(3 * k, 128);
  const auto terms = static_cast<double>(end);
  require_at_most(terms, 3 * most_states);
  effort.spend(10 * terms);
  const double horizon = (terms + 12 * std::sqrt(terms) + 60) / rate_;
  exactly_.assign(end + 1, 0);  // the last holds all that lies beyond, until the tails are summed
  const Quadrature quadrature(time_, rate_, horizon);
  for (const auto& [time, weight] : quadrature.nodes()) {
    if (time > horizon) {
      exactly_[end] += weight;
      continue;
    }
    const CountShares events = births(rate_, 0, time, 4 * end);
    effort.spend(100 + 6 * static_cast<double>(events.shares.size()));
    for (std::size_t i = 0; i < events.shares.size(); ++i) {
      exactly_[std::min(events.first + i, end)] += weight * events.shares[i];
    }
  }
  at_least_ = tail_sums(exactly_);
  exactly_.pop_back();
}

}  // namespace nstar::core::exact
