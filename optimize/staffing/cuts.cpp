#include "optimize/staffing/cuts.hpp"

#include <algorithm>
#include <numeric>

namespace nstar::core::staffing {

CutPlanner::CutPlanner(const Schedule& from, Schedule least, Influence influence, bool repeats, bool is_rough)
    : least_(std::move(least)), influence_(influence), repeats_(repeats), is_rough_(is_rough) {
  for (std::size_t i = 0; i < from.size(); ++i) histories_.push_back(new_history(i, from[i]));
}

// Steps grow until one fails, and then halve. After a rough pass little is left to gain, and a step too far would
// cost a long trial, so they grow more slowly.
std::optional<Cut> CutPlanner::next_cut(std::size_t i, Count now) const {
  const CutHistory& history = histories_[i];
  const Count step = std::max<Count>(1, (history.from - now) / (is_rough_ ? 1 : 2));
  if (now - history.too_few > 1) return Cut{i, std::max(now - step, std::midpoint(history.too_few, now))};
  // Servers that are kept only for the last arrivals of the interval before: try one there in place of two here.
  if (is_rough_ && history.serves && now > 2) return Cut{i, now - 2, history.serves};
  return {};
}

std::vector<Cut> CutPlanner::next_cuts(const Schedule& now) const {
  std::vector<Cut> cuts;
  for (std::size_t i = 0; i < histories_.size(); ++i) {
    if (!cuts.empty() && i - cuts.back().interval < influence_.stride) continue;
    if (repeats_ && !cuts.empty() && histories_.size() - i + cuts.front().interval < influence_.stride) break;
    if (const auto cut = next_cut(i, now[i])) cuts.push_back(*cut);
  }
  return cuts;
}

std::size_t CutPlanner::culprit(const std::vector<Cut>& cuts, std::size_t missed) const {
  if (repeats_ && missed + influence_.before >= histories_.size() + cuts.front().interval) return 0;
  const auto later = std::ranges::upper_bound(cuts, missed + influence_.before, {}, &Cut::interval);
  if (later != cuts.begin()) return static_cast<std::size_t>(later - cuts.begin()) - 1;
  return repeats_ ? cuts.size() - 1 : 0;
}

void CutPlanner::note_failure(const Cut& cut, bool hurt_only_interval_before) {
  CutHistory& history = histories_[cut.interval];
  history.serves.reset();
  if (cut.helped) return;
  history.too_few = cut.servers;
  if (hurt_only_interval_before) history.serves = cut.interval - 1;
}

void CutPlanner::note_success(const Cut& cut) {
  if (cut.helped) histories_[cut.interval] = new_history(cut.interval, cut.servers);
}

}  // namespace nstar::core::staffing
