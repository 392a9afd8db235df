#include "oracle/rare/unseen.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <functional>
#include <set>

#include "model/load.hpp"
#include "oracle/rare/cold_start.hpp"
#include "oracle/rare/episodes.hpp"

namespace nstar::core {
namespace {

/// A time of fewer means than this is an ordinary one, and runs see plenty like it.
constexpr double long_in_means = 8;
/// Covers the rounding of probabilities to cells, and the error of the fluid model.
constexpr double safety_factor = 1.25;

/// A distribution's upper tail, read from its cells.
class UpperTail {
 public:
  explicit UpperTail(std::vector<TailCell> cells)
      : cells_(std::move(cells)), probability_(cells_.size() + 1), mass_(cells_.size() + 1) {
    for (std::size_t i = cells_.size(); i-- > 0;) {
      probability_[i] = probability_[i + 1] + cells_[i].probability;
      mass_[i] = mass_[i + 1] + cells_[i].probability * cells_[i].value;
    }
  }

  [[nodiscard]] double longest() const { return cells_.back().value; }
  /// P(X > x).
  [[nodiscard]] double above(double x) const { return probability_[first_above(x)]; }
  /// E(X; X > x).
  [[nodiscard]] double mass_above(double x) const { return mass_[first_above(x)]; }
  /// E max(X - x, 0).
  [[nodiscard]] double excess_above(double x) const { return std::max(mass_above(x) - x * above(x), 0.0); }

 private:
  [[nodiscard]] std::size_t first_above(double x) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(cells_, x, {}, &TailCell::value) - cells_.begin());
  }

  std::vector<TailCell> cells_;
  std::vector<double> probability_;
  std::vector<double> mass_;
};

/// The cells of a time that is drawn from each sampler in its share of cases.
UpperTail mixed_tail(const std::vector<Sampler>& samplers, const std::vector<double>& shares) {
  if (samplers.size() == 1 && shares.front() == 1) return UpperTail(samplers.front().tail());
  std::vector<TailCell> cells;
  for (std::size_t state = 0; state < samplers.size(); ++state) {
    for (const TailCell& cell : samplers[state].tail()) cells.push_back({cell.value, shares[state] * cell.probability});
  }
  std::ranges::stable_sort(cells, {}, &TailCell::value);
  return UpperTail(std::move(cells));
}

/// P(N >= count) for a Poisson N.
double poisson_at_least(double count, double mean) {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return count == 0 ? 1 : mean > 0 ? boost::math::gamma_p(count, mean, InDoubles()) : 0;
}

class UnseenEvents {
 public:
  /// For the figures of a class, the crowds of less urgent classes are left out, since it goes ahead of them. Under
  /// preemption, so are their long jobs.
  UnseenEvents(const Prepared& prepared, const Recording& recording, const Tally& seen, double confidence,
               std::optional<std::size_t> subject = {})
      : prepared_(prepared),
        system_(prepared.system),
        recording_(recording),
        seen_(seen),
        missable_(-std::log((1 - confidence) / 2)),
        streams_(subject && system_.discipline != Discipline::fifo ? *subject + 1 : traffic_of(system_).size()) {}

  /// Long jobs, and repairs.
  [[nodiscard]] std::optional<Tally> long_services() const {
    EpisodeTally tally = empty_tally();
    add_long_jobs(tally);
    if (const auto& breakdowns = system_.breakdowns) {
      const UpperTail tail(prepared_.repair.tail());
      const double work = system_.batch ? seen_[Sum::at_work_area] : seen_[Sum::busy_area];
      const double failures = work / mean(breakdowns->up);
      // Where failures are few, a run may lack some of any length.
      const double shortest = mean(breakdowns->repair) * (failures < group_count ? 0.25 : long_in_means);
      for (const Episodes& repairs :
           largest(shortest, tail.longest(), [&](double y) { return failures * tail.above(y); }))
        tally.add_repairs(repairs);
    }
    return tally.result();
  }

