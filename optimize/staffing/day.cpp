// The fewest servers in each interval of a profile, with the queue carried over.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "fields/limits.hpp"
#include "model/days.hpp"
#include "optimize/staffing/cuts.hpp"
#include "optimize/staffing/searches.hpp"
#include "optimize/staffing/tuning.hpp"

namespace nstar::core::staffing {
namespace {

/// The median over the intervals.
double typical_gain_of_controls(const StaffingTrial& trial) {
  std::vector<double> gains = mapped(open_intervals(std::get<Profile>(trial.system().arrivals)),
                                     [&](Slice slice) { return trial.gain_of_controls(slice); });
  std::ranges::sort(gains);
  return gains.empty() ? 1 : gains[gains.size() / 2];
}

/// A count that surely left its own interval short. A later pass need not try it again, unless the intervals nearby
/// have gained servers.
struct Shortage {
  Count servers = -1;
  Schedule nearby{};
  Binding binding{};
};

/// One pass over the schedule, with trials of one length. It adds servers until no interval misses, and then cuts those
/// that can be spared. A run of the day costs the same however many intervals changed, so every trial changes many.
class DayPass {
 public:
  /// A pass below the full length is rough. It judges by estimates, which must be as far inside the limits as the last
  /// pass's confidence bounds will need: z of that pass's standard errors, which shrink with the root of the length.
  DayPass(const StaffingProblem& problem, Schedule start, Influence influence, Count length,
          std::vector<Shortage>& shortages)
      : problem_(problem),
        profile_(std::get<Profile>(problem.scenario.system.arrivals)),
        open_(open_intervals(profile_)),
        influence_(influence),
        plain_length_(length),
        length_(length),
        shortages_(shortages),
        proofs_(start.size(), Proof::none),
        least_(least_servers(problem)),
        bindings_(bindings_at_floor(problem, least_)),
        best_(first_trial(std::move(start))),
        schedule_(planned_schedule(best_)) {
    for (const Slice slice : open_) proofs_[*slice] = is_rough() ? Proof::estimates : Proof::bounds;
    if (!is_rough()) return;
    Measured unit = 0.0;
    unit.deviations[0] = 1;
    const double z = Risk(1 - problem.scenario.run.confidence).upper(unit) / standard_error(unit);
    const double last_length = static_cast<double>(influence.full_length(problem)) / typical_gain_of_controls(best_);
    safety_ = z * std::sqrt(static_cast<double>(length) / last_length);
  }

  DayOutcome run() && {
    show_schedule();
    if (mend_quickly() || add_servers()) {
      if (best_.is_solved()) influence_ = influence_on(problem_, best_);
      Schedule fewest = without_spare_servers();
      if (is_rough()) return {std::move(best_), std::move(fewest), {}, std::move(bindings_)};
      // No trial has seen just these cuts together.
      if (fewest != schedule()) adopt(tried(std::move(fewest)));
      best_.run(length_, [&] { return is_clear(best_); });
      add_servers();
    }
    if (!is_rough()) finish();
    std::ranges::sort(close_calls_);
    return {std::move(best_), std::move(schedule_), std::move(close_calls_), std::move(bindings_)};
  }

 private:
  [[nodiscard]] bool is_rough() const {
    return !problem_.oracle.is_exact() && plain_length_ < influence_.full_length(problem_);
  }
  [[nodiscard]] const Schedule& schedule() const { return schedule_; }
  [[nodiscard]] std::size_t size() const { return proofs_.size(); }

  [[nodiscard]] bool misses(const StaffingTrial& trial, std::size_t i) const {
    if (proofs_[i] == Proof::estimates) return trial.worst_excess(Held::to_needs, i, safety_) > 0;
    return proofs_[i] == Proof::bounds && trial.status(Held::to_needs, i) != Status::feasible;
  }

  [[nodiscard]] bool is_clear(const StaffingTrial& trial) const {
    return std::ranges::all_of(open_, [&](Slice slice) { return trial.is_clear(Held::to_needs, slice); });
  }

  [[nodiscard]] StaffingTrial tried(Schedule schedule) const {
    StaffingTrial trial = schedule_trial(problem_, std::move(schedule));
    trial.run(least_length_);
    trial.run(length_, [&] { return is_clear(trial); });
    return trial;
  }

