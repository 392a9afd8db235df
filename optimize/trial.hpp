// Points of a space, measured on one set of common random numbers.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "optimize/space.hpp"
#include "oracle/oracle.hpp"

namespace nstar::core::search {

using PointId = std::size_t;

/// Runs grow in levels: level k is `first_customers` * 2^k customers.
using Level = int;
inline constexpr Count first_customers = 65'536;
inline constexpr Level last_level = 40;

/// Keeps what each point measured at every level, so that a point that stopped early can still be compared, paired,
/// with one that ran on.
class Trial {
 public:
  /// With `mixing`, bi-level policies are derived from N-policies wherever that is exact.
  Trial(Oracle& oracle, Scenario scenario, Space space, Request request, bool mixing);

  /// The same point always gets the same id. Ids count from 0.
  PointId add(const Point& point);

  /// Brings each point to at least its level.
  void run(std::span<const std::pair<PointId, Level>> targets);
  void run(std::span<const PointId> points, Level level);
  /// Adds the point and runs it to level 0.
  PointId probe(const Point& point);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] const Point& point(PointId id) const { return entries_[id].point; }
  [[nodiscard]] std::optional<Fault> fault(PointId id) const;
  /// The highest level with results; -1 before the first, and `last_level` once running on would change nothing.
  [[nodiscard]] Level level(PointId id) const;
  /// Whether the point finished at level 0.
  [[nodiscard]] bool is_one_level(PointId id) const {
    return level(id) == last_level && runs_[entries_[id].first].levels.size() == 1;
  }
  [[nodiscard]] bool interrupted() const { return oracle_.interrupted(); }
  [[nodiscard]] Count customers() const { return oracle_.customers(); }
  [[nodiscard]] bool is_mixed(PointId id) const { return entries_[id].mixed; }
  /// For a point without a fault. Of a mixture, its first part.
  [[nodiscard]] const System& system(PointId id) const { return runs_[entries_[id].first].system; }

  /// At this level, or the point's highest if that is lower. For a mixture, `p` replaces the point's own.
  [[nodiscard]] std::optional<Measured> measure(PointId id, const Metric& metric, Level level = last_level,
                                                std::optional<double> p = {}) const;

 private:
  /// One system that the oracle runs.
  struct Run {
    System system;
    std::optional<CandidateId> candidate;  // in `experiment_`
    std::optional<Fault> fault;
    bool finished = false;
    std::vector<std::vector<std::optional<Measured>>> levels;  // [level][metric]
  };
  struct Entry {
    Point point;
    std::optional<Fault> invalid;
    bool mixed = false;
    double p = 1;
    std::size_t first = 0;
    std::size_t second = 0;
  };

  void resolve(Entry& entry);
  std::size_t run_for(Point key, System system);
  void screen(std::span<const std::size_t> runs);
  void extend(std::span<const std::size_t> runs, Level level);
  void record(Run& run, const Experiment& experiment, CandidateId candidate) const;
  [[nodiscard]] std::optional<Measured> recorded(std::size_t run, const Metric& metric, Level level) const;

  Oracle& oracle_;
  Scenario scenario_;
  Space space_;
  Request request_;
  bool mixing_;
  std::unique_ptr<Experiment> experiment_;
  std::vector<Entry> entries_;
  std::vector<Run> runs_;
  std::map<Point, PointId> entry_ids_;
  std::map<Point, std::size_t> run_ids_;
};

}  // namespace nstar::core::search
