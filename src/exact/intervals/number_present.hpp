// The distribution of the number present at an Erlang station, as time passes.
#pragma once

#include <vector>

#include <boost/align/aligned_allocator.hpp>

#include "exact/intervals/cohort.hpp"
#include "exact/intervals/loops.hpp"

namespace nstar::core::exact {

/// The probability of each number present, from 0.
using Chances = std::vector<double>;

/// Begins at a block's edge in memory.
using Blocks = std::vector<double, boost::alignment::aligned_allocator<double, block * sizeof(double)>>;

class NumberPresent {
 public:
  /// For runs that take `length` in all, from this start.
  NumberPresent(const ErlangStation& station, const Chances& start, double length);

  /// The ticks of its clock in a unit of time.
  [[nodiscard]] double rate() const { return rate_; }
  /// The most who can be present.
  [[nodiscard]] std::size_t top() const { return top_; }

  /// Moves the shares on, and adds the time spent with each number present to `times`. Those who have to wait join the
  /// cohort, which runs meanwhile. Either may be null.
  void run(Chances& shares, double time, Effort& effort, std::vector<double>* times, Cohort* cohort = nullptr) const;

 private:
  ErlangStation station_;
  double rate_ = 0;
  std::size_t top_;
  /// The chances at a tick, for each number present, and 0 for a block or two beyond.
  Blocks stay_;
  Blocks down_;
};

/// Idle servers go off shift first, and busy ones take their customers with them.
void end_shifts(Chances& shares, Count servers, Count staying);

/// The mean number of those busy ones.
double busy_leavers(const Chances& shares, Count servers, Count staying);

}  // namespace nstar::core::exact
