// A KEDA ScaledObject: KEDA's polls, the HPA that it creates, and a cron trigger for each entry of the schedule.
#pragma once

#include "policies/hpa/sync_loop.hpp"
#include "policies/keda/poll_loop.hpp"

namespace nstar::core {

class KedaController : public AutoscalerBase<PolicyType::keda> {
 public:
  explicit KedaController(const Policy& policy, const Site& site = {});

  Decision review(const Observation& seen);
  Count wake(const Observation& seen);

 private:
  void skip_through(double time);
  void read(const Observation& seen);
  void follow_timetable(double time);

  PollLoop polls_;
  SyncLoop syncs_;
  double activation_;
  /// For its second, by which the timetable's times are converted.
  AutoscalerSettings unit_;
  const Timetable* timetable_;
  /// The number of the timetable's next change, and its time in seconds.
  std::size_t change_ = 0;
  double change_time_;
  /// As at the latest review.
  SyncLoop::Input input_;
  bool is_active_ = false;
};

}  // namespace nstar::core
