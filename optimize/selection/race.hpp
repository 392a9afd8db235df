// Selection among a finite set of points, by paired differences and feasibility checks.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "optimize/selection/criteria.hpp"

namespace nstar::core::search {

/// The leader is the cheapest entrant that surely meets the constraints. Every other runs on until it surely lacks a
/// margin, or surely does not beat the leader by more than the tolerance. No verdict is final: each is taken afresh
/// against the present leader, so tolerances never add up.
class Race {
 public:
  /// No point runs past `top_level`.
  Race(Trial& trial, Criteria criteria, const RunSettings& run, Level top_level);

  /// Adds the points and runs them to level 0. Returns whether any valid one was new.
  bool enter(const std::vector<Point>& points);
  /// The point stays listed, but takes no further part, because a refinement has ruled out the box that it is in.
  void withdraw(PointId id) { withdrawn_.insert(id); }
  void reinstate(PointId id) { withdrawn_.erase(id); }
  /// The point failed its confirmation.
  void reject(PointId id) { rejected_.insert(id); }
  [[nodiscard]] bool is_rejected(PointId id) const { return rejected_.contains(id); }

  /// Runs until every entrant is decided, or none of the undecided can run on. Returns whether all are decided.
  bool settle() { return settle_behind({}); }

  /// Whether this point, which need not be an entrant, could take the leader's place: it surely meets the constraints,
  /// and no entrant beats it by more than this tolerance. No run goes further than the leader's has.
  [[nodiscard]] bool could_lead(PointId id, double tolerance) const;

  [[nodiscard]] std::optional<PointId> leader() const;
  /// The entrants that can be read, in the order of their estimates.
  [[nodiscard]] std::vector<PointId> ranking() const;
  /// The cost of `a` less that of `b`, at the highest level that both have reached.
  [[nodiscard]] std::optional<Measured> difference(PointId a, PointId b) const;
  [[nodiscard]] std::optional<Reading> read(PointId id, Level level = last_level,
                                            std::optional<double> monotone_value = {}) const {
    return criteria_.read(trial_, id, level, monotone_value);
  }
  /// Whether the point surely meets every constraint.
  [[nodiscard]] bool clears(PointId id) const;

  [[nodiscard]] const std::set<PointId>& entrants() const { return entrants_; }
  [[nodiscard]] const Rules& rules() const { return rules_; }
  [[nodiscard]] Trial& trial() const { return trial_; }
  [[nodiscard]] Level top_level() const { return top_level_; }
  /// Whether a run may grow beyond this level, within the effort that the whole search is allowed.
  [[nodiscard]] bool can_pass(Level level) const;

  /// Shares the risk with this many comparisons beyond the entrants.
  void count_rivals(std::size_t rivals);

  /// For a rough answer: from now on an estimate inside a limit counts as meeting it.
  void trust_estimates();

  /// For the race that decides the answer: from now on, it tells any onlooker who leads.
  void show_leaders() { onlooker_ = trial_.onlooker(); }
  void show_leader() const;

 private:
  [[nodiscard]] bool is_active(PointId id) const { return !withdrawn_.contains(id) && !rejected_.contains(id); }
  /// As settle, against a fixed point if one is given, and otherwise against whichever leads.
  bool settle_behind(std::optional<PointId> fixed);
  /// Whether the entrant is decided. If not, adds the runs that would help.
  bool judge(PointId id, std::optional<PointId> leader, Targets& targets) const;

  Trial& trial_;
  Criteria criteria_;
  RunSettings run_;
  Level top_level_;
  std::size_t other_rivals_ = 0;
  bool trusts_estimates_ = false;
  Onlooker* onlooker_ = nullptr;
  Rules rules_;
  std::set<PointId> entrants_;
  std::set<PointId> withdrawn_;
  std::set<PointId> rejected_;
};

}  // namespace nstar::core::search