  /// Long gaps, and long stays in a chain's quiet states.
  [[nodiscard]] std::optional<Tally> quiet_spells() const {
    EpisodeTally tally = empty_tally();
    for_each_stream([&](const Stream& stream) {
      const Arrivals& arrivals = stream.traffic.arrivals;
      if (stream.recipe.gaps.empty() || std::holds_alternative<Profile>(arrivals)) return;
      const auto* chain = std::get_if<MarkovRenewal>(&arrivals);
      const UpperTail tail =
          mixed_tail(stream.recipe.gaps, chain != nullptr ? stationary_shares(*chain) : std::vector{1.0});
      for (const Episodes& gaps : longest_draws(tail, 1 / arrival_rate(arrivals), stream.groups_seen))
        add_beside_others(tally, stream, gaps, 0, 0);
      add_long_stays(tally, stream, false);
    });
    return tally.result();
  }

  /// Long stays in a chain's busy states, and large groups.
  [[nodiscard]] std::optional<Tally> busy_spells() const {
    EpisodeTally tally = empty_tally();
    for_each_stream([&](const Stream& stream) {
      add_long_stays(tally, stream, true);
      const std::optional<Group>& group = stream.traffic.group;
      if (!group) return;
      const auto larger = [&](double size) { return stream.groups_seen * group->share_above(size); };
      // A group is a spell that is far shorter than the time to serve it.
      const double service = mean_service(stream.traffic);
      const double gap = 1e-3 * std::min(1 / customer_rate(system_), work_of_one(system_, service) / tally.slots());
      for (const Episodes& some :
           gap > 0 ? largest(long_in_means * group->mean(), infinity, larger) : std::vector<Episodes>{})
        tally.add_spells({some.duration * gap, some.count}, 1 / gap, service);
    });
    return tally.result();
  }

  [[nodiscard]] std::optional<Tally> cold_starts(const Settling& settling) const {
    if (!prepared_.switches) return {};
    EpisodeTally tally = empty_tally();
    const UpperTail setup(prepared_.setup.tail());
    const double mean_setup = setup.mass_above(0);
    const Bilevel levels = prepared_.rule.count.value_or(Bilevel{});
    const double trigger = std::max(settling.trigger_delay, trigger_delay(prepared_));
    const double emptyings = seen_[Sum::busy_periods] + seen_[Sum::zeroed_with_work];
    const double seen = std::min(seen_[Sum::startups], system_.policy->off_at > 0 ? infinity : emptyings);
    const bool is_rare = settling.rest_chance && (settling.held_on > 0 || seen < group_count);
    if (!is_rare) {
      // The run has its share of start-ups, but perhaps not of the slow ones.
      const auto longer = [&](double y) { return seen_[Sum::startups] * setup.above(mean_setup + y); };
      for (const Episodes& late : largest(mean_setup, setup.longest() - mean_setup, longer)) {
        tally.add_late_setups(late, trigger + mean_setup);
      }
      // Nor of the long vacations, unless another trigger cuts those short.
      const ThresholdSettings& triggers = prepared_.rule.triggers;
      if (prepared_.vacation && !prepared_.rule.count && !triggers.d && !triggers.oldest_wait) {
        const double vacation = mean(*triggers.t);
        const double taken =
            std::max(seen_[Sum::startups], (seen_[Sum::time] - seen_[Sum::busy_period_time]) / vacation);
        for (const Episodes& some : longest_draws(UpperTail(prepared_.vacation->tail()), vacation, taken))
          tally.add_long_times_off({some.duration + mean_setup, some.count}, some.duration);
      }
      // Nor, if the coin seldom picks it, of those at the higher threshold.
      constexpr double seldom = 0.1;
      if (levels.p > 1 - seldom && levels.p < 1 && levels.n2 > levels.n1) {
        const double count = std::min(missable_, safety_factor * seen_[Sum::startups] * (1 - levels.p));
        tally.add_long_times_off({trigger + mean_setup, count}, trigger);
      }
      return tally.result();
    }
    // The upper end of a Poisson count's interval, unless the chance of an empty system allows fewer.
    const double most =
        std::min(seen + std::sqrt(2 * missable_ * seen) + missable_, *settling.rest_chance * seen_[Sum::arrivals]);
    const double shortest = mean_setup / 4;
    const auto longer = [&](double y) { return most * (y <= shortest ? 1 : setup.above(y)); };
    std::vector<Episodes> starts = largest(shortest, setup.longest(), longer);
    if (!prepared_.has_setup) starts = {{0, std::min(missable_, safety_factor * most)}};
    for (const Episodes& some : starts) tally.add_cold_starts({trigger + some.duration, some.count}, trigger);
    return tally.result();
  }

