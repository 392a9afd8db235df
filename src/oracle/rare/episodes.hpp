// What a rare episode, such as a very long job, adds to a run's tallies.
//
// Such an episode is long enough for a fluid model: the queue grows at the arrival rate less the capacity that is left,
// and then drains at the spare capacity. The figures only widen intervals, so they are rough, and err on the large
// side. The model counts slots, each of which works at the pace that it has on a full server.
#pragma once

#include <algorithm>
#include <cmath>

#include "fields/limits.hpp"
#include "model/load.hpp"
#include "policies/autoscaler/defaults.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

/// So many episodes, not a whole number, of one duration.
struct Episodes {
  double duration = 0;
  double count = 0;
};

/// A server with no limit does as much work as one with very many slots.
inline Count modelled_concurrency(const System& system) { return std::min(system.concurrency, limits::servers); }

/// How many times as long a service takes while there is a queue.
inline double queue_slowdown(const System& system) { return system.slowdown(modelled_concurrency(system)); }

/// The time that a customer with this service time then takes of a slot.
inline double time_in_slot(const System& system, double service) {
  return work_of_one(system, service) * queue_slowdown(system);
}

class EpisodeTally {
 public:
  /// `seen` holds the sums of the run so far, over all groups, and `usual_slowdown` is the mean that it shows.
  EpisodeTally(const System& system, const Recording& recording, const Tally& seen, double usual_slowdown)
      : system_(system),
        recording_(recording),
        seen_(seen),
        one_by_one_(system.policy && switches_singly(*system.policy)),
        rate_(seen_rate(Sum::arrivals)),
        usual_slowdown_(usual_slowdown),
        concurrency_(static_cast<double>(modelled_concurrency(system))),
        service_(time_in_slot(system, mean_service(system))),
        usual_service_(usual_slowdown * mean_service(system)),
        batch_(seen[Sum::batches] > 0 ? seen[Sum::batched] / seen[Sum::batches] : 1),
        patience_(shortest_mean_patience(system)),
        retry_delay_(system.retrial ? mean(system.retrial->delay) : 0),
        slots_(concurrency_ *
               (has_rota(system) ? std::max(1.0, std::round(seen_rate(Sum::server_area))) : mean_servers(system))),
        warm_slots_(
            std::min(slots_, concurrency_ * static_cast<double>(system.policy ? fewest_servers(*system.policy) : 0))),
        longest_queue_(longest_queue_of(system, rate_)) {
    constexpr double burstiest = 100;  // stands in for an infinite variance
    if (const auto* renewal = std::get_if<Renewal>(&system.arrivals)) {
      variability_ = 1 + std::min(squared_cv(renewal->gap), burstiest);
    }
    if (system.group) variability_ = variability_ * system.group->mean() + 2 * system.group->mean_ahead();
    gives_up_steadily_ = system.patience && is_exponential(*system.patience) && system.classes.empty() &&
                         !system.retrial && !has_limited_room(system);
    if (is_finite_run(system)) horizon_ = customers_in_pass(system) / rate_;
    if (recording.transient) horizon_ = std::min(horizon_, recording.transient->times.back());
  }

  /// The mean, under a schedule.
  [[nodiscard]] double slots() const { return slots_; }

  /// Jobs of this duration, without the queue that they cause. With a slowdown, each stays longer by the usual
  /// factor, and meanwhile keeps others as much again: under processor sharing both factors are 1 / (1 - load).
  void add_long_jobs(Episodes jobs) {
    is_empty_ = false;
    const double stay = usual_slowdown_ * jobs.duration;
    const double length = usual_slowdown_ * (stay - usual_service());
    const bool ends_with_run = recording_.transient || std::holds_alternative<Profile>(system_.arrivals);
    const double area = batch_ * jobs.count * (ends_with_run ? std::min(length, horizon_) : length);
    added_[Sum::busy_area] += area;
    added_[Sum::present_area] += area;
    added_[Sum::present_squared_area] += area * (1 + 2 * seen_rate(Sum::present_area));
    added_[Sum::at_work_area] += area / batch_;
    added_[Sum::sojourn] += batch_ * jobs.count * length;
    if (one_by_one_) added_[Sum::not_off_area] += area / usual_slowdown_ / batch_;
    if (recording_.sojourns) added_.sojourns.add(stay, batch_ * jobs.count);
    keep_busy(std::max(stay, backup(stay, slots_ - 1, rate_, service_).span), jobs.count);
  }