  /// As `tried`, and it sets the length of the last pass's trials.
  StaffingTrial first_trial(Schedule schedule) {
    if (is_rough() || problem_.oracle.is_exact() || problem_.scenario.run.customers) return tried(std::move(schedule));
    StaffingTrial trial = schedule_trial(problem_, std::move(schedule));
    trial.run(plain_length_, [&] {
      length_ = std::llround(static_cast<double>(plain_length_) / typical_gain_of_controls(trial));
      return trial.experiment().reached(0) >= length_ || is_clear(trial);
    });
    return trial;
  }

  /// More servers do the others no harm, so one more for each interval that misses needs only a trial of those. Returns
  /// whether that has mended them all. The chosen trial may then be a short one.
  bool mend_quickly() {
    std::vector<Slice> short_of = open_;
    std::erase_if(short_of, [&](Slice slice) { return !misses(best_, *slice); });
    if (short_of.empty() || is_rough() || best_.is_solved() || best_.has_fault()) return false;
    Schedule more = schedule();
    for (const Slice slice : short_of) {
      if (best_.early_status(Held::to_needs, slice) == Status::infeasible || best_.is_saturated(slice)) return false;
      ++more[*slice];
    }
    StaffingTrial trial = schedule_trial(problem_, std::move(more));
    const auto all_are = [&](const auto& holds) { return std::ranges::all_of(short_of, holds); };
    trial.run(length_, [&] { return all_are([&](Slice slice) { return trial.is_clear(Held::to_needs, slice); }); });
    if (!all_are([&](Slice slice) { return !misses(trial, *slice); })) return false;
    adopt(std::move(trial));
    return true;
  }

  void show_schedule() const {
    Onlooker* const onlooker = problem_.oracle.onlooker();
    if (onlooker == nullptr) return;
    const auto total = static_cast<double>(std::accumulate(schedule_.begin(), schedule_.end(), Count{0}));
    onlooker->sees_best(
        {{"peak servers", static_cast<double>(std::ranges::max(schedule_))}, {"server-intervals", total}});
  }

  /// A trial that was interrupted has less to show than the one before it.
  void adopt(StaffingTrial trial) {
    if (problem_.interrupted()) return;
    best_ = std::move(trial);
    schedule_ = planned_schedule(best_);
    show_schedule();
  }

  /// Those whose needs the chosen trial has neither proved met nor proved missed.
  [[nodiscard]] std::vector<std::size_t> doubtful_intervals() const {
    std::vector<std::size_t> doubtful;
    for (const Slice slice : open_) {
      if (proofs_[*slice] == Proof::bounds && best_.status(Held::to_needs, slice) == Status::undecided &&
          !best_.is_saturated(slice))
        doubtful.push_back(*slice);
    }
    return doubtful;
  }

  /// Runs the chosen schedule on until the figures of the whole day are precise, if that is within reach.
  void finish() {
    // A longer run may take back what a shorter one seemed to prove.
    for (Schedule lengthened; lengthened != schedule() && !best_.has_fault(); add_servers()) {
      lengthened = schedule();
      const Experiment& experiment = best_.experiment();
      const auto growth = [&] { return shortfall(experiment, 0, problem_.goal); };
      best_.run(length_, [&] { return growth() <= 1; });
      const Count longest = tuning::final_lengths * plain_length_;
      best_.run(longest, [&] {
        return growth() <= 1 || growth() * static_cast<double>(experiment.reached(0)) > static_cast<double>(longest);
      });
      least_length_ = experiment.reached(0);
      // To add a server would take a new run as long as this one, so a doubt first gets as much again.
      best_.run(std::min(longest, 2 * least_length_), [&] { return doubtful_intervals().empty(); });
      for (const std::size_t i : doubtful_intervals()) {
        if (std::ranges::count(close_calls_, i) == 0) close_calls_.push_back(i);
      }
    }
  }

