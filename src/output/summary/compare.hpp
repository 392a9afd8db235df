// The result of `compare` in sentences and tables, for any format that people read.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "output/summary/table.hpp"
#include "study/compare.hpp"

namespace nstar::core {

std::vector<Row> variant_rows(const CompareResult& result);

/// Those of the main metrics that are worth showing.
std::vector<Metric> main_metrics_shown(const CompareResult& result);

/// Which variants are better and which worse: in cost, or with no prices in the first constrained metric or the wait.
std::vector<std::string> comparison_sentences(const CompareResult& result);

/// A line for each variant: its cost, its wait and whatever is constrained.
Table variant_overview(const CompareResult& result);

/// The three cells of a difference: "+0.39 ± 0.02", "+21.8 ± 0.3%" and "worse". Each is empty if there is none.
struct DifferenceText {
  std::string amount;
  std::string percent;
  std::string verdict;
};
DifferenceText difference_text(const ComparedVariant& compared, const Metric& metric);

/// A line for each of the metrics: both values, the difference and the verdict.
Table difference_table(const CompareResult& result, const ComparedVariant& compared, std::span<const Metric> metrics);

}  // namespace nstar::core