  /// The queue while long jobs hold this many slots. The other jobs have the mean `short_service`.
  void add_held_slots(Episodes episodes, double held, double short_service) {
    Backup queue = backup(episodes.duration, slots_ - held, rate_, short_service);
    const Backup usual = backup(episodes.duration, slots_, rate_, short_service);
    if (held > 1 && short_service > 0) {
      // When the first of the jobs ends, the others go on for about as long again, and the queue drains slowly.
      const double spare = (slots_ - held + 1) / short_service - rate_;
      queue.area += std::max(queue.peak - usual.peak, 0.0) *
                    std::min({episodes.duration, horizon_, spare > 0 ? queue.peak / spare / 2 : infinity});
    }
    add_queue(queue, usual, episodes.count);
  }

  /// Repairs of this duration, each of which holds up one server.
  void add_repairs(Episodes repairs) {
    add_long_jobs({repairs.duration + usual_service(), repairs.count});
    add_held_slots(repairs, concurrency_, service_);
    added_[Sum::down_area] += repairs.count * std::min(repairs.duration, horizon_);
  }

  /// The servers that switch have gone off, and take this long to come back. They set up once `time_off` has passed.
  void add_cold_starts(Episodes starts, double time_off) {
    if (slots_ < infinity) added_[Sum::not_off_area] -= starts.count * time_off * servers_that_switch();
    add_queue(backup_while_off(starts.duration), {}, starts.count);
    const double needed = std::ceil(std::min(slots_, rate_ * (service_ + starts.duration)) / concurrency_);
    added_[Sum::startups] += starts.count * (one_by_one_ ? needed : 1);
  }

  /// The same in a system that starts up often, where each displaces shorter cycles.
  void add_long_times_off(Episodes episodes, double time_off) {
    const Backup queue = backup_while_off(episodes.duration);
    add_queue(queue, {}, episodes.count);
    keep_busy(queue.span, episodes.count);
    added_[Sum::busy_period_time] -= episodes.count * std::min(episodes.duration, horizon_);
    if (slots_ < infinity && system_.policy && !one_by_one_) {
      added_[Sum::not_off_area] -= episodes.count * std::min(time_off, horizon_) * servers_that_switch();
    }
  }

  /// Set-ups that take this much longer than usual.
  void add_late_setups(Episodes setups, double usual) {
    // Where servers start one by one, the others go on working.
    if (one_by_one_) return add_held_slots(setups, concurrency_, service_);
    const Backup late = backup_while_off(usual + setups.duration);
    const Backup timely = backup_while_off(usual);
    add_queue(late, timely, setups.count);
    keep_busy(std::max(late.span - timely.span, setups.duration), setups.count);
  }

  /// Extra time, in which customers come at another rate, which may be 0, and with another mean service.
  void add_spells(Episodes spells, double rate, double service) {
    is_empty_ = false;
    const double time = spells.count * std::min(spells.duration, horizon_);
    const double work = rate * time * service * usual_slowdown_;
    const double slowed = time_in_slot(system_, service);
    added_[Sum::time] += time;
    added_[Sum::arrivals] += rate * time;
    added_[Sum::served] += rate * time;
    for (const Sum sum : {Sum::busy_area, Sum::present_area, Sum::sojourn}) added_[sum] += work;
    added_[Sum::present_squared_area] += work * (1 + rate * std::min(service, spells.duration));
    added_[Sum::whole_cycle_time] += time;
    added_[Sum::whole_cycle_time_squared] += time * spells.duration;
    if (rate * slowed > rate_ * service_) {
      added_[Sum::busy_period_time] += time;
      added_[Sum::not_off_area] += std::max(work, time * (slots_ < infinity ? slots_ : 0)) / concurrency_;
      return add_queue(backup(spells.duration, slots_, rate, slowed), {}, spells.count);
    }
    added_[Sum::not_off_area] += time * warm_slots_ / concurrency_;
  }

  void add_long_retries(Episodes retries) {
    is_empty_ = false;
    const double area = retries.count * retries.duration;
    for (const Sum sum : {Sum::orbit_area, Sum::present_area, Sum::wait, Sum::sojourn}) added_[sum] += area;
    added_[Sum::present_squared_area] += area * (1 + 2 * seen_rate(Sum::present_area));
    added_[Sum::wait_squared] += area * retries.duration;
    if (recording_.waits) added_.waits.add(retries.duration, retries.count);
    if (recording_.sojourns) added_.sojourns.add(retries.duration + usual_service(), retries.count);
    keep_busy(retries.duration, retries.count);
  }

