#include "study/curves.hpp"

#include <algorithm>
#include <map>

namespace nstar::core {

std::vector<const Axis*> axes_by_rank(const std::vector<Axis>& axes) {
  std::vector<const Axis*> ranked;
  for (auto axis = axes.rbegin(); axis != axes.rend(); ++axis) ranked.push_back(&*axis);
  const auto is_longer = [](const Axis* one, const Axis* other) { return one->points.size() > other->points.size(); };
  std::ranges::stable_sort(ranked, is_longer);
  const auto along =
      std::ranges::find_if(ranked, [](const Axis* axis) { return !axis->is_text() && axis->points.size() > 1; });
  if (along != ranked.end()) std::rotate(ranked.begin(), along, along + 1);
  return ranked;
}

std::vector<bool> cheapest_of_curves(std::span<const Row> rows, const std::vector<Axis>& axes) {
  const Metric cost{MetricKind::cost_rate};
  const auto has_price = [&](const Row& row) { return row.metrics.contains(cost) && row.metrics.at(cost).value > 0; };
  if (axes.size() < 2 || std::ranges::none_of(rows, has_price)) return {};
  const Axis* along = axes_by_rank(axes).front();
  // The last axis moves fastest, so this many rows lie between two neighbours on a curve.
  std::size_t stride = 1;
  for (auto axis = axes.rbegin(); &*axis != along; ++axis) stride *= axis->points.size();

  std::map<std::size_t, std::size_t> cheapest_by_first_row;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].status != Status::feasible || !rows[i].metrics.contains(cost)) continue;
    const std::size_t first_row = i - i / stride % along->points.size() * stride;
    std::size_t& cheapest = cheapest_by_first_row.emplace(first_row, i).first->second;
    if (rows[i].metrics.at(cost).value < rows[cheapest].metrics.at(cost).value) cheapest = i;
  }
  std::vector<bool> marks(rows.size());
  for (const auto& [first_row, cheapest] : cheapest_by_first_row) marks[cheapest] = true;
  return marks;
}

}  // namespace nstar::core
