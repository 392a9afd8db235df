// Points of a problem, measured on one set of common random numbers.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "optimize/problem.hpp"
#include "oracle/oracle.hpp"

namespace nstar::core::search {

using PointId = std::size_t;

/// Runs grow in levels: level k is `first_customers` * 2^k customers. Level 0 is the oracle's first step.
using Level = int;
inline constexpr Count first_customers = 65'536;
/// Beyond any run, so it also stands for "as far as it has gone" and "finished".
inline constexpr Level last_level = 40;

/// Points, each with a level that it should reach.
using Targets = std::vector<std::pair<PointId, Level>>;

/// Keeps what each point measured at every level, so that a point that stopped early can still be compared, paired,
/// with one that ran on.
class Trial {
 public:
  /// It measures these metrics and the objective. The problem must outlive the trial.
  Trial(Oracle& oracle, const Problem& problem, const std::vector<Metric>& metrics, std::uint64_t phase);

  /// From now on, reads its runs as this problem does, which must have the same parts.
  void pose(const Problem& problem) { problem_ = &problem; }

  /// The same point always gets the same id. Ids count from 0.
  PointId add(const Point& point);

  /// Brings each point to at least its level.
  void run(const Targets& targets);
  void run(const std::vector<PointId>& points, Level level);
  /// Adds the point and runs it to level 0.
  PointId probe(const Point& point);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] const Point& point(PointId id) const { return entries_[id].point; }
  [[nodiscard]] std::optional<Fault> fault(PointId id) const;
  /// The highest level with results; -1 before the first, and `last_level` once running on would change nothing.
  [[nodiscard]] Level level(PointId id) const;
  /// The highest level at which the two can be paired.
  [[nodiscard]] Level shared_level(PointId id, std::optional<PointId> other) const {
    return std::min(level(id), other ? level(*other) : last_level);
  }
  /// Whether the point finished at level 0.
  [[nodiscard]] bool is_one_level(PointId id) const {
    return level(id) == last_level && first_run(id).levels.size() == 1;
  }
  [[nodiscard]] bool interrupted() const { return oracle_.interrupted(); }
  [[nodiscard]] Onlooker* onlooker() const { return oracle_.onlooker(); }
  [[nodiscard]] Count customers() const { return oracle_.customers(); }
  /// About how many customers it took to bring the point to level 0.
  [[nodiscard]] Count first_run_customers(PointId id) const;
  [[nodiscard]] std::size_t part_count(PointId id) const { return entries_[id].runs.size(); }
  /// The first part of a valid point.
  [[nodiscard]] const System& system(PointId id) const { return first_run(id).system; }

  /// At this level, or the point's highest if that is lower.
  [[nodiscard]] std::optional<Measured> measure(PointId id, const Query& query, Level level = last_level) const;
  /// What a row reports: with periods, the figure over those to come.
  [[nodiscard]] std::optional<Measured> forecast(PointId id, const Metric& metric) const;
  /// The latest sample of a metric in the part that a constraint is held against; null if it has no periods.
  [[nodiscard]] const PeriodSample* sample(PointId id, const Metric& metric, std::size_t constraint) const;
  /// The problem's objective.
  [[nodiscard]] std::optional<Measured> cost(PointId id, Level level = last_level,
                                             std::optional<double> monotone_value = {}) const {
    return measure(id, {problem_->objective, {}, monotone_value}, level);
  }

 private:
  /// One system that the oracle runs.
  struct Run {
    System system;
    std::optional<CandidateId> candidate;  // in `experiment_`
    std::optional<Fault> fault;
    bool finished = false;
    Count screened_customers = 0;
    std::vector<Figures> levels;
  };
  struct Entry {
    Point point;
    std::optional<Fault> invalid;
    /// One for each part.
    std::vector<std::size_t> runs;
  };

  [[nodiscard]] const Run& first_run(PointId id) const { return runs_[entries_[id].runs.at(0)]; }
  void screen(std::span<const std::size_t> runs);
  void extend(std::span<const std::size_t> runs, Level level);
  void record(Run& run, const Experiment& experiment, CandidateId candidate) const;

  Oracle& oracle_;
  const Problem* problem_;
  Request request_;
  std::unique_ptr<Experiment> experiment_;
  std::vector<Entry> entries_;
  std::vector<Run> runs_;
  std::map<Point, PointId> entry_ids_;
  std::map<std::vector<double>, std::size_t> run_ids_;
};

}  // namespace nstar::core::search
