#include "input/data/row_spacing.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace nstar::core::input {
namespace {

Spacing spacing_of(const std::vector<Volume>& sorted, double interval) {
  struct Seen {
    std::size_t times = 0;
    std::size_t first_index = 0;
  };
  std::map<double, Seen> gaps;
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    const double gap = sorted[i].time - sorted[i - 1].time;
    if (gap > 0) ++gaps.try_emplace(gap, Seen{0, sorted[i].index}).first->second.times;
  }
  if (gaps.empty() || gaps.begin()->first == interval) return {interval, interval};
  const double usual = std::ranges::max_element(gaps, {}, [](const auto& gap) { return gap.second.times; })->first;
  return {gaps.begin()->first, usual, gaps.begin()->second.first_index};
}

}  // namespace

Spacing row_spacing(const std::vector<Volume>& sorted, const std::vector<double>& row_times, double interval) {
  Spacing spacing = spacing_of(sorted, interval);
  if (sorted.size() < row_times.size() && (spacing.usual != spacing.least || std::fmod(interval, spacing.least) != 0)) {
    std::vector<Volume> all;
    all.reserve(row_times.size());
    for (const double time : row_times) all.push_back({time, all.size()});
    std::ranges::stable_sort(all, {}, &Volume::time);
    remove_jitter(all, interval);
    spacing = spacing_of(all, interval);
  }
  return spacing;
}

}  // namespace nstar::core::input