  [[nodiscard]] std::optional<Tally> long_retries() const {
    if (!system_.retrial) return {};
    EpisodeTally tally = empty_tally();
    const UpperTail tail(prepared_.retry_delay.tail());
    for (const Episodes& retries : longest_draws(tail, mean(system_.retrial->delay), seen_[Sum::retries])) {
      tally.add_long_retries(retries);
    }
    return tally.result();
  }

 private:
  /// The arrivals of one class, or of all customers.
  struct Stream {
    const Traffic& traffic;
    const TapeRecipe& recipe;
    double groups_seen = 0;
  };

  [[nodiscard]] EpisodeTally empty_tally() const { return {system_, recording_, seen_, slowdown_seen(system_, seen_)}; }

  /// The mean service time; or that of a class, if it is longer and the run has had plenty of them.
  [[nodiscard]] double ordinary_service() const {
    constexpr double plenty = 1000;
    double longest = mean_service(system_);
    for_each_stream([&](const Stream& stream) {
      if (stream.groups_seen >= plenty) longest = std::max(longest, mean_service(stream.traffic));
    });
    return longest;
  }

  /// Several long jobs at once may be needed to hold a queue up. Each number of them is an event of its own.
  void add_long_jobs(EpisodeTally& tally) const {
    std::vector<Sampler> services = prepared_.recipe.services;
    if (preempts(system_)) {
      services.clear();
      for_each_stream([&](const Stream& one) { std::ranges::copy(one.recipe.services, std::back_inserter(services)); });
    }
    if (services.empty()) return;
    const UpperTail tail = mixed_tail(services, service_shares(system_));
    const double service = mean_service(system_);
    const double batch = system_.batch && seen_[Sum::batches] > 0 ? seen_[Sum::batched] / seen_[Sum::batches] : 1;
    const double rate = seen_[Sum::arrivals] / seen_[Sum::time] / batch;
    // While there is a queue, every server is full, and all its jobs last this many times as long.
    const double slowed = queue_slowdown(system_);
    const auto at_once = [&](double jobs) {
      // An episode starts when a job longer than y finds the others, each with more than y to go.
      return largest(long_in_means * ordinary_service(), tail.longest(), [&](double y) {
        return seen_[Sum::served] / batch * tail.above(y) *
               poisson_at_least(jobs - 1, rate * slowed * tail.excess_above(y));
      });
    };
    const std::vector<Episodes> single = at_once(1);
    for (const Episodes& jobs : single) tally.add_long_jobs(jobs);
    for (const double held : numbers_of_long_jobs(tally.slots())) {
      const std::vector<Episodes> episodes = held == 1 ? single : at_once(held);
      if (episodes.empty()) break;
      for (const Episodes& some : episodes) {
        tally.add_held_slots({slowed * some.duration, some.count}, held,
                             time_in_slot(system_, std::max(service - tail.mass_above(some.duration), 0.0)));
      }
    }
  }

