// What a point's measurements say about its cost and its constraints.
#pragma once

#include <optional>
#include <vector>

#include "optimize/selection/trial.hpp"
#include "oracle/precision.hpp"

namespace nstar::core::search {

/// How a point stands against one constraint, in shares of the limit.
struct Standing {
  /// How far it is past the limit. Negative is inside.
  Measured excess;
  /// The same against the limit tightened by its margin. At most 0 if the point has that margin to spare.
  Measured tight_excess;
  /// The excess in the metric that the user named, or 0 if the estimate is inside.
  double miss = 0;

  [[nodiscard]] double margin() const { return tight_excess.value - excess.value; }
};

struct Reading {
  Measured cost;
  std::vector<Standing> limits;
  /// From a solver: no error, and no longer run to be had.
  bool exact = false;

  /// Orders points by their estimates: the least miss first, then the least cost.
  struct Rank {
    double miss = 0;
    double cost = 0;
    auto operator<=>(const Rank&) const = default;
  };
  [[nodiscard]] Rank rank() const;
};

/// The constraints, in a form that is linear in a mixture and free of a histogram's bins: a percentile limit becomes
/// a limit on the share of customers within it.
class Criteria {
 public:
  Criteria(const std::vector<Constraint>& constraints, double precision);

  /// What `read` needs from the trial, beside the objective.
  [[nodiscard]] std::vector<Metric> metrics() const;
  [[nodiscard]] std::size_t size() const { return limits_.size(); }

  /// Nullopt if the point has a fault, or its cost or a constrained metric is unknown.
  [[nodiscard]] std::optional<Reading> read(const Trial& trial, PointId id, Level level = last_level,
                                            std::optional<double> monotone_value = {}) const;

 private:
  struct Limit {
    Constraint named;
    Constraint linear;
    Constraint tightened;
  };
  std::vector<Limit> limits_;
};

/// The decisions of the search, at given risks.
struct Rules {
  Risk limit_risk;
  Risk cost_risk;
  double tolerance = 0;

  /// Surely meets the constraint, or all of them.
  [[nodiscard]] bool clears(const Standing& standing) const;
  [[nodiscard]] bool clears(const Reading& reading) const;
  /// Surely lacks the margin of some constraint, so the promise makes no comparison with it.
  [[nodiscard]] bool lacks_margin(const Reading& reading) const;
  /// Lacks a margin, and is past that limit or in the last quarter of the margin. A proof would take too long there.
  [[nodiscard]] bool dismisses(const Reading& reading) const;
  /// The most by which `leader` may cost more than `rival` and its tolerance; the promise holds if this is at most 0.
  [[nodiscard]] double regret(const Measured& leader, const Measured& rival) const;
  /// The excess over where a continuous field should aim: half a margin inside the limit, or further if a fresh run of
  /// this length would need that to clear it; or one that is longer by so many `levels`.
  [[nodiscard]] double excess_over_aim(const Standing& standing, bool exact, Level levels = 0) const;
};

/// The risk, 1 - confidence, is split among four errors: dismissing the cheapest setting on cost, or on a constraint,
/// and a wrong verdict either way in a confirmation. Each part is shared among all the bounds that could cause it.
Rules selection_rules(const RunSettings& run, std::size_t constraints, std::size_t candidates);
/// Attempts count from 1, and each gets half the risk of the one before.
Rules confirmation_rules(const RunSettings& run, std::size_t constraints, int attempt);

}  // namespace nstar::core::search
