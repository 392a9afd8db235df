#include "optimize/search.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "optimize/continuous/refine.hpp"
#include "optimize/space/widening.hpp"
#include "optimize/tuning.hpp"
#include "optimize/walk.hpp"

namespace nstar::core::search {

Search::Search(Race& race, Space space)
    : race_(race),
      trial_(race.trial()),
      space_(std::move(space)),
      refines_(trial_.problem().needs_refinement()),
      walks_(std::ranges::any_of(space_, [](const Axis& axis) { return axis.steps.has_value(); })),
      fruitless_doublings_(space_.size()) {
  if (const auto axis = trial_.problem().monotone_axis) tight_points_.emplace(race_, space_, *axis);
}

bool Search::enter(const std::vector<Point>& points) {
  return tight_points_ ? tight_points_->enter(points) : race_.enter(points);
}

void Search::suggest(const Point& point) {
  if (std::ranges::equal(space_, point, &Axis::contains)) enter({point});
}

std::vector<Count> Search::full_counts() const {
  const Count if_continuous = refines_ ? tuning::values_per_continuous_axis : 1;
  return mapped(space_, [&](const Axis& axis) { return axis.continuous ? if_continuous : axis.size(); });
}

bool Search::can_enumerate() const {
  double budget = refines_ ? tuning::coarse_points : tuning::most_systems;
  if (std::ranges::any_of(space_, &Axis::can_widen)) budget = std::min(budget, tuning::most_automatic_systems);
  if (walks_ && std::ranges::any_of(space_, &Axis::is_automatic)) {
    budget = std::min(budget, static_cast<double>(affordable_points(race_, space_)));
  }
  const std::vector<Count> counts = full_counts();
  return trial_.problem().systems_in_grid(counts) <= budget && grid_size(counts) <= budget * tuning::points_per_system;
}

std::vector<Point> Search::coarse_grid(Count most_points) const {
  std::vector<Count> counts = full_counts();
  for (Count& count : counts) count = std::min(count, tuning::values_per_coarse_axis);
  return grid(space_, thinned(std::move(counts), most_points));
}

void Search::enter_grid() {
  enumerated_ = can_enumerate();
  if (walks_ && !enumerated_) return walk_space(race_, space_);
  enter(enumerated_ ? grid(space_, full_counts()) : coarse_grid(tuning::coarse_points));
}

// Doubles each automatic range beyond which something better may lie, and probes the part that is new.
bool Search::widen_ranges() {
  bool widened = false;
  const Space before = space_;
  for (std::size_t i = 0; i < space_.size(); ++i) {
    const Prospect prospect = prospect_beyond(race_, before, i);
    if (prospect == Prospect::promising) {
      fruitless_doublings_[i] = 0;
    } else if (prospect != Prospect::open || ++fruitless_doublings_[i] > tuning::most_fruitless_doublings) {
      continue;
    }
    Axis& axis = space_[i];
    axis.max = std::min(axis.ceiling, 2 * axis.max - (axis.continuous ? 0 : std::max(axis.min - 1, 0.0)));
    widened = true;
  }
  if (!widened) return false;
  // N1 is valid only up to N2, so the range of N2 must keep up with that of N1.
  if (const auto [p, n1, n2] = bilevel_axes(space_); n1 && n2 && space_[*n2].is_automatic()) {
    space_[*n2].max = std::clamp(space_[*n1].max, space_[*n2].max, space_[*n2].ceiling);
  }
  std::vector<Point> points = coarse_grid(tuning::probing_points);
  std::erase_if(points, [&](const Point& point) {
    return std::ranges::equal(point, before, [](double value, const Axis& axis) { return value <= axis.max; });
  });
  enter(points);
  return true;
}

void Search::cover() {
  if (std::ranges::any_of(space_, [](const Axis& axis) { return axis.max < axis.ceiling; })) {
    enter(coarse_grid(tuning::probing_points));
    while (!trial_.interrupted() && widen_ranges()) continue;
  }
  enter_grid();
  if ((enumerated_ || walks_) && !refines_) return;
  for (const PointId start : distinct_starts()) {
    if (refines_) {
      descend_and_refine(start);
    } else {
      enter(neighbourhood(space_, trial_.point(start)));
    }
  }
}

void Search::resume_from(const std::vector<Point>& known, PointId answer) {
  stays_near_ = true;
  enumerated_ = refines_ || can_enumerate();
  enter(tight_points_ && enumerated_ ? grid(space_, full_counts()) : known);
  if (refines_) refine_near(answer, std::min(trial_.level(answer), race_.top_level()));
}

// The best few entrants that lie well apart. Different values from a list are always apart.
std::vector<PointId> Search::distinct_starts() const {
  const auto are_close = [&](PointId a, PointId b) {
    for (std::size_t i = 0; i < space_.size(); ++i) {
      const Axis& axis = space_[i];
      const double x = trial_.point(a)[i];
      const double y = trial_.point(b)[i];
      if (x == y) continue;
      if (!axis.values.empty() || std::abs(axis.position(x) - axis.position(y)) > tuning::same_valley) return false;
    }
    return true;
  };
  std::vector<PointId> starts;
  for (const PointId id : race_.ranking()) {
    if (starts.size() == tuning::most_starts) break;
    if (std::ranges::none_of(starts, [&](PointId start) { return are_close(start, id); })) starts.push_back(id);
  }
  return starts;
}

bool Search::look_around(PointId centre) {
  // A walk from the same point can take another way, once longer runs have put points beside it past a limit.
  if (walks_) return walk_near(race_, space_, trial_.point(centre));
  if (explored_ == centre) return false;
  // Where the cost is nearly flat the lead changes hands by chance, and to follow it would gain nothing.
  if (explored_ && race_.clears(*explored_)) {
    const double worthwhile =
        trial_.cost(*explored_).value_or(0).value * race_.rules().tolerance * tuning::worthwhile_move;
    const auto gain = race_.difference(*explored_, centre);
    if (gain && gain->value >= 0 && gain->value < worthwhile) return false;
  }
  explored_ = centre;
  return enter(neighbourhood(space_, trial_.point(centre)));
}

bool Search::is_refined(const Point& point) const {
  return std::ranges::any_of(refinements_, [&](const Refinement& refinement) {
    return refinement.covers(point) || trial_.point(refinement.answer()) == point;
  });
}

void Search::refine_near(PointId start, Level level) {
  if (is_replay(trial_, start)) {
    refinements_.push_back(scan(race_, space_, start));
  } else {
    adopt(refine_by_surfaces(race_, space_, start, level));
  }
}

void Search::descend_and_refine(PointId start) {
  if (is_replay(trial_, start)) return refine_near(start, 0);
  const PointId found = descend(race_, space_, start);
  const auto reading = race_.read(found, 0);
  if (reading && reading->exact) race_.enter({trial_.point(found)});
  if (!is_refined(trial_.point(found))) {
    adopt(refine_by_surfaces(race_, space_, found, 0));
  } else if (!is_refined(trial_.point(start))) {
    // It led to an optimum that is known. Noting that keeps the same descent from being made again.
    refinements_.push_back({Refinement::Verdict::outdone, {start}});
  }
}

// Enters the points that a refinement visited. Its surface has already ruled out the rest of its box, far more cheaply
// than a race between near neighbours could, so the entrants there are withdrawn unless they are surely better.
void Search::adopt(Refinement refinement) {
  ++refinements_made_;
  const PointId answer = refinement.answer();
  race_.enter(mapped(refinement.path, [&](PointId id) { return trial_.point(id); }));
  race_.reinstate(answer);
  const bool is_sure = race_.clears(answer);
  if (refinement.verdict != Refinement::Verdict::undecided || is_sure) {
    for (const PointId id : race_.entrants()) {
      if (id == answer || !refinement.covers(trial_.point(id))) continue;
      const auto extra = race_.difference(id, answer);
      const bool is_better = race_.clears(id) && (!is_sure || (extra && race_.rules().cost_risk.upper(*extra) < 0));
      if (!is_better) race_.withdraw(id);
    }
  }
  refinements_.push_back(std::move(refinement));
}

// An answer that was called optimal lapses if it fails its confirmation, or a longer run puts its limits in doubt.
bool Search::redo_lapsed_refinement() {
  const auto lapsed = std::ranges::find_if(refinements_, [&](const Refinement& done) {
    return done.verdict == Refinement::Verdict::optimal && race_.read(done.answer()) &&
           (race_.is_rejected(done.answer()) || !race_.clears(done.answer()));
  });
  if (lapsed == refinements_.end()) return false;
  const PointId start = lapsed->answer();
  refinements_.erase(lapsed);
  adopt(refine_by_surfaces(race_, space_, start, trial_.level(start)));
  return true;
}

// Refines the centre, or else one neighbouring cell. A cell is a combination of the fields that are not continuous.
bool Search::refine_around(PointId centre) {
  if (refinements_made_ >= tuning::most_refinements) return false;
  if (redo_lapsed_refinement()) return true;
  const Point here = trial_.point(centre);
  if (!is_refined(here)) {
    refine_near(centre, 0);
    if (!is_refined(here)) refinements_.push_back({Refinement::Verdict::outdone, {centre}});
    return true;
  }
  const bool replays = is_replay(trial_, centre);
  for (const Point& neighbour : replays ? cells_to_scan(space_, here, trial_.customers()) : adjacent(space_, here)) {
    const auto in_cell = [&](PointId id) { return same_cell(space_, trial_.point(id), neighbour); };
    if (std::ranges::any_of(refinements_, in_cell, &Refinement::answer)) continue;
    // The centre's values may be unstable in that cell, so the ends and the middle of each range are tried too.
    std::vector<Point> starts{neighbour};
    for (const std::size_t axis : continuous_axes(space_)) {
      for (const double value : space_[axis].spread(3)) starts.emplace_back(neighbour)[axis] = value;
    }
    race_.enter(starts);
    const std::vector<PointId> ranked = race_.ranking();
    const auto best = std::ranges::find_if(ranked, in_cell);
    if (best == ranked.end()) continue;
    descend_and_refine(*best);
    return true;
  }
  return false;
}

// Looks for new entrants around the leader or, while there is none, around the entrant with the best estimates.
bool Search::propose() {
  const std::vector<PointId> ranked = race_.ranking();
  if (ranked.empty()) return false;
  const PointId centre = race_.leader().value_or(ranked.front());
  if (refines_ && is_replay(trial_, centre) && enter(close_values(space_, trial_.point(centre)))) return true;
  if (refines_ && !stays_near_ && refine_around(centre)) return true;
  if (!enumerated_ && look_around(centre)) return true;
  if (stays_near_ || !widen_ranges()) return false;
  // A wider range moves every position, so the old grid says too little.
  enter_grid();
  explored_.reset();
  return true;
}

bool Search::run() {
  using Progress = TightPoints::Progress;
  while (!trial_.interrupted()) {
    if (propose()) continue;
    const auto before = race_.leader();
    const bool settled = race_.settle();
    const Progress tight = tight_points_ ? tight_points_->advance() : Progress::decided;
    if (tight == Progress::moved || race_.leader() != before || propose()) continue;
    const bool refined = refinements_made_ < tuning::most_refinements &&
                         std::ranges::count(refinements_, Refinement::Verdict::undecided, &Refinement::verdict) == 0;
    return settled && refined && tight == Progress::decided && !trial_.interrupted();
  }
  return false;
}

void Search::reject(PointId id) {
  race_.reject(id);
  explored_.reset();
  std::erase_if(refinements_, [](const Refinement& done) { return done.verdict == Refinement::Verdict::outdone; });
  // The next tight point must rest on a longer run than the one that failed.
  if (tight_points_ && race_.can_pass(trial_.level(id))) trial_.run({id}, trial_.level(id) + 1);
}

std::optional<std::string> Search::why_local() const {
  if (refines_) return fmt::format("{} is continuous", space_[continuous_axes(space_).front()].path);
  for (std::size_t i = 0; i < space_.size(); ++i) {
    if (prospect_beyond(race_, space_, i) == Prospect::closed) continue;
    return fmt::format("{} above {} was not tried", space_[i].path, space_[i].max);
  }
  if (!enumerated_) return "there are too many settings to try them all";
  for (const Axis& axis : space_) {
    if (!axis.steps) continue;
    if (axis.steps->skips_values) return fmt::format("only round values of {} were tried", axis.path);
    if (axis.is_automatic() && axis.steps->goes_higher) {
      return fmt::format("{} above {} was not tried", axis.path, axis.max);
    }
  }
  return {};
}

}  // namespace nstar::core::search