  /// Nullopt if nothing was added.
  [[nodiscard]] std::optional<Tally> result() const {
    if (is_empty_) return {};
    // Those who leave would have been served. Enough must be left to divide by.
    Tally added = added_;
    added[Sum::served] -= std::min(added[Sum::lost] + added[Sum::abandoned], seen_[Sum::served] / 2);
    return added;
  }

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

  [[nodiscard]] Backup backup(double duration, double working, double rate, double service) const {
    if (working == infinity || (working > 0 && service == 0)) return {};
    const double time = std::min(duration, horizon_);
    const double capacity = working > 0 ? working / service : 0;
    // Where each customer gives up at a constant rate, the queue grows only until that makes up for the shortfall.
    const double growing = gives_up_steadily_ ? std::min(time, 2 * patience_) : time;
    const double overflow = std::max(rate - capacity, 0.0) * growing;
    const double occupancy = working > 0 ? std::min(rate / capacity, 1.0) : 1;
    // Sakasegawa's approximation to the chance of waiting. Near overload, the queue is a random walk's instead.
    const double waiting_share = std::pow(occupancy, std::sqrt(2 * (working + 1)) - 1);
    const double steady = occupancy < 1 ? variability_ / 2 * waiting_share * occupancy / (1 - occupancy) : infinity;
    const double noise = std::min(steady, std::sqrt(variability_ * std::min(rate, capacity) * growing));

    Backup result;
    result.peak = std::min(overflow + noise, longest_queue_);
    const double clearing = result.peak * service_ / slots_;
    const double load = rate_ * service_ / slots_;
    // Where the load is 1 or more, only customers' leaving or the end of the run lets the queue drain.
    const double stretch = longest_queue_ < infinity ? 1 + std::sqrt(result.peak) : 1 + horizon_ / clearing;
    const double draining = clearing > 0 ? clearing * std::min(load < 1 ? 1 / (1 - load) : infinity, stretch) : 0;
    result.span = duration + (draining < infinity ? draining : clearing);
    result.area = std::min(overflow / 2 + noise, longest_queue_) * time + result.peak * (duration - time) +
                  result.peak * (result.span - duration) / 2;
    // Those who do wait find an exponential queue, which seldom passes four times its mean.
    const double most_waiting = overflow + (noise > 0 ? 4 * noise / waiting_share : 0);
    const double queue_ahead = std::min(most_waiting, longest_queue_);
    result.longest_wait = std::min(std::max(duration, clearing), working > 0 ? queue_ahead / capacity : infinity);
    result.waiting = waiting_share * (rate * time + rate_ * (std::min(result.span, horizon_) - time));
    if (has_limited_room(system_)) {
      const double by_chance =
          waiting_share * std::pow(occupancy, static_cast<double>(system_.waiting_room)) / (1 + std::sqrt(working));
      const bool fills = most_waiting >= static_cast<double>(system_.waiting_room);
      const double share_full = fills ? std::min(1.0, by_chance + overflow / (rate * time)) : 0;
      result.full_time = share_full * duration;
      result.blocked = share_full * rate * time;
    }
    return result;
  }

  [[nodiscard]] Backup backup_while_off(double duration) const {
    return backup(duration, warm_slots_, rate_, service_);
  }

  /// Adds what the one has beyond the usual.
  void add_queue(const Backup& backup, const Backup& usual, double count) {
    is_empty_ = false;
    const auto extra = [&](double Backup::*part) { return count * std::max(backup.*part - usual.*part, 0.0); };
    const double area = extra(&Backup::area);
    for (const Sum sum : {Sum::present_area, Sum::wait, Sum::sojourn}) added_[sum] += area;
    // A queue that rises and falls in straight lines, and waits that are spread evenly, have 2/3 of their peak on
    // average when weighted by themselves.
    added_[Sum::present_squared_area] += area * (2 * backup.peak / 3 + 2 * seen_rate(Sum::present_area));
    added_[Sum::wait_squared] += area * 2 * backup.longest_wait / 3;
    added_[Sum::waited] += extra(&Backup::waiting);
    if (area > 0 && backup.waiting > 0) {
      const double mean_wait = backup.area / backup.waiting;
      add_waits(area / mean_wait, mean_wait, backup.longest_wait);
    }
    added_[Sum::full_time] += extra(&Backup::full_time);

    if (system_.waiting_room > 0 || system_.policy) added_[Sum::queue_area] += area;
    const double blocked = extra(&Backup::blocked);
    const bool can_be_impatient = has_patience(system_) && (system_.waiting_room > 0 || system_.policy);
    const double impatient = can_be_impatient && area > 0 ? std::min(area / patience_, count * backup.waiting) : 0;
    added_[Sum::blocked_attempts] += blocked;
    added_[Sum::abandoned_attempts] += impatient;
    if (can_lose(system_)) added_[Sum::lost] += blocked;
    if (can_abandon(system_)) added_[Sum::abandoned] += impatient;
    if (blocked + impatient > 0 && retry_delay_ > 0) {
      const double retries = area / retry_delay_;
      added_[Sum::orbit_area] += area;
      added_[Sum::retries] += retries;
      if (blocked > 0) added_[Sum::blocked_attempts] += retries;
    }
  }