  /// The longest episodes that a run may have missed, where `longer(y)` are expected to last more than y.
  [[nodiscard]] std::vector<Episodes> largest(double from, double to,
                                              const std::function<double(double)>& longer) const {
    constexpr double ratio = 1.189207115002721;  // 2^(1/4): durations are rounded up to these steps
    constexpr double negligible = 1e-15;
    std::vector<Episodes> episodes;
    if (!(from > 0)) return episodes;
    const auto missed = [&](double y) { return y < to ? std::min(missable_, safety_factor * longer(y)) : 0; };
    double y = from;
    // The third power is the highest with which a duration enters any metric.
    for (double left = missed(y); left * std::pow(y / from, 3) > negligible;) {
      y = std::min(y * ratio, to);
      const double count = left - missed(y);
      if (count > 0) episodes.push_back({y, count});
      left -= count;
    }
    return episodes;
  }

  [[nodiscard]] std::vector<Episodes> longest_draws(const UpperTail& tail, double mean, double draws) const {
    return largest(long_in_means * mean, tail.longest(), [&](double y) { return draws * tail.above(y); });
  }

  /// The numbers of simultaneous long jobs to allow for: 1, 2, 3, 5, 8, ..., and those at which the other slots can
  /// no longer cope, or none are left.
  [[nodiscard]] std::set<double> numbers_of_long_jobs(double slots) const {
    if (system_.concurrency == unlimited) return {};
    if (slots == infinity) return {1};
    const double spare = std::max(1.0, slots - std::floor(offered_work(system_) * queue_slowdown(system_)));
    std::set<double> numbers{spare, std::min(spare + 1, slots), slots};
    for (Count jobs = 1; static_cast<double>(jobs) < slots; jobs += (jobs + 1) / 2) {
      numbers.insert(static_cast<double>(jobs));
    }
    return numbers;
  }

  void for_each_stream(const std::function<void(const Stream&)>& visit) const {
    const TapeRecipe& all = prepared_.recipe;
    const std::vector<Traffic> traffic = traffic_of(system_);
    for (std::size_t k = 0; k < streams_; ++k) {
      const TapeRecipe& recipe = all.classes.empty() ? all : all.classes[k];
      visit({traffic[k], recipe, seen_[Sum::arrivals] * recipe.share / mean_size(recipe.group)});
    }
  }

  /// Spells in which one class comes at this rate and with this mean service, while the others go on as ever.
  void add_beside_others(EpisodeTally& tally, const Stream& stream, Episodes spells, double rate,
                         double service) const {
    if (system_.classes.size() < 2) return tally.add_spells(spells, rate, service);
    const double others = customer_rate(system_) - stream.traffic.rate;
    const double their_load = std::max(offered_load(system_) - stream.traffic.rate * mean_service(stream.traffic), 0.0);
    if (rate + others > 0) tally.add_spells(spells, rate + others, (rate * service + their_load) / (rate + others));
  }

  /// A chain enters state k at the rate r(k) (1 - P(k, k)), and stays for more than n arrivals with chance P(k, k)^n.
  void add_long_stays(EpisodeTally& tally, const Stream& stream, bool of_busy_states) const {
    const Traffic& traffic = stream.traffic;
    const auto* chain = std::get_if<MarkovRenewal>(&traffic.arrivals);
    if (chain == nullptr) return;
    const auto* states = std::get_if<ServiceByState>(&traffic.service);
    const std::vector<double> shares = stationary_shares(*chain);
    const double rate = arrival_rate(traffic.arrivals);
    const double load = rate * mean_service(traffic);
    for (std::size_t k = 0; k < shares.size(); ++k) {
      const double stays = chain->transitions[k][k];
      const double gap = std::max(mean(chain->gaps[k]), 1e-9 / rate);
      const double service = states != nullptr ? mean(states->by_state[k]) : mean_service(traffic);
      if (stays == 1 || (service / gap > load) != of_busy_states) continue;
      const double visits = stream.groups_seen * shares[k] * (1 - stays);
      for (const Episodes& some :
           largest(long_in_means, infinity, [&](double n) { return visits * std::pow(stays, n); })) {
        add_beside_others(tally, stream, {some.duration * gap, some.count}, mean_size(traffic.group) / gap, service);
      }
    }
  }

