// A Knative Service: it measures the requests second by second for the pod autoscaler, and starts from zero at once.
#pragma once

#include "policies/knative/pod_autoscaler.hpp"

namespace nstar::core {

class KnativeController : public AutoscalerBase<PolicyType::knative> {
 public:
  explicit KnativeController(const Policy& policy, const Site& site = {});

  Decision review(const Observation& seen);
  Count wake(const Observation& seen);

 private:
  void catch_up(double now, Count last_second);
  void close_buckets(Count last_second);
  Count evaluate_tick(Count second);
  Count start_from_zero(double now);
  [[nodiscard]] double next_change() const;

  PodAutoscaler autoscaler_;
  /// As at the latest review.
  Count requests_ = 0;
  Count ready_ = 0;
  Count count_ = 0;

  /// The bucket that is being filled, and its request-seconds up to the time `measured_to_`.
  Count open_bucket_ = 1;
  double measured_to_ = 0;
  double request_seconds_ = 0;
  /// The request that started the service from zero has been counted already, so the next report leaves it out.
  double counted_early_ = 0;

  Count next_tick_ = 2;
  /// From this second on, the averages stay as they are until the requests or the replicas change.
  Count steady_from_ = 0;
  /// The ticks before this second have averages that decide as those of the latest tick did.
  Count same_until_ = 2;
};

}  // namespace nstar::core
