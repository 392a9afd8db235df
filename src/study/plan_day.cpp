#include "study/plan_day.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fields/limits.hpp"
#include "model/load.hpp"

namespace nstar::core {
namespace {

/// Over how many intervals a change of staff is felt: by those who arrived before it and still wait, and afterwards
/// until the calls and the queue that it left have cleared.
struct Reach {
  Reach(const System& system, double mean_wait) {
    const auto& profile = std::get<Profile>(system.arrivals);
    const auto intervals_in = [&](double time) {
      const auto most = static_cast<double>(profile.rates.size());
      return static_cast<std::size_t>(std::clamp(std::ceil(3 * time / profile.interval), 1.0, most));
    };
    before = intervals_in(mean_wait);
    stride = std::min(before + 1 + intervals_in(mean_service(system) + mean_wait), profile.rates.size());
  }

  /// The number of trials grows with the stride, so each runs for less.
  [[nodiscard]] Count full_depth(const PlanBench& bench) const {
    constexpr Count usual_stride = 4;
    if (bench.scenario.run.customers) return bench.depth();
    return std::max<Count>(1, bench.depth() * usual_stride / std::max(usual_stride, static_cast<Count>(stride)));
  }

  std::size_t before = 1;
  /// Intervals this far apart can be changed in one trial.
  std::size_t stride = 1;
};

/// One pass over the schedule at one depth of simulation. A whole day costs the same whether one interval changed or
/// all did, so every trial changes many.
class DayPass {
 public:
  /// A rough pass judges by estimates, with the room that the last pass's confidence bounds will need.
  DayPass(const PlanBench& bench, Schedule start, Reach reach, Count depth)
      : bench_(bench),
        profile_(std::get<Profile>(bench.scenario.system.arrivals)),
        open_(open_intervals(profile_)),
        reach_(reach),
        depth_(depth),
        standards_(start.size(), Standard::none),
        best_(tried(std::move(start))) {
    for (const Slice slice : open_) standards_[*slice] = is_rough() ? Standard::estimates : Standard::bounds;
    Measured unit = 0.0;
    unit.deviations[0] = 1;
    const double z = Risk(1 - bench.scenario.run.confidence).upper(unit) / standard_error(unit);
    if (is_rough()) room_ = z * std::sqrt(static_cast<double>(depth) / static_cast<double>(reach.full_depth(bench)));
  }

  DayFindings run() && {
    if (add_servers()) {
      Schedule fewest = without_spare_servers();
      if (is_rough()) return {std::move(best_), std::move(fewest), {}};
      // No trial has seen just these cuts together.
      if (fewest != schedule()) adopt(tried(std::move(fewest)));
      add_servers();
    }
    if (!is_rough()) finish();
    std::ranges::sort(close_calls_);
    Schedule chosen = schedule();
    return {std::move(best_), std::move(chosen), std::move(close_calls_)};
  }

 private:
  enum class Standard { none, estimates, bounds };

  /// An interval on trial with fewer servers.
  struct Cut {
    std::size_t interval = 0;
    Count servers = 0;
    /// An earlier interval that gets one server in exchange.
    std::optional<std::size_t> helped{};
  };

  /// What the cuts so far have shown of an interval.
  struct Spare {
    /// The count that the cuts started from.
    Count from = 0;
    Count too_few = 0;
    /// Set if its last cut hurt only this earlier interval, whose last arrivals it serves.
    std::optional<std::size_t> serves{};
  };

  [[nodiscard]] bool is_rough() const { return depth_ < reach_.full_depth(bench_); }
  [[nodiscard]] const Schedule& schedule() const { return best_.system().schedule; }
  [[nodiscard]] std::size_t size() const { return standards_.size(); }
  [[nodiscard]] bool is_open(std::size_t i) const { return profile_.rates[i] * open_time(profile_, i) > 0; }

  [[nodiscard]] bool misses(const StaffingTrial& trial, std::size_t i) const {
    if (standards_[i] == Standard::estimates) return trial.worst_excess(bench_.needs, i, room_) > 0;
    return standards_[i] == Standard::bounds && trial.status(bench_.needs, i) != Status::feasible;
  }

  [[nodiscard]] std::vector<std::size_t> missing(const StaffingTrial& trial) const {
    std::vector<std::size_t> found;
    for (const Slice slice : open_) {
      if (misses(trial, *slice)) found.push_back(*slice);
    }
    return found;
  }

  [[nodiscard]] bool is_clear(const StaffingTrial& trial) const {
    return std::ranges::all_of(open_, [&](Slice slice) { return trial.is_clear(bench_.needs, slice); });
  }

  [[nodiscard]] StaffingTrial tried(Schedule schedule) const {
    StaffingTrial trial = schedule_trial(bench_, std::move(schedule));
    trial.run(least_depth_);
    trial.run(depth_, [&] { return is_clear(trial); });
    return trial;
  }

