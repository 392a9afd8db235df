// The little of oneTBB that the executor uses, on plain threads. ThreadSanitizer cannot see how the compiled library
// orders its tasks, and would report a race in each. This orders no more than oneTBB promises to.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <future>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

namespace tbb {

namespace info {
inline int default_concurrency() { return static_cast<int>(std::thread::hardware_concurrency()); }
}  // namespace info

struct global_control {
  enum parameter { max_allowed_parallelism };
  global_control(parameter /*which*/, int /*value*/) {}
};

class task_arena {
 public:
  explicit task_arena(int threads) : threads_(threads) {}

  template <class Work>
  void execute(const Work& work) {
    current_threads = threads_;
    work();
  }

  template <class Work>
  static void on_each_thread(const Work& work) {
    std::vector<std::future<void>> threads(current_threads);
    for (auto& thread : threads) thread = std::async(std::launch::async, work);
    for (auto& thread : threads) thread.get();
  }

 private:
  static inline thread_local int current_threads = 1;
  int threads_;
};

template <class Body>
void parallel_for(std::size_t first, std::size_t end, const Body& body) {
  std::atomic<std::size_t> next = first;
  task_arena::on_each_thread([&] {
    for (std::size_t i = 0; (i = next.fetch_add(1, std::memory_order_relaxed)) < end;) body(i);
  });
}

enum class filter_mode { parallel, serial_in_order };

struct flow_control {
  void stop() { stopped = true; }
  bool stopped = false;
};

template <class... Bodies>
struct filters {
  std::tuple<Bodies...> bodies;

  template <class Next>
  filters<Bodies..., Next> operator&(const filters<Next>& next) const {
    return {std::tuple_cat(bodies, next.bodies)};
  }
};

template <class In, class Out, class Body>
filters<Body> make_filter(filter_mode /*mode*/, const Body& body) {
  return {{body}};
}

/// Only for three stages: serial, parallel and serial.
template <class First, class Middle, class Last>
void parallel_pipeline(std::size_t /*tokens*/, const filters<First, Middle, Last>& stages) {
  std::mutex entry;
  std::mutex exit;
  std::condition_variable turn_passed;
  flow_control control;
  std::size_t entered = 0;
  std::size_t left = 0;
  task_arena::on_each_thread([&]() noexcept {
    while (true) {
      std::unique_lock lock(entry);
      if (control.stopped) return;
      const auto task = std::get<0>(stages.bodies)(control);
      if (control.stopped) return;
      const std::size_t ticket = entered++;
      lock.unlock();
      const auto done = std::get<1>(stages.bodies)(task);
      lock = std::unique_lock(exit);
      turn_passed.wait(lock, [&] { return left == ticket; });
      std::get<2>(stages.bodies)(done);
      ++left;
      turn_passed.notify_all();
    }
  });
}

}  // namespace tbb
