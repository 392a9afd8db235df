// Runs numbered tasks on threads and ranks, and hands their results over in order.
#pragma once

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <functional>
#include <thread>
#include <utility>

#include "cluster/archive.hpp"
#include "cluster/cluster.hpp"
#include "oracle/cpu_quota.hpp"
#include "oracle/simulation.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

class Executor {
 public:
  using Compute = std::function<std::vector<Outcome>(std::size_t task)>;
  using Merge = std::function<void(std::size_t task, const std::vector<Outcome>& outcomes)>;

  explicit Executor(Resources resources) : resources_(std::move(resources)) {
    int threads = resources_.threads > 0 ? resources_.threads : default_threads(resources_.cluster);
    // Left alone, oneTBB starts no more threads than there are cores, and complains if asked to.
    if (threads > tbb::info::default_concurrency()) {
      allowance_.emplace(tbb::global_control::max_allowed_parallelism, threads);
    }
    arena_.emplace(threads);
    owners_ = resources_.cluster == nullptr ? std::vector<std::size_t>(threads, 0)
                                            : ranks_in_turn(resources_.cluster->exchange(pack(threads)));
  }

  /// How many tasks can run at once, over all ranks.
  [[nodiscard]] std::size_t width() const { return owners_.size(); }

  /// Merging in the order of the tasks makes the sums the same however they were shared out. An interruption leaves
  /// out the last tasks.
  void run(std::size_t tasks, const Compute& compute, const Merge& merge) {
    if (resources_.cluster == nullptr) return run_here(tasks, compute, merge);
    // Longer rounds even out the ranks' work, but every rank holds all the outcomes of one.
    const std::size_t round = std::max<std::size_t>(128, 4 * width());
    for (std::size_t first = 0; first < tasks && !interrupted_; first += round) {
      const auto outcomes = share(std::min(round, tasks - first), [&](std::size_t i) { return compute(first + i); });
      for (std::size_t i = 0; i < outcomes.size(); ++i) merge(first + i, outcomes[i]);
    }
  }

  /// The results of tasks 0 to `tasks` - 1, in order and on every rank. An interruption leaves none out.
  template <class Work>
  auto share(std::size_t tasks, const Work& work) -> std::vector<decltype(work(0))> {
    Cluster* const cluster = resources_.cluster;
    const auto owner = [&](std::size_t task) { return owners_[task % width()]; };
    std::vector<std::size_t> mine;
    for (std::size_t task = 0; task < tasks; ++task) {
      if (cluster == nullptr || owner(task) == cluster->rank()) mine.push_back(task);
    }
    std::vector<decltype(work(0))> results(mine.size());
    arena_->execute(
        [&] { tbb::parallel_for(std::size_t{0}, mine.size(), [&](std::size_t i) { results[i] = work(mine[i]); }); });
    if (cluster == nullptr || tasks == 0) return results;

    bool stop = stop_requested();
    decltype(results) all(tasks);
    for (const std::string& message : cluster->exchange(pack(tasks, stop, mine, results))) {
      std::size_t their_tasks = 0;
      unpack(message, their_tasks);
      if (their_tasks != tasks) throw std::runtime_error("the ranks disagree; give each the same build and command");
      unpack(message, their_tasks, stop, mine, results);
      interrupted_ = interrupted_ || stop;
      for (std::size_t i = 0; i < mine.size(); ++i) all.at(mine[i]) = std::exchange(results[i], {});
    }
    return all;
  }

  void report_progress(Count customers) const {
    if (resources_.progress) resources_.progress(customers);
  }

  [[nodiscard]] Onlooker* onlooker() const { return resources_.onlooker; }
  [[nodiscard]] bool interrupted() const { return interrupted_; }

 private:
  /// The cores that this process may use, up to its share of the machine or of the container's quota.
  static int default_threads(const Cluster* cluster) {
    const int allowed = tbb::info::default_concurrency();
    const int machine = std::max(allowed, static_cast<int>(std::thread::hardware_concurrency()));
    const int sharers = cluster == nullptr ? 1 : static_cast<int>(cluster->local_size());
    return std::clamp(std::min(machine, cores_in_quota().value_or(machine)) / sharers, 1, allowed);
  }

  /// Each rank as often as it has threads, interleaved so that a few tasks still reach every rank.
  static std::vector<std::size_t> ranks_in_turn(const std::vector<std::string>& packed_threads) {
    std::vector<int> threads(packed_threads.size());
    for (std::size_t rank = 0; rank < threads.size(); ++rank) unpack(packed_threads[rank], threads[rank]);
    std::vector<std::size_t> ranks;
    const int turns = std::ranges::max(threads);
    for (int turn = 1; turn <= turns; ++turn) {
      for (std::size_t rank = 0; rank < threads.size(); ++rank) {
        if (threads[rank] >= turn) ranks.push_back(rank);
      }
    }
    return ranks;
  }

  [[nodiscard]] bool stop_requested() const { return resources_.stop_requested && resources_.stop_requested(); }

  void run_here(std::size_t tasks, const Compute& compute, const Merge& merge) {
    using Done = std::pair<std::size_t, std::vector<Outcome>>;
    std::size_t next = 0;
    const auto issue = [&](tbb::flow_control& control) {
      interrupted_ = interrupted_ || (next < tasks && stop_requested());
      if (next == tasks || interrupted_) control.stop();
      return next++;
    };
    arena_->execute([&] {
      tbb::parallel_pipeline(
          4 * width(),
          tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, issue) &
              tbb::make_filter<std::size_t, Done>(tbb::filter_mode::parallel,
                                                  [&](std::size_t task) { return Done(task, compute(task)); }) &
              tbb::make_filter<Done, void>(tbb::filter_mode::serial_in_order,
                                           [&](const Done& done) { merge(done.first, done.second); }));
    });
  }

  Resources resources_;
  std::optional<tbb::global_control> allowance_;
  std::optional<tbb::task_arena> arena_;
  /// A rank for each thread of the job. Task i goes to entry i, cyclically.
  std::vector<std::size_t> owners_;
  bool interrupted_ = false;
};

}  // namespace nstar::core
