#include "output/evaluate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ostream>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "model/load.hpp"
#include "output/data/columns.hpp"
#include "output/data/csv.hpp"
#include "output/data/json.hpp"
#include "output/intervals.hpp"
#include "output/text/numbers.hpp"
#include "output/text/text.hpp"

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

std::string evaluation_verdict(const EvaluateResult& result) {
  if (result.row.metrics.empty()) return "Nothing was measured.";
  const double system_load = load(result.scenario.system);
  std::string lead =
      system_load > 0 && std::isfinite(system_load)
          ? fmt::format("The load is {}.", format_number(system_load, 4))
          : fmt::format("The mean service time is {}.", format_quantity(mean_service(result.scenario.system),
                                                                        Dimension::time, result.scenario.time_unit));
  if (result.scenario.constraints.empty()) return lead;
  if (result.row.status == Status::feasible) return lead + " Every constraint is met.";
  return lead + (result.row.status == Status::infeasible ? " Not every constraint is met."
                                                         : " This run cannot tell whether every constraint is met.");
}

void write_text(std::ostream& out, const EvaluateResult& result) {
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

void write_json(std::ostream& out, const EvaluateResult& result) {
  JsonResult json(out, "evaluate", result);
  json.add("status", name(result.row.status));
  json.add("metrics", json_of(result.row.metrics));
  if (!result.intervals.empty()) {
    json.add_list("intervals", result.intervals.size(),
                  [&](std::size_t i) { return json_of(result.intervals[i], result.scenario); });
  }
  json.add("distributions", json_of(result.distributions));
  if (result.distributions.by_state) json.add("by_state", json_of(*result.distributions.by_state));
  json.finish();
}

void write_csv(std::ostream& out, const EvaluateResult& result) {
  const std::vector<Metric> metrics = metrics_of({&result.row, 1});
  const IntervalColumns columns(result.scenario, !result.intervals.empty());
  const auto write_line = [&](const IntervalRow* interval, const Row& row) {
    std::vector<std::string> cells = columns.cells(interval, result.scenario);
    cells.emplace_back(name(row.status));
    append_csv_estimates(cells, metrics, row.metrics);
    write_csv_line(out, cells);
  };
  std::vector<std::string> headings = columns.headings();
  headings.emplace_back("status");
  append_csv_headings(headings, metrics);
  write_csv_line(out, headings);
  write_line(nullptr, result.row);
  for (const IntervalRow& interval : result.intervals) write_line(&interval, interval.row);
}

}  // namespace nstar::core
