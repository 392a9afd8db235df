// What a rare episode, such as a very long job, adds to a run's tallies.
//
// Such an episode is long enough for a fluid model: the queue grows at the arrival rate less the capacity that is left,
// and then drains at the spare capacity. The figures only widen intervals, so they are rough, and err on the large
// side.
#pragma once

#include "simulate/replication.hpp"

namespace nstar::core {

/// So many episodes, not a whole number, of one duration.
struct Episodes {
  double duration = 0;
  double count = 0;
};

class EpisodeTally {
 public:
  /// `seen` holds the sums of the run so far, over all groups.
  EpisodeTally(const System& system, const Recording& recording, const Tally& seen);

  /// The mean, under a schedule.
  [[nodiscard]] double servers() const { return servers_; }

  /// Jobs of this duration, without the queue that they cause.
  void add_long_jobs(Episodes jobs);
  /// The queue while long jobs hold this many servers. The other jobs have the mean `short_service`.
  void add_held_servers(Episodes episodes, double held, double short_service);
  /// The servers that switch have gone off, and take this long to come back. They set up once `time_off` has passed.
  void add_cold_starts(Episodes starts, double time_off);
  /// The same in a system that starts up often, where each displaces shorter cycles.
  void add_long_times_off(Episodes episodes, double time_off);
  /// Set-ups that take this much longer than usual.
  void add_late_setups(Episodes setups, double usual);
  /// Extra time, in which customers come at another rate, which may be 0, and with another mean service.
  void add_spells(Episodes spells, double rate, double service);
  void add_long_retries(Episodes retries);

  /// Nullopt if nothing was added.
  [[nodiscard]] std::optional<Tally> result() const;

 private:
  /// The queue of one episode, from its start until it has drained.
  struct Backup {
    double span = 0;
    double area = 0;
    double peak = 0;
    double longest_wait = 0;
    double waiting = 0;  // customers who wait
    double full_time = 0;
    double blocked = 0;
  };

  [[nodiscard]] Backup backup(double duration, double working, double rate, double service) const;
  [[nodiscard]] Backup backup_while_off(double duration) const;
  /// Adds what the one has beyond the usual.
  void add_queue(const Backup& backup, const Backup& usual, double count);
  void add_waits(double customers, double mean_wait, double longest);
  /// The system neither empties nor switches off for this long.
  void keep_busy(double span, double count);
  [[nodiscard]] double seen_rate(Sum sum) const;

  const System& system_;
  const Recording& recording_;
  const Tally& seen_;
  bool one_by_one_;
  double rate_;
  double service_;
  double patience_;
  double retry_delay_;
  double servers_;
  double warm_servers_;
  /// The squared cvs of the gaps and of ordinary service, added up.
  double variability_ = 2;
  /// No episode holds customers up for longer than they keep coming.
  double horizon_ = infinity;
  double longest_queue_ = infinity;
  Tally added_;
  bool is_empty_ = true;
};

}  // namespace nstar::core
