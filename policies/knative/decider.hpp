// How many replicas Knative wants, given its two averages: the limits on rate, panic, the delay and the bounds.
#pragma once

#include "policies/autoscaler/base.hpp"
#include "policies/autoscaler/recent_extreme.hpp"
#include "policies/knative/band.hpp"

namespace nstar::core {

/// Knative decides at every even second.
inline constexpr Cadence knative_ticks{0, 2};

/// The most by which one decision multiplies and divides the ready replicas. They are settings of the cluster.
struct ScaleRates {
  double up = 1000;
  double down = 2;
};

/// Times are in seconds from the start of the run.
class Decider {
 public:
  /// The policy has its defaults.
  Decider(const Policy& policy, const Site& site, ScaleRates rates = {})
      : rates_(rates),
        target_(effective_target(policy, site.concurrency)),
        window_(policy.in_seconds(policy.window.value())),
        threshold_(policy.panic_threshold.value()),
        activation_scale_(policy.activation_scale.value_or(0)),
        fewest_(policy.min_servers.value()),
        most_(site.servers),
        delayed_(knative_ticks.periods_in(policy.in_seconds(policy.scale_down_delay.value()))) {}

  [[nodiscard]] bool is_in_panic() const { return is_in_panic_; }

  Count decide(double now, double stable_average, double panic_average, Count ready) {
    const auto base = static_cast<double>(std::max<Count>(ready, 1));
    const Count for_burst = round_up(panic_average / target_);
    sees_burst_ = static_cast<double>(for_burst) / base >= threshold_;
    if (sees_burst_) {
      is_in_panic_ = true;
      last_burst_ = now;
    } else if (now > last_burst_ + window_) {
      is_in_panic_ = false;
      peak_ = 0;
    }
    for_stable_ = round_up(stable_average / target_);
    undelayed_ = limited(for_stable_, base);
    if (is_in_panic_) undelayed_ = peak_ = std::max({peak_, undelayed_, limited(for_burst, base)});
    held_ = delayed_.record(round_down(now / knative_ticks.period), undelayed_);
    return std::min(std::max(held_, fewest_), most_);
  }

  /// The stable averages that give the latest decision again, with the same replicas.
  [[nodiscard]] Band stable_band() const {
    if (is_in_panic_) return Band{}.up_to(served_by(peak_));
    return Band{}.above(served_by(for_stable_ - 1)).up_to(served_by(for_stable_));
  }

  /// The same for the panic average.
  [[nodiscard]] Band panic_band(Count ready) const {
    const auto base = static_cast<double>(std::max<Count>(ready, 1));
    Count most_in_calm = round_down(threshold_ * base);
    if (static_cast<double>(most_in_calm) / base >= threshold_) --most_in_calm;
    Band band;
    if (is_in_panic_) band.up_to(served_by(peak_));
    return sees_burst_ ? band.above(served_by(most_in_calm)) : band.up_to(served_by(most_in_calm));
  }

  /// With averages within those bands, every tick before this time decides the same.
  [[nodiscard]] double next_change() const {
    const Count calm = is_in_panic_ && !sees_burst_ ? knative_ticks.ticks_through(last_burst_ + window_) : unlimited;
    return knative_ticks.time_of(std::min(calm, held_ > undelayed_ ? delayed_.forgets(held_) : unlimited));
  }

 private:
  [[nodiscard]] double served_by(Count replicas) const { return static_cast<double>(replicas) * target_; }

  [[nodiscard]] Count limited(Count wanted, double base) const {
    const Count allowed = std::clamp(wanted, round_down(base / rates_.down), round_up(base * rates_.up));
    return wanted > 0 ? std::max(allowed, activation_scale_) : allowed;
  }

  ScaleRates rates_;
  double target_;
  double window_;
  double threshold_;
  Count activation_scale_;
  Count fewest_;
  Count most_;
  RecentHighest delayed_;

  bool is_in_panic_ = false;
  bool sees_burst_ = false;
  double last_burst_ = 0;
  Count peak_ = 0;
  Count for_stable_ = 0;
  /// The latest decision, before and after `scale_down_delay`.
  Count undelayed_ = 0;
  Count held_ = 0;
};

}  // namespace nstar::core
