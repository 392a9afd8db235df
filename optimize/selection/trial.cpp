#include "optimize/selection/trial.hpp"

#include <algorithm>

#include "model/periods.hpp"
#include "optimize/tuning.hpp"
#include "oracle/forecast.hpp"
#include "oracle/precision.hpp"

namespace nstar::core::search {

Trial::Trial(Oracle& oracle, const Problem& problem, const std::vector<Metric>& metrics, std::uint64_t phase)
    : oracle_(oracle),
      problem_(&problem),
      request_{.metrics = metric_union({metrics, problem.supporting_metrics, {problem.objective}}),
               .phase = phase,
               .screens = true} {}

PointId Trial::add(const Point& point) {
  expects(point.size() == problem_->space.size(), "one value for each axis");
  const auto [found, is_new] = entry_ids_.try_emplace(point, entries_.size());
  if (!is_new) return found->second;
  Entry& entry = entries_.emplace_back(Entry{point, {}, {}});
  auto parts = problem_->parts(point);
  if (const auto* fault = std::get_if<Fault>(&parts)) {
    entry.invalid = *fault;
    return found->second;
  }
  for (Part& part : std::get<std::vector<Part>>(parts)) {
    const auto [run, is_new_run] = run_ids_.try_emplace(std::move(part.key), runs_.size());
    if (is_new_run) runs_.emplace_back().system = std::move(part.system);
    entry.runs.push_back(run->second);
  }
  return found->second;
}

void Trial::run(const Targets& targets) {
  std::map<std::size_t, Level> wanted;
  for (const auto& [id, level] : targets) {
    for (const std::size_t run : entries_[id].runs) wanted[run] = std::max(wanted[run], level);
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

void Trial::run(const std::vector<PointId>& points, Level level) {
  run(mapped(points, [&](PointId id) { return std::pair(id, level); }));
}

PointId Trial::probe(const Point& point) {
  const PointId id = add(point);
  run({id}, 0);
  return id;
}

// Most points never pass level 0. Short-lived experiments keep them from holding the oracle's memory.
void Trial::screen(std::span<const std::size_t> runs) {
  for (std::size_t start = 0; start < runs.size() && !interrupted(); start += tuning::screening_batch) {
    const auto batch = runs.subspan(start, std::min(tuning::screening_batch, runs.size() - start));
    const auto experiment = oracle_.start(request_);
    const auto candidates = mapped(batch, [&](std::size_t run) { return experiment->add(runs_[run].system); });
    const Count before = oracle_.customers();
    experiment->run(candidates, first_customers);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      runs_[batch[i]].screened_customers = (oracle_.customers() - before) / std::ssize(batch);
      record(runs_[batch[i]], *experiment, candidates[i]);
    }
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
  // A level that an interruption cut short could not be paired with the same level of other points.
  if (interrupted() && !run.levels.empty()) return;
  run.fault = experiment.fault(candidate);
  run.finished = run.fault || experiment.finished(candidate);
  if (run.fault) return;
  Figures& figures = run.levels.emplace_back();
  for (const Metric& metric : request_.metrics) {
    if (const auto measured = experiment.measure(candidate, metric, {})) figures.known[metric] = *measured;
  }
  if (experiment.periods(candidate) == nullptr) return;
  for (const Metric& metric : request_.metrics) {
    const bool is_linear_form = info(metric.kind).parameter == MetricInfo::Takes::limit;
    if (is_linear_form || std::ranges::count(problem_->constraints, metric, &Constraint::metric) > 0) {
      if (auto found = period_sample(experiment, candidate, metric)) figures.samples[metric] = std::move(*found);
    }
    if (is_linear_form) continue;
    if (const auto found = core::forecast(experiment, candidate, metric, problem_->run.confidence))
      figures.forecasts[metric] = *found;
  }
}

std::optional<Measured> Trial::forecast(PointId id, const Metric& metric) const {
  if (fault(id) || level(id) < 0 || periods_of(system(id)) == nullptr) return measure(id, {metric});
  const std::map<Metric, Measured>& forecasts = first_run(id).levels.back().forecasts;
  const auto found = forecasts.find(metric);
  return found != forecasts.end() ? std::optional(found->second) : std::nullopt;
}

const PeriodSample* Trial::sample(PointId id, const Metric& metric, std::size_t constraint) const {
  if (fault(id) || level(id) < 0) return nullptr;
  const auto& samples = runs_[entries_[id].runs.at(problem_->part_for(constraint))].levels.back().samples;
  const auto found = samples.find(metric);
  return found != samples.end() ? &found->second : nullptr;
}

std::optional<Fault> Trial::fault(PointId id) const {
  for (const std::size_t run : entries_[id].runs) {
    if (runs_[run].fault) return runs_[run].fault;
  }
  return entries_[id].invalid;
}

Count Trial::first_run_customers(PointId id) const {
  Count customers = 0;
  for (const std::size_t run : entries_[id].runs) customers += runs_[run].screened_customers;
  return customers;
}

Level Trial::level(PointId id) const {
  Level lowest = last_level;
  for (const std::size_t run : entries_[id].runs) {
    if (!runs_[run].finished) lowest = std::min(lowest, static_cast<Level>(runs_[run].levels.size()) - 1);
  }
  return lowest;
}

std::optional<Measured> Trial::measure(PointId id, const Query& query, Level level) const {
  level = std::min(level, this->level(id));
  if (entries_[id].invalid || level < 0) return {};
  const Figures none;
  std::vector<const Figures*> figures;
  for (const std::size_t index : entries_[id].runs) {
    const Run& run = runs_[index];
    figures.push_back(run.fault ? &none : &run.levels[std::min<std::size_t>(level, run.levels.size() - 1)]);
  }
  return problem_->measure(point(id), query, figures);
}

}  // namespace nstar::core::search
