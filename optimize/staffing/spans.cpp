// The fewest server-hours under limits that hold over each day, or over the whole run.
//
// A server does most good where it lowers the span's excess most, and each further one in an interval does less. So all
// the servers that the intervals could gain are ranked by what they would do, and a span takes the shortest stretch of
// that ladder which meets its limits. The gains are measured around a schedule, the ladder gives a better schedule, and
// so on until it stays the same. Where the intervals are independent and one limit binds, that is the optimum (Fox's
// marginal allocation).
#include <algorithm>
#include <cmath>

#include "fields/limits.hpp"
#include "model/days.hpp"
#include "optimize/staffing/least_count.hpp"
#include "optimize/staffing/searches.hpp"
#include "optimize/staffing/tuning.hpp"

namespace nstar::core::staffing {
namespace {

/// Intervals whose limits hold over them together.
struct Group {
  IntervalRange range;
  Slice slice;
};

/// The intervals to give a further server, from the floors on, the best first.
using Ladder = std::vector<std::size_t>;

class SpanSearch {
 public:
  SpanSearch(const StaffingProblem& problem, const StaffingProblem& guide, Schedule floors, Constraint::Over over)
      : problem_(problem),
        guide_(guide),
        profile_(std::get<Profile>(problem.scenario.system.arrivals)),
        floors_(std::move(floors)) {
    if (over == Constraint::Over::run) groups_ = {{{0, floors_.size()}, {}}};
    if (over != Constraint::Over::day) return;
    for (const IntervalRange& day : days_of(profile_)) groups_.push_back({day, day_slice(profile_, groups_.size())});
    std::erase_if(groups_, [&](const Group& day) { return !has_arrivals(profile_, day.range); });
  }

  /// The ladder is found on the guide, which has no noise, and only the last climb is the problem's own.
  StaffingTrial run(Schedule schedule) {
    for (std::size_t i = 0; i < schedule.size(); ++i) schedule[i] = std::max(schedule[i], floors_[i]);
    std::vector<Ladder> best;
    Schedule fewest = schedule;
    std::vector<Schedule> seen;
    const int rounds = guide_.oracle.carries_over() ? tuning::ladders_with_carry_over : tuning::ladders_alone;
    for (int round = 0; round < rounds && std::ranges::count(seen, schedule) == 0; ++round) {
      seen.push_back(schedule);
      const std::vector<Ladder> ladders = ladders_around(schedule);
      best.resize(ladders.size());
      schedule = planned_schedule(climb(guide_, ladders, schedule));
      for (std::size_t g = 0; g < groups_.size(); ++g) {
        if (round > 0 && time_in(groups_[g], schedule) > time_in(groups_[g], fewest)) continue;
        best[g] = ladders[g];
        for (std::size_t i = groups_[g].range.first; i < groups_[g].range.end; ++i) fewest[i] = schedule[i];
      }
      if (problem_.interrupted() || guide_.interrupted()) break;
    }
    return climb(problem_, best, fewest);
  }

  /// For the intervals that this search has raised.
  void note_bindings(const StaffingTrial& trial, std::vector<Binding>& bindings) const {
    const Schedule schedule = planned_schedule(trial);
    for (const Group& group : groups_) {
      const auto limit = trial.tightest(group.slice);
      const bool is_own = limit && trial.excess(*limit, group.slice) >= trial.worst_excess(Held::to_needs, group.slice);
      for (std::size_t i = group.range.first; i < group.range.end; ++i) {
        if (schedule[i] > floors_[i])
          bindings[i] = is_own ? Binding{Binding::Kind::limit, limit} : Binding{Binding::Kind::robust};
      }
    }
  }

 private:
  [[nodiscard]] double time_in(const Group& group, const Schedule& schedule) const {
    double time = 0;
    for (std::size_t i = group.range.first; i < group.range.end; ++i)
      time += static_cast<double>(schedule[i]) * open_time(profile_, i);
    return time;
  }

  [[nodiscard]] StaffingTrial tried(const StaffingProblem& problem, Schedule schedule) const {
    StaffingTrial trial = schedule_trial(problem, std::move(schedule));
    trial.run(problem.trial_length(), [&] {
      return std::ranges::all_of(groups_, [&](const Group& one) { return trial.is_clear(Held::to_needs, one.slice); });
    });
    return trial;
  }

  /// An interval's part of its span's excess, up to a factor.
  [[nodiscard]] double strain(const StaffingTrial& trial, const Constraint& limit, std::size_t i) const {
    const MetricInfo::Over over = info(limit.metric.kind).over;
    const System& system = trial.system();
    const auto subject = find_class(system, limit.metric.customer_class);
    const Profile& own = subject ? std::get<Profile>(system.classes[*subject].arrivals) : profile_;
    const double members = over == MetricInfo::Over::time ? 1
                           : over == MetricInfo::Over::served
                               ? trial.value_of(limit.metric.sibling(MetricKind::throughput), i)
                               : own.rates[i];
    return members * open_time(profile_, i) > 0 ? members * open_time(profile_, i) * trial.excess(limit, i) : 0;
  }

