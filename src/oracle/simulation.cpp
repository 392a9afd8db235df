#include "oracle/simulation.hpp"

#include <atomic>
#include <deque>
#include <limits>
#include <map>

#include "model/mapped.hpp"
#include "oracle/candidate.hpp"
#include "oracle/executor.hpp"
#include "simulate/lanes/engine.hpp"
#include "simulate/pools/engine.hpp"

namespace nstar::core {
namespace {

/// What all the experiments of one oracle use.
struct SharedState {
  RunSettings settings;
  Executor executor;
  SamplerCache samplers;
  WaitLimits wait_limits;
  Count customers = 0;
};

/// Some candidates' replications of one wave: those of `groups` groups, as many as their engine runs at once.
struct Task {
  std::vector<CandidateId> candidates;
  Count wave = 0;
  std::size_t first_group = 0;
  Window window;
  std::size_t groups = 1;
};

class SimulatedExperiment : public Experiment {
 public:
  SimulatedExperiment(SharedState& shared, Request request)
      : shared_(shared),
        request_(std::move(request)),
        recording_(recording_for(request_, shared.wait_limits)),
        key_(StreamKey(shared.settings.seed).child(request_.phase)) {}

  CandidateId add(const System& given) override {
    const System system = request_.transient ? given : in_long_run(given);
    const auto& added = candidates_.emplace_back(system, request_, recording_, shared_.settings, shared_.samplers);
    tape_of_.push_back(added.shares_tapes() ? first_with_same_tape(added.prepared.system) : 0);
    return candidates_.size() - 1;
  }

  void run(std::span<const CandidateId> candidates, Count customers) override {
    std::vector<CandidateId> ids(candidates.begin(), candidates.end());
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    run_pilots(ids);
    announce(ids, customers);
    for (std::vector<Task> tasks; !(tasks = next_tasks(ids, customers)).empty();) {
      shared_.executor.run(
          tasks.size(), [&](std::size_t task) { return compute_unless_crowded(tasks[task]); },
          [&](std::size_t task, const std::vector<Outcome>& outcomes) { merge(tasks[task], outcomes); });
    }
  }

  [[nodiscard]] bool finished(CandidateId id) const override {
    return candidates_[id].finished() || shared_.executor.interrupted();
  }
  [[nodiscard]] Count reached(CandidateId id) const override { return candidates_[id].waves.customers_done(); }
  [[nodiscard]] std::optional<Fault> fault(CandidateId id) const override { return candidates_[id].fault; }
  [[nodiscard]] std::optional<Measured> measure(CandidateId id, const Metric& metric, Slice slice) const override {
    return candidates_[id].measure(metric, slice);
  }
  [[nodiscard]] double gain_of_controls(CandidateId id, const Metric& metric, Slice slice) const override {
    const double error = standard_error(measure(id, metric, slice).value_or(0));
    return error > 0 ? std::pow(standard_error(candidates_[id].measure(metric, slice, false).value_or(0)) / error, 2)
                     : 1;
  }
  [[nodiscard]] const PeriodTallies* periods(CandidateId id) const override { return candidates_[id].periods(); }
  [[nodiscard]] Distributions distributions(CandidateId id, Slice slice) const override {
    return candidates_[id].distributions(slice, key_.child(-1));
  }
  [[nodiscard]] std::vector<std::string> warnings(CandidateId id) const override { return candidates_[id].warnings(); }
  [[nodiscard]] Onlooker* onlooker() const override { return shared_.executor.onlooker(); }

 private:
  /// Candidates with the same arrivals and service can share their draws. That only saves time, so a search of the
  /// latest 64 is enough.
  [[nodiscard]] CandidateId first_with_same_tape(const System& system) const {
    const CandidateId added = candidates_.size() - 1;
    for (CandidateId back = 1; back <= std::min<CandidateId>(added, 64); ++back) {
      const Candidate& other = candidates_[added - back];
      const System& theirs = other.prepared.system;
      if (other.engine == candidates_[added].engine && theirs.arrivals == system.arrivals &&
          theirs.service == system.service) {
        return tape_of_[added - back];
      }
    }
    return added;
  }

