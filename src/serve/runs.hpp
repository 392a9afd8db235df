// The studies that the page has started. Each has a thread of its own, so that no request waits long for one.
#pragma once

#include <condition_variable>
#include <map>
#include <memory>
#include <mutex>
#include <thread>

#include <nlohmann/json.hpp>

#include "api/standing.hpp"
#include "nstar/nstar.hpp"

namespace nstar::core::serve {

struct Outcome {
  /// What the page shows.
  nlohmann::json view;
  /// What it may download.
  std::optional<nstar::Result> result = {};
};

/// It must not throw.
using Study = std::function<Outcome(const nstar::Options&)>;

/// A lane is one part of one open page. Its turns count up, and each ends those before it, in whatever order their
/// requests arrive.
struct Turn {
  std::string lane;
  std::int64_t number = 0;
};

class Run {
 public:
  Run(std::int64_t turn, Study study, int threads);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run();

  [[nodiscard]] std::int64_t turn() const { return turn_; }
  void stop() { is_stopped_ = true; }
  [[nodiscard]] bool has_ended() const;

  /// Null if it has not ended within a moment.
  [[nodiscard]] const Outcome* wait_briefly() const;
  [[nodiscard]] std::string standing() const;

 private:
  void work(const Study& study, int threads);

  const std::int64_t turn_;
  std::atomic<bool> is_stopped_ = false;
  mutable std::mutex mutex_;
  mutable std::condition_variable ended_;
  std::string standing_;
  std::optional<Outcome> outcome_;
  std::thread thread_;
};

class Runs {
 public:
  explicit Runs(int threads) : threads_(threads) {}

  /// Null if the lane has had a later turn.
  std::shared_ptr<Run> start(const Turn& turn, Study study);
  /// Null if it has been forgotten: a lane keeps only its last few, and the oldest lanes go.
  [[nodiscard]] std::shared_ptr<Run> find(const Turn& turn);
  /// Stops this turn and all before it, even those that have yet to arrive.
  void stop(const Turn& turn);

 private:
  struct Lane {
    std::int64_t last_turn = -1;
    std::int64_t last_use = 0;
    std::vector<std::shared_ptr<Run>> runs;
  };

  Lane& use_lane(const std::string& name);
  /// A run is destroyed only once it has ended, since that waits for its thread.
  void retire(std::shared_ptr<Run> run);

  const int threads_;
  std::mutex mutex_;
  std::map<std::string, Lane> lanes_;
  std::vector<std::shared_ptr<Run>> retired_;
  std::int64_t uses_ = 0;
};

}  // namespace nstar::core::serve
