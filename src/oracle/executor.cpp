#include "oracle/executor.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

namespace nstar {

struct Executor::Threads {
  explicit Threads(int count) : arena(count) {
    // Left alone, oneTBB starts no more threads than there are cores, and complains if asked to.
    if (count > tbb::info::default_concurrency())
      allowance.emplace(tbb::global_control::max_allowed_parallelism, count);
  }

  std::optional<tbb::global_control> allowance;
  tbb::task_arena arena;
};

Executor::Executor(Resources resources)
    : resources_(std::move(resources)),
      threads_(
          std::make_unique<Threads>(resources_.threads > 0 ? resources_.threads : tbb::info::default_concurrency())) {}

Executor::~Executor() = default;

std::size_t Executor::width() const { return static_cast<std::size_t>(threads_->arena.max_concurrency()); }

bool Executor::should_stop() {
  interrupted_ = interrupted_ || (resources_.stop_requested && resources_.stop_requested());
  return interrupted_;
}

void Executor::run(std::size_t tasks, const Compute& compute, const Merge& merge) {
  using Done = std::pair<std::size_t, std::vector<Outcome>>;
  std::size_t next = 0;
  const auto issue = [&](tbb::flow_control& control) {
    if (next == tasks || should_stop()) control.stop();
    return next++;
  };
  threads_->arena.execute([&] {
    tbb::parallel_pipeline(
        4 * width(), tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, issue) &
                         tbb::make_filter<std::size_t, Done>(
                             tbb::filter_mode::parallel, [&](std::size_t task) { return Done(task, compute(task)); }) &
                         tbb::make_filter<Done, void>(tbb::filter_mode::serial_in_order,
                                                      [&](const Done& done) { merge(done.first, done.second); }));
  });
}

void Executor::for_each(std::size_t items, const std::function<void(std::size_t)>& work) {
  threads_->arena.execute([&] { tbb::parallel_for(std::size_t{0}, items, work); });
}

void Executor::report_progress(Count customers) const {
  if (resources_.progress) resources_.progress(customers);
}

}  // namespace nstar
