// The distribution of the number present at an Erlang station, as time passes.
#pragma once

#include <vector>

#include "exact/intervals/cohort.hpp"

namespace nstar::core::exact {

/// The probability of each number present, from 0.
using Chances = std::vector<double>;

class NumberPresent {
 public:
  /// For runs that take `length` in all, from this start.
  NumberPresent(const ErlangStation& station, const Chances& start, double length);

  /// The ticks of its clock in a unit of time.
  [[nodiscard]] double rate() const { return rate_; }
  /// The most who can be present.
  [[nodiscard]] std::size_t top() const { return stay_.size() - 2; }

  /// Moves the shares on, and adds the time spent with each number present to `times`. Those who have to wait join the
  /// cohort, which runs meanwhile. Either may be null.
  void run(Chances& shares, double time, Effort& effort, std::vector<double>* times, Cohort* cohort = nullptr) const;

 private:
  ErlangStation station_;
  double rate_ = 0;
  /// The chances at a tick, for each number present and one more.
  std::vector<double> stay_;
  std::vector<double> down_;
};

/// Idle servers go off shift first. Returns the mean number of busy ones who do, with their customers.
double end_shifts(Chances& shares, Count servers, Count staying);

}  // namespace nstar::core::exact