  void announce(std::span<const CandidateId> ids, Count customers) const {
    if (onlooker() == nullptr) return;
    double step = 0;
    for (const CandidateId id : ids) step += finished(id) ? 0 : candidates_[id].waves.customers_until(customers);
    onlooker()->sees_step(std::llround(std::min(step, static_cast<double>(unlimited))));
  }

  void run_pilots(std::vector<CandidateId> ids) {
    std::erase_if(ids, [&](CandidateId id) { return finished(id) || candidates_[id].settling; });
    // The same in every phase, so that a candidate is always measured in the same way.
    const StreamKey pilot_key = StreamKey(shared_.settings.seed).child(-1);
    const std::vector<Settling> found = shared_.executor.share(
        ids.size(), [&](std::size_t i) { return find_settling(candidates_[ids[i]].prepared, pilot_key); });
    for (std::size_t i = 0; i < ids.size(); ++i) {
      candidates_[ids[i]].settling = found[i];
      candidates_[ids[i]].fault = found[i].fault;
    }
  }

  /// The tasks of the next waves, which the candidates count as done. A few thousand keep every thread busy, and more
  /// would only take memory.
  std::vector<Task> next_tasks(std::vector<CandidateId> ids, Count customers) {
    std::vector<Task> tasks;
    while (tasks.size() < std::max<std::size_t>(4096, 16 * shared_.executor.width())) {
      std::erase_if(ids, [&](CandidateId id) { return finished(id) || reached(id) >= customers; });
      if (ids.empty()) break;
      add_wave(ids, tasks);
    }
    return tasks;
  }

  void add_wave(std::span<const CandidateId> ids, std::vector<Task>& tasks) {
    std::map<std::tuple<Count, std::size_t, CandidateId, Count, bool, Count>, Task> sharing_a_tape;
    for (const CandidateId id : ids) {
      Candidate& candidate = candidates_[id];
      const Window window = choose_window(*candidate.settling, candidate.waves.length(), !shared_.settings.customers);
      const std::size_t first = candidate.waves.first_group();
      const Task step{{}, candidate.waves.index(), first, window, candidate.end_group() - first};
      candidate.waves.advance();
      if (candidate.shares_tapes()) {
        const auto key =
            std::tuple(step.wave, first, tape_of_[id], window.warm_up, window.whole_cycles, window.held_on);
        sharing_a_tape.try_emplace(key, step).first->second.candidates.push_back(id);
        continue;
      }
      for (std::size_t group = first; group < first + step.groups; group += candidate.groups_in_run())
        tasks.push_back({{id}, step.wave, group, window, candidate.groups_in_run()});
    }
    for (const auto& [key, task] : sharing_a_tape) add_lane_tasks(task, tasks);
  }

  /// The candidates of a task share the cost of drawing its tape. A task takes up to 64, which makes that cost small,
  /// but as few as 4 where threads would otherwise be idle.
  void add_lane_tasks(const Task& all, std::vector<Task>& tasks) const {
    const std::size_t batches = (all.groups + lane_count - 1) / lane_count;
    const std::size_t count = all.candidates.size();
    const std::size_t parts =
        std::max((count + 63) / 64, std::min(shared_.executor.width() / batches, (count + 3) / 4));
    for (std::size_t part = 0; part < parts; ++part) {
      const std::vector<CandidateId> ids(all.candidates.data() + part * count / parts,
                                         all.candidates.data() + (part + 1) * count / parts);
      for (std::size_t batch = 0; batch < batches; ++batch)
        tasks.push_back(
            {ids, all.wave, all.first_group + batch * lane_count, all.window, std::min(all.groups, lane_count)});
    }
  }

