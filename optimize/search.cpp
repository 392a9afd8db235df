#include "optimize/search.hpp"

#include <algorithm>
#include <cmath>

#include "optimize/ranges.hpp"
#include "optimize/scan.hpp"

namespace nstar::core::search {
namespace {

/// The most systems simulated to enumerate a space. Automatic ranges give no global guarantee, so they get fewer.
constexpr double most_systems = 4096;
constexpr double most_automatic_systems = 512;
/// A point of a mixture costs no simulation, only its row in the result.
constexpr double points_per_system = 8;
constexpr Count coarse_points = 300;
constexpr Count probing_points = 150;
constexpr Count values_per_continuous_axis = 17;
constexpr Count values_per_coarse_axis = 33;
constexpr int most_fruitless_doublings = 4;
constexpr std::size_t most_starts = 3;
constexpr int most_polishes = 100;

}  // namespace

std::optional<std::size_t> coin_axis(const Space& space, bool mixing) {
  const std::vector<std::size_t> axes = continuous_axes(space);
  if (mixing && axes.size() == 1 && space[axes[0]].path == "policy.p") return axes[0];
  return {};
}

Search::Search(Race& race, Space space, bool mixing)
    : race_(race),
      trial_(race.trial()),
      space_(std::move(space)),
      mixing_(mixing),
      fruitless_doublings_(space_.size()) {
  if (const auto axis = coin_axis(space_, mixing)) coin_.emplace(race_, space_, *axis);
  refines_ = !coin_ && !continuous_axes(space_).empty();
}

bool Search::enter(const std::vector<Point>& points) { return coin_ ? coin_->enter(points) : race_.enter(points); }

void Search::suggest(const Point& point) {
  for (std::size_t i = 0; i < space_.size(); ++i) {
    if (!space_[i].contains(point[i])) return;
  }
  enter({point});
}

std::vector<Count> Search::full_counts() const {
  std::vector<Count> counts;
  for (const Axis& axis : space_) {
    counts.push_back(!axis.continuous ? axis.size() : coin_ ? 1 : values_per_continuous_axis);
  }
  return counts;
}

bool Search::can_enumerate() const {
  const std::vector<Count> counts = full_counts();
  double points = 1;
  double unmixed = 1;
  double thresholds = mixing_ ? 2 : 1;
  double budget = refines_ ? coarse_points : most_systems;
  for (std::size_t i = 0; i < space_.size(); ++i) {
    const auto count = static_cast<double>(counts[i]);
    const std::string& path = space_[i].path;
    points *= count;
    if (mixing_ && path.starts_with("policy.N")) {
      thresholds = std::max(thresholds, count);
    } else if (!mixing_ || path != "policy.p") {
      unmixed *= count;
    }
    if (space_[i].kind == SearchField::Kind::automatic && space_[i].max < space_[i].ceiling) {
      budget = std::min(budget, most_automatic_systems);
    }
  }
  return unmixed * thresholds <= budget && points <= budget * points_per_system;
}

std::vector<Count> Search::coarse_counts(Count budget) const {
  std::vector<Count> counts = full_counts();
  for (Count& count : counts) count = std::min(count, values_per_coarse_axis);
  return thinned(std::move(counts), budget);
}

void Search::enter_grid() {
  enumerated_ = can_enumerate();
  enter(grid(space_, enumerated_ ? full_counts() : coarse_counts(coarse_points)));
}

bool Search::grow() {
  bool grew = false;
  const Space before = space_;
  for (std::size_t i = 0; i < space_.size(); ++i) {
    const Outlook view = outlook(race_, before, i);
    if (view == Outlook::promising) fruitless_doublings_[i] = 0;
    if (view == Outlook::promising ||
        (view == Outlook::open && ++fruitless_doublings_[i] <= most_fruitless_doublings)) {
      space_[i].max = doubled_max(space_[i]);
      grew = true;
    }
  }
  if (!grew) return false;
  // N1 can grow no further than N2.
  const auto first = find_axis(space_, "policy.N1");
  const auto second = find_axis(space_, "policy.N2");
  if (first && second && space_[*second].kind == SearchField::Kind::automatic) {
    space_[*second].max = std::clamp(space_[*first].max, space_[*second].max, space_[*second].ceiling);
  }
  std::vector<Point> points = grid(space_, coarse_counts(probing_points));
  std::erase_if(points, [&](const Point& point) {
    return std::ranges::equal(point, before, [](double value, const Axis& axis) { return value <= axis.max; });
  });
  enter(points);
  return true;
}

void Search::cover() {
  if (std::ranges::any_of(space_, [](const Axis& axis) { return axis.max < axis.ceiling; })) {
    enter(grid(space_, coarse_counts(probing_points)));
    while (!trial_.interrupted() && grow()) continue;
  }
  enter_grid();
  if (enumerated_ && !refines_) return;
  for (const PointId start : distinct_starts()) {
    if (refines_) {
      refine(start);
    } else {
      enter(surroundings(space_, trial_.point(start)));
    }
  }
}

void Search::resume_from(const std::vector<Point>& known, PointId answer) {
  stays_near_ = true;
  enumerated_ = refines_ || can_enumerate();
  enter(coin_ && enumerated_ ? grid(space_, full_counts()) : known);
  if (refines_) perfect(answer, std::min(trial_.level(answer), race_.top_level()));
}

std::vector<PointId> Search::distinct_starts() const {
  const auto are_close = [&](PointId a, PointId b) {
    for (std::size_t i = 0; i < space_.size(); ++i) {
      const Axis& axis = space_[i];
      const double x = trial_.point(a)[i];
      const double y = trial_.point(b)[i];
      if (x != y && (!axis.values.empty() || std::abs(axis.position(x) - axis.position(y)) > 0.2)) return false;
    }
    return true;
  };
  std::vector<PointId> starts;
  for (const PointId id : race_.ranking()) {
    if (starts.size() == most_starts) break;
    if (std::ranges::none_of(starts, [&](PointId start) { return are_close(start, id); })) starts.push_back(id);
  }
  return starts;
}

bool Search::look_around(PointId centre) {
  if (explored_ == centre) return false;
  // Along a flat valley the lead passes by chance, and following it would gain nothing.
  const auto before = explored_ ? race_.read(*explored_) : std::nullopt;
  if (explored_ && before && race_.rules().clears(*before)) {
    const auto gain = race_.difference(*explored_, centre);
    if (gain && gain->value >= 0 && gain->value < before->cost.value * race_.rules().tolerance / 4) return false;
  }
  explored_ = centre;
  return enter(surroundings(space_, trial_.point(centre)));
}

bool Search::is_refined(const Point& point) const {
  return std::ranges::any_of(refinements_, [&](const Refinement& refinement) {
    return refinement.covers(point) || trial_.point(refinement.path.back()) == point;
  });
}

void Search::perfect(PointId start, Level level) {
  if (is_replay(trial_, start)) {
    refinements_.push_back(scan(race_, space_, start));
  } else {
    adopt(polish(race_, space_, start, level));
  }
}

void Search::refine(PointId start) {
  if (is_replay(trial_, start)) return perfect(start, 0);
  const PointId found = descend(race_, space_, start);
  const auto reading = race_.read(found, 0);
  if (reading && reading->exact) race_.enter({trial_.point(found)});
  if (!is_refined(trial_.point(found))) {
    adopt(polish(race_, space_, found, 0));
  } else if (!is_refined(trial_.point(start))) {
    // It ran into a valley that is known. Noting that keeps the same descent from being made again.
    refinements_.push_back({Refinement::Verdict::outdone, {start}, {}, {}});
  }
}

void Search::adopt(Refinement refinement) {
  ++polishes_;
  const PointId answer = refinement.path.back();
  std::vector<Point> visited;
  for (const PointId id : refinement.path) visited.push_back(trial_.point(id));
  race_.enter(visited);
  race_.reinstate(answer);
  // The surface vouches for its box far more cheaply than a race between near neighbours could.
  const auto answered = race_.read(answer);
  const bool is_sure = answered && race_.rules().clears(*answered);
  if (refinement.verdict != Refinement::Verdict::undecided || is_sure) {
    for (const PointId id : race_.entrants()) {
      if (id == answer || !refinement.covers(trial_.point(id))) continue;
      const auto reading = race_.read(id);
      const auto extra = race_.difference(id, answer);
      const bool is_better = reading && race_.rules().clears(*reading) &&
                             (!is_sure || (extra && race_.rules().cost_risk.upper(*extra) < 0));
      if (!is_better) race_.withdraw(id);
    }
  }
  refinements_.push_back(std::move(refinement));
}

bool Search::repolish() {
  const auto lapsed = std::ranges::find_if(refinements_, [&](const Refinement& refinement) {
    const auto reading = race_.read(refinement.path.back());
    return refinement.verdict == Refinement::Verdict::optimal && reading &&
           (race_.is_rejected(refinement.path.back()) || !race_.rules().clears(*reading));
  });
  if (lapsed == refinements_.end()) return false;
  const PointId start = lapsed->path.back();
  refinements_.erase(lapsed);
  adopt(polish(race_, space_, start, trial_.level(start)));
  return true;
}

bool Search::refine_around(PointId centre) {
  if (polishes_ >= most_polishes) return false;
  if (repolish()) return true;
  const Point here = trial_.point(centre);
  if (!is_refined(here)) {
    perfect(centre, 0);
    if (!is_refined(here)) refinements_.push_back({Refinement::Verdict::outdone, {centre}, {}, {}});
    return true;
  }
  const bool replays = is_replay(trial_, centre);
  for (const Point& neighbour : replays ? cells_to_scan(space_, here, trial_.customers()) : adjacent(space_, here)) {
    const auto in_cell = [&](PointId id) { return same_cell(space_, trial_.point(id), neighbour); };
    if (std::ranges::any_of(refinements_, [&](const Refinement& done) { return in_cell(done.path.back()); })) continue;
    std::vector<Point> starts{neighbour};
    for (const std::size_t axis : continuous_axes(space_)) {
      for (const double value : space_[axis].spread(3)) starts.emplace_back(neighbour)[axis] = value;
    }
    race_.enter(starts);
    const std::vector<PointId> ranked = race_.ranking();
    const auto best = std::ranges::find_if(ranked, in_cell);
    if (best == ranked.end()) continue;
    refine(*best);
    return true;
  }
  return false;
}

bool Search::propose() {
  auto centre = race_.leader();
  if (!centre) centre = race_.favourite();
  if (!centre) return false;
  if (refines_ && is_replay(trial_, *centre) && enter(close_values(space_, trial_.point(*centre)))) return true;
  if (refines_ && !stays_near_ && refine_around(*centre)) return true;
  if (!enumerated_ && look_around(*centre)) return true;
  if (stays_near_ || !grow()) return false;
  // A wider range moves every position, so the old grid says too little.
  enter_grid();
  explored_.reset();
  return true;
}

bool Search::run() {
  while (!trial_.interrupted()) {
    if (propose()) continue;
    const auto before = race_.leader();
    const bool settled = race_.settle();
    const auto coin = coin_ ? coin_->advance() : Coin::Progress::decided;
    if (coin == Coin::Progress::moved || race_.leader() != before || propose()) continue;
    const bool polished = polishes_ < most_polishes && std::ranges::none_of(refinements_, [](const Refinement& done) {
                            return done.verdict == Refinement::Verdict::undecided;
                          });
    return settled && polished && coin == Coin::Progress::decided && !trial_.interrupted();
  }
  return false;
}

void Search::reject(PointId id) {
  race_.reject(id);
  explored_.reset();
  std::erase_if(refinements_, [](const Refinement& done) { return done.verdict == Refinement::Verdict::outdone; });
  // The next tight p must rest on a longer run than the one that failed.
  if (coin_ && race_.can_pass(trial_.level(id))) trial_.run(std::array{id}, trial_.level(id) + 1);
}

bool Search::is_exhaustive() const {
  for (std::size_t i = 0; i < space_.size(); ++i) {
    if (outlook(race_, space_, i) != Outlook::closed) return false;
  }
  return enumerated_ && !refines_;
}

}  // namespace nstar::core::search
