// The Kubernetes Horizontal Pod Autoscaler on its own.
#pragma once

#include "policies/hpa/sync_loop.hpp"

namespace nstar::core {

class HpaController : public AutoscalerBase<PolicyType::hpa> {
 public:
  explicit HpaController(const Policy& policy, const Site& site = {})
      : AutoscalerBase(policy, site), syncs_(with_defaults(policy), site.servers) {}

  Decision review(const Observation& seen) {
    syncs_.skip_through(clock_.passed(seen), input_);
    input_ = {seen.not_off, syncs_.metric(seen)};
    return {seen.not_off, clock_.set_alarm(syncs_.next_change(input_), seen)};
  }

  Count wake(const Observation& seen) {
    syncs_.skip_through(clock_.just_before_alarm(seen), input_);
    return syncs_.sync_by(clock_.just_after_alarm(seen), {seen.not_off, syncs_.metric(seen)});
  }

 private:
  SyncLoop syncs_;
  /// As at the latest review.
  SyncLoop::Input input_;
};

}  // namespace nstar::core
