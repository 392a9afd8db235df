#include "serve/runs.hpp"

#include <algorithm>

namespace nstar::core::serve {
namespace {

constexpr std::size_t most_lanes = 16;
/// One change of a setting makes a rough run, a refined one and a comparison.
constexpr std::size_t most_runs_in_lane = 3;
constexpr std::chrono::milliseconds moment{250};

}  // namespace

Run::Run(std::int64_t turn, Study study, int threads)
    : turn_(turn), thread_([this, threads, to_run = std::move(study)] { work(to_run, threads); }) {}

Run::~Run() {
  stop();
  thread_.join();
}

void Run::work(const Study& study, int threads) {
  Standing standing;
  nstar::Options options;
  options.threads = threads;
  options.stop_requested = [this] { return is_stopped_.load(); };
  options.progress = Watch{&standing, [&](Count /*customers*/) {
                             const std::scoped_lock lock(mutex_);
                             standing_ = standing.sentences();
                           }};
  Outcome outcome = study(options);
  const std::scoped_lock lock(mutex_);
  outcome_ = std::move(outcome);
  ended_.notify_all();
}

bool Run::has_ended() const {
  const std::scoped_lock lock(mutex_);
  return outcome_.has_value();
}

const Outcome* Run::wait_briefly() const {
  std::unique_lock lock(mutex_);
  return ended_.wait_for(lock, moment, [&] { return outcome_.has_value(); }) ? &*outcome_ : nullptr;
}

std::string Run::standing() const {
  const std::scoped_lock lock(mutex_);
  return standing_;
}

void Runs::retire(std::shared_ptr<Run> run) {
  run->stop();
  retired_.push_back(std::move(run));
  std::erase_if(retired_, [](const std::shared_ptr<Run>& one) { return one->has_ended(); });
}

Runs::Lane& Runs::use_lane(const std::string& name) {
  if (!lanes_.contains(name) && lanes_.size() == most_lanes) {
    const auto oldest = std::ranges::min_element(lanes_, {}, [](const auto& lane) { return lane.second.last_use; });
    for (const std::shared_ptr<Run>& run : oldest->second.runs) retire(run);
    lanes_.erase(oldest);
  }
  Lane& lane = lanes_[name];
  lane.last_use = ++uses_;
  return lane;
}

std::shared_ptr<Run> Runs::start(const Turn& turn, Study study) {
  const std::scoped_lock lock(mutex_);
  Lane& lane = use_lane(turn.lane);
  if (turn.number <= lane.last_turn) return nullptr;
  lane.last_turn = turn.number;
  for (const std::shared_ptr<Run>& earlier : lane.runs) earlier->stop();
  if (lane.runs.size() == most_runs_in_lane) {
    retire(lane.runs.front());
    lane.runs.erase(lane.runs.begin());
  }
  return lane.runs.emplace_back(std::make_shared<Run>(turn.number, std::move(study), threads_));
}

std::shared_ptr<Run> Runs::find(const Turn& turn) {
  const std::scoped_lock lock(mutex_);
  const Lane& lane = use_lane(turn.lane);
  const auto found = std::ranges::find(lane.runs, turn.number, &Run::turn);
  return found != lane.runs.end() ? *found : nullptr;
}

void Runs::stop(const Turn& turn) {
  const std::scoped_lock lock(mutex_);
  Lane& lane = use_lane(turn.lane);
  lane.last_turn = std::max(lane.last_turn, turn.number);
  for (const std::shared_ptr<Run>& run : lane.runs) {
    if (run->turn() <= turn.number) run->stop();
  }
}

}  // namespace nstar::core::serve
