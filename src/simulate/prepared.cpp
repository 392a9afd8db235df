#include "simulate/prepared.hpp"

#include <algorithm>

#include "model/features.hpp"
#include "model/load.hpp"
#include "model/timetable.hpp"
#include "policies/autoscaler/defaults.hpp"

namespace nstar::core {
namespace {

/// Adds the constant times in a distribution, a declared duration or a struct of settings. D is not one: it is an
/// amount of work, which is never added to the clock.
template <class Value>
void add_constants(std::vector<double>& times, const Value& value, const Field& field = {}) {
  if constexpr (std::same_as<Value, Distribution>) {
    if (has_atoms(value)) times.push_back(mean(value));
  } else if constexpr (std::same_as<Value, double>) {
    if (field.rule.quantity == Quantity::duration && field.feature != Feature::work_trigger) times.push_back(value);
  } else if constexpr (HasFields<Value>) {
    for_each_field(value, [&](const Field& key, const auto& member) { add_constants(times, member, key); });
  } else if constexpr (requires { value.has_value(); }) {
    if (value) add_constants(times, *value, field);
  }
}

/// The positive constants that get added to the clock.
std::vector<double> constant_times(const System& system) {
  std::vector<double> times;
  for (const Distribution& service : service_distributions(system)) add_constants(times, service);
  for (const Traffic& traffic : traffic_of(system)) {
    if (std::holds_alternative<ServiceTrace>(traffic.service)) times.push_back(mean_service(traffic));
    add_constants(times, traffic.patience);
  }
  add_constants(times, system.batch);
  add_constants(times, system.breakdowns);
  if (system.retrial) add_constants(times, system.retrial->delay);
  add_constants(times, system.policy);
  std::erase_if(times, [](double time) { return time <= 0 || time == infinity; });
  return times;
}

double instant_width(const System& system) {
  constexpr double of_gap = 1e-9;       // wide enough for rounding, yet a random time hardly ever falls so close
  constexpr double of_constant = 1e-4;  // so that a constant is never taken for no time at all
  constexpr double of_service = 1e-13;  // so that a clock that has run for one service time still resolves the width
  const double mean_gap = 1 / arrival_rate(system.arrivals);
  double width = mean_gap > 0 && mean_gap < infinity ? of_gap * mean_gap : of_gap;
  for (const double time : constant_times(system)) width = std::min(width, of_constant * time);
  return std::max(width, of_service * mean_service(system));
}

/// Logs and sequences have no distributions, and can tie.
bool can_arrivals_tie(const System& system) {
  const auto can_tie = [](const Traffic& traffic) {
    return traffic.group || std::holds_alternative<Trace>(traffic.arrivals) ||
           std::holds_alternative<Sequence>(traffic.arrivals);
  };
  return std::ranges::any_of(traffic_of(system), can_tie) || std::ranges::any_of(gap_distributions(system), has_atoms);
}

bool can_services_tie(const System& system) {
  const auto is_logged = [](const Traffic& traffic) { return std::holds_alternative<ServiceTrace>(traffic.service); };
  return std::ranges::any_of(traffic_of(system), is_logged) ||
         std::ranges::any_of(service_distributions(system), has_atoms);
}

bool can_abandonments_tie(const System& system) {
  return std::ranges::any_of(traffic_of(system),
                             [](const Traffic& one) { return one.patience && has_atoms(*one.patience); });
}

std::optional<Sampler> sampler_if_random(const std::optional<Distribution>& time, SamplerCache& samplers) {
  return time && !is_constant(*time) ? std::optional(samplers.get(*time)) : std::nullopt;
}

std::vector<TailCell> by_length(const Sampler& sampler) {
  std::vector<TailCell> cells = sampler.tail();
  double total = 0;
  for (TailCell& cell : cells) cell.probability = total += cell.probability * cell.value;
  return cells;
}

}  // namespace

Instants::Instants(const System& system)
    : width(instant_width(system)), arrivals_are_distinct(!can_arrivals_tie(system)) {
  const Policy policy = system.policy.value_or(Policy{});
  const bool services_tie = can_services_tie(system);
  const auto give_lead = [&](Event kind, int widths, bool is_exact) {
    longest_lead = widths * width;
    leads[static_cast<std::size_t>(kind)] = is_exact ? longest_lead : 0;
  };
  give_lead(Event::look, -1, true);
  give_lead(Event::retry, 1, system.retrial && has_atoms(system.retrial->delay));
  give_lead(Event::abandonment, 2, can_abandonments_tie(system));
  give_lead(Event::interval_end, 3, true);
  give_lead(Event::tick, 3, true);
  // A time-out of 0 falls on the end of a service, or of a lone server's set-up, and is as exact as that is.
  const bool follows_setup = policy.per_server && policy.setup && has_atoms(*policy.setup);
  give_lead(Event::idle_timeout, 4,
            (policy.idle_timeout && has_atoms(*policy.idle_timeout) && mean(*policy.idle_timeout) > 0) ||
                services_tie || follows_setup);
  // A replica is killed with this rank too.
  give_lead(Event::setup_end, 5, policy.type || (policy.setup && has_atoms(*policy.setup)));
  give_lead(Event::service_end, 6, services_tie);
  const bool starts_can_tie =
      services_tie || (!arrivals_are_distinct && (system.policy || system.retrial || system.batch));
  no_wait = starts_can_tie ? longest_lead : 0;
}

Prepared::Prepared(System system_to_run, SamplerCache& samplers)
    : system(std::move(system_to_run)),
      features(features_of(system)),
      recipe(system, samplers),
      controls(controls_of(system)),
      rule(system.policy.value_or(Policy{}), system.policy.value_or(Policy{})),
      instants(system),
      switches(system.policy && fewest_servers(*system.policy) < system.servers),
      controller(chosen_controller(switches ? *system.policy : Policy{})),
      has_setup(switches && system.policy->setup && mean(*system.policy->setup) > 0),
      needs_coins(rule.count && rule.count->n1 != rule.count->n2) {
  if (switches && system.policy->schedule) timetable = timetable_of(system);
  if (has_free_rota(system)) rota = laid_rota(system);
  if (has_setup) setup = samplers.get(*system.policy->setup);
  for (const Traffic& traffic : traffic_of(system))
    patiences.push_back(traffic.patience ? std::optional(samplers.get(*traffic.patience)) : std::nullopt);
  if (switches) {
    vacation = sampler_if_random(system.policy->t, samplers);
    idle_timeout = sampler_if_random(system.policy->idle_timeout, samplers);
    constexpr double vacations_to_forget = 100;
    if (vacation) vacation_memory = vacations_to_forget * mean(*system.policy->t) * (1 + squared_cv(*system.policy->t));
  }
  if (const auto& breakdowns = system.breakdowns) {
    up = samplers.get(breakdowns->up);
    repair = samplers.get(breakdowns->repair);
    if (!is_exponential(breakdowns->up)) up_by_length = by_length(up);
  }
  if (system.retrial) {
    retry_delay = samplers.get(system.retrial->delay);
    unit_exponential = samplers.get(Exponential{1});
  }
}

}  // namespace nstar::core
