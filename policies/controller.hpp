// A controller decides how many servers are on. It observes the station, says how many servers it wants, and says when
// to wake it. The station's pool of servers does the rest: set-ups, draining, and who serves whom.
#pragma once

#include <concepts>
#include <utility>

#include "fields/basics.hpp"
#include "fields/field.hpp"

namespace nstar::core {

/// The kinds of event other than an arrival, by rank: at one instant, those later in this list happen first. Arrivals
/// come after all but a look, which notes the state for a transient run. A `tick` is a poll or a timed trigger.
enum class Event { look, retry, abandonment, interval_end, tick, idle_timeout, setup_end, service_end };

struct Timer {
  double time = infinity;
  Event kind = Event::tick;
  bool operator<(const Timer& other) const { return time < other.time; }
};

/// What a controller sees. All times are on the station's clock.
struct Observation {
  double now = 0;
  /// Times that differ by no more than this are one instant.
  double instant = 0;
  /// Whether the ticks of this instant have had their turn.
  bool ticks_passed = true;
  /// No more customers will come, so those who are left must not be kept waiting for more.
  bool arrivals_ended = false;
  /// Customers who are waiting, in service or in the orbit.
  Count present = 0;
  Count waiting = 0;
  Count in_orbit = 0;
  /// The sum of the service times of those present.
  double work = 0;
  double empty_since = 0;
  /// The first arrival of whoever has waited longest. It is given only on request, and while `is_off`.
  double oldest_arrival = infinity;
  /// The servers on shift, which is the most that can be on.
  Count servers = 0;
  /// Servers that are busy or idle; and those together with the ones in set-up.
  Count ready = 0;
  Count not_off = 0;
  bool is_setting_up = false;
  /// For servers that switch singly: when the longest idle became idle, or infinity.
  double idle_since = infinity;
  /// Whether all the servers that can switch are off, and since when.
  bool is_off = false;
  double off_since = 0;
  /// Uniform on (0, 1), and new after each switch-off.
  double coin = 0;
  /// The customer who came last. It keys the draws of random timers, and is given only where there are any.
  Count latest_arrival = 0;

  /// A tick that is due now still waits for the events of this instant that outrank it.
  [[nodiscard]] bool is_due(double tick) const { return tick <= now && ticks_passed; }
};

/// The servers wanted from now on, those in set-up included; and a tick or idle time-out at which to be woken.
struct Decision {
  Count servers = 0;
  Timer timer = {};
};

/// `together`: to want more than the warm servers is to want them all, for one start-up and one set-up.
/// `singly`: each has a start-up of its own, and the longest idle stops first.
/// `replicas`: the same, but the newest stops first, whether it is in set-up, idle or busy.
enum class Switching { together, singly, replicas };

/// Each replication has a copy of the controller, which may keep any history. To add one, list it in policy.hpp.
template <class C>
concept Controller = std::copy_constructible<C> && HasFields<typename C::Settings> &&
    requires(C controller, const typename C::Settings& policy, const Observation& seen, Count present, double time) {
  // These two are passed the whole Policy. One that needs more than its own Settings takes `const auto&`.
  C(policy);
  { C::is_chosen(policy) } -> std::same_as<bool>;
  { C::switching } -> std::convertible_to<Switching>;
  // The servers that are ready at time 0 if this many customers are present. Those for 0 are the warm servers.
  { controller.initial_servers(present) } -> std::same_as<Count>;
  // Called at time 0, after each set-up, abandonment and change of shift, and when the system empties or stops being
  // empty. After any other arrival, departure or retry it is called only if `heeds` says so, which saves time.
  { controller.review(seen) } -> std::same_as<Decision>;
  { std::as_const(controller).heeds(present, seen.is_off) } -> std::same_as<bool>;
  // Called when the timer of the latest decision runs out. Returns the servers wanted. A review follows at the same
  // instant, so a controller that ticks must move its next tick on here.
  { controller.wake(seen) } -> std::same_as<Count>;
  // With an orbit, finding the oldest takes a search of everyone present.
  { controller.needs_oldest_arrival() } -> std::same_as<bool>;
  // The clock is often set back to 0, to keep its digits. The controller must take `time` off every time that it holds.
  controller.shift(time, seen.instant);
};

}  // namespace nstar::core