  /// Returns whether every interval now meets its needs.
  bool add_servers() {
    const Schedule start = schedule();
    bool can_meet = true;
    while (!problem_.interrupted()) {
      std::vector<std::size_t> short_of;
      for (const Slice slice : open_) {
        const std::size_t i = *slice;
        if (!misses(best_, i)) continue;
        if (!best_.is_saturated(i)) {
          short_of.push_back(i);
          continue;
        }
        // So few arrive, or the limit is so strict, that no run of this length could prove it met.
        const bool seems_met = !is_rough() && best_.worst_excess(Held::to_needs, i) <= 0;
        proofs_[i] = seems_met ? Proof::estimates : Proof::none;
        can_meet = can_meet && seems_met;
      }
      if (short_of.empty()) return can_meet;
      adopt(raised(short_of, start));
    }
    return false;
  }

  /// A trial with more servers where they are short. Each interval gains what it has gained so far, so steps double.
  /// Those still waiting at its end may be better helped by servers in an empty interval after it, so both are tried.
  [[nodiscard]] StaffingTrial raised(const std::vector<std::size_t>& short_of, const Schedule& start) const {
    Schedule within = schedule();
    Schedule after = schedule();
    const auto raise = [&](Schedule& counts, std::size_t i) {
      counts[i] = std::min(counts[i] + std::max<Count>(1, counts[i] - start[i]), limits::servers);
    };
    std::vector<std::size_t> before_empty;
    for (const std::size_t i : short_of) {
      const std::size_t next = (i + 1) % size();
      const bool may_stay_on = (next > i || profile_.repeat) && !has_arrivals(profile_, next) &&
                               !is_closed(profile_, next) && schedule()[next] < schedule()[i];
      if (may_stay_on) before_empty.push_back(i);
      raise(within, i);
      raise(after, may_stay_on ? next : i);
    }
    StaffingTrial first = tried(within);
    if (before_empty.empty()) return first;
    const StaffingTrial second = tried(after);
    for (const std::size_t i : before_empty) {
      if (second.worst_excess(Held::to_needs, i) >= first.worst_excess(Held::to_needs, i)) continue;
      for (const std::size_t changed : {i, (i + 1) % size()}) within[changed] = after[changed];
    }
    return within == planned_schedule(first) ? std::move(first) : tried(within);
  }

  /// The counts of the other intervals that can be felt in this one.
  [[nodiscard]] Schedule nearby(const Schedule& counts, std::size_t i) const {
    Schedule around;
    for (std::size_t step = 1; step <= std::min(tuning::shortage_reach, size() - 1); ++step)
      around.insert(around.end(), {counts[(i + step) % size()], counts[(i + size() - step) % size()]});
    return around;
  }

  /// Removing servers helps no interval, so a count that has once proved too few stays so.
  Schedule without_spare_servers() {
    Schedule fewest = schedule();
    CutPlanner planner(fewest, least_, influence_, profile_.repeat, is_rough());
    for (std::size_t i = 0; i < size(); ++i) {
      const Shortage& known = shortages_[i];
      if (known.servers < least_[i] || known.servers >= fewest[i] ||
          !std::ranges::equal(nearby(fewest, i), known.nearby, std::less_equal()))
        continue;
      planner.note_failure({i, known.servers}, false);
      bindings_[i] = known.binding;
    }
    for (std::vector<Cut> cuts; !problem_.interrupted() && !(cuts = planner.next_cuts(fewest)).empty();)
      try_cuts(planner, cuts, fewest);
    return fewest;
  }

  void note_failure(CutPlanner& planner, const Cut& cut, const StaffingTrial& trial, bool is_proved) {
    const std::size_t i = cut.interval;
    planner.note_failure(cut, i > 0 && misses(trial, i - 1) && !misses(trial, i));
    if (cut.helped) return;
    std::erase(close_calls_, i);
    if (!is_proved && !trial.is_solved()) close_calls_.push_back(i);
    bindings_[i] = misses(trial, i) ? binding_in(problem_, trial, i) : Binding{Binding::Kind::carry_over};
    if (influence_.stride <= tuning::shortage_reach + 2 && trial.early_status(Held::to_needs, i) == Status::infeasible)
      shortages_[i] = {cut.servers, nearby(planned_schedule(trial), i), bindings_[i]};
  }

