// The result of `evaluate` on a terminal.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <ostream>

#include <fmt/format.h>

#include "output/numbers.hpp"
#include "output/summary/evaluate.hpp"
#include "output/summary/intervals.hpp"
#include "output/summary/rows.hpp"
#include "output/text/results.hpp"
#include "output/text/terminal.hpp"

namespace nstar::core {
namespace {

struct CountBin {
  std::string label;
  double share = 0;
};

/// About a dozen bins of equal width. The outer two take in the tails, of half a percent or less.
std::vector<CountBin> count_bins(const std::vector<double>& shares) {
  constexpr std::size_t most_bins = 12;
  constexpr double tail = 0.005;
  std::vector<double> below(shares.size() + 1);
  std::partial_sum(shares.begin(), shares.end(), below.begin() + 1);
  const auto quantile = [&](double share) {
    return static_cast<std::size_t>(std::lower_bound(below.begin() + 1, below.end() - 1, share) - below.begin() - 1);
  };
  const std::size_t last = quantile(1 - tail);
  const std::size_t width = (last - quantile(tail)) / most_bins + 1;
  const std::size_t first = quantile(tail) / width * width;
  std::vector<CountBin> bins;
  for (std::size_t start = first; start <= last; start += width) {
    const std::size_t end = std::min(start + width, shares.size());
    const std::size_t from = start == first && below[start] > 0 ? 0 : start;
    if (end > last && below.back() > below[end]) {
      bins.push_back({fmt::format("{} or more", from), below.back() - below[from]});
    } else {
      bins.push_back({from + 1 == end ? fmt::format("{}", from) : fmt::format("{} to {}", from, end - 1),
                      below[end] - below[from]});
    }
  }
  return bins;
}

Table count_chart(const std::vector<double>& shares) {
  constexpr double longest_bar = 40;
  Table table{{{""}, {"", Table::Align::number}, {""}}, {}};
  if (shares.empty()) return table;
  const std::vector<CountBin> bins = count_bins(shares);
  double largest = 0;
  for (const CountBin& bin : bins) largest = std::max(largest, bin.share);
  if (largest == 0) return table;
  for (const CountBin& bin : bins) {
    const auto length = static_cast<std::size_t>(std::lround(longest_bar * bin.share / largest));
    table.rows.push_back({bin.label, fmt::format("{:.1f}%", 100 * bin.share), std::string(length, '#')});
  }
  return table;
}

Table busy_by_type(const BusyByState& by_state) {
  Table table{{{"Type", Table::Align::number}, {"Mean", Table::Align::number}, {"SD", Table::Align::number}}, {}};
  for (std::size_t type = 0; type < by_state.mean_busy.size(); ++type) {
    const bool is_exact = by_state.mean_busy_error.empty();
    const double mean = by_state.mean_busy[type];
    const double mean_error = is_exact ? 0 : by_state.mean_busy_error[type];
    const auto sd = [&](double side) {
      const double error = is_exact ? 0 : by_state.covariance_error[type][type];
      return std::sqrt(std::max(by_state.covariance.at(type).at(type) + side * error, 0.0));
    };
    table.rows.push_back({std::to_string(type), format_estimate({mean, mean - mean_error, mean + mean_error}),
                          format_estimate({sd(0), sd(-1), sd(1)})});
  }
  return table;
}

}  // namespace

void write_on_terminal(std::ostream& out, const EvaluateResult& result) {
  write_title(out, result.scenario);
  write_paragraph(out, evaluation_verdict(result));
  if (const std::string missed = missed_intervals(result.intervals); !missed.empty()) write_paragraph(out, missed);
  write_section(out, "Constraints", constraint_list(result.row, result.scenario));
  write_section(out, "Metrics", metric_list(result.row, result.scenario.time_unit));
  write_section(out, "By interval", interval_table(result.intervals, result.scenario));
  write_section(out, "Customers in the system, by share of time", count_chart(result.distributions.in_system));
  if (const auto& by_state = result.distributions.by_state) {
    write_section(out, "Busy servers, by type of customer", busy_by_type(*by_state));
    if (by_state->gaussian && by_state->gaussian->distance) {
      out << "  Kolmogorov distance to the Gaussian limit: " << format_estimate(*by_state->gaussian->distance) << '\n';
    }
  }
  write_footer(out, result);
  if (!result.exact.empty()) out << "An exact solver applies to this system: add --method exact.\n";
}

}  // namespace nstar::core
