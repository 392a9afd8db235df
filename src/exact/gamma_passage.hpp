// Running a station with an orbit through a gamma gap, at a cost that does not grow with the rate of retries.
#pragma once

#include <optional>

#include "exact/state_space.hpp"
#include "exact/uniformised.hpp"

namespace nstar::core::exact {

/// A gamma time of shape n + a is n exponential stages of its scale, and one more whose mean is the scale times a
/// Beta(a, 1 - a) number. If the chain never returns to a state, a stage takes one pass over the states.
class GammaPassage {
 public:
  /// Nullopt unless the gap is a gamma of modest shape, the space has an orbit, and the moves have no cycle.
  static std::optional<GammaPassage> for_gap(const Distribution& gap, const StateSpace& space, const Moves& between);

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
