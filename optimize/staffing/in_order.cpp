// The fewest servers in each interval, for a solver that carries the queue over. It solves a profile from the start, no
// further than it is asked, and remembers what it has solved. So the intervals are settled one by one in the order of
// time, and each trial costs one interval.
#include <algorithm>

#include "fields/limits.hpp"
#include "model/days.hpp"
#include "optimize/staffing/least_count.hpp"
#include "optimize/staffing/searches.hpp"
#include "optimize/staffing/tuning.hpp"

namespace nstar::core::staffing {
namespace {

class OrderedSearch {
 public:
  OrderedSearch(const StaffingProblem& problem, Schedule start)
      : problem_(problem),
        open_(open_places(std::get<Profile>(problem.scenario.system.arrivals))),
        least_(least_servers(problem)),
        bindings_(bindings_at_floor(problem, least_)),
        influence_(problem, longest_wait(problem), 0),
        schedule_(std::move(start)) {}

  DayOutcome run() && {
    Count lead = 0;
    for (const std::size_t i : open_) {
      const Count steady = schedule_[i];
      if (!settle(i, steady + lead)) break;
      lead = schedule_[i] - steady;
    }
    while (cut_where_possible()) {
    }
    return {tried(schedule_), std::move(schedule_), {}, std::move(bindings_)};
  }

 private:
  /// As far as the limits show.
  static double longest_wait(const StaffingProblem& problem) {
    double longest = 0;
    for (const Constraint& need : problem.needs) {
      if (is_service_level(need.metric.kind)) longest = std::max(longest, need.metric.parameter);
      if (info(need.metric.kind).dimension == Dimension::time) longest = std::max(longest, need.limit);
    }
    return longest;
  }

  [[nodiscard]] StaffingTrial tried(const Schedule& schedule) const {
    StaffingTrial trial = schedule_trial(problem_, schedule);
    trial.run(1);
    return trial;
  }

  /// Interval i, the earlier ones that feel it, and so many later ones.
  [[nodiscard]] bool meets_around(const StaffingTrial& trial, std::size_t i, std::size_t later) const {
    const auto meets = [&](std::size_t k) { return trial.status(Held::to_needs, k) == Status::feasible; };
    return meets(i) && std::all_of(std::ranges::lower_bound(open_, i - std::min(i, influence_.before)),
                                   std::ranges::upper_bound(open_, i + later), meets);
  }

  /// To leave a growing queue to the next intervals would spare this one at their cost, so that waits for the cuts.
  /// Returns whether some count will do.
  bool settle(std::size_t i, Count guess) {
    const System alone = alone_in_interval(problem_.scenario.system, i);
    const Count least = std::max(least_[i], std::min(schedule_[i], static_cast<Count>(peak_servers(alone)) + 1));
    const double most = std::min(tuning::beyond_ample * ample_servers(alone, schedule_[i]), double{limits::servers});
    Schedule schedule = schedule_;
    bool is_found = false;
    LeastCount search(least, guess, static_cast<Count>(most));
    while (!search.is_over() && !problem_.interrupted()) {
      schedule[i] = search.trying();
      const bool meets = meets_around(tried(schedule), i, 0);
      is_found = is_found || meets;
      search.note(meets);
    }
    if (is_found && search.is_over()) schedule_[i] = search.trying();
    return is_found;
  }

  /// Takes one server from each interval that can spare it, and returns whether any could.
  bool cut_where_possible() {
    bool has_cut = false;
    for (const std::size_t i : open_) {
      if (schedule_[i] <= least_[i] || problem_.interrupted()) continue;
      --schedule_[i];
      const StaffingTrial trial = tried(schedule_);
      const bool can_spare = meets_around(trial, i, influence_.stride - influence_.before - 1);
      bindings_[i] = can_spare ? bindings_at_floor(problem_, {schedule_[i]}).front() : binding_in(problem_, trial, i);
      schedule_[i] += Count{!can_spare};
      has_cut = has_cut || can_spare;
    }
    return has_cut;
  }

  const StaffingProblem& problem_;
  std::vector<std::size_t> open_;
  Schedule least_;
  std::vector<Binding> bindings_;
  Influence influence_;
  Schedule schedule_;
};

}  // namespace

std::optional<DayOutcome> search_in_order(const StaffingProblem& problem, Schedule& schedule) {
  const auto& profile = std::get<Profile>(problem.scenario.system.arrivals);
  const std::vector<Slice> open = open_intervals(profile);
  // A profile that repeats has no first interval, and servers in one with no arrivals are there only for its
  // neighbours.
  if (!problem.oracle.is_exact() || !problem.oracle.carries_over() || profile.repeat ||
      open.size() != open_places(profile).size() || profile.rates.size() > tuning::most_in_order)
    return {};
  DayOutcome found = OrderedSearch(problem, schedule).run();
  const auto meets = [&](Slice slice) { return found.trial.status(Held::to_needs, slice) == Status::feasible; };
  if (problem.interrupted() || std::ranges::all_of(open, meets)) return found;
  schedule = std::move(found.schedule);
  return {};
}

}  // namespace nstar::core::staffing
