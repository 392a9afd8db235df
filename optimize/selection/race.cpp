#include "optimize/selection/race.hpp"

#include <algorithm>

#include "optimize/tuning.hpp"

namespace nstar::core::search {
namespace {

/// A short run that has seen no costly event, such as a start-up, must allow for several, and each weighs heavily in
/// it. A longer run of the same point shows that they weigh less, so this gives the short run's cost the longer run's
/// allowance. At the usual risks a bound allows for some 7 further events. The longer run may also have seen up to 15
/// that the short one lacks, since only from 16 on is an event no longer rare. Four times 7 covers both.
Measured with_rare_cost(Measured cost, double one_event_in_longer_run) {
  cost.rare_above = 4 * one_event_in_longer_run;
  return cost;
}

int changes_in(const Space& space, const Point& point) {
  int changes = 0;
  for (std::size_t i = 0; i < space.size(); ++i) {
    const std::optional<Steps>& steps = space[i].steps;
    if (steps && steps->today != point[i]) ++changes;
  }
  return changes;
}

}  // namespace

Race::Race(Trial& trial, Criteria criteria, const RunSettings& run, Level top_level)
    : trial_(trial),
      criteria_(std::move(criteria)),
      run_(run),
      top_level_(top_level),
      rules_(selection_rules(run, criteria_.size(), 1)) {}

bool Race::enter(const std::vector<Point>& points) {
  std::vector<PointId> added;
  for (const Point& point : points) {
    const PointId id = trial_.add(point);
    const auto fault = trial_.fault(id);
    if (fault && fault->kind == Fault::Kind::invalid) continue;
    if (entrants_.insert(id).second) added.push_back(id);
  }
  trial_.run(added, 0);
  count_rivals(other_rivals_);
  if (!added.empty()) show_leader();
  return !added.empty();
}

void Race::show_leader() const {
  const auto front = onlooker_ != nullptr && onlooker_->wants_news() ? leader() : std::nullopt;
  if (!front) return;
  const Problem& problem = trial_.problem();
  onlooker_->sees_best(settings_at(problem.space, trial_.point(*front)));
  onlooker_->sees_figure(problem.objective, interval(trial_.cost(*front).value_or(0), run_.confidence));
}

void Race::count_rivals(std::size_t rivals) {
  other_rivals_ = rivals;
  rules_ = selection_rules(run_, criteria_.size(), entrants_.size() + rivals);
  if (trusts_estimates_) rules_.limit_risk = Risk(0.5);
}

void Race::trust_estimates() {
  trusts_estimates_ = true;
  count_rivals(other_rivals_);
}

bool Race::can_pass(Level level) const {
  const Count limit = std::max(run_.max_customers, RunSettings{}.max_customers);
  return level < top_level_ && trial_.customers() / tuning::run_limits_in_all < limit && !trial_.interrupted();
}

std::vector<PointId> Race::ranking() const {
  std::vector<std::pair<Reading::Rank, PointId>> ranks;
  for (const PointId id : entrants_) {
    if (!is_active(id)) continue;
    if (const auto reading = read(id)) ranks.emplace_back(reading->rank(), id);
  }
  // Among equals the fewest changes to an autoscaler win, and then the smallest values, whatever the order of entry.
  std::ranges::sort(ranks, [&](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first < b.first;
    const Point& one = trial_.point(a.second);
    const Point& other = trial_.point(b.second);
    const auto order = changes_in(trial_.problem().space, one) <=> changes_in(trial_.problem().space, other);
    return std::is_eq(order) ? one < other : std::is_lt(order);
  });
  return mapped(ranks, [](const auto& ranked) { return ranked.second; });
}

bool Race::clears(PointId id) const {
  const auto reading = read(id);
  return reading && rules_.clears(*reading);
}

std::optional<PointId> Race::leader() const {
  for (const PointId id : ranking()) {
    if (clears(id)) return id;
  }
  return {};
}

std::optional<Measured> Race::difference(PointId a, PointId b) const {
  const auto first = trial_.cost(a, trial_.level(b));
  const auto second = trial_.cost(b, trial_.level(a));
  if (!first || !second) return {};
  return *first - *second;
}

bool Race::judge(PointId id, std::optional<PointId> leader, Targets& targets) const {
  const auto reading = read(id);
  if (!reading || rules_.dismisses(*reading)) return true;
  const auto advance = [&](PointId point, Level from) {
    if (can_pass(from) && trial_.level(point) == from) targets.emplace_back(point, from + 1);
  };
  if (leader) {
    const Level shared = trial_.shared_level(id, leader);
    const auto cost = trial_.cost(id, shared);
    const auto leader_cost = trial_.cost(*leader, shared);
    const bool paired = cost && leader_cost;
    if (paired && rules_.regret(*leader_cost, *cost) <= 0) return true;
    // If only the leader's rare events leave doubt, its own run can settle that for every rival at once.
    const double rare_cost = trial_.cost(*leader).value_or(0).rare_above;
    if (paired && rare_cost > 0 && rules_.regret(with_rare_cost(*leader_cost, 0), *cost) <= 0) {
      if (rules_.regret(with_rare_cost(*leader_cost, rare_cost), *cost) <= 0) return true;
      advance(*leader, trial_.level(*leader));
      if (can_pass(trial_.level(*leader))) return false;
    }
    // A rival that is surely cheaper needs no longer run of the leader, only one of its own.
    const bool only_feasibility_is_open =
        paired && !rules_.clears(*reading) && rules_.cost_risk.upper(*cost - *leader_cost) < 0;
    if (!only_feasibility_is_open) {
      advance(id, shared);
      advance(*leader, shared);
      return !can_pass(shared) && rules_.lacks_margin(*reading);
    }
  }
  advance(id, trial_.level(id));
  return !can_pass(trial_.level(id)) && rules_.lacks_margin(*reading);
}

bool Race::could_lead(PointId id, double tolerance) const {
  const auto front = leader();
  if (!front || is_rejected(id)) return false;
  Race race = *this;
  race.rules_.tolerance = tolerance;
  race.top_level_ = std::min(top_level_, trial_.level(*front));
  for (Level level = 0;; ++level) {
    trial_.run({id}, level);
    const auto reading = read(id);
    const auto extra = difference(id, *front);
    if (!reading || !extra || rules_.dismisses(*reading)) return false;
    if (extra->value > tolerance * trial_.cost(*front).value_or(0).value) return false;
    if (rules_.clears(*reading)) break;
    if (!race.can_pass(trial_.level(id))) return false;
  }
  return race.settle_behind(id) && clears(id);
}

bool Race::settle_behind(std::optional<PointId> fixed) {
  for (;;) {
    const auto front = fixed ? fixed : leader();
    Targets targets;
    bool decided = true;
    for (const PointId id : entrants_) {
      if (id != front && is_active(id)) decided = judge(id, front, targets) && decided;
    }
    if (targets.empty()) return decided;
    // Those that lag run first: they are cheap, and may change the leader.
    const Level lowest = std::ranges::min(targets, {}, &Targets::value_type::second).second;
    std::erase_if(targets, [&](const auto& target) { return target.second > lowest; });
    trial_.run(targets);
    show_leader();
  }
}

}  // namespace nstar::core::search
