// The customers who will try again.
#pragma once

#include <vector>

#include "simulate/events/customer.hpp"
#include "simulate/events/min_heap.hpp"
#include "simulate/prepared.hpp"

namespace nstar::core {

/// With exponential delays the orbit has one clock, and a retry that finds the station full and changes nothing is
/// never simulated: it is counted by its expectation. With other delays each customer has a clock of its own.
/// Where only the head retries, the one clock is that of the oldest.
class Orbit {
 public:
  Orbit(const Prepared& prepared, StreamKey key)
      : prepared_(prepared),
        retrial_(prepared.system.retrial.value_or(Retrial{Deterministic{0}, 0, 0})),
        retry_rate_(is_exponential(retrial_.delay) && !retrial_.is_by_head() ? 1 / mean(retrial_.delay) : 0),
        lead_(prepared.instants.lead(Event::retry)),
        delay_key_(key.child(Source::retry_delay)),
        persistence_key_(key.child(Source::persistence)),
        redial_key_(key.child(Source::redial)),
        choice_key_(key.child(Source::orbit_choice)) {}

  [[nodiscard]] Count size() const { return size_; }
  [[nodiscard]] double next_time() const { return next_time_; }
  [[nodiscard]] bool exists() const { return prepared_.system.retrial.has_value(); }
  [[nodiscard]] bool has_one_clock() const { return retry_rate_ > 0; }

  /// The rate, for each customer, of the retries at a full station that are left out.
  [[nodiscard]] double skipped_retry_rate() const { return retry_rate_ * retrial_.probability; }

  [[nodiscard]] bool takes_blocked(const Customer& customer) const {
    return chance(retrial_.probability, persistence_key_, customer);
  }
  [[nodiscard]] bool takes_abandoned(const Customer& customer) const {
    return chance(retrial_.after_abandon, redial_key_, customer);
  }

  void add(const Customer& customer, double now) {
    ++size_;
    if (has_one_clock()) {
      pool_.push_back(customer);
      return;
    }
    if (retrial_.is_by_head()) return add_in_order(customer, now);
    scheduled_.push({now + prepared_.retry_delay(delay_key_.draw(customer.id, customer.attempt)), customer});
    next_time_ = scheduled_.next_time();
  }

  /// Whoever retries at next_time().
  Customer take() {
    --size_;
    Customer customer = has_one_clock() ? take_any() : take_scheduled();
    ++customer.attempt;
    return customer;
  }

  /// Sets the one clock for the present state. Its draws are keyed by the latest arrival, so that two candidates
  /// fall back into step at each one.
  [[gnu::always_inline]] void reset_clock(double now, bool station_is_full, Count latest_arrival) {
    const double rate = static_cast<double>(size_) * retry_rate_ * (station_is_full ? 1 - retrial_.probability : 1);
    if (rate == clock_rate_) return;
    clock_rate_ = rate;
    draws_ = (draws_ + 1) * Count{latest_arrival == draws_of_};
    draws_of_ = latest_arrival;
    next_time_ = rate > 0 ? now + prepared_.unit_exponential(delay_key_.draw(draws_of_, draws_)) / rate : infinity;
  }

  [[nodiscard]] double oldest_arrival() const {
    double oldest = infinity;
    for (const Customer& customer : pool_) oldest = std::min(oldest, customer.first_arrival);
    for (const Retry& retry : scheduled_.events()) oldest = std::min(oldest, retry.customer.first_arrival);
    return oldest;
  }

  void shift(double by) {
    next_time_ -= by;
    merged_instant_ -= by;
    head_since_ -= by;
    for (Customer& customer : pool_) customer.first_arrival -= by;
    scheduled_.change_all([&](Retry& retry) {
      retry.time -= by;
      retry.customer.first_arrival -= by;
    });
  }

 private:
  struct Retry {
    double time = 0;
    Customer customer;
    bool operator<(const Retry& other) const {
      return time == other.time ? customer.id < other.customer.id : time < other.time;
    }
  };

  static bool chance(double probability, StreamKey key, const Customer& customer) {
    return probability == 1 || (probability > 0 && to_unit(key.draw(customer.id, customer.attempt)) < probability);
  }

  Customer take_any() {
    clock_rate_ = -1;  // which makes reset_clock draw again
    const double place = to_unit(choice_key_.draw(draws_of_, draws_)) * static_cast<double>(pool_.size());
    Customer& chosen = pool_[static_cast<std::size_t>(place)];
    const Customer customer = chosen;
    chosen = pool_.back();
    pool_.pop_back();
    return customer;
  }

  /// With `scheduled_` in order of first arrival. One who abandons may be older than the head, and takes its place.
  [[gnu::noinline]] void add_in_order(const Customer& customer, double now) {
    scheduled_.push({customer.first_arrival, customer});
    if (scheduled_.top().customer.id != customer.id) return;
    if (size_ > 1 && now > head_since_ + prepared_.instants.longest_lead) ++heads_displaced_;
    start_clock_of_head(now);
  }

  /// A head that was displaced has used a part of its delay, so the draws change.
  void start_clock_of_head(double now) {
    const Customer& head = scheduled_.top().customer;
    head_since_ = now;
    next_time_ = now + prepared_.retry_delay(delay_key_.child(heads_displaced_).draw(head.id, head.attempt));
  }

  [[gnu::noinline]] Customer take_head() {
    const double now = std::exchange(next_time_, infinity);
    const Customer customer = scheduled_.pop().customer;
    if (size_ > 0) start_clock_of_head(now);
    return customer;
  }

  Customer take_scheduled() {
    if (retrial_.is_by_head()) return take_head();
    if (lead_ > 0 && next_time_ != merged_instant_) merge_instant();
    const Customer customer = scheduled_.pop().customer;
    next_time_ = scheduled_.next_time();
    return customer;
  }

  /// Gives retries that only rounding has split the very same time, so that the oldest goes first.
  void merge_instant() {
    merged_instant_ = next_time_;
    while (scheduled_.next_time() <= merged_instant_ + lead_) pool_.push_back(scheduled_.pop().customer);
    for (const Customer& customer : pool_) scheduled_.push({merged_instant_, customer});
    pool_.clear();
  }

  const Prepared& prepared_;
  Retrial retrial_;
  double retry_rate_;
  double lead_;
  StreamKey delay_key_;
  StreamKey persistence_key_;
  StreamKey redial_key_;
  StreamKey choice_key_;
  Count size_ = 0;
  double next_time_ = infinity;
  std::vector<Customer> pool_;
  double clock_rate_ = 0;
  Count draws_of_ = -1;
  Count draws_ = 0;
  MinHeap<Retry> scheduled_;
  double merged_instant_ = -infinity;
  double head_since_ = 0;
  Count heads_displaced_ = 0;
};

/// Stands for the orbit where nobody retries, and compiles to nothing.
struct NoOrbit {
  NoOrbit(const Prepared& /*prepared*/, StreamKey /*key*/) {}
  static bool exists() { return false; }
  static Count size() { return 0; }
  static double skipped_retry_rate() { return 0; }
  static double oldest_arrival() { return infinity; }
  static bool takes_blocked(const Customer& /*customer*/) { return false; }
  static void add(const Customer& /*customer*/, double /*now*/) {}
  static void shift(double /*by*/) {}
};

}  // namespace nstar::core