  /// A trial that was interrupted has less to show than the one before it.
  void adopt(StaffingTrial trial) {
    if (!bench_.interrupted()) best_ = std::move(trial);
  }

  /// Runs the chosen schedule on until the figures of the whole day are precise, if that is within reach.
  void finish() {
    if (best_.has_fault()) return;
    const Experiment& experiment = best_.experiment();
    const auto growth = [&] { return shortfall(experiment, 0, bench_.goal); };
    best_.run(depth_, [&] { return growth() <= 1; });
    best_.run(2 * depth_, [&] {
      return growth() <= 1 || growth() * static_cast<double>(experiment.reached(0)) > 2 * static_cast<double>(depth_);
    });
    // A longer run may take back what a shorter one seemed to prove.
    least_depth_ = experiment.reached(0);
    add_servers();
  }

  /// Returns whether every interval now meets its needs.
  bool add_servers() {
    const Schedule start = schedule();
    bool can_meet = true;
    while (!bench_.interrupted()) {
      std::vector<std::size_t> short_of;
      for (const std::size_t i : missing(best_)) {
        if (!best_.is_saturated(i)) {
          short_of.push_back(i);
          continue;
        }
        // So few arrive, or the limit is so strict, that no run of this length could prove it met.
        const bool seems_met = !is_rough() && best_.worst_excess(bench_.needs, i) <= 0;
        standards_[i] = seems_met ? Standard::estimates : Standard::none;
        can_meet = can_meet && seems_met;
      }
      if (short_of.empty()) return can_meet;
      adopt(raised(short_of, start));
    }
    return false;
  }

  /// Each interval's step is what it has gained so far, so that steps double. Those who still wait when an interval
  /// ends may be better helped by servers in an empty interval after it, so both ways are tried.
  [[nodiscard]] StaffingTrial raised(const std::vector<std::size_t>& short_of, const Schedule& start) const {
    Schedule within = schedule();
    Schedule after = schedule();
    const auto raise = [&](Schedule& counts, std::size_t i) {
      counts[i] = std::min(counts[i] + std::max<Count>(1, counts[i] - start[i]), limits::servers);
    };
    std::vector<std::size_t> before_empty;
    for (const std::size_t i : short_of) {
      const std::size_t next = (i + 1) % size();
      const bool may_stay_on = (next > i || profile_.repeat) && !is_open(next) && schedule()[next] < schedule()[i];
      if (may_stay_on) before_empty.push_back(i);
      raise(within, i);
      raise(after, may_stay_on ? next : i);
    }
    StaffingTrial first = tried(within);
    if (before_empty.empty()) return first;
    const StaffingTrial second = tried(after);
    for (const std::size_t i : before_empty) {
      if (second.worst_excess(bench_.needs, i) >= first.worst_excess(bench_.needs, i)) continue;
      for (const std::size_t changed : {i, (i + 1) % size()}) within[changed] = after[changed];
    }
    return within == first.system().schedule ? std::move(first) : tried(within);
  }

  /// Removing servers helps no interval, so a count that has once proved too few stays so.
  Schedule without_spare_servers() {
    Schedule fewest = schedule();
    for (std::size_t i = 0; i < size(); ++i) spares_.push_back({fewest[i], is_open(i) ? 0 : -1});
    for (std::vector<Cut> cuts; !bench_.interrupted() && !(cuts = next_cuts(fewest)).empty();) try_cuts(cuts, fewest);
    return fewest;
  }

  /// Steps grow until one fails, and then halve. After a rough pass little is left to gain, and a step too far would
  /// cost a long trial, so they grow more slowly.
  [[nodiscard]] std::optional<Cut> next_cut(std::size_t i, Count now) const {
    const Spare& spare = spares_[i];
    const Count step = std::max<Count>(1, (spare.from - now) / (is_rough() ? 1 : 2));
    if (now - spare.too_few > 1) return Cut{i, std::max(now - step, std::midpoint(spare.too_few, now))};
    if (is_rough() && spare.serves && now > 2) return Cut{i, now - 2, spare.serves};
    return {};
  }

  [[nodiscard]] std::vector<Cut> next_cuts(const Schedule& now) const {
    std::vector<Cut> cuts;
    for (std::size_t i = 0; i < size(); ++i) {
      if (!cuts.empty() && i - cuts.back().interval < reach_.stride) continue;
      if (profile_.repeat && !cuts.empty() && size() - i + cuts.front().interval < reach_.stride) break;
      if (const auto cut = next_cut(i, now[i])) cuts.push_back(*cut);
    }
    return cuts;
  }

  static void apply(const Cut& cut, Schedule& counts) {
    counts[cut.interval] = cut.servers;
    if (cut.helped) ++counts[*cut.helped];
  }

  void note_failure(const Cut& cut, const StaffingTrial& trial, bool is_proved) {
    const std::size_t i = cut.interval;
    spares_[i].serves.reset();
    if (cut.helped) return;
    spares_[i].too_few = cut.servers;
    if (i > 0 && misses(trial, i - 1) && !misses(trial, i)) spares_[i].serves = i - 1;
    std::erase(close_calls_, i);
    if (!is_proved) close_calls_.push_back(i);
  }

