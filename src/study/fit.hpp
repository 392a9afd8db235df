// Which scenario describes this log?
#pragma once

#include <optional>

#include "fit/ranking.hpp"
#include "input/data/log.hpp"
#include "study/study.hpp"

namespace nstar::core {

/// The mean wait of the fitted model, and of the log replayed through the same queue.
struct SelfCheck {
  /// `negligible`: hardly anyone waits in either, so their ratio says nothing.
  enum class Verdict { agrees, differs, negligible };
  Estimate fitted_wait;
  Estimate replay_wait;
  Verdict verdict = Verdict::agrees;

  /// As a share of the replay's wait.
  static constexpr double tolerance = 0.25;
};

/// Its scenario has the best fits, and enough servers for them.
struct FitResult : ResultBase {
  ArrivalLog log;
  fitting::Ranking gaps;
  /// Nullopt if the log has no service times, and the scenario's service is a placeholder.
  std::optional<fitting::Ranking> service{};
  std::optional<fitting::RateChange> rate_change{};
  /// The time between rows, if they come so evenly that each may count the arrivals of an interval.
  std::optional<double> beat{};
  /// The scenario's system, with the log in place of the fits.
  System replay{};
  /// Nullopt if it could not be run; a warning says why.
  std::optional<SelfCheck> check{};
  double load = 0;
};

/// The seed is that of the self-check; the fits do not depend on it.
FitResult fit(const ArrivalLog& log, std::uint64_t seed, const StudyOptions& options);

/// From the first arrival to the last.
double time_span(const FitResult& result);

}  // namespace nstar::core
