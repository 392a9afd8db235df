#include "oracle/rare/cold_start.hpp"

#include <algorithm>
#include <bit>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <map>

#include "fields/limits.hpp"
#include "model/load.hpp"
#include "policies/autoscaler/defaults.hpp"
#include "policies/autoscaler/time_scales.hpp"
#include "simulate/events/engine.hpp"

namespace nstar::core {
namespace {

/// Gaps that are at least as long as the real ones: the longest of a sequence, or of a chain's states at each quantile.
std::vector<TailCell> slowest_gaps(const TapeRecipe& recipe) {
  if (const auto* sequence = std::get_if<Sequence>(&recipe.arrivals)) return {{std::ranges::max(sequence->gaps), 1}};
  std::vector<TailCell> slowest = recipe.gaps.front().tail();
  for (const Sampler& state : recipe.gaps) {
    const std::vector<TailCell> cells = state.tail();
    for (std::size_t i = 0; i < cells.size(); ++i) slowest[i].value = std::max(slowest[i].value, cells[i].value);
  }
  return slowest;
}

/// Service times that are at most as long as the real ones, at 512 equal steps of probability.
std::vector<double> quickest_services(const TapeRecipe& recipe) {
  constexpr unsigned bits = 9;
  std::vector<double> times(std::size_t{1} << bits, infinity);
  for (const Sampler& state : recipe.services) {
    for (std::uint64_t i = 0; i < times.size(); ++i) times[i] = std::min(times[i], state(i << (64 - bits)));
  }
  return times;
}

// Let u(t) be the chance that a customer who came t ago has left, and all before them too. With F the distribution of
// a stay and A a gap, u(t) = F(t) E u(t + A). That is solved backwards on a grid. Each gap is split between the two
// grid points around it, which makes arrivals burstier, and F is rounded up: both can only raise the answer.
double renewal_rest_chance(const std::vector<TailCell>& gaps, const std::vector<double>& services, double served_share,
                           double timeout) {
  constexpr std::size_t points = 1024;
  const double step = services.back() / points;
  const auto split = [&](double less) {
    std::map<std::size_t, double> weights;
    for (const TailCell& gap : gaps) {
      if (gap.value < less) continue;
      const double steps = step > 0 ? std::min((gap.value - less) / step, double{points}) : points;
      const auto below = static_cast<std::size_t>(steps);
      const double fraction = steps - static_cast<double>(below);
      weights[below] += gap.probability * (1 - fraction);
      weights[below + 1] += gap.probability * fraction;
    }
    return std::vector<std::pair<std::size_t, double>>(weights.begin(), weights.end());
  };

  const auto weights = split(0);
  const double in_place = weights.front().first == 0 ? weights.front().second : 0;
  std::vector<double> all_gone(2 * points + 2, 1);
  for (std::size_t i = points; i-- > 0;) {
    const auto longer = services.end() - std::ranges::upper_bound(services, static_cast<double>(i + 1) * step);
    const double gone = 1 - served_share * static_cast<double>(longer) / static_cast<double>(services.size());
    double earlier = 0;
    for (const auto& [steps, weight] : weights) earlier += steps > 0 ? weight * all_gone[i + steps] : 0;
    if (gone < 1) all_gone[i] = gone * earlier / (1 - gone * in_place);
  }
  double chance = 0;
  for (const auto& [steps, weight] : split(timeout)) chance += weight * all_gone[steps];
  return chance;
}

/// An upper bound on the chance that an arrival finds the system empty, and empty for at least the time-out.
/// It is that of unlimited servers, where nobody waits. Only `served_share` of the customers are taken to stay at all.
/// The arrivals must not be a trace.
double rest_chance(const Prepared& prepared, double served_share, double timeout) {
  const System& system = prepared.system;
  // Under Poisson arrivals the chance is e^-m, where m customers are expected to come in a stay and a time-out.
  const double exposure = served_share * mean_service(system) + timeout;
  if (const auto* profile = std::get_if<Profile>(&system.arrivals)) {
    const double expected = profile->open_times.empty() ? std::ranges::min(profile->rates) * exposure : 0;
    const double spread = profile->volume_cv * profile->volume_cv;
    return spread > 0 ? std::pow(1 + expected * spread, -1 / spread) : std::exp(-expected);
  }
  if (has_poisson_arrivals(system)) return std::exp(-exposure / mean(std::get<Renewal>(system.arrivals).gap));
  return std::min(1.0, renewal_rest_chance(slowest_gaps(prepared.recipe), quickest_services(prepared.recipe),
                                           served_share, timeout));
}

// KEDA scales to zero after k polls in a row that each find at most `activation` present. With Poisson arrivals and
// unlimited servers, all k find nobody with the chance p^n, where p is that of one poll and
// n = 1 + (k - 1) E min(S, interval) / E S. Other independent gaps are taken to do the same, unless one long gap is
// likelier. A busy system can well have nobody waiting, so that metric gives no bound.
double keda_zero_chance(const Prepared& prepared, double served_share) {
  const System& system = prepared.system;
  const Policy policy = with_defaults(*system.policy);
  const double activation = std::floor(policy.activation.value());
  const double service = mean_service(system);
  const bool has_bound = activation == 0 || has_poisson_arrivals(system);
  if (policy.metric == HpaSettings::Reading::waiting || !has_bound || service == 0) return 1;
  const double one_poll = activation == 0 ? rest_chance(prepared, served_share, 0)
                                          : boost::math::gamma_q(activation + 1, served_share * offered_load(system));
  if (!std::holds_alternative<Renewal>(system.arrivals)) return one_poll;

  const double interval = policy.polling_interval.value();
  const double later_polls = keda_polls_to_zero(policy) - 1;
  const std::vector<double> services = quickest_services(prepared.recipe);
  double renewed = 0;
  for (const double time : services)
    renewed += std::min(time, interval) / static_cast<double>(services.size()) / service;
  const double all_polls = std::max(std::pow(one_poll, 1 + later_polls * renewed),
                                    rest_chance(prepared, served_share, later_polls * interval));
  const double polls_an_arrival = 1 / (arrival_rate(system.arrivals) * interval);
  return std::min(1.0, all_polls * std::max(polls_an_arrival, 1.0));
}

/// With unlimited servers, the first customers of Poisson groups who are present would be a Poisson count. Other
/// customers are left out, which can only raise the chance. Those in a batch leave together, and give no bound.
double mixed_off_chance(const Prepared& prepared, double served_share) {
  const System& system = prepared.system;
  const Policy& policy = *system.policy;
  if (system.batch || policy.type == PolicyType::keda) return 1;
  const double timeout = policy.type         ? knative_time_to_zero(policy)
                         : policy.off_at > 0 ? 0
                                             : prepared.rule.idle_timeout.length;
  double present = 0;
  for (const Traffic& traffic : traffic_of(system)) {
    const auto* renewal = std::get_if<Renewal>(&traffic.arrivals);
    if (renewal == nullptr || !is_exponential(renewal->gap)) continue;
    // The share served is that of all classes, and one of them may have far less.
    const double share = system.classes.size() > 1 && (traffic.patience || can_lose(system)) ? 0 : served_share;
    present += (share * mean_service(traffic) + timeout) / mean(renewal->gap);
  }
  return present > 0 ? boost::math::gamma_q(static_cast<double>(policy.off_at.value_or(0) + 1), present) : 1;
}

double off_chance(const Prepared& prepared, double served_share) {
  const System& system = prepared.system;
  // Where company makes a service quicker, customers are present for less of the time.
  double quickest = 1;
  for (const auto& [customers, factor] : system.slowdown.points) quickest = std::min(quickest, factor);
  const double share = served_share * quickest;
  if (prepared.features.has_any({Feature::classes, Feature::groups, Feature::batches}) || system.policy->off_at > 0)
    return mixed_off_chance(prepared, share);
  if (!has_autoscaler(system)) return rest_chance(prepared, share, prepared.rule.idle_timeout.length);
  return system.policy->type == PolicyType::keda ? keda_zero_chance(prepared, share)
                                                 : rest_chance(prepared, share, knative_time_to_zero(*system.policy));
}

/// A short run of about so many customers, as a window for these arrivals.
Count window_units(const System& system, Count customers) {
  return static_cast<Count>(std::ceil(static_cast<double>(customers) / customers_in_pass(system)));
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
std::optional<double> cold_start_chance(const Prepared& prepared, StreamKey key) {
  const System& system = prepared.system;
  if (has_autoscaler(system) && fewest_servers(*system.policy) > 0) return {};
  if (!can_lose(system) && !can_abandon(system)) return off_chance(prepared, 1);
  constexpr Count sample = 2048;  // gives the share served to about 1%
  const Count filled = customers_to_hold(system);
  const Window window{
      .warm_up = window_units(system, filled), .length = window_units(system, filled + sample), .held_on = unlimited};
  const Tally tally = run_events(prepared, {}, {key, window}).whole;
  return off_chance(prepared, std::min(1.0, tally[Sum::served] / std::max(tally[Sum::arrivals], 1.0)));
}

double trigger_delay(const Prepared& prepared) {
  const Policy policy = prepared.system.policy.value_or(Policy{});
  if (policy.type) {
    const double to_activate = policy.activation.value_or(0) / customer_rate(prepared.system);
    return to_activate + time_to_wake(policy, std::min(offered_servers(prepared.system), double{limits::servers}));
  }
  const double load = offered_load(prepared.system);
  const auto& count = prepared.rule.count;
  const double by_count = count ? static_cast<double>(count->n2 - 1) / customer_rate(prepared.system) : infinity;
  const double by_work = policy.d && load > 0 ? *policy.d / load : infinity;
  // An arrival falls in a vacation in proportion to its length.
  const double by_period = policy.t ? mean(*policy.t) * (1 + std::min(squared_cv(*policy.t), 100.0)) : infinity;
  const double first = std::min({by_count, by_work, by_period, policy.oldest_wait.value_or(infinity)});
  return (first < infinity ? first : 0) + policy.poll.value_or(0);
}

std::optional<double> longest_trigger_delay(const Prepared& prepared, StreamKey key) {
  double longest = trigger_delay(prepared);
  if (!has_patience(prepared.system) && prepared.rule.min_servers == 0) return longest;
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
