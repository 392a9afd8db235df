#include "exact/quadrature.hpp"

#include <algorithm>
#include <cmath>

#include "exact/numerics.hpp"

namespace nstar::core::exact {
namespace {

using Nodes = std::vector<Quadrature::Node>;

/// A time this short, in units of the fastest event, counts as 0.
constexpr double negligible_time = 1e-18;

/// Covers the piece with Gauss-Legendre panels. Each is narrow enough to follow both the density and the Poisson
/// probabilities, of which one with mean m is a bump of width 1 / sqrt(m) in y; 15 points follow three such widths.
void add_panels(Nodes& nodes, const DensityPiece& piece, double rate, double horizon) {
  const double pace = std::max(rate * piece.unit, 1.0);
  const double as_good_as_zero = std::log(negligible_time / pace);
  double y = piece.low;
  if (piece.power > 0 && y < as_good_as_zero) {
    y = as_good_as_zero;
    nodes.push_back({0, piece.density(y) / piece.power});
  }
  while (y < piece.high) {
    const double time = piece.unit * std::exp(y);
    // Below a hundredth of an event, exp(-s T) is nearly flat, and a panel may span a factor of e^2 in T.
    double width = std::min(piece.width, pace * std::exp(y) < 0.01 ? 2 : 0.5);
    if (time < horizon) width = std::min(width, 3 / std::sqrt(rate * time));
    const double next = std::min(y + width, piece.high);
    for (const auto& [position, weight] : gauss_rule()) {
      const double at = y + (next - y) * position;
      nodes.push_back({piece.unit * std::exp(at), (next - y) * weight * piece.density(at)});
    }
    y = next;
  }
}

Nodes nodes_of(const Distribution& distribution, double rate, double horizon) {
  if (is_constant(distribution)) return {{mean(distribution), 1}};
  Nodes nodes;
  const auto add_nodes = [&](const auto& d) {
    if constexpr (requires { d.density(); }) {
      for (const DensityPiece& piece : d.density()) add_panels(nodes, piece, rate, horizon);
    } else if constexpr (requires { d.atoms(); }) {
      nodes = d.atoms();
    } else if constexpr (requires { d.branches(); }) {
      for (const auto& [probability, branch] : d.branches()) {
        for (const auto& [time, weight] : nodes_of(branch, rate, horizon))
          nodes.push_back({time, weight * probability});
      }
    } else {
      throw NotSupported("", "no exact solver takes type " + std::string(d.type) + "; use --method simulate");
    }
  };
  std::visit(add_nodes, distribution);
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
  // Each call starts afresh, so it goes three times as far as asked: the earlier calls then cost half of the last.
  const std::size_t end = std::max<std::size_t>(3 * k, 128);
  const auto terms = static_cast<double>(end);
  require_at_most(terms, 3 * most_states);
  effort.spend(10 * terms);
  // A longer time hardly ever has so few events: this is twelve standard deviations out, and more for a small count.
  const double horizon = (terms + 12 * std::sqrt(terms) + 60) / rate_;
  exactly_.assign(end + 1, 0);  // the last holds all that lies beyond, until the tails are summed
  const Quadrature quadrature(time_, rate_, horizon);
  for (const auto& [time, weight] : quadrature.nodes()) {
    if (time > horizon) {
      exactly_[end] += weight;
      continue;
    }
    // No count within the horizon comes near 4 * end, so none is left out.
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
