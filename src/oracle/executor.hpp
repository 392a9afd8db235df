// Runs numbered tasks in parallel, and hands their results over in order.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "oracle/simulation.hpp"
#include "simulate/replication.hpp"

namespace nstar {

class Executor {
 public:
  using Compute = std::function<std::vector<Outcome>(std::size_t task)>;
  using Merge = std::function<void(std::size_t task, const std::vector<Outcome>& outcomes)>;

  explicit Executor(Resources resources);
  ~Executor();

  /// How many tasks can run at once.
  [[nodiscard]] std::size_t width() const;

  /// Merging in the order of the tasks makes the sums the same however they were shared out. An interruption leaves
  /// out the last tasks.
  void run(std::size_t tasks, const Compute& compute, const Merge& merge);

  /// For work that stores its own result.
  void for_each(std::size_t items, const std::function<void(std::size_t)>& work);

  void report_progress(Count customers) const;
  [[nodiscard]] bool interrupted() const { return interrupted_; }

 private:
  struct Threads;

  bool should_stop();

  Resources resources_;
  std::unique_ptr<Threads> threads_;
  bool interrupted_ = false;
};

}  // namespace nstar
