#include "output/summary/distributions.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "fields/keys.hpp"

namespace nstar::core {

CumulativeTimes cumulative_of(const TimeHistogram& histogram) {
  if (!histogram.cumulative.times.empty()) return histogram.cumulative;
  CumulativeTimes sums{{0}, {histogram.zero}};
  for (std::size_t bin = 0; bin < histogram.probabilities.size(); ++bin) {
    sums.times.push_back(clean_decimal(histogram.edges[bin + 1]));
    sums.probabilities.push_back(std::min(sums.probabilities.back() + histogram.probabilities[bin], 1.0));
  }
  return sums;
}

CountRange::CountRange(const std::vector<double>& shares, std::size_t most_bins) {
  constexpr double tail = 0.0005;
  std::size_t last = shares.size() - 1;
  for (double sum = 0; first < last && (sum += shares[first]) < tail;) ++first;
  for (double sum = 0; last > first && (sum += shares[last]) < tail;) --last;
  if (4 * first < last) first = 0;  // starting from 0 then costs less than a quarter of the axis
  width = (last - first) / most_bins + 1;
  bins = (last - first) / width + 1;
}

std::string CountRange::text(std::size_t bin) const {
  return width == 1 ? std::to_string(start(bin)) : fmt::format("{} to {}", start(bin), start(bin + 1) - 1);
}

double CountRange::share(const std::vector<double>& shares, std::size_t bin) const {
  double sum = 0;
  for (std::size_t count = start(bin); count < std::min(start(bin + 1), shares.size()); ++count) sum += shares[count];
  return sum;
}

OrbitGrid orbit_grid(const std::vector<std::vector<double>>& shares, std::size_t most_station_bins,
                     std::size_t most_orbit_bins) {
  std::vector<double> by_station;
  std::vector<double> by_orbit(1);
  for (const std::vector<double>& line : shares) {
    by_station.push_back(std::accumulate(line.begin(), line.end(), 0.0));
    by_orbit.resize(std::max(by_orbit.size(), line.size()));
    for (std::size_t orbit = 0; orbit < line.size(); ++orbit) by_orbit[orbit] += line[orbit];
  }
  OrbitGrid grid{{by_station, most_station_bins}, {by_orbit, most_orbit_bins}};
  for (std::size_t row = 0; row < grid.station.bins; ++row) {
    std::vector<double>& line = grid.shares.emplace_back(grid.orbit.bins);
    const std::size_t end = std::min(grid.station.start(row + 1), shares.size());
    for (std::size_t count = grid.station.start(row); count < end; ++count) {
      for (std::size_t column = 0; column < line.size(); ++column)
        line[column] += grid.orbit.share(shares[count], column);
    }
  }
  return grid;
}

}  // namespace nstar::core
