// Runs numbered tasks on threads and ranks, and hands their results over in order.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "oracle/settling.hpp"
#include "oracle/simulation.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

class Executor {
 public:
  using Compute = std::function<std::vector<Outcome>(std::size_t task)>;
  using Merge = std::function<void(std::size_t task, const std::vector<Outcome>& outcomes)>;

  explicit Executor(Resources resources);
  ~Executor();

  /// How many tasks can run at once, over all ranks.
  [[nodiscard]] std::size_t width() const;

  /// Merging in the order of the tasks makes the sums the same however they were shared out. An interruption leaves
  /// out the last tasks.
  void run(std::size_t tasks, const Compute& compute, const Merge& merge);

  /// The results in order. An interruption leaves none out.
  std::vector<Settling> run_pilots(std::size_t pilots, const std::function<Settling(std::size_t)>& pilot);

  void report_progress(Count customers) const;
  [[nodiscard]] bool interrupted() const { return interrupted_; }

 private:
  struct Threads;

  [[nodiscard]] bool stop_requested() const;
  void run_here(std::size_t tasks, const Compute& compute, const Merge& merge);

  /// The results of tasks 0 to `tasks` - 1, on every rank.
  template <class Work>
  auto share(std::size_t tasks, const Work& work) -> std::vector<decltype(work(0))>;

  Resources resources_;
  std::unique_ptr<Threads> threads_;
  /// A rank for each thread of the job. Task i goes to entry i, cyclically.
  std::vector<std::size_t> owners_;
  bool interrupted_ = false;
};

}  // namespace nstar::core
