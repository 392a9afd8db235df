// What a pool remembers of its latest switch-off, and the draws of its set-ups.
#pragma once

#include "random/keyed_draws.hpp"
#include "simulate/prepared.hpp"

namespace nstar::core {

/// Draws are keyed by customers, so that candidates share them.
class SwitchMemory {
 public:
  SwitchMemory(const Prepared& prepared, StreamKey key)
      : prepared_(prepared), setup_key_(key.child(Source::setup)), single_setups_(setup_key_) {}

  /// The first customer that a controller sees while the servers are off gives the coin, and keys a joint set-up.
  [[gnu::always_inline]] void show(Observation& seen, Count latest_arrival, double latest_coin) {
    if (seen.is_off && seen.present > 0 && !first_after_off_) {
      first_after_off_ = latest_arrival;
      coin_ = latest_coin;
    }
    seen.off_since = off_since_;
    seen.coin = coin_;
  }

  void note_switch_off(double now) {
    off_since_ = now;
    first_after_off_.reset();
  }

  [[nodiscard]] double joint_setup(Count latest_arrival) const {
    return prepared_.setup(setup_key_.draw(first_after_off_.value_or(latest_arrival), 0));
  }

  double single_setup(Count latest_arrival) { return prepared_.setup(single_setups_.next(latest_arrival)); }

  void shift(double by) { off_since_ -= by; }

 private:
  const Prepared& prepared_;
  StreamKey setup_key_;
  KeyedDraws single_setups_;
  double off_since_ = 0;
  std::optional<Count> first_after_off_;
  double coin_ = 0;
};

}  // namespace nstar::core
