// Which intervals of a day to try with fewer servers next, and which of those is to blame for a miss.
#pragma once

#include "optimize/staffing/searches.hpp"

namespace nstar::core::staffing {

/// An interval on trial with fewer servers.
struct Cut {
  std::size_t interval = 0;
  Count servers = 0;
  /// An earlier interval that gets one server in exchange.
  std::optional<std::size_t> helped{};

  void apply_to(Schedule& counts) const {
    counts[interval] = servers;
    if (helped) ++counts[*helped];
  }
};

class CutPlanner {
 public:
  /// No cut goes below `least`. `repeats` says that the last interval is followed by the first.
  CutPlanner(const Schedule& from, Schedule least, Influence influence, bool repeats, bool is_rough);

  /// They are far enough apart to share one trial. Empty once nothing is left to try.
  [[nodiscard]] std::vector<Cut> next_cuts(const Schedule& now) const;

  /// Which cut is to blame for a miss in an interval: the latest one that can affect those who arrive in it.
  [[nodiscard]] std::size_t culprit(const std::vector<Cut>& cuts, std::size_t missed) const;

  void note_failure(const Cut& cut, bool hurt_only_interval_before);
  void note_success(const Cut& cut);

 private:
  /// What the cuts so far have shown of an interval.
  struct CutHistory {
    /// The count that the cuts started from, and the highest that has failed.
    Count from = 0;
    Count too_few = 0;
    /// Set if its last cut hurt only this earlier interval, whose last arrivals it serves.
    std::optional<std::size_t> serves{};
  };

  [[nodiscard]] CutHistory new_history(std::size_t i, Count from) const { return {from, least_[i] - 1}; }
  [[nodiscard]] std::optional<Cut> next_cut(std::size_t i, Count now) const;

  Schedule least_;
  Influence influence_;
  bool repeats_;
  bool is_rough_;
  std::vector<CutHistory> histories_;
};

}  // namespace nstar::core::staffing
