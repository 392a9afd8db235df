// The station for classes, groups, batches, breakdowns, hysteresis and random timers.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "random/mixed_tape.hpp"
#include "simulate/events/mixed/class_recorder.hpp"
#include "simulate/events/slots/parts.hpp"

namespace nstar::core {

template <Controller ControllerPart>
class MixedStation;

struct MixedParts : SlotParts {
  template <class ControllerPart, class Departures, class Parts>
  using StationOf = MixedStation<ControllerPart>;
  using TapePart = MixedTape;
  using RecorderPart = ClassRecorder;
  template <Switching How>
  using Room = ClassRoom;
};

/// It replaces the rules of Station for who is served, and when. Everyone passes through the room. The pool sees a
/// batch as one customer, its first; the others ride along.
template <Controller ControllerPart>
class MixedStation : public Station<ControllerPart, void, MixedParts> {
  using Base = Station<ControllerPart, void, MixedParts>;
  friend Base;

 public:
  using Base::now, Base::orbit, Base::pool, Base::recorder, Base::room;

  MixedStation(const ControllerPart& controller, const Prepared& prepared, const Recording& recording, StreamKey key,
               Watcher* watcher)
      : Base(controller, prepared, recording, key, watcher),
        system_(prepared.system),
        batch_(system_.batch.value_or(Batch{})),
        has_off_at_(prepared.features.has(Feature::off_at)),
        takes_own_time_(!prepared.features.has_any({Feature::slowdown, Feature::batches, Feature::breakdowns})) {
    room.arrange_for(system_);
    recorder.watch(room);
    if (system_.breakdowns) pool.let_wear({prepared, key, !recording.transient && !is_finite_run(system_)});
  }

  [[nodiscard]] Timer switch_timer() const { return prepared_.instants.first(window_timer(), Base::switch_timer()); }
  [[nodiscard]] bool is_full() const { return on_shift() * batch_.max + room.size() >= Base::capacity(); }

  [[nodiscard]] Levels levels() {
    const Count jobs = pool.busy() + pool.draining();
    recorder.note_servers(on_shift(), pool.down());
    return {room.size(), jobs + riding_, orbit.size(), pool.not_off(), pool.servers(), is_full(), jobs - on_shift()};
  }

  /// `more_follow` says that the next customer comes at this same instant, and so may join the same batch.
  void arrive(Count id, double service, int type, double coin, bool more_follow) {
    more_follow_ = more_follow && system_.batch;
    state_.latest_arrival = id;
    recorder.arrives_as(type);
    Base::arrive(id, service, type, coin, more_follow);
  }

  void depart() {
    if (pool.fails_or_mends(now())) return Base::review(false);
    const Job first = pool.end_service(now());
    complete(first);
    for (const Job& rider : take_riders(first.customer)) complete(rider);
    if constexpr (Base::has_replicas) switch_timer_ = pool.next_timer(switch_timer_);
    // Hysteresis acts before the freed server takes another.
    if (!has_off_at_) serve_all();
    if (has_off_at_ || Base::needs_review(state_.present == 0)) Base::review(false);
  }

  void fire_switch_timer() {
    const bool is_window = Base::switch_timer().time > now() + prepared_.instants.longest_lead;
    is_window ? Base::review(false) : Base::fire_switch_timer();
  }

  double restart_clock() {
    const double by = Base::restart_clock();
    for (auto& [first, riders] : riders_) {
      for (Job& rider : riders) rider.customer.shift(by);
    }
    return by;
  }

 private:
  using Base::prepared_, Base::state_, Base::switch_timer_;

  /// The customers or batches in service, without those who keep a server past its shift.
  [[nodiscard]] Count on_shift() const {
    if (!has_off_at_) return pool.busy();
    return std::min(pool.busy() + pool.draining(), slots_on(pool.servers(), system_.concurrency));
  }

  /// When the oldest will have waited out the window, if only that keeps a batch from starting.
  [[nodiscard]] Timer window_timer() const {
    if (!batch_.window || room.size() == 0 || more_follow_ || !pool.has_free_server()) return {};
    return {std::max(room.first_entry() + *batch_.window, now())};
  }

