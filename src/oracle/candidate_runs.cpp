// A candidate's replications, on the engines that share no tapes.
#include "model/periods.hpp"
#include "oracle/candidate.hpp"
#include "random/resample.hpp"
#include "simulate/events/engine.hpp"
#include "simulate/in_order/engine.hpp"
#include "simulate/pools/engine.hpp"

namespace nstar::core {

std::vector<Outcome> Candidate::run(StreamKey key, Count wave, std::size_t first_group, const Window& window) const {
  std::vector<Outcome> outcomes;
  if (engine == Engine::in_order) {
    const std::array pair{replication(key, first_group, window), replication(key, first_group + 1, window)};
    std::ranges::move(run_in_order(prepared, recording_, pair), std::back_inserter(outcomes));
  } else {
    outcomes.push_back(run_by_events(key, wave, first_group, window));
  }
  for (std::size_t i = 0; rare_losses_ && i < outcomes.size(); ++i)
    rare_losses_->sample(replication(key, first_group + i, window), outcomes[i].whole);
  return outcomes;
}

std::size_t Candidate::groups_in_run() const { return engine == Engine::in_order ? in_order_at_once : 1; }

Outcome Candidate::run_by_events(StreamKey key, Count wave, std::size_t group, const Window& window) const {
  Outcome outcome = runs_once() && group > 0 ? Outcome{} : replicate(replication(key, group, window));
  if (!resamples_ || wave > 0) return outcome;
  Outcome resample = run_resampled(resamples_->child(group));
  outcome.ending = std::max(outcome.ending, resample.ending);
  outcome.resampled_periods = std::move(resample.periods);
  return outcome;
}

Outcome Candidate::run_resampled(StreamKey key) const {
  Prepared other = prepared;
  other.system = resampled(prepared.system, key.child(Source::blocks));
  other.recipe.follow(other.system);
  Recording recording = recording_;
  recording.shapes = recording.by_interval = false;
  for (Recording& of_class : recording.classes) of_class.by_interval = false;
  // Figures of the customers do not depend on when a log's only period ends, so a faster engine can give them.
  const auto is_of_customers = [](const Metric& metric) {
    return info(metric.kind).over == MetricInfo::Over::served || info(metric.kind).over == MetricInfo::Over::arrivals;
  };
  if (runs_once() && period_count(system_) == 1 && std::ranges::all_of(request_.metrics, is_of_customers)) {
    Prepared whole = other;
    if (auto* trace = std::get_if<Trace>(&whole.system.arrivals)) trace->periods.reset();
    if (fastest_engine(whole, recording) == Engine::pools) {
      if (auto replay = replay_in_pools(std::array<const Prepared*, 1>{&whole}, recording).front()) {
        replay->periods = {replay->whole};
        return std::move(*replay);
      }
    }
  }
  return run_events(other, recording, {key, {}});
}

Replication Candidate::replication(StreamKey key, std::size_t group, const Window& window) const {
  const StreamKey own = key.child(group);
  return {own, repeats_runs_ || runs_in_passes(prepared.system) ? window : staggered(window, own)};
}

Outcome Candidate::replicate(const Replication& replication) const {
  if (!repeats_runs_) return run_events(prepared, recording_, replication);
  LookChanges looks;
  Outcome outcome = run_events(prepared, recording_, {replication.key.child(0), {}, &looks});
  for (Count i = 1; i < replication.window.length && !runs_once(); ++i)
    outcome += run_events(prepared, recording_, {replication.key.child(i), {}, &looks});
  if (recording_.transient) outcome.take_looks(std::move(looks), *recording_.transient);
  return outcome;
}

}  // namespace nstar::core
