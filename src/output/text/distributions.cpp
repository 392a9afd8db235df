#include "output/text/distributions.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "output/summary/distributions.hpp"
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
  Table table{{{""}, number_column(""), {""}}};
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

Table orbit_table(const std::vector<std::vector<double>>& shares) {
  if (shares.empty()) return {};
  const OrbitGrid grid = orbit_grid(shares, 6, 12);
  Table table{{{"In the orbit"}}};
  for (std::size_t bin = 0; bin < grid.station.bins; ++bin)
    table.columns.push_back(number_column(bin == 0 ? "In the station" : "", grid.station.text(bin)));
  for (std::size_t bin = 0; bin < grid.orbit.bins; ++bin) {
    std::vector<std::string>& cells = table.rows.emplace_back(1, grid.orbit.text(bin));
    for (const std::vector<double>& line : grid.shares) cells.push_back(fmt::format("{:.2f}%", 100 * line[bin]));
  }
  return table;
}

}  // namespace

void write_count_distributions(std::ostream& out, const Distributions& distributions, std::string_view owner) {
  const auto write = [&](const std::string& caption, const Table& table) {
    write_section(out, owner.empty() ? caption : fmt::format("{}: {}", owner, uncapitalised(caption)), table);
  };
  write("Customers in the system, by share of time", count_chart(distributions.in_system));
  write("Customers in the system, as arrivals find it", count_chart(distributions.at_arrival));
  write("Station by orbit, by share of time", orbit_table(distributions.station_by_orbit));
}

}  // namespace nstar::core
