// The share of customers lost from a room that seldom fills, by importance sampling.
//
// Every loss falls in a stretch of time with someone waiting. A plain run finds where such stretches begin. From each
// of those a copy runs with shorter gaps and longer services, under which the queue tends to grow, until the room is
// full or the stretch is over. Its losses are weighted by how many times as likely its path truly is, which leaves no
// bias.
#pragma once

#include <optional>

#include "random/tilted.hpp"
#include "simulate/prepared.hpp"

namespace nstar::core {

class RareLosses {
 public:
  /// Nullopt unless the system is G/G/n with a limited room, and its losses are rare and come mostly from many small
  /// surprises. Where one long job causes them, the tilt would look in the wrong place; and at many lightly loaded
  /// servers its weights would be too uneven.
  static std::optional<RareLosses> of(const Prepared& prepared);

  /// Adds the two sums. It takes about three times as many steps as the replication itself.
  void sample(const Replication& replication, Tally& tally) const;

 private:
  class Run;

  RareLosses(const System& system, TimeCells gaps, TimeCells services, double service_tilt, double decay);

  Count servers_;
  Count room_;
  /// Each further place of the queue is reached e^-decay times as often.
  double decay_;
  TiltedSampler plain_gaps_;
  TiltedSampler plain_services_;
  TiltedSampler short_gaps_;
  TiltedSampler long_services_;
};

}  // namespace nstar::core