  /// For each interval, by how much the strain of its group changes if it gains or loses a server; NaN where it cannot.
  [[nodiscard]] std::vector<double> effects(const StaffingTrial& base, std::span<const Constraint> limits,
                                            Count change) const {
    const Schedule schedule = planned_schedule(base);
    const Influence influence = influence_on(guide_, base);
    std::vector<double> result(schedule.size(), std::nan(""));
    for (std::size_t offset = 0; offset < influence.stride; ++offset) {
      Schedule changed = schedule;
      for (std::size_t i = offset; i < changed.size(); i += influence.stride) {
        if (!is_closed(profile_, i)) changed[i] = std::max(changed[i] + change, floors_[i]);
      }
      if (changed == schedule) continue;
      const StaffingTrial trial = tried(guide_, changed);
      for (std::size_t g = 0; g < groups_.size(); ++g) {
        const auto [first, end] = groups_[g].range;
        for (std::size_t i = first; i < end; ++i) {
          if (changed[i] == schedule[i]) continue;
          result[i] = 0;
          for (std::size_t k = std::max(i, first + influence.before) - influence.before;
               k < end && k + influence.before < i + influence.stride; ++k)
            result[i] += strain(trial, limits[g], k) - strain(base, limits[g], k);
        }
      }
    }
    return result;
  }

  /// Beyond the next server and the last, the gains are taken to go on falling by the same ratio.
  [[nodiscard]] std::vector<Ladder> ladders_around(const Schedule& schedule) const {
    const StaffingTrial base = tried(guide_, schedule);
    const std::vector<Constraint> limits = mapped(groups_, [&](const Group& group) {
      // Any server does as much for the utilization as any other, so that cannot rank them.
      const auto limit = base.tightest(group.slice, MetricKind::utilization);
      return linear_form(limit.value_or(Constraint{{MetricKind::wait_probability}, Constraint::Bound::max, 0}));
    });
    const std::vector<double> up = effects(base, limits, 1);
    const std::vector<double> down = effects(base, limits, -1);
    return mapped(groups_, [&](const Group& group) {
      std::vector<std::pair<double, std::size_t>> ranked;
      for (std::size_t i = group.range.first; i < group.range.end; ++i) {
        if (is_closed(profile_, i)) continue;
        constexpr double nothing = 1e-300;
        const double gain = std::log(std::fmax(-up[i] / open_time(profile_, i), nothing));
        const double loss = std::log(std::fmax(down[i] / open_time(profile_, i), nothing));
        const double fall = std::isfinite(down[i]) ? std::max(loss - gain, tuning::least_fall) : tuning::usual_fall;
        const double further = std::min(fall, tuning::steepest_fall);
        for (Count servers = floors_[i] + 1; servers <= most_for(i, schedule[i]); ++servers) {
          const auto beyond = static_cast<double>(servers - schedule[i]);
          ranked.emplace_back(beyond > 0 ? (beyond - 1) * further - gain : beyond * further - gain - fall, i);
        }
      }
      std::ranges::sort(ranked);
      return mapped(ranked, [](const auto& rung) { return rung.second; });
    });
  }

  /// So many that no limit could need more.
  [[nodiscard]] Count most_for(std::size_t i, Count now) const {
    double most = ample_servers(alone_in_interval(problem_.scenario.system, i), now);
    for (const StaffingProblem& variant : problem_.robust)
      most = std::max(most, ample_servers(alone_in_interval(variant.scenario.system, i), now));
    return static_cast<Count>(std::min(tuning::beyond_ample * most, double{limits::servers}));
  }

  /// All groups are searched in the same trials. The last is of the answer, or of the top of a ladder that has none.
  [[nodiscard]] StaffingTrial climb(const StaffingProblem& problem, const std::vector<Ladder>& ladders,
                                    const Schedule& from) const {
    std::vector<LeastCount> searches;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      Count rungs = 0;
      for (std::size_t i = groups_[g].range.first; i < groups_[g].range.end; ++i) rungs += from[i] - floors_[i];
      searches.emplace_back(0, rungs, std::ssize(ladders[g]));
    }
    const auto schedule = [&] {
      Schedule counts = floors_;
      for (std::size_t g = 0; g < groups_.size(); ++g) {
        for (Count rung = 0; rung < searches[g].trying(); ++rung) ++counts[ladders[g][rung]];
      }
      return counts;
    };
    for (;;) {
      StaffingTrial trial = tried(problem, schedule());
      if (problem.interrupted()) return trial;
      for (std::size_t g = 0; g < groups_.size(); ++g)
        searches[g].note(trial.status(Held::to_needs, groups_[g].slice) == Status::feasible);
      if (std::ranges::all_of(searches, &LeastCount::is_over) && schedule() == planned_schedule(trial)) return trial;
    }
  }

  const StaffingProblem& problem_;
  const StaffingProblem& guide_;
  const Profile& profile_;
  Schedule floors_;
  std::vector<Group> groups_;
};

}  // namespace

DayOutcome search_spans(const StaffingProblem& problem, const StaffingProblem& guide, const Schedule& start) {
  Schedule floors = least_servers(problem);
  std::vector<Binding> bindings = bindings_at_floor(problem, floors);
  std::optional<StaffingTrial> trial;
  if (problem.has_needs(Constraint::Over::interval)) {
    DayOutcome each = search_intervals(problem, start);
    floors = std::move(each.schedule);
    bindings = std::move(each.bindings);
    trial = std::move(each.trial);
  }
  for (const Constraint::Over over : {Constraint::Over::day, Constraint::Over::run}) {
    if (!problem.has_needs(over) || (trial && problem.interrupted())) continue;
    SpanSearch search(problem, guide, floors, over);
    trial = search.run(over == Constraint::Over::run && problem.has_needs(Constraint::Over::day) ? floors : start);
    search.note_bindings(*trial, bindings);
    floors = planned_schedule(*trial);
  }
  return {std::move(trial.value()), std::move(floors), {}, std::move(bindings)};
}

}  // namespace nstar::core::staffing
