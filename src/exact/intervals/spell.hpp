// A time in which no rate changes, solved from a given start. A search tries many schedules that differ in one
// interval, so solutions are remembered: all that comes before that interval is then solved only once.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <tuple>

#include "exact/intervals/number_present.hpp"

namespace nstar::core::exact {

struct Spell {
  ErlangStation station;
  double length = 0;
};

/// The changes of shift in some time after a spell's end: how long after it each comes, and the servers from then on.
using ShiftChanges = std::vector<std::pair<double, Count>>;

struct SolvedSpell {
  /// Stands for all that has led up to its end. It is 0 if that leaves the station empty, and so is of no account.
  Count history = 0;
  Chances at_start = {};
  Chances at_end = {};
  Areas areas = {};
  /// From when on those who arrive may see the end within the usual wait: the time, the chances, and the times so far.
  double late_from = 0;
  Chances at_late = {};
  std::vector<double> times_to_late = {};

  // Filled in on demand: those who have arrived in the spell, at its end; and their fates within a time.
  std::optional<Cohort> cohort = {};
  std::map<std::pair<double, ShiftChanges>, Fates> within = {};
};

class SpellMemory {
 public:
  /// The spell after `before`, whose servers were so many. With no spell before it, the station starts empty.
  std::shared_ptr<SolvedSpell> solved(const Spell& spell, const SolvedSpell* before, Count servers_before,
                                      double usual_wait, Effort& effort);

 private:
  std::map<std::tuple<Count, ErlangStation, double, double>, std::shared_ptr<SolvedSpell>> known_;
  std::size_t numbers_held_ = 0;
  Count histories_ = 0;
};

}  // namespace nstar::core::exact
