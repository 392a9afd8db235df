#include "oracle/rare/cold_start.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/load.hpp"
#include "oracle/rare/rest_chance.hpp"
#include "simulate/events/engine.hpp"

namespace nstar::core {
namespace {

/// A short run of about so many customers, as a window for these arrivals.
Count window_units(const System& system, Count customers) {
  return static_cast<Count>(std::ceil(static_cast<double>(customers) / customers_in_pass(system.arrivals)));
}

class FirstSwitchOn : public Watcher {
 public:
  explicit FirstSwitchOn(Count warm_servers) : warm_servers_(static_cast<double>(warm_servers)) {}

  void passes(double duration, const PathPoint& state) override {
    has_come = has_come || state.not_off > warm_servers_;
    if (!has_come) time += duration;
  }

  bool has_come = false;
  double time = 0;

 private:
  double warm_servers_;
};

std::optional<double> first_switch_on(const Prepared& prepared, StreamKey key) {
  for (const Count customers : {1 << 9, 1 << 13, 1 << 17}) {
    FirstSwitchOn first(prepared.rule.min_servers);
    run_events(prepared, {}, {key, {.length = window_units(prepared.system, customers)}}, &first);
    if (first.has_come) return first.time;
  }
  return {};
}

}  // namespace

// Customers who leave unserved do not keep the system busy, so a short run with the servers held on counts them.
double cold_start_chance(const Prepared& prepared, StreamKey key) {
  const System& system = prepared.system;
  if (!can_lose(system) && !can_abandon(system)) return rest_chance(prepared, 1);
  constexpr Count sample = 2048;  // gives the share served to about 1%
  const Count filled = customers_to_hold(system);
  const Window window{
      .warm_up = window_units(system, filled), .length = window_units(system, filled + sample), .held_on = unlimited};
  const Tally tally = run_events(prepared, {}, {key, window}).whole;
  return rest_chance(prepared, std::min(1.0, tally[Sum::served] / std::max(tally[Sum::arrivals], 1.0)));
}

double trigger_delay(const Prepared& prepared) {
  const Policy policy = prepared.system.policy.value_or(Policy{});
  const double load = offered_load(prepared.system);
  const auto& count = prepared.rule.count;
  const double by_count =
      count ? static_cast<double>(count->n2 - 1) / arrival_rate(prepared.system.arrivals) : infinity;
  const double by_work = policy.d && load > 0 ? *policy.d / load : infinity;
  const double first =
      std::min({by_count, by_work, policy.t.value_or(infinity), policy.oldest_wait.value_or(infinity)});
  return (first < infinity ? first : 0) + policy.poll.value_or(0);
}

std::optional<double> longest_trigger_delay(const Prepared& prepared, StreamKey key) {
  double longest = trigger_delay(prepared);
  if (!prepared.system.patience && prepared.rule.min_servers == 0) return longest;
  // The wait for a crowd is about exponential, and the longest of eight is nearly three times its mean.
  for (int run = 0; run < 8; ++run) {
    const auto time = first_switch_on(prepared, key.child(run));
    if (!time) return {};
    longest = std::max(longest, *time);
  }
  return longest;
}

// Filling takes about one offered load of customers, and longer as service varies. Twice that is held, in whole blocks.
Count customers_to_hold(const System& system) {
  constexpr double most = 1 << 20;
  const double customers = 2 * offered_load(system) * (1 + service_variability(system));
  return static_cast<Count>(
      std::bit_ceil(static_cast<std::uint64_t>(std::clamp(customers, double{TapeBlock::capacity}, most))));
}

}  // namespace nstar::core