  /// Which cut is to blame for a miss in an interval: the last that those who arrive in it can feel.
  [[nodiscard]] std::size_t culprit(const std::vector<Cut>& cuts, std::size_t missed) const {
    if (profile_.repeat && missed + reach_.before >= size() + cuts.front().interval) return 0;
    const auto later = std::ranges::upper_bound(cuts, missed + reach_.before, {}, &Cut::interval);
    if (later != cuts.begin()) return static_cast<std::size_t>(later - cuts.begin()) - 1;
    return profile_.repeat ? cuts.size() - 1 : 0;
  }

  /// For each cut, whether it is to blame for an interval that passes the test.
  template <class Test>
  [[nodiscard]] std::vector<bool> blamed(const std::vector<Cut>& cuts, Test test) const {
    std::vector<bool> result(cuts.size());
    for (const Slice slice : open_) {
      if (test(*slice)) result[culprit(cuts, *slice)] = true;
    }
    return result;
  }

  /// Applies to the schedule those cuts that are to blame for no miss.
  void try_cuts(const std::vector<Cut>& cuts, Schedule& fewest) {
    Schedule fewer = fewest;
    for (const Cut& cut : cuts) apply(cut, fewer);
    StaffingTrial trial = schedule_trial(bench_, std::move(fewer));
    trial.run(depth_, [&] {
      const auto fails =
          blamed(cuts, [&](std::size_t i) { return trial.early_status(bench_.needs, i) == Status::infeasible; });
      return std::ranges::count(fails, false) == 0 || is_clear(trial);
    });
    if (bench_.interrupted()) return;
    const auto missed = blamed(cuts, [&](std::size_t i) { return misses(trial, i); });
    const auto proved = blamed(
        cuts, [&](std::size_t i) { return trial.has_fault() || trial.status(bench_.needs, i) == Status::infeasible; });
    for (std::size_t k = 0; k < cuts.size(); ++k) {
      const Cut& cut = cuts[k];
      if (missed[k]) {
        note_failure(cut, trial, proved[k]);
        continue;
      }
      apply(cut, fewest);
      if (cut.helped) spares_[cut.interval] = {cut.servers, is_open(cut.interval) ? 0 : -1};
    }
    if (std::ranges::count(missed, true) == 0) best_ = std::move(trial);
  }

  const PlanBench& bench_;
  const Profile& profile_;
  std::vector<Slice> open_;
  Reach reach_;
  Count depth_;
  Count least_depth_ = 0;
  std::vector<Standard> standards_;
  /// In standard errors.
  double room_ = 0;
  StaffingTrial best_;
  std::vector<Spare> spares_;
  std::vector<std::size_t> close_calls_;
};

/// The customers that would bring every interval's constraints within their margins, where a trial stops.
double depth_for_margins(const PlanBench& bench, const StaffingTrial& trial) {
  if (trial.has_fault()) return infinity;
  const PrecisionGoal goal{{}, bench.needs, bench.scenario.run, trial.system().schedule.size()};
  return shortfall(trial.experiment(), 0, goal) * static_cast<double>(trial.experiment().reached(0));
}

}  // namespace

std::vector<Slice> open_intervals(const Profile& profile) {
  std::vector<Slice> open;
  for (std::size_t i = 0; i < profile.rates.size(); ++i) {
    if (profile.rates[i] * open_time(profile, i) > 0) open.emplace_back(i);
  }
  return open;
}

StaffingTrial schedule_trial(const PlanBench& bench, Schedule schedule) {
  System system = bench.scenario.system;
  system.servers = std::ranges::max(schedule);
  system.schedule = std::move(schedule);
  return {bench, std::move(system)};
}

DayFindings search_day(const PlanBench& bench, Schedule start) {
  const Scenario& scenario = bench.scenario;
  const double day = expected_arrivals(std::get<Profile>(scenario.system.arrivals));
  Reach reach(scenario.system, 0);
  double enough = infinity;
  for (const double shorter : {64, 8}) {
    // A run of a fixed length has no shorter form, and none is shorter than one day for each group.
    const auto full = static_cast<double>(reach.full_depth(bench));
    const double depth = std::max(full / shorter, day * group_count);
    if (scenario.run.customers || 4 * depth > std::min(full, enough)) continue;
    DayFindings rough = DayPass(bench, start, reach, std::max<Count>(1, std::llround(depth))).run();
    if (bench.interrupted()) return rough;
    start = std::move(rough.schedule);
    enough = depth_for_margins(bench, rough.trial);
    reach = Reach(scenario.system, rough.trial.value_of(MetricKind::mean_wait));
  }
  return DayPass(bench, std::move(start), reach, reach.full_depth(bench)).run();
}

}  // namespace nstar::core
