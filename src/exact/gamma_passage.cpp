#include "exact/gamma_passage.hpp"

#include <cmath>
#include <numbers>

namespace nstar::core::exact {
namespace {

/// Beta(a, 1 - a), by the trapezoid rule in y = log(b / (1 - b)), where its density is b^a (1 - b)^(1 - a) sin(pi a) /
/// pi. The error is about exp(-pi^2 / step). The tails are geometric, and count as 0 and 1.
std::vector<Quadrature::Node> beta_nodes(double a, double fastest_rate) {
  constexpr double step = 0.3;
  constexpr double depth = 32;
  const double unit = step * std::sin(std::numbers::pi * a) / std::numbers::pi;
  const double lowest = -depth - std::log1p(fastest_rate);
  const auto steps = static_cast<int>((depth - lowest) / step);
  std::vector<Quadrature::Node> nodes{{0, unit * std::exp(a * lowest) / std::expm1(a * step)}};
  for (int i = 0; i <= steps; ++i) {
    const double y = lowest + i * step;
    nodes.push_back({1 / (1 + std::exp(-y)), unit * std::exp(a * y) / (1 + std::exp(y))});
  }
  nodes.push_back({1, unit * std::exp((a - 1) * (lowest + steps * step)) / std::expm1((1 - a) * step)});
  return nodes;
}

}  // namespace

std::optional<GammaPassage> GammaPassage::for_gap(const Distribution& gap, const StateSpace& space,
                                                  const Moves& between) {
  constexpr double largest_shape = 100;  // each whole stage takes a pass over the states
  const auto* gamma = std::get_if<Gamma>(&gap);
  if (gamma == nullptr || gamma->shape > largest_shape || space.states.back().orbit == 0) return {};
  const auto present = [&](std::size_t state) { return space.states[state].station + space.states[state].orbit; };
  GammaPassage passage;
  passage.level_ends_.resize(space.states.size());
  for (std::size_t end = space.states.size(), start = end; end > 0; end = start) {
    while (start > 0 && present(start - 1) == present(end - 1)) --start;
    for (std::size_t state = start; state < end; ++state) {
      const auto goes_back = [&](const Moves::Move& move) { return move.to >= start && move.to <= state; };
      if (std::ranges::any_of(between.from(state), goes_back)) return {};
      passage.order_.push_back(state);
      passage.level_ends_[state] = end;
    }
  }
  passage.between_ = between;
  passage.leaving_ = between.totals();
  passage.scale_ = gamma->scale;
  passage.whole_stages_ = static_cast<std::size_t>(gamma->shape + 1e-9);
  const double fraction = gamma->shape - static_cast<double>(passage.whole_stages_);
  passage.last_stage_ = fraction < 1e-9 ? std::vector<Quadrature::Node>{{0, 1}}
                                        : beta_nodes(fraction, gamma->scale * std::ranges::max(passage.leaving_));
  for (Quadrature::Node& node : passage.last_stage_) node.time *= gamma->scale;
  return passage;
}

}  // namespace nstar::core::exact
