#include "oracle/simulation.hpp"

#include <atomic>
#include <deque>
#include <limits>
#include <map>

#include "oracle/candidate.hpp"
#include "oracle/executor.hpp"
#include "simulate/lanes/engine.hpp"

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

/// Some candidates' replications of one wave: one group on the event engine, or `lane_count` groups in lanes.
struct Task {
  std::vector<CandidateId> candidates;
  Count wave = 0;
  std::size_t first_group = 0;
  Window window;
  bool in_lanes = false;

  [[nodiscard]] std::size_t groups() const { return in_lanes ? lane_count : 1; }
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
    tape_of_.push_back(added.runs_in_lanes ? first_with_same_tape(system) : 0);
    return candidates_.size() - 1;
  }

  void run(std::span<const CandidateId> candidates, Count customers) override {
    std::vector<CandidateId> ids(candidates.begin(), candidates.end());
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    run_pilots(ids);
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
  [[nodiscard]] const PeriodTallies* periods(CandidateId id) const override { return candidates_[id].periods(); }
  [[nodiscard]] Distributions distributions(CandidateId id, Slice slice) const override {
    return candidates_[id].distributions(slice, key_.child(-1));
  }
  [[nodiscard]] std::vector<std::string> warnings(CandidateId id) const override { return candidates_[id].warnings(); }

 private:
  /// Candidates with the same arrivals and service can share their draws. That only saves time, so a search of the
  /// latest 64 is enough.
  [[nodiscard]] CandidateId first_with_same_tape(const System& system) const {
    const CandidateId added = candidates_.size() - 1;
    for (CandidateId back = 1; back <= std::min<CandidateId>(added, 64); ++back) {
      const Candidate& other = candidates_[added - back];
      const System& theirs = other.prepared.system;
      if (other.runs_in_lanes && theirs.arrivals == system.arrivals && theirs.service == system.service) {
        return tape_of_[added - back];
      }
    }
    return added;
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
    std::map<std::tuple<Count, CandidateId, Count, bool, Count>, Task> sharing_a_tape;
    for (const CandidateId id : ids) {
      Candidate& candidate = candidates_[id];
      const Count wave = candidate.waves.index();
      const Window window = choose_window(*candidate.settling, candidate.waves.length(), !shared_.settings.customers);
      candidate.waves.advance();
      if (candidate.runs_in_lanes) {
        const auto key = std::tuple(wave, tape_of_[id], window.warm_up, window.whole_cycles, window.held_on);
        sharing_a_tape.try_emplace(key, Task{{}, wave, 0, window, true}).first->second.candidates.push_back(id);
        continue;
      }
      for (std::size_t group = 0; group < candidate.groups_in_wave(); ++group) {
        tasks.push_back({{id}, wave, group, window, false});
      }
    }
    for (const auto& [key, task] : sharing_a_tape) add_lane_tasks(task, tasks);
  }

  /// The candidates of a task share the cost of drawing its tape. A task takes up to 64, which makes that cost small,
  /// but as few as 4 where threads would otherwise be idle.
  void add_lane_tasks(const Task& all, std::vector<Task>& tasks) const {
    constexpr std::size_t batches = group_count / lane_count;
    const std::size_t count = all.candidates.size();
    const std::size_t parts =
        std::max((count + 63) / 64, std::min(shared_.executor.width() / batches, (count + 3) / 4));
    for (std::size_t part = 0; part < parts; ++part) {
      const std::vector<CandidateId> ids(all.candidates.data() + part * count / parts,
                                         all.candidates.data() + (part + 1) * count / parts);
      for (std::size_t batch = 0; batch < batches; ++batch)
        tasks.push_back({ids, all.wave, batch * lane_count, all.window, true});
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
    std::vector<Outcome> outcomes;
    if (!task.in_lanes) {
      outcomes.push_back(candidates_[task.candidates[0]].run(wave_key, task.wave, task.first_group, task.window));
      return outcomes;
    }
    std::array<Replication, lane_count> replications;
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const StreamKey key = wave_key.child(task.first_group + lane);
      replications[lane] = {key, staggered(task.window, key)};
    }
    std::vector<LaneCandidate> lane_candidates;
    for (const CandidateId id : task.candidates)
      lane_candidates.push_back({&candidates_[id].prepared, candidates_[id].needs_lane_detail});
    for (auto& lanes : run_lanes(lane_candidates, recording_, replications))
      std::ranges::move(lanes, std::back_inserter(outcomes));
    return outcomes;
  }

  void merge(const Task& task, const std::vector<Outcome>& outcomes) {
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      candidates_[task.candidates[i / task.groups()]].merge(task.first_group + i % task.groups(), outcomes[i]);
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
  /// For each candidate in lanes, the first that has the same arrivals and service.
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
