// Running a station with an orbit through a gamma gap, at a cost that does not grow with the rate of retries.
#pragma once

#include <numbers>
#include <optional>

#include "exact/state_space.hpp"
#include "exact/uniformised.hpp"

namespace nstar::core::exact {

/// A gamma time of shape n + a is n exponential stages of its scale, and one more whose mean is the scale times a
/// Beta(a, 1 - a) number. If the chain never returns to a state, a stage takes one pass over the states.
class GammaPassage {
 public:
  /// Nullopt unless the gap is a gamma of modest shape, the space has an orbit, and the moves have no cycle.
  static std::optional<GammaPassage> for_gap(const Distribution& gap, const StateSpace& space, const Moves& between) {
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

  /// Where the chain is at the end of the gap. Adds the time spent in each state to `stays`.
  template <std::size_t lanes>
  Spread<lanes> run(Spread<lanes> now, Effort& effort, Spread<lanes>* stays) const {
    now.shares.insert(now.shares.begin(), now.first, {});
    now.first = 0;
    // The first state in the order that can be reached is the start of the highest level.
    const auto order = std::span(order_).subspan(order_.size() - level_ends_[now.end() - 1]);
    now.shares.resize(order.size());
    const double moves = static_cast<double>(order.size() * between_.count()) / static_cast<double>(order_.size());
    effort.spend(static_cast<double>(whole_stages_ + last_stage_.size()) * moves * (2 + 0.5 * lanes));
    for (std::size_t stage = 0; stage < whole_stages_; ++stage) {
      now = after_stage(std::move(now), scale_, order);
      if (stays != nullptr) stays->add(scale_, now);
    }
    Spread<lanes> result;
    for (const auto& [mean_time, weight] : last_stage_) {
      const Spread<lanes> ended = after_stage(now, mean_time, order);
      result.add(weight, ended);
      if (stays != nullptr) stays->add(weight * mean_time, ended);
    }
    return result;
  }

 private:
  /// Beta(a, 1 - a), by the trapezoid rule in y = log(b / (1 - b)), where its density is b^a (1 - b)^(1 - a) sin(pi a)
  /// / pi. The error is about exp(-pi^2 / step). The tails are geometric, and count as 0 and 1.
  static std::vector<Quadrature::Node> beta_nodes(double a, double fastest_rate) {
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

  /// x = v (I - m Q)^-1, which is also the time spent in each state, over m.
  template <std::size_t lanes>
  [[nodiscard]] Spread<lanes> after_stage(Spread<lanes> now, double mean_time,
                                          std::span<const std::size_t> order) const {
    for (const std::size_t state : order) {
      const double ending = 1 / (1 + mean_time * leaving_[state]);
      std::array<double, lanes> share = now.shares[state];
      // Subnormal numbers are slow.
      for (double& lane : share) lane = lane < 1e-100 ? 0 : lane * ending;
      now.shares[state] = share;
      for (const auto& [to, rate] : between_.from(state)) {
        for (std::size_t i = 0; i < lanes; ++i) now.shares[to][i] += mean_time * rate * share[i];
      }
    }
    return now;
  }

  Moves between_;
  std::vector<double> leaving_;
  /// The levels from the top down, each in its own order. Every move leads further along it.
  std::vector<std::size_t> order_;
  /// For each state, one past the last with as many present.
  std::vector<std::size_t> level_ends_;
  double scale_ = 0;
  std::size_t whole_stages_ = 0;
  /// The means that the last stage can have, with their weights.
  std::vector<Quadrature::Node> last_stage_;
};

}  // namespace nstar::core::exact