  /// For each cut, whether it is to blame for an interval that fails.
  [[nodiscard]] std::vector<bool> blamed(const CutPlanner& planner, const std::vector<Cut>& cuts,
                                         const auto& fails) const {
    std::vector<bool> result(cuts.size());
    for (const Slice slice : open_) {
      if (fails(*slice)) result[planner.culprit(cuts, *slice)] = true;
    }
    return result;
  }

  /// Applies to the schedule those cuts that are to blame for no miss.
  void try_cuts(CutPlanner& planner, const std::vector<Cut>& cuts, Schedule& fewest) {
    Schedule fewer = fewest;
    for (const Cut& cut : cuts) cut.apply_to(fewer);
    StaffingTrial trial = schedule_trial(problem_, std::move(fewer));
    trial.run(length_, [&] {
      const auto fails = blamed(
          planner, cuts, [&](std::size_t i) { return trial.early_status(Held::to_needs, i) == Status::infeasible; });
      return std::ranges::count(fails, false) == 0 || is_clear(trial);
    });
    if (problem_.interrupted()) return;
    const auto missed = blamed(planner, cuts, [&](std::size_t i) { return misses(trial, i); });
    const auto proved = blamed(planner, cuts, [&](std::size_t i) {
      return trial.has_fault() || trial.status(Held::to_needs, i) == Status::infeasible;
    });
    for (std::size_t k = 0; k < cuts.size(); ++k) {
      const Cut& cut = cuts[k];
      if (missed[k]) {
        note_failure(planner, cut, trial, proved[k]);
        continue;
      }
      cut.apply_to(fewest);
      planner.note_success(cut);
    }
    if (std::ranges::count(missed, true) == 0) adopt(std::move(trial));
  }

  const StaffingProblem& problem_;
  const Profile& profile_;
  std::vector<Slice> open_;
  Influence influence_;
  /// The length that was asked for, and the shorter one that is as precise with control variates.
  Count plain_length_;
  Count length_;
  std::vector<Shortage>& shortages_;
  Count least_length_ = 0;
  std::vector<Proof> proofs_;
  /// How far inside its limit an estimate must be, in this pass's standard errors.
  double safety_ = 0;
  Schedule least_;
  std::vector<Binding> bindings_;
  StaffingTrial best_;
  Schedule schedule_;
  std::vector<std::size_t> close_calls_;
};

/// The length at which every interval's needs would be known to within their margins. No trial runs on beyond that.
double length_for_margins(const StaffingProblem& problem, const StaffingTrial& trial) {
  if (trial.has_fault()) return infinity;
  const PrecisionGoal goal{
      {}, limits_over(problem.needs, Constraint::Over::interval), problem.scenario.run, trial.system().schedule.size()};
  return shortfall(trial.experiment(), 0, goal) * static_cast<double>(trial.experiment().reached(0));
}

}  // namespace

DayOutcome search_intervals(const StaffingProblem& problem, Schedule start) {
  std::ranges::transform(start, least_servers(problem), start.begin(), std::ranges::max);
  if (auto found = search_in_order(problem, start)) return std::move(*found);
  const Scenario& scenario = problem.scenario;
  const double day = customers_in_pass(scenario.system);
  Influence influence(problem, 0, 0);
  double enough = infinity;
  double last_length = 0;
  std::vector<Shortage> shortages(start.size());
  for (const double shorter : tuning::rough_divisors) {
    // No run is shorter than one day for each group, and `run.customers` allows no shorter run at all.
    const auto full = static_cast<double>(influence.full_length(problem));
    const double length = std::max(full / shorter, day * group_count);
    if (problem.oracle.is_exact() || scenario.run.customers || length < 2 * last_length ||
        tuning::least_rough_saving * length > std::min(full, enough))
      continue;
    DayOutcome rough = DayPass(problem, start, influence, std::max<Count>(1, std::llround(length)), shortages).run();
    if (problem.interrupted()) return rough;
    start = std::move(rough.schedule);
    enough = length_for_margins(problem, rough.trial);
    influence = influence_on(problem, rough.trial);
    last_length = length;
  }
  return DayPass(problem, std::move(start), influence, influence.full_length(problem), shortages).run();
}

}  // namespace nstar::core::staffing
