// The replicas of an autoscaler: starting, ready, stopped but still at work, and shutting down.
#pragma once

#include <unordered_map>

#include "model/load.hpp"
#include "simulate/events/slots/pool.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

/// The newest stops first. It is then paid until it is empty or is killed, and for its shutdown after that.
class ReplicaPool : public SlotPool {
 public:
  ReplicaPool(const Prepared& prepared, StreamKey key, Count warm)
      : SlotPool(prepared, key, SlotServers::Tie::oldest),
        grace_(prepared.system.policy->termination_grace.value_or(infinity)),
        shutdown_(prepared.system.policy->shutdown.value_or(0)),
        most_cuts_(is_finite_run(prepared.system) ? unlimited : limits::cuts_per_customer),
        warm_(warm) {
    start_with(warm);
  }

  /// The count that the autoscaler sees, and those of it that are not ready yet.
  [[nodiscard]] Count replicas() const { return std::ssize(replicas_); }
  [[nodiscard]] Count starting() const { return replicas() - servers_.ready(); }
  [[nodiscard]] Count not_off() const { return replicas() + stopped_; }
  [[nodiscard]] Count busy() const { return servers_.customers(); }
  [[nodiscard]] static Count draining() { return 0; }
  [[nodiscard]] bool is_off() const { return replicas_.empty(); }
  [[nodiscard]] bool at_rest() const { return not_off() == servers_.ready() && replicas() <= warm_; }
  [[nodiscard]] Timer next_timer(const Timer& other) const { return first_of(other, timers_.next_time()); }
  /// Other than `complete` once the run cannot go on.
  [[nodiscard]] Ending ending() const { return ending_; }

  [[gnu::always_inline]] void show(Observation& seen, Count /*latest_arrival*/, double /*latest_coin*/) {
    seen.is_off = is_off();
    show_counts(seen, replicas(), starting() > 0);
    if (!seen.arrivals_ended) fruitless_kills_ = 0;
  }

  [[gnu::always_inline]] Job end_service(double now) {
    const SlotServers::Finished finished = servers_.finish(now);
    if (finished.state == State::gone) [[unlikely]] {
      shut_down(now);
      drop_stale_timers();
    }
    if (!cuts_.empty()) cuts_.erase(finished.job.customer.id);
    fruitless_kills_ = 0;
    return finished.job;
  }

  void start_with(Count wanted) {
    while (replicas() < std::min({wanted, prepared_.system.servers, limits::servers})) servers_.make_ready(add());
  }

  Count resize(Count wanted, double now, Count latest_arrival) {
    wanted = std::min(wanted, servers());
    if (wanted > limits::servers) {
      ending_ = Ending::too_many_servers;
      return 0;
    }
    while (replicas() > wanted) stop_newest(now);
    drop_stale_timers();
    const Count startups = wanted - replicas();
    while (replicas() < wanted) {
      if (prepared_.has_setup) {
        set_timer(now + memory_.single_setup(latest_arrival), add());
      } else {
        servers_.make_ready(add());
      }
    }
    return startups;
  }

  /// Ends the set-ups, graces and shutdowns that are due. Calls cut_short(customer, is_first_time) for each who is hit.
  void run_timers(double now, const auto& cut_short) {
    bool has_killed = false;
    for (; has_run_out(timers_.next_time(), now); drop_stale_timers()) {
      const Phase ended = timers_.pop();
      if (ended.state == State::starting) {
        servers_.make_ready(ended.server);
      } else if (ended.state == State::stopped) {
        servers_.kill(ended.server, now,
                      [&](const Customer& customer) { cut_short(customer, count_cut(customer) == 1); });
        shut_down(now);
        has_killed = true;
      } else {
        --stopped_;
      }
    }
    if (has_killed && ++fruitless_kills_ > limits::fruitless_kills) ending_ = Ending::never_finishes;
  }

  static void follow_shift(double /*now*/) {}

  void shift(double by) {
    timers_.change_all([&](Phase& phase) { phase.time -= by; });
  }

 private:
  using State = SlotServers::State;

  /// When a server's set-up or grace ends; or, with the state `gone`, a shutdown.
  struct Phase {
    double time = 0;
    State state = State::gone;
    SlotServers::Id server = 0;
    std::uint64_t birth = 0;
    bool operator<(const Phase& other) const { return time < other.time; }
  };

  SlotServers::Id add() { return replicas_.emplace_back(servers_.add_starting()); }

  void set_timer(double time, SlotServers::Id server) {
    timers_.push({time, servers_.state(server), server, servers_.birth(server)});
  }

  void drop_stale_timers() {
    const auto is_stale = [&](const Phase& phase) {
      return phase.state != State::gone &&
             (servers_.state(phase.server) != phase.state || servers_.birth(phase.server) != phase.birth);
    };
    while (timers_.size() > 0 && is_stale(timers_.top())) timers_.pop();
  }

  void stop_newest(double now) {
    const SlotServers::Id server = replicas_.back();
    replicas_.pop_back();
    servers_.stop(server);
    ++stopped_;
    if (servers_.state(server) == State::gone) {
      shut_down(now);
    } else if (grace_ < infinity) {
      set_timer(now + grace_, server);
    }
  }

  void shut_down(double now) {
    if (shutdown_ > 0) {
      timers_.push({now + shutdown_});
    } else {
      --stopped_;
    }
  }

  Count count_cut(const Customer& customer) {
    const Count cuts = ++cuts_[customer.id];
    if (cuts >= most_cuts_) ending_ = Ending::never_finishes;
    return cuts;
  }

  double grace_;
  double shutdown_;
  Count most_cuts_;
  Count warm_;
  /// The oldest is first.
  std::vector<SlotServers::Id> replicas_;
  /// Servers that have been stopped, and are still paid.
  Count stopped_ = 0;
  MinHeap<Phase> timers_;
  /// How often each customer who is present has been cut short, if ever.
  std::unordered_map<Count, Count> cuts_;
  /// The kills since the arrivals ended, or since a service was last completed.
  Count fruitless_kills_ = 0;
  Ending ending_ = Ending::complete;
};

}  // namespace nstar::core
