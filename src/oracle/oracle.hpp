// Candidates in, estimates out. Studies and the optimiser see simulation and exact solvers only through this.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/scenario.hpp"
#include "model/state_distributions.hpp"
#include "oracle/onlooker.hpp"
#include "stats/measured.hpp"

namespace nstar::core {

/// What an experiment must be able to report. Asking for less lets the oracle use a faster engine: `sd_in_system`,
/// the cvs, distributions and slices each rule out the fastest.
struct Request {
  std::vector<Metric> metrics;
  bool distributions = false;
  /// Makes a slice of each interval of a profile: the time in it, and the customers who first arrive in it.
  bool by_interval = false;
  /// Makes a slice of each time, and measures nothing else.
  std::optional<TransientSettings> transient{};
  /// Experiments of one phase share their random numbers; those of different phases are independent.
  std::uint64_t phase = 0;
  /// Which set of resampled logs stands in for too few periods. They are part of the data, and so the same in every
  /// phase: a verdict then does not depend on which command asks.
  std::uint64_t resampling = 0;
  /// Allows a rougher first step where a whole one would be long.
  bool screens = false;
  /// Uses control variates under a profile too. Each interval then has its own, so the whole run's figures are the mean
  /// of the intervals' only to within their error.
  bool controls_intervals = false;
};

/// A limit on a percentile of the wait, by the name of its class; that of all customers has none.
using WaitLimits = std::map<std::string, double>;

class PeriodTallies;

using CandidateId = std::size_t;

/// An interval of a profile, or a time of a transient run; nullopt for the whole run.
using Slice = std::optional<std::size_t>;

/// The days of a profile, as days_of lists them, are the slices after its intervals. Each is their open time together.
inline Slice day_slice(const Profile& profile, std::size_t day) { return profile.rates.size() + day; }

/// A growing set of candidates on common random numbers. What a candidate reports depends only on its system, the
/// request, the seed and how far it has run: never on the others, the threads or the processes.
class Experiment {
 public:
  virtual ~Experiment() = default;

  /// Ids count from 0. The system must pass find_invalid, and may be unstable.
  virtual CandidateId add(const System& system) = 0;

  /// Continues each candidate until it has had about this many customers in all, or is finished. It runs in fixed
  /// steps, the first of 65,536 customers, and rounds up to one. Passing many candidates at once is much faster.
  virtual void run(std::span<const CandidateId> candidates, Count customers) = 0;

  /// Whether running on would change nothing: it is exact, at fault, at its limit of customers, or interrupted.
  [[nodiscard]] virtual bool finished(CandidateId candidate) const = 0;

  /// How far the candidate has run, on the scale of run(). Twice this is a sensible next step.
  [[nodiscard]] virtual Count reached(CandidateId candidate) const = 0;

  /// Why it has no results: overload (known once added), or drift or a limit (found by running).
  [[nodiscard]] virtual std::optional<Fault> fault(CandidateId candidate) const = 0;

  /// A requested metric; nullopt if it is infinite or cannot be estimated, or nothing has run. A metric of something
  /// that the system lacks (see applies) is exactly 0 where that is true.
  [[nodiscard]] virtual std::optional<Measured> measure(CandidateId candidate, const Metric& metric,
                                                        Slice slice) const = 0;

  /// How many times as long a run without control variates would have to be, to measure the metric as precisely.
  [[nodiscard]] virtual double gain_of_controls(CandidateId /*candidate*/, const Metric& /*metric*/,
                                                Slice /*slice*/) const {
    return 1;
  }

  /// Null unless the arrivals have periods. `measure` is about those of the log, and oracle/forecast.hpp about those to
  /// come.
  [[nodiscard]] virtual const PeriodTallies* periods(CandidateId /*candidate*/) const { return nullptr; }

  [[nodiscard]] virtual Distributions distributions(CandidateId candidate, Slice slice) const = 0;

  /// Reasons to doubt the candidate's intervals.
  [[nodiscard]] virtual std::vector<std::string> warnings(CandidateId candidate) const = 0;

  /// That of the oracle.
  [[nodiscard]] virtual Onlooker* onlooker() const { return nullptr; }
};

class Oracle {
 public:
  virtual ~Oracle() = default;

  /// The experiment must not outlive the oracle.
  virtual std::unique_ptr<Experiment> start(Request request) = 0;

  /// Whether it solves. A large system may then be beyond it, and a search should not try one without need.
  [[nodiscard]] virtual bool is_exact() const { return false; }

  /// Whether an interval of a profile meets the queue that the one before has left.
  [[nodiscard]] virtual bool carries_over() const { return true; }

  /// Customers measured so far, over all experiments and candidates.
  [[nodiscard]] virtual Count customers() const = 0;

  /// Whether the user stopped a run. Every experiment is then finished, and keeps what it had.
  [[nodiscard]] virtual bool interrupted() const = 0;

  /// Null if nobody is watching.
  [[nodiscard]] virtual Onlooker* onlooker() const { return nullptr; }
};

}  // namespace nstar::core
