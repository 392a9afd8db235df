// The report of each command that has one. The result must outlive its report.
#pragma once

#include "output/html/page.hpp"
#include "output/write.hpp"
#include "study/surroundings.hpp"

namespace nstar::core {

Report report_of(const CompareResult& result);
Report report_of(const EvaluateResult& result);
Report report_of(const FitResult& result);
Report report_of(const OptimizeResult& result, const Surroundings& around);
Report report_of(const PlanResult& result);
Report report_of(const SweepResult& result, const std::vector<Axis>& axes);
Report report_of(const TransientResult& result);

}  // namespace nstar::core
