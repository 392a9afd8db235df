#include "policies/keda/controller.hpp"

namespace nstar::core {

KedaController::KedaController(const Policy& policy, const Site& site)
    : AutoscalerBase(policy, site),
      polls_(with_defaults(policy)),
      syncs_(with_defaults(policy), site.servers),
      activation_(with_defaults(policy).activation.value()),
      unit_(policy),
      timetable_(site.timetable),
      change_time_(timetable_ ? 0 : infinity) {}

Decision KedaController::review(const Observation& seen) {
  skip_through(clock_.passed(seen));
  read(seen);
  const double next =
      std::min({change_time_, polls_.next_change({input_.count, is_active_}), syncs_.next_change(input_)});
  return {seen.not_off, clock_.set_alarm(next, seen)};
}

Count KedaController::wake(const Observation& seen) {
  skip_through(clock_.just_before_alarm(seen));
  const double time = clock_.just_after_alarm(seen);
  follow_timetable(time);
  read(seen);
  input_.count = polls_.poll_by(time, {input_.count, is_active_});
  return syncs_.sync_by(time, input_);
}

void KedaController::skip_through(double time) {
  polls_.skip_through(time, {input_.count, is_active_});
  syncs_.skip_through(time, input_);
}

void KedaController::read(const Observation& seen) {
  input_.count = seen.not_off;
  input_.metric = syncs_.metric(seen);
  const bool is_left_waiting = seen.arrivals_ended && seen.waiting > 0;
  is_active_ = static_cast<double>(input_.metric) > activation_ || input_.scheduled > 0 || is_left_waiting;
}

void KedaController::follow_timetable(double time) {
  while (change_time_ <= time) {
    input_.scheduled = timetable_->change(change_++).servers;
    const bool is_constant = timetable_->changes.size() == 1;
    change_time_ = is_constant ? infinity : unit_.in_seconds(timetable_->change(change_).time);
  }
}

}  // namespace nstar::core