  /// A replication that passes the limit on customers present is costly, and one is enough to refuse a transient run.
  [[nodiscard]] std::vector<Outcome> compute_unless_crowded(const Task& task) {
    if (!request_.transient) return compute(task);
    std::vector<Outcome> outcomes(1);
    outcomes[0].ending = Ending::too_many_present;
    if (crowded_ != task.candidates[0]) outcomes = compute(task);
    if (outcomes[0].ending == Ending::too_many_present) crowded_ = task.candidates[0];
    return outcomes;
  }

  /// The outcomes by candidate, then group.
  [[nodiscard]] std::vector<Outcome> compute(const Task& task) const {
    const StreamKey wave_key = key_.child(task.wave);
    const Candidate& first = candidates_[task.candidates[0]];
    if (!first.shares_tapes()) return first.run(wave_key, task.wave, task.first_group, task.window);
    std::vector<Outcome> outcomes;
    const auto systems = mapped(task.candidates, [&](CandidateId id) { return &candidates_[id].prepared; });
    if (first.runs_once()) {
      for (std::optional<Outcome>& replay : replay_in_pools(systems, recording_)) {
        const Candidate& own = candidates_[task.candidates[outcomes.size()]];
        outcomes.push_back(replay ? std::move(*replay) : own.run_by_events(wave_key, task.wave, 0, task.window));
      }
      return outcomes;
    }
    std::array<Replication, lane_count> replications;
    for (std::size_t lane = 0; lane < lane_count; ++lane)
      replications[lane] = first.replication(wave_key, task.first_group + lane, task.window);
    const auto in_lanes = [&](CandidateId id) {
      return LaneCandidate{&candidates_[id].prepared, candidates_[id].needs_lane_detail};
    };
    for (auto& lanes : first.engine == Engine::pools
                           ? run_pools(systems, recording_, replications)
                           : run_lanes(mapped(task.candidates, in_lanes), recording_, replications))
      std::ranges::move(lanes, std::back_inserter(outcomes));
    return outcomes;
  }

  void merge(const Task& task, const std::vector<Outcome>& outcomes) {
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      candidates_[task.candidates[i / task.groups]].merge(task.first_group + i % task.groups, outcomes[i]);
      shared_.customers += static_cast<Count>(outcomes[i].whole[Sum::arrivals]);
      for (const Tally& period : outcomes[i].resampled_periods)
        shared_.customers += static_cast<Count>(period[Sum::arrivals]);
    }
    shared_.executor.report_progress(shared_.customers);
  }

  SharedState& shared_;
  Request request_;
  Recording recording_;
  StreamKey key_;
  std::deque<Candidate> candidates_;
  /// For each candidate that shares tapes, the first that has the same engine, arrivals and service.
  std::vector<CandidateId> tape_of_;
  std::atomic<CandidateId> crowded_ = std::numeric_limits<CandidateId>::max();
};

class SimulationOracle : public Oracle {
 public:
  SimulationOracle(const RunSettings& settings, Resources resources, WaitLimits wait_limits)
      : shared_{settings, Executor(std::move(resources)), {}, std::move(wait_limits)} {}

  std::unique_ptr<Experiment> start(Request request) override {
    return std::make_unique<SimulatedExperiment>(shared_, std::move(request));
  }
  [[nodiscard]] Onlooker* onlooker() const override { return shared_.executor.onlooker(); }
  [[nodiscard]] Count customers() const override { return shared_.customers; }
  [[nodiscard]] bool interrupted() const override { return shared_.executor.interrupted(); }

 private:
  SharedState shared_;
};

}  // namespace

std::unique_ptr<Oracle> make_simulation_oracle(const RunSettings& settings, Resources resources,
                                               WaitLimits wait_limits) {
  return std::make_unique<SimulationOracle>(settings, std::move(resources), std::move(wait_limits));
}

}  // namespace nstar::core