  [[nodiscard]] bool is_batch_ready() const {
    if (room.size() >= batch_.max || more_follow_) return room.size() >= batch_.max;
    if (room.size() >= batch_.fewest()) return true;
    return batch_.window ? room.first_entry() + *batch_.window <= now() + prepared_.instants.width
                         : state_.arrivals_ended;
  }

  [[nodiscard]] bool can_serve() const {
    if (room.size() == 0) return false;
    if (pool.has_free_server()) return is_batch_ready();
    if (!preempts(system_)) return false;
    const std::size_t line = room.first_line();
    std::size_t last = recorder.classes() - 1;
    while (last > line && recorder.in_service(last) == 0) --last;
    return last > line && pool.can_put_out_below(static_cast<int>(line));
  }

  /// Servers that go off with customers present may be due to come back, which only a second look shows.
  void consult(bool ticks_passed) {
    const bool was_on = !pool.is_off();
    Base::consult(ticks_passed);
    if (was_on && pool.is_off() && has_off_at_) Base::consult(ticks_passed);
  }

  void enter(const Customer& customer) {
    const auto& patience = prepared_.patiences[room.line_of(customer)];
    room.enter(customer, patience ? now() + (*patience)(Base::patience_bits(customer)) : infinity);
  }

  void attempt(const Customer& customer, bool may_retry) {
    is_full() ? Base::turn_away(customer, may_retry) : enter(customer);
    serve_all();
  }

  void serve_all() {
    while (can_serve()) serve_first_in_line();
  }

  /// A customer's wait is all its time in the system but that in service.
  Job start(const Turn& turn) {
    const double wait = Base::wait_of(turn.customer) - turn.time_in_service;
    const Job job{turn.work_left, !turn.is_back || wait > prepared_.instants.width ? wait : 0, turn.customer};
    recorder.takes_on(job.customer, now(), job.wait);
    return job;
  }

  void serve_first_in_line() {
    Job first = start(room.take_first());
    if (!pool.has_free_server()) return put_out(pool.put_out_for(first, now()));
    const Count others = std::min(batch_.max - 1, room.size());
    for (Count i = 0; i < others; ++i) riders_[first.customer.id].push_back(start(room.take_first()));
    riding_ += others;
    recorder.count_now(Sum::batches, 1);
    recorder.count_now(Sum::batched, 1 + others);
    pool.start_service(first.customer, first.wait, now(),
                       first.time + batch_.per_customer * static_cast<double>(1 + others));
  }

  [[nodiscard]] double time_in_service(const Job& job) const {
    return std::max(now() - job.customer.first_arrival - job.wait, 0.0);
  }

  void put_out(const Job& job) {
    recorder.cuts_short(job.customer, false);
    room.take_back({job.customer, job.time, time_in_service(job), true});
  }

  std::vector<Job> take_riders(const Customer& first) {
    if (riders_.empty()) return {};
    auto found = riders_.extract(first.id);
    if (found.empty()) return {};
    riding_ -= std::ssize(found.mapped());
    return std::move(found.mapped());
  }

  void complete(const Job& job) {
    recorder.completes(job.customer, job.wait, takes_own_time_ ? job.customer.service : time_in_service(job));
    if (!were_cut_short_.empty()) were_cut_short_.erase(job.customer.id);
    Base::leave(job.customer.service);
  }

  /// All on a replica that is killed start again.
  void cut_short(const Customer& first, bool /*is_first_time*/) {
    std::vector<Job> jobs = take_riders(first);
    jobs.push_back({.customer = first});
    for (const Job& job : jobs) {
      recorder.cuts_short(job.customer, were_cut_short_.insert(job.customer.id).second);
      room.take_back({job.customer, job.customer.service, 0, true});
    }
  }

  const System& system_;
  /// Without batches, one of a single customer.
  Batch batch_;
  bool has_off_at_;
  /// Whether a customer is in service for exactly its own service time.
  bool takes_own_time_;
  bool more_follow_ = false;
  /// By the id of the first in their batch.
  std::unordered_map<Count, std::vector<Job>> riders_;
  Count riding_ = 0;
  std::unordered_set<Count> were_cut_short_;
};

}  // namespace nstar::core