  /// The waits are taken to be exponential, in steps of half a mean up to four means. Stretching them by a half makes
  /// their percentiles at least those of waits that are spread evenly, as a fluid queue's are.
  void add_waits(double customers, double mean_wait, double longest) {
    constexpr double stretch = 1.5;
    constexpr double step = 0.5;
    constexpr int steps = 8;
    for (int i = 1; i <= steps; ++i) {
      const double wait = std::min(i * step * stretch * mean_wait, longest);
      const double count = customers * (std::exp(step - i * step) - (i < steps ? std::exp(-i * step) : 0));
      if (wait > recording_.within) added_[Sum::late] += count;
      if (wait > recording_.attempt_within) added_[Sum::late_attempts] += count;
      if (recording_.waits) added_.waits.add(wait, count);
      if (recording_.sojourns)
        added_.sojourns.add(wait + (system_.concurrency == unlimited ? usual_service() : service_), count);
    }
  }

  /// The system neither empties nor switches off for this long.
  void keep_busy(double span, double count) {
    const double time = count * std::min(span, horizon_);
    added_[Sum::busy_period_time] += time * (1 - seen_rate(Sum::busy_period_time));
    for (const Sum sum : {Sum::whole_busy_time_squared, Sum::whole_cycle_time_squared})
      added_[sum] += count * span * span;
    // The cycles that it displaces are fewer, the more of the run it takes.
    const double displaced = time / (seen_[Sum::time] + time);
    for (const Sum sum : {Sum::busy_periods, Sum::whole_cycles, Sum::startups}) {
      added_[sum] -= displaced * (seen_[sum] + added_[sum]);
    }
    if (system_.policy && !one_by_one_ && slots_ < infinity) {
      added_[Sum::not_off_area] += time * (slots_ / concurrency_ - seen_rate(Sum::not_off_area));
    }
  }

  [[nodiscard]] double servers_that_switch() const { return (slots_ - warm_slots_) / concurrency_; }
  [[nodiscard]] double usual_service() const { return usual_service_; }
  [[nodiscard]] double seen_rate(Sum sum) const { return seen_[sum] / seen_[Sum::time]; }

  static double shortest_mean_patience(const System& system) {
    double shortest = infinity;
    for (const Traffic& traffic : traffic_of(system)) {
      if (traffic.patience) shortest = std::min(shortest, mean(*traffic.patience));
    }
    return shortest;
  }

  /// How many can gather before as many leave unserved as come.
  static double longest_queue_of(const System& system, double rate) {
    const auto in_orbit = [&](double retrying) {
      return system.retrial ? rate * mean(system.retrial->delay) * retrying / (1 - retrying) : 0;
    };
    const Retrial retrial = system.retrial.value_or(Retrial{{}, 0, 0});
    double longest = infinity;
    if (can_lose(system)) {
      longest = static_cast<double>(system.waiting_room +
                                    (system.policy ? slots_on(system.servers, places_on_server(system)) : 0)) +
                in_orbit(retrial.probability);
    }
    const bool orbit_has_no_exit = system.waiting_room != unlimited && !can_lose(system);
    if (can_all_abandon(system) && !orbit_has_no_exit) {
      longest = std::min(longest, rate * longest_mean_patience(system) / (1 - retrial.after_abandon) +
                                      in_orbit(retrial.after_abandon));
    }
    return longest;
  }

  const System& system_;
  const Recording& recording_;
  const Tally& seen_;
  bool one_by_one_;
  double rate_;
  double usual_slowdown_;
  double concurrency_;
  /// On a full server.
  double service_;
  double usual_service_;
  /// The mean size of a batch, all of whom a long service holds up.
  double batch_;
  double patience_;
  bool gives_up_steadily_ = false;
  double retry_delay_;
  double slots_;
  double warm_slots_;
  /// The squared cvs of the gaps and of ordinary service, added up.
  double variability_ = 2;
  /// No episode holds customers up for longer than they keep coming.
  double horizon_ = infinity;
  double longest_queue_ = infinity;
  Tally added_;
  bool is_empty_ = true;
};

}  // namespace nstar::core
