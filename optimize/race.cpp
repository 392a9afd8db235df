#include "optimize/race.hpp"

#include <algorithm>

namespace nstar::core::search {

namespace {

/// The cost of a short run, with the allowance for rare events that a longer one gives. That may have seen some, in up
/// to half of the groups, and the factor covers those too.
Measured with_rare_cost(Measured cost, double of_longer_run) {
  cost.rare_above = 4 * of_longer_run;
  return cost;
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
  return !added.empty();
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
  // A hundred near ties that no run can separate must not each take the full limit of customers.
  constexpr Count limits_in_all = 10;
  const Count limit = std::max(run_.max_customers, RunSettings{}.max_customers);
  return level < top_level_ && trial_.customers() / limits_in_all < limit && !trial_.interrupted();
}

std::vector<PointId> Race::ranking() const {
  std::vector<std::pair<std::pair<double, double>, PointId>> merits;
  for (const PointId id : entrants_) {
    if (!is_active(id)) continue;
    if (const auto reading = read(id)) merits.emplace_back(reading->merit(), id);
  }
  // Among equals the smallest values win, whatever the order of entry.
  std::ranges::sort(merits, [&](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : trial_.point(a.second) < trial_.point(b.second);
  });
  std::vector<PointId> result;
  result.reserve(merits.size());
  for (const auto& [merit, id] : merits) result.push_back(id);
  return result;
}

std::optional<PointId> Race::favourite() const {
  const std::vector<PointId> ranked = ranking();
  if (ranked.empty()) return {};
  return ranked.front();
}

std::optional<PointId> Race::leader() const {
  for (const PointId id : ranking()) {
    if (const auto reading = read(id); reading && rules_.clears(*reading)) return id;
  }
  return {};
}

std::optional<Measured> Race::difference(PointId a, PointId b) const {
  const Level level = std::min(trial_.level(a), trial_.level(b));
  const auto first = trial_.measure(a, {MetricKind::cost_rate}, level);
  const auto second = trial_.measure(b, {MetricKind::cost_rate}, level);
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
    const Level shared = std::min(trial_.level(id), trial_.level(*leader));
    const auto cost = trial_.measure(id, {MetricKind::cost_rate}, shared);
    const auto leader_cost = trial_.measure(*leader, {MetricKind::cost_rate}, shared);
    const bool paired = cost && leader_cost;
    if (paired && rules_.regret(*leader_cost, *cost) <= 0) return true;
    // If only the leader's rare events leave doubt, its own run can settle that for every rival at once.
    const double rare_cost = trial_.measure(*leader, {MetricKind::cost_rate}).value_or(0).rare_above;
    if (paired && rare_cost > 0 && rules_.regret(with_rare_cost(*leader_cost, 0), *cost) <= 0) {
      if (rules_.regret(with_rare_cost(*leader_cost, rare_cost), *cost) <= 0) return true;
      advance(*leader, trial_.level(*leader));
      if (can_pass(trial_.level(*leader))) return false;
    }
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

bool Race::settle() {
  for (;;) {
    const auto front = leader();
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
  }
}

}  // namespace nstar::core::search
