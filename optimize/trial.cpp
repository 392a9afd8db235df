#include "optimize/trial.hpp"

#include <algorithm>
#include <array>

#include "model/fields.hpp"
#include "model/triggers.hpp"
#include "model/validity.hpp"
#include "optimize/mixture.hpp"

namespace nstar::core::search {
namespace {

/// Points that differ only in fields with no effect share one run.
Point without_idle_fields(Point point, const Space& space, const System& system) {
  for (std::size_t i = 0; i < space.size(); ++i) {
    if (is_idle_field(system, space[i].path)) point[i] = -1;
  }
  return point;
}

}  // namespace

Trial::Trial(Oracle& oracle, Scenario scenario, Space space, Request request, bool mixing)
    : oracle_(oracle),
      scenario_(std::move(scenario)),
      space_(std::move(space)),
      request_(std::move(request)),
      mixing_(mixing) {
  std::vector<Metric>& metrics = request_.metrics;
  if (mixing_) std::ranges::copy(mixing_metrics(), std::back_inserter(metrics));
  std::ranges::sort(metrics);
  metrics.erase(std::unique(metrics.begin(), metrics.end()), metrics.end());
  // Every point copies the scenario.
  scenario_.search.clear();
  scenario_.variants.clear();
}

PointId Trial::add(const Point& point) {
  const auto [found, is_new] = entry_ids_.try_emplace(point, entries_.size());
  if (is_new) {
    entries_.emplace_back().point = point;
    resolve(entries_.back());
  }
  return found->second;
}

void Trial::resolve(Entry& entry) {
  System system;
  try {
    system = with(scenario_, settings_at(space_, entry.point)).system;
    entry.invalid = find_invalid(system);
  } catch (const ScenarioError& error) {
    entry.invalid = error.fault();
  }
  if (entry.invalid) return;

  if (mixing_ && is_mixture(system)) {
    const Bilevel bilevel = system.policy.value_or(Policy{}).bilevel.value_or(Bilevel{});
    Point shared_key = entry.point;
    for (const char* path : {"policy.p", "policy.N1", "policy.N2"}) {
      if (const auto axis = find_axis(space_, path)) shared_key[*axis] = 0;
    }
    const auto part = [&](Count threshold) {
      Point part_key = shared_key;
      part_key.push_back(static_cast<double>(threshold));
      return run_for(std::move(part_key), with_threshold(system, threshold));
    };
    // With p = 1 the second threshold may be one that could never fire.
    entry.mixed = !find_invalid(with_threshold(system, bilevel.n2));
    if (entry.mixed) {
      entry.p = bilevel.p;
      entry.first = part(bilevel.n1);
      entry.second = part(bilevel.n2);
      return;
    }
  }
  Point key = without_idle_fields(entry.point, space_, system);
  entry.first = entry.second = run_for(std::move(key), std::move(system));
}

std::size_t Trial::run_for(Point key, System system) {
  const auto [found, is_new] = run_ids_.try_emplace(std::move(key), runs_.size());
  if (is_new) runs_.emplace_back().system = std::move(system);
  return found->second;
}

void Trial::run(std::span<const std::pair<PointId, Level>> targets) {
  std::map<std::size_t, Level> wanted;
  for (const auto& [id, level] : targets) {
    if (entries_[id].invalid) continue;
    for (const std::size_t run : {entries_[id].first, entries_[id].second}) wanted[run] = std::max(wanted[run], level);
  }
  for (Level level = 0; level <= last_level && !interrupted(); ++level) {
    std::vector<std::size_t> due;
    for (const auto& [run, target] : wanted) {
      if (target >= level && !runs_[run].finished && std::ssize(runs_[run].levels) == level) due.push_back(run);
    }
    if (due.empty()) continue;
    level == 0 ? screen(due) : extend(due, level);
  }
}

void Trial::run(std::span<const PointId> points, Level level) {
  std::vector<std::pair<PointId, Level>> targets;
  for (const PointId id : points) targets.emplace_back(id, level);
  run(targets);
}

PointId Trial::probe(const Point& point) {
  const std::array ids{add(point)};
  run(ids, 0);
  return ids[0];
}

// Most points never pass level 0. Short-lived experiments keep them from holding the oracle's memory.
void Trial::screen(std::span<const std::size_t> runs) {
  constexpr std::size_t batch_size = 64;
  for (std::size_t start = 0; start < runs.size() && !interrupted(); start += batch_size) {
    const auto batch = runs.subspan(start, std::min(batch_size, runs.size() - start));
    const auto experiment = oracle_.start(request_);
    std::vector<CandidateId> candidates;
    for (const std::size_t run : batch) candidates.push_back(experiment->add(runs_[run].system));
    experiment->run(candidates, first_customers);
    for (std::size_t i = 0; i < batch.size(); ++i) record(runs_[batch[i]], *experiment, candidates[i]);
  }
}

void Trial::extend(std::span<const std::size_t> runs, Level level) {
  if (!experiment_) experiment_ = oracle_.start(request_);
  std::vector<CandidateId> candidates;
  for (const std::size_t run : runs) {
    std::optional<CandidateId>& candidate = runs_[run].candidate;
    if (!candidate) candidate = experiment_->add(runs_[run].system);
    candidates.push_back(*candidate);
  }
  experiment_->run(candidates, first_customers << level);
  for (std::size_t i = 0; i < runs.size(); ++i) record(runs_[runs[i]], *experiment_, candidates[i]);
}

void Trial::record(Run& run, const Experiment& experiment, CandidateId candidate) const {
  // A level cut short would not pair with the others.
  if (interrupted() && !run.levels.empty()) return;
  run.fault = experiment.fault(candidate);
  run.finished = run.fault || experiment.finished(candidate);
  if (run.fault) return;
  auto& measurements = run.levels.emplace_back();
  for (const Metric& metric : request_.metrics) measurements.push_back(experiment.measure(candidate, metric, {}));
}

std::optional<Fault> Trial::fault(PointId id) const {
  const Entry& entry = entries_[id];
  if (entry.invalid) return entry.invalid;
  return runs_[entry.first].fault ? runs_[entry.first].fault : runs_[entry.second].fault;
}

Level Trial::level(PointId id) const {
  const Entry& entry = entries_[id];
  if (entry.invalid) return last_level;
  const auto of_run = [&](const Run& run) {
    return run.finished ? last_level : static_cast<Level>(run.levels.size()) - 1;
  };
  return std::min(of_run(runs_[entry.first]), of_run(runs_[entry.second]));
}

std::optional<Measured> Trial::recorded(std::size_t run, const Metric& metric, Level level) const {
  const auto& levels = runs_[run].levels;
  const auto found = std::ranges::lower_bound(request_.metrics, metric);
  if (runs_[run].fault || levels.empty() || level < 0 || found == request_.metrics.end() || *found != metric) return {};
  return levels[std::min(static_cast<std::size_t>(level), levels.size() - 1)]
               [static_cast<std::size_t>(found - request_.metrics.begin())];
}

std::optional<Measured> Trial::measure(PointId id, const Metric& metric, Level level, std::optional<double> p) const {
  const Entry& entry = entries_[id];
  if (entry.invalid) return {};
  level = std::min(level, this->level(id));
  if (entry.first == entry.second) return recorded(entry.first, metric, level);
  return mix(
      metric, p.value_or(entry.p), [&](const Metric& part) { return recorded(entry.first, part, level); },
      [&](const Metric& part) { return recorded(entry.second, part, level); });
}

}  // namespace nstar::core::search
