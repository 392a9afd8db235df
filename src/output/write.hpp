// The result of any command, in the format that the user chose. Reports are in html/page.hpp.
#pragma once

#include <iosfwd>
#include <variant>

#include "study/check.hpp"
#include "study/compare.hpp"
#include "study/evaluate.hpp"
#include "study/fit.hpp"
#include "study/optimize.hpp"
#include "study/plan.hpp"
#include "study/sweep.hpp"
#include "study/transient.hpp"

namespace nstar::core {

/// Each format visits this, and so stops compiling until it can write a kind of result that is added here.
using AnyResult = std::variant<CheckResult, CompareResult, EvaluateResult, FitResult, OptimizeResult, PlanResult,
                               SweepResult, TransientResult>;

inline const ResultBase& common_part(const AnyResult& result) {
  return std::visit([](const ResultBase& each) -> const ResultBase& { return each; }, result);
}

enum class Format { text, json, csv };

/// The text of `fit`: a scenario, with everything else in its comments.
void write_fitted_scenario(std::ostream& out, const FitResult& result);

void write_text(std::ostream& out, const AnyResult& result);
void write_json(std::ostream& out, const AnyResult& result);
void write_csv(std::ostream& out, const AnyResult& result);

inline void write(std::ostream& out, const AnyResult& result, Format format) {
  switch (format) {
    case Format::text:
      return write_text(out, result);
    case Format::json:
      return write_json(out, result);
    case Format::csv:
      return write_csv(out, result);
  }
}

}  // namespace nstar::core
