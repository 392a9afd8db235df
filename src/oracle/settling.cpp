#include "oracle/settling.hpp"

#include <bit>
#include <cmath>

#include "model/features.hpp"
#include "model/load.hpp"
#include "oracle/faults.hpp"
#include "oracle/pilot.hpp"
#include "oracle/rare/cold_start.hpp"
#include "policies/autoscaler/defaults.hpp"
#include "policies/autoscaler/time_scales.hpp"
#include "simulate/events/engine.hpp"

namespace nstar::core {
namespace {

// A pilot starts as short as a replication, and doubles. The upper limits keep it, a warm-up, and the wait for a
// cycle's end to a second or so each; a system that needs more gets a warning.
constexpr Count shortest_pilot = 2048;
constexpr Count longest_pilot = Count{1} << 24;
constexpr double most_pilot_retries = 2e7;
constexpr Count longest_warm_up = Count{1} << 22;
constexpr Count longest_overrun = Count{1} << 25;
/// Enough cycles to judge their length by.
constexpr Count enough_cycles = 16;
/// A warm-up lasts this many of any time that the system takes to forget its start. That leaves about e^-10 of a bias.
constexpr double memories_to_forget = 10;
/// An autoscaler's window forgets outright. These see it overshoot after the start, come down, and settle.
constexpr double holds_to_forget = 4;
/// No warm-up is lengthened past this for the sake of long jobs alone: a heavy tail would ask for any length.
constexpr double longest_wait_for_jobs = 1 << 19;

/// The time by which all but a thousandth of the distribution's moment of this order has passed: the least t with
/// E max(X - t, 0)^order <= E X^order / 1000.
double time_to_outlast(const Sampler& sampler, int order) {
  const std::vector<TailCell> cells = sampler.tail();
  const auto moment_past = [&](double time) {
    double total = 0;
    for (const TailCell& cell : cells) {
      const double rest = std::max(cell.value - time, 0.0);
      total += cell.probability * (order == 1 ? rest : rest * rest);
    }
    return total;
  };
  const double allowed = moment_past(0) / 1000;
  return std::ranges::partition_point(cells, [&](const TailCell& cell) { return moment_past(cell.value) > allowed; })
      ->value;
}

/// A replication starts with no long job in service. This many customers come before it holds as many as is usual.
double customers_to_fill(const Prepared& prepared) {
  double time = 0;
  for (const Sampler& service : prepared.recipe.services) time = std::max(time, time_to_outlast(service, 1));
  // The same goes for a repair, and for the queue that it leaves.
  if (prepared.system.breakdowns)
    time += time_to_outlast(prepared.repair, 2) / std::max(1 - load(prepared.system), 0.1);
  return customer_rate(prepared.system) * time;
}

/// The customers who come from a slow cold start until its queue has drained. The waiting that it causes grows as the
/// square of its length. A shorter warm-up would leave the window without the queues of earlier cold starts.
double customers_in_cold_start(const Prepared& prepared, const Settling& settling) {
  const System& system = prepared.system;
  const bool can_leave = can_lose(system) || can_all_abandon(system);
  const double spare = can_leave ? std::max(1 - load(system), 0.5) : 1 - load(system);
  return customer_rate(system) * (settling.trigger_delay + time_to_outlast(prepared.setup, 2)) / std::max(spare, 1e-3);
}

/// The bounds on cold starts, and the fluid model of rare events, are worked out for these features.
constexpr Features rare_events_cover = one_at_a_time | threshold_policies | with_slots | timed_policies | mixed_models |
                                       Features{Feature::service_by_interval, Feature::free_rota, Feature::orbit_head};

/// Holds the servers on at the start if, once off, they would soon come back. Otherwise off may be the usual state.
void try_to_hold_on(const Prepared& prepared, StreamKey key, Settling& settling) {
  using enum Feature;
  const bool switch_together =
      prepared.features.is_within(one_at_a_time | joint_switching | with_slots |
                                  Features{classes, groups, batches, breakdowns, orbit_head, off_at, random_timer});
  if (!prepared.switches || !switch_together || settling.held_on > 0 || settling.may_stay_off) return;
  const auto delay = longest_trigger_delay(prepared, key);
  settling.may_stay_off = !delay;
  if (!delay) return;
  settling.trigger_delay = *delay;
  settling.held_on = customers_to_hold(prepared.system);
}

/// Whether any run could see a cold start: none has 1e12 customers.
bool may_start_cold(const Settling& settling) { return settling.rest_chance.value_or(0) > 1e-12; }

/// The customers who arrive during the system's own delays. A pilot that watches the count could miss one.
double customers_in_delays(const Prepared& prepared, const Settling& settling) {
  const System& system = prepared.system;
  const Policy policy = system.policy.value_or(Policy{});
  const double switching =
      settling.held_on > 0 ? 0 : mean(policy.setup.value_or(Deterministic{0})) + policy.poll.value_or(0);
  const double delays = settling.slowdown * mean_service(system) * (1 + service_variability(system)) / 2 + switching +
                        (switches_singly(policy) && policy.idle_timeout ? mean(*policy.idle_timeout) : 0) +
                        (system.retrial ? mean(system.retrial->delay) : 0);
  const Batch batch = system.batch.value_or(Batch{});
  return customer_rate(system) * (delays + batch.per_customer * static_cast<double>(batch.max)) +
         static_cast<double>(batch.max - 1);
}

/// The customers who arrive while the queue or the orbit forgets its size, where a long patience or long delays make it
/// large. A queue that the servers keep up with forgets sooner, as in heavy traffic.
double customers_in_backlog_memory(const System& system) {
  const double rate = customer_rate(system);
  const double patient =
      load(system) < 1 ? (1 + service_variability(system)) / std::pow(1 - load(system), 2) : infinity;
  const double of_queue = can_all_abandon(system) && !has_limited_room(system)
                              ? std::min(rate * longest_mean_patience(system), patient)
                              : 0;
  return std::max(of_queue, system.retrial ? rate * mean(system.retrial->delay) : 0);
}

/// A pilot can end in a calm stretch of a queue near saturation, and take that for a short memory. Controls would then
/// make a biased run look precise, so their warm-up also lasts the relaxation time in heavy traffic several times over.
double warm_up_for_controls(const Prepared& prepared) {
  const System& system = prepared.system;
  const auto* controls = std::get_if<SteadyControls>(&prepared.controls);
  if (controls == nullptr || system.patience || has_limited_room(system) || load(system) >= 1) return 0;
  const double drift = controls->servers * controls->mean_gap - controls->mean_service;
  return memories_to_forget * controls->surprise_variance / (drift * drift);
}

/// Where all give up at a constant rate, a queue of any size is forgotten at that rate or faster. No pilot need show
/// it. Infinite for any other system.
double warm_up_by_patience(const System& system) {
  if (!system.patience || !is_exponential(*system.patience) || !features_of(system).is_within({Feature::patience}))
    return infinity;
  return memories_to_forget * customer_rate(system) * mean(*system.patience);
}

/// The customers who arrive while an autoscaler forgets its start; 0 if there is none.
double customers_in_holds(const Prepared& prepared) {
  const System& system = prepared.system;
  if (!prepared.switches || !has_autoscaler(system)) return 0;
  const double hold = longest_hold(*system.policy) + system.policy->shutdown.value_or(0);
  return holds_to_forget * customer_rate(system) * hold;
}

/// A pilot that ends within an autoscaler's first windows would take the calm before its next move for a steady state.
Count first_pilot_length(const Prepared& prepared) {
  const double customers = std::clamp(4 * customers_in_holds(prepared), double{shortest_pilot}, double{longest_pilot});
  return static_cast<Count>(std::bit_ceil(static_cast<std::uint64_t>(customers)));
}

/// The HPA leaves alone any count that is within its tolerance. Where the metric hardly varies, it therefore keeps
/// whichever it came to first.
bool count_may_stick(const Prepared& prepared, const Pilot& pilot) {
  if (!prepared.switches || !prepared.features.has(Feature::hpa_loop)) return false;
  const Policy policy = with_defaults(*prepared.system.policy);
  const auto most = static_cast<double>(prepared.system.servers);
  if (never_scales_down(policy) && fewest_servers(policy) > 0) return pilot.last_replicas() < most;
  if (pilot.late_moves() >= enough_cycles || policy.metric != HpaSettings::Reading::present) return false;
  const auto is_tolerated = [&](double count) {
    return count >= static_cast<double>(std::max<Count>(1, policy.min_servers.value())) && count <= most &&
           std::abs(pilot.late_present() / (policy.target.value() * count) - 1) <= policy.tolerance.value();
  };
  return is_tolerated(pilot.last_replicas() - 1) || is_tolerated(pilot.last_replicas() + 1);
}

/// The arrivals that it takes to forget the state of the arrival process.
double arrival_memory(const Arrivals& arrivals) {
  const auto* chain = std::get_if<MarkovRenewal>(&arrivals);
  if (chain == nullptr) return 0;
  // Steps of the lazy chain, which has no period, until a start in the likeliest state is forgotten.
  const std::vector<double> shares = stationary_shares(*chain);
  const std::size_t states = shares.size();
  std::vector<double> now(states);
  now[std::ranges::max_element(shares) - shares.begin()] = 1;
  double longest_stay = 0;
  for (std::size_t k = 0; k < states && states > 1; ++k) {
    if (shares[k] > 0 && shares[k] < 1) longest_stay = std::max(longest_stay, 1 / (1 - chain->transitions[k][k]));
  }
  const std::size_t most_steps = 1'000'000 / (states * states);
  std::size_t steps = 0;
  for (double distance = 1; distance > 0.1 && steps < most_steps; ++steps) {
    std::vector<double> next = now;
    for (std::size_t i = 0; i < states * states; ++i)
      next[i % states] += now[i / states] * chain->transitions[i / states][i % states];
    distance = 0;
    for (std::size_t k = 0; k < states; ++k) distance += std::abs((now[k] = next[k] / 2) - shares[k]);
  }
  return std::max(longest_stay, static_cast<double>(steps) / 2);
}

/// The same in customers, for the class that takes longest.
double arrival_memory(const System& system) {
  double memory = 0;
  for (const Traffic& traffic : traffic_of(system)) {
    const double groups = arrival_memory(traffic.arrivals);
    if (groups > 0) memory = std::max(memory, groups * mean_size(traffic.group) / share_of(traffic, system));
  }
  return memory;
}

/// A power of two, so that like candidates get the same warm-up and can share a tape; for a sequence, whole rounds.
Count rounded_warm_up(double customers, const Arrivals& arrivals) {
  const auto least = static_cast<std::uint64_t>(std::clamp(customers, 256.0, static_cast<double>(longest_warm_up)));
  const auto* sequence = std::get_if<Sequence>(&arrivals);
  const std::uint64_t round = sequence != nullptr ? sequence->gaps.size() : 1;
  return static_cast<Count>((std::bit_ceil(least) + round - 1) / round * round);
}

/// Whether an arrival that finds the system at rest meets nothing of the past: no state of a chain, and no clock that
/// ran on. The clock of T starts at the switch-off, which matters unless the gaps have no memory.
bool starts_afresh_at_rest(const System& system) {
  using enum Feature;
  Features supported{unlimited_servers, limited_room,        patience, retrial,      policy,      threshold, bilevel,
                     work_trigger,      oldest_wait_trigger, setup,    idle_timeout, min_servers, per_server};
  for (const Feature feature : {groups, batches, orbit_head, off_at, random_timer}) supported.add(feature);
  for (const Feature feature : {periodic_trigger, classes}) supported.add(feature, has_poisson_arrivals(system));
  supported.add(breakdowns, system.breakdowns && is_exponential(system.breakdowns->up));
  return features_of(system).is_within(supported | with_slots);
}

/// A load below 1 is enough for stability, except with an orbit whose delays are not exponential, or an autoscaler that
/// does not start the replicas that it may, or a limit that is not known.
bool may_drift(const System& system) {
  if (has_unknown_limit(system)) return true;
  if (has_autoscaler(system) && !can_lose(system) && (!can_all_abandon(system) || has_slots_for_all(system)))
    return true;
  if (!system.retrial || can_lose(system)) return false;
  return !is_exponential(system.retrial->delay) || load(system) >= 1 || (has_patience(system) && system.policy) ||
         system.batch;
}

/// Where the limit is not known, the queue that cannot leave must stay well below the square root of the pilot's
/// length. One just past the limit wanders that far.
bool is_clear_of_limit(const System& system, const Tally& seen) {
  if (!has_unknown_limit(system)) return true;
  double area = seen[Sum::orbit_area];
  for (const Traffic& traffic : system.classes.empty() ? std::vector<Traffic>{} : traffic_of(system))
    area += traffic.patience ? 0 : seen.of(find_class(system, traffic.name))[Sum::queue_area];
  constexpr double well_below = 0.05;
  return area / seen[Sum::time] < well_below * std::sqrt(seen[Sum::arrivals]);
}

/// The warm-up that rare events need in a system that shows no cycles, and whether it can be had.
double warm_up_for_rare_events(const Prepared& prepared, Settling& settling) {
  const double for_jobs = settling.slowdown * customers_to_fill(prepared);
  const double for_starts =
      settling.held_on > 0 && may_start_cold(settling) ? customers_in_cold_start(prepared, settling) : 0;
  if (for_jobs > 2 * longest_wait_for_jobs || for_starts > 2 * longest_warm_up) settling.is_certain = false;
  if (!features_of(prepared.system).is_within(rare_events_cover)) settling.is_certain = false;
  // Off and on may each last longer than any run, which then shows only the one that it starts in.
  if (settling.may_stay_off && settling.rest_chance < seldom_at_rest) settling.is_certain = false;
  return std::max(std::min(for_jobs, longest_wait_for_jobs), 2 * static_cast<double>(settling.held_on) + for_starts);
}

/// A day's pattern would mislead a pilot, so this goes by the delays and by the relaxation time in heavy traffic.
Settling settling_of_passes(const Prepared& prepared, StreamKey key) {
  const System& system = prepared.system;
  Settling settling;
  if (has_slowdown(system)) {
    settling.slowdown = slowdown_seen(system, run_events(prepared, {}, {key, {.length = 1}}).whole);
  }
  settling.count_may_stick =
      prepared.switches && never_scales_down(*system.policy) && fewest_servers(*system.policy) > 0;
  if (prepared.switches) settling.rest_chance = cold_start_chance(prepared, key);
  if (settling.rest_chance < seldom_at_rest) try_to_hold_on(prepared, key, settling);
  const double per_pass = customers_in_pass(system);
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  const double volume_cv = profile != nullptr ? profile->volume_cv : 0;
  double variability = 1 + service_variability(system) + volume_cv * volume_cv * per_pass;
  if (profile == nullptr) {
    variability += 2 * arrival_memory(system);
    for (const Distribution& gap : gap_distributions(system)) variability += std::min(squared_cv(gap), 100.0);
  }
  for (const Traffic& traffic : traffic_of(system)) variability += traffic.group ? 2 * traffic.group->mean_ahead() : 0;
  double relaxation = load(system) < 1 ? variability * std::pow(load(system) / (1 - load(system)), 2) : infinity;
  if (can_all_abandon(system)) relaxation = std::min(relaxation, customer_rate(system) * longest_mean_patience(system));
  if (can_lose(system)) relaxation = std::min(relaxation, std::pow(static_cast<double>(system.waiting_room), 2));
  const double threshold = prepared.rule.count ? static_cast<double>(prepared.rule.count->n2) : 0;
  const double customers =
      std::max(8 * (customers_in_delays(prepared, settling) + relaxation + threshold) + customers_in_holds(prepared),
               warm_up_for_rare_events(prepared, settling));
  const double passes = std::ceil(std::min(customers, static_cast<double>(longest_warm_up)) / per_pass);
  settling.warm_up = std::max<Count>(1, static_cast<Count>(passes));
  settling.is_certain = settling.is_certain && customers <= longest_warm_up;
  return settling;
}

}  // namespace

Settling find_settling(const Prepared& prepared, StreamKey pilot_key) {
  const System& system = prepared.system;
  if (is_finite_run(system)) return {};
  if (runs_in_passes(system)) return settling_of_passes(prepared, pilot_key);

  const double memory = memories_to_forget * arrival_memory(system);
  const double holds = customers_in_holds(prepared);
  Settling settling;
  settling.regenerates = starts_afresh_at_rest(system);
  for (Count length = first_pilot_length(prepared);; length *= 2) {
    Pilot pilot(length, holds > 0);
    const Outcome outcome =
        run_events(prepared, {}, {pilot_key, {.length = length, .held_on = settling.held_on}}, &pilot);
    settling.fault = fault_of(outcome.ending, system);
    if (settling.fault) return settling;
    settling.slowdown = slowdown_seen(system, outcome.whole);
    settling.count_may_stick = count_may_stick(prepared, pilot);
    const Retrial retrial = system.retrial.value_or(Retrial{});
    const bool is_costly =
        (!is_exponential(retrial.delay) || retrial.is_by_head()) && outcome.whole[Sum::retries] > most_pilot_retries;
    const bool is_clear = is_clear_of_limit(system, outcome.whole);
    const bool is_last = length >= (is_clear ? longest_pilot : longest_pilot / 4) || is_costly;
    if (is_clear && pilot.shows_cycles(is_last ? 2 : enough_cycles)) {
      settling.is_certain = settling.is_certain || pilot.shows_cycles(enough_cycles);
      settling.is_certain = settling.is_certain && holds <= longest_warm_up;
      settling.overrun = pilot.overrun();
      settling.rest_chance.reset();
      settling.held_on = 0;
      settling.warm_up = rounded_warm_up(std::max({20 * settling.overrun, memory, holds}), system.arrivals);
      return settling;
    }
    if (prepared.switches && !settling.rest_chance) {
      settling.rest_chance = cold_start_chance(prepared, pilot_key);
      // From here on the pilots are spared the cold start too, which would pass for slow settling.
      if (settling.rest_chance < seldom_at_rest) try_to_hold_on(prepared, pilot_key, settling);
      if (settling.held_on > 0 && !is_last) continue;
    }
    const double delays = memories_to_forget * customers_in_delays(prepared, settling) + holds;
    // With unlimited slots, a runaway slows every job without bound, which would pass for a long memory.
    constexpr double runaway_slowdown = 1000;
    const bool is_runaway = system.concurrency == unlimited && settling.slowdown > runaway_slowdown;
    const bool is_long =
        is_costly || (length >= longest_pilot / 16 && (is_runaway || static_cast<double>(length) > 10 * delays));
    if (is_long && may_drift(system) && pilot.shows_drift()) {
      settling.fault = drift_fault(system);
      return settling;
    }
    // A longer pilot may yet see the count move.
    if (settling.count_may_stick && !is_long && !is_last) continue;
    const double known = std::max(delays, warm_up_by_patience(system));
    const bool is_known = static_cast<double>(length) >= known && known <= longest_warm_up;
    settling.is_certain = is_known || (is_clear && pilot.shows_short_memory());
    if (settling.is_certain || settling.count_may_stick || is_last) {
      settling.is_certain = settling.is_certain && holds <= longest_warm_up;
      try_to_hold_on(prepared, pilot_key, settling);
      const double rare = warm_up_for_rare_events(prepared, settling);
      settling.warm_up = rounded_warm_up(std::max({is_known ? known : static_cast<double>(pilot.warm_up()), memory,
                                                   delays, rare, warm_up_for_controls(prepared)}),
                                         system.arrivals);
      return settling;
    }
  }
}

// Each replication pays for a warm-up. A length as great slows the first estimate little, and lets a longer run make do
// with far fewer replications.
Count shortest_replication(const Prepared& prepared) {
  const System& system = prepared.system;
  const bool is_chain = std::holds_alternative<MarkovRenewal>(system.arrivals);
  if (runs_in_passes(system) || (!is_chain && !std::holds_alternative<Renewal>(system.arrivals))) return 0;
  // A lighter load empties the system often, and whole cycles then need no warm-up for long jobs.
  constexpr double light_load = 4;
  const double load = offered_load(system);
  const double for_jobs = load > light_load ? std::min(customers_to_fill(prepared), longest_wait_for_jobs) : 0;
  const double backlog = load > light_load ? customers_in_backlog_memory(system) : 0;
  const double memory = memories_to_forget * std::max({arrival_memory(system), load, backlog});
  return rounded_warm_up(std::max({memory, for_jobs, customers_in_holds(prepared)}), system.arrivals);
}

double slowdown_seen(const System& system, const Tally& seen) {
  const double work = seen[Sum::served] * mean_service(system);
  return has_slowdown(system) && work > 0 ? std::max(1.0, (seen[Sum::sojourn] - seen[Sum::wait]) / work) : 1;
}

Window choose_window(const Settling& settling, Count length, bool may_overrun) {
  // To run on to the end of a cycle may add 5% to a replication, or as much as the warm-up that it saves.
  const Count affordable = std::max(length / 20, may_overrun ? settling.warm_up : 0);
  const bool whole_cycles = settling.overrun <= static_cast<double>(affordable);
  return {.warm_up = whole_cycles && settling.regenerates ? 0 : settling.warm_up,
          .length = length,
          .whole_cycles = whole_cycles,
          .longest_overrun = longest_overrun,
          .held_on = settling.held_on};
}

Window staggered(Window window, StreamKey key) {
  // A warm-up is many cycles long, so a quarter of a long one will do.
  constexpr Count short_warm_up = 1 << 15;
  const Count most = std::min(window.warm_up, std::max(window.warm_up / 4, short_warm_up));
  window.warm_up += static_cast<Count>(to_unit(key.child(Source::warm_up).bits()) * static_cast<double>(most));
  return window;
}

}  // namespace nstar::core
