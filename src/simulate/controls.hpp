// Control variates: sums over a replication's customers whose means are 0, and which rise and fall with its queue.
// They depend on the tape alone, so every engine gives the same. stats/group_weights.hpp puts them to use.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "random/sampler.hpp"
#include "simulate/branchless.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

/// For renewal arrivals: Henderson and Glynn's approximating martingales. A customer brings the surprise
/// u = (service - its mean) - servers * (next gap - its mean), whose mean is 0 whatever came before. The future waiting
/// grows about as the square of the backlog x, so the surprise adds 2 x u + u^2 to it.
///
/// x is that of a sketch of the system: one server as fast as all, whose backlog can fall below 0 as servers idle.
struct SteadyControls {
  double mean_gap = 0;
  double mean_service = 0;
  double servers = 0;
  double surprise_variance = 0;
  /// The shares of x that last until the next arrival. Above 0 abandonment wears it down, and below 0 idleness does.
  double kept_above = 0;
  double kept_below = 0;
  double largest_backlog = 0;
  bool operator==(const SteadyControls&) const = default;

  /// Takes in one customer. A Number is a double, or a vector of them with one for each replication.
  template <class Number>
  [[gnu::always_inline]] void add(Number& backlog, std::array<Number, control_count>& sums, const Number& service,
                                  const Number& gap) const {
    const Number zero{};
    const Number extra_gap = gap - mean_gap;
    const Number extra_work = service - mean_service;
    const Number surprise = extra_work - servers * extra_gap;
    const Number most = zero + largest_backlog;
    Number positive = backlog > zero ? backlog : zero;
    // For one number, the compiler would make that a branch.
    if constexpr (std::same_as<Number, double>) positive = greater(backlog, zero);
    const Number above = positive < most ? positive : most;
    const Number below = backlog - positive;
    sums[0] += extra_gap;
    sums[1] += extra_work;
    sums[2] += above * surprise;
    sums[3] += surprise * surprise - surprise_variance;
    sums[4] += below * surprise;
    backlog = (kept_above * above + (service - servers * gap)) + kept_below * below;
  }
};

/// For a profile. The arrivals and the work of each interval have known means, and the work a known variance.
struct ProfileControls {
  struct Expected {
    double arrivals = 0;
    double service = 0;
    double work_variance = 0;
  };
  std::vector<Expected> intervals;
  /// The share of an excess of work that is still felt one interval later.
  double carried_share = 0;
};

/// Empty for a system that has none.
using ControlRecipe = std::variant<std::monostate, SteadyControls, ProfileControls>;
ControlRecipe controls_of(const System& system);

/// Whether so many draws show what the distribution's mean and variance are made of. If not, a control would take the
/// lack of a rare branch for luck, and correct for it as if its few long times were many short ones.
bool has_seen_tail(const Sampler& sampler, double draws);

/// Those of a tally, made better where customers abandon by what the run saw of that.
ControlSums controls_in(const Tally& tally, const System& system);

/// The controls of one replication.
class ControlRecorder {
 public:
  ControlRecorder(const ControlRecipe& recipe, const Recording& recording);

  [[gnu::always_inline]] void arrives(double service, double gap_after) {
    if (steady_ != nullptr) {
      steady_->add(backlog_, sums_, service, gap_after);
    } else {
      arrivals_ += 1;
      work_ += service;
    }
  }

  /// The same for several customers at once. Only a steady run has sums.
  void arrive(double count, double work, const ControlSums& sums) {
    arrivals_ += count;
    work_ += work;
    for (std::size_t k = 0; k < control_count; ++k) sums_[k] += sums[k];
  }

  /// When the open part of an interval of the profile is over.
  void end_interval(std::size_t interval);

  /// Forgets the warm-up.
  void restart();

  void add_to(Outcome& outcome) const;

 private:
  const SteadyControls* steady_ = nullptr;
  const ProfileControls* profile_ = nullptr;
  ControlSums sums_{};
  /// Empty unless the run is sliced.
  std::vector<ControlSums> by_interval_;
  double backlog_ = 0;
  // Of the interval that the clock is in.
  double arrivals_ = 0;
  double work_ = 0;
};

}  // namespace nstar::core