  const Prepared& prepared_;
  const System& system_;
  const Recording& recording_;
  const Tally& seen_;
  double missable_;
  /// How many of the classes count, from the most urgent.
  std::size_t streams_;
};

UnseenTallies all_unseen(const UnseenEvents& events, const Settling& settling) {
  return {events.long_services(), events.quiet_spells(), events.busy_spells(), events.cold_starts(settling),
          events.long_retries()};
}

/// A class has its share of an episode's customers, or of the waiting in the run if that is more. Time is everyone's.
Tally part_of_class(Tally added, const Tally& seen, const Tally& seen_of_class, const Traffic& traffic) {
  const auto share = [&](Sum sum) { return seen[sum] > 0 ? seen_of_class[sum] / seen[sum] : 0; };
  const double time = added[Sum::time];
  const double arrivals = added[Sum::arrivals] * share(Sum::arrivals);
  const double served = added[Sum::served] * share(Sum::arrivals);
  added *= std::max({share(Sum::arrivals), share(Sum::queue_area), share(Sum::busy_area)});
  added[Sum::time] = time;
  added[Sum::arrivals] = arrivals;
  added[Sum::served] = served;
  if (!traffic.patience) added[Sum::abandoned] = added[Sum::abandoned_attempts] = 0;
  return added;
}

}  // namespace

UnseenTallies unseen_tallies(const Prepared& prepared, const Settling& settling, const Recording& recording,
                             Groups groups, double confidence) {
  Tally seen;
  const auto add_sums = [&](Tally& total, std::optional<std::size_t> subject) {
    for (const Tally& group : groups)
      std::ranges::transform(total.sums, group.of(subject).sums, total.sums.begin(), std::plus());
  };
  add_sums(seen, {});
  if (seen[Sum::time] == 0 || seen[Sum::arrivals] == 0) return {};
  UnseenTallies all = all_unseen({prepared, recording, seen, confidence}, settling);
  for (std::size_t k = 0; k < prepared.system.classes.size(); ++k) {
    Tally of_class;
    add_sums(of_class, k);
    const UnseenTallies own =
        all_unseen({prepared, recording.of_class(prepared.system.classes[k].name), seen, confidence, k}, settling);
    for (std::size_t kind = 0; kind < unseen_kinds; ++kind) {
      if (all[kind])
        all[kind]->classes.push_back(
            part_of_class(own[kind].value_or(Tally{}), seen, of_class, traffic_of(prepared.system)[k]));
    }
  }
  return all;
}

std::optional<std::string> unseen_warning(const Metric& metric, const Measured& measured, const System& system) {
  const std::array<std::string_view, unseen_kinds> events{
      system.breakdowns ? "breakdowns or very long service times" : "very long service times",
      "very long lulls in the arrivals",
      has_groups(system) ? "very large groups" : "long stays in a busy state of the arrivals", "cold starts",
      "very long retry delays"};
  // A smaller allowance, or one within the ordinary width of the interval, is not worth a warning.
  constexpr double notable_share = 0.05;
  const double allowance = std::max(unseen_allowance(measured, 1), unseen_allowance(measured, -1));
  const double usual = 2 * standard_error(measured) + 3 * measured.rare_above;
  if (allowance <= std::max(usual, notable_share * measured.value)) return {};
  const auto* const largest = std::ranges::max_element(measured.unseen, {}, [](double x) { return std::abs(x); });
  return fmt::format(
      "the run is too short to have seen enough {}, which are rare but weigh heavily on {}; the intervals allow for "
      "them, so trust their ends more than the values, and raise run.max_customers or run.customers to narrow them",
      events.at(static_cast<std::size_t>(largest - measured.unseen.begin())), name(metric));
}

}  // namespace nstar::core
