// A scenario as a problem of staffing, with all that the problem refers to.
#pragma once

#include <functional>

#include "optimize/staffing/searches.hpp"
#include "study/study.hpp"

namespace nstar::core {

class PlanProblem {
 public:
  /// The scenario's own `servers` are dropped.
  PlanProblem(const Scenario& scenario, const StudyOptions& options);

  /// The problem refers to the other members.
  PlanProblem(const PlanProblem&) = delete;
  PlanProblem& operator=(const PlanProblem&) = delete;

  [[nodiscard]] const staffing::StaffingProblem& staffing() const { return problem_; }
  [[nodiscard]] const Scenario& scenario() const { return scenario_; }
  [[nodiscard]] const Oracle& oracle() const { return *oracle_; }
  /// The one that was interrupted, if either was.
  [[nodiscard]] const Oracle& stopped_oracle() const { return solver_->interrupted() ? *solver_ : *oracle_; }

  /// Whether a limit allows no miss at all, which no number of servers can promise.
  [[nodiscard]] bool asks_the_impossible() const;

  /// How the staffing fares under each robust variant, with the worst status of these slices.
  [[nodiscard]] std::vector<WhatIf> what_ifs(const staffing::StaffingTrial& trial, std::span<const Slice> slices) const;

  /// The scenario with the trial's servers.
  [[nodiscard]] Scenario staffed(const staffing::StaffingTrial& trial) const;

 private:
  [[nodiscard]] staffing::StaffingProblem problem_of(const Scenario& scenario, const StudyOptions& options) const;

  Scenario scenario_;
  std::unique_ptr<Oracle> oracle_;
  std::unique_ptr<Oracle> solver_;
  std::vector<Variant> variants_;
  std::vector<staffing::StaffingProblem> variant_problems_;
  staffing::StaffingProblem problem_;
};

/// With the same change to it and to each of its robust variants. The other variants are dropped.
Scenario changed_throughout(const Scenario& scenario, const std::function<void(Scenario&)>& change);

}  // namespace nstar::core
