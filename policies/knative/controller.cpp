#include "policies/knative/controller.hpp"

namespace nstar::core {
namespace {

/// How many seconds to look ahead for a tick that matters. The next change of the requests wastes the rest of the look.
constexpr Count look_ahead = 32;

}  // namespace

KnativeController::KnativeController(const Policy& policy, const Site& site)
    : AutoscalerBase(policy, site), autoscaler_(with_defaults(policy), site) {}

Decision KnativeController::review(const Observation& seen) {
  const Count requests = at_station(seen);
  if (requests != requests_ || seen.ready != ready_ || seen.not_off != count_) {
    const double now = std::max(std::min(clock_.now(seen), clock_.alarm()), measured_to_);
    catch_up(now, round_down(std::max(clock_.passed(seen), 0.0)));
    // The buckets go by the requests, and by whether any replica is there to write zeros.
    if (requests != requests_ || (seen.ready > 0) != (ready_ > 0)) steady_from_ = open_bucket_ + autoscaler_.window();
    same_until_ = next_tick_;
    const bool finds_no_replica = requests > requests_ && seen.not_off == 0;
    requests_ = requests;
    ready_ = seen.ready;
    count_ = finds_no_replica ? start_from_zero(now) : seen.not_off;
    autoscaler_.see_ready(now, ready_);
  }
  return {count_, clock_.set_alarm(next_change(), seen)};
}

Count KnativeController::wake(const Observation& /*seen*/) {
  const Count second = round_down(clock_.alarm());
  if (second > next_tick_) catch_up(static_cast<double>(second - 2), second - 2);
  close_buckets(second);
  const Count count = evaluate_tick(second);
  same_until_ = next_tick_;
  if (count != count_) return count;
  same_until_ = second >= steady_from_ ? unlimited
                                       : autoscaler_.first_new_averages(second, requests_, ready_, second + look_ahead);
  return count;
}

/// Measures up to now, and takes the ticks that were skipped. They all do the same, so the last stands for the others.
void KnativeController::catch_up(double now, Count last_second) {
  if (last_second >= next_tick_) {
    const Count last_tick = last_second - last_second % 2;
    close_buckets(last_tick);
    evaluate_tick(last_tick);
  }
  close_buckets(last_second);
  request_seconds_ += static_cast<double>(requests_) * std::max(now - measured_to_, 0.0);
  measured_to_ = std::max(now, measured_to_);
}

/// With no replica ready, only requests cause a write.
void KnativeController::close_buckets(Count last_second) {
  if (last_second < open_bucket_) return;
  const auto level = static_cast<double>(requests_);
  const double report = request_seconds_ + level * (static_cast<double>(open_bucket_) - measured_to_);
  if (ready_ > 0 || report > 0) autoscaler_.write(open_bucket_, open_bucket_, std::max(report - counted_early_, 0.0));
  if ((ready_ > 0 || level > 0) && last_second > open_bucket_) autoscaler_.write(open_bucket_ + 1, last_second, level);
  open_bucket_ = last_second + 1;
  measured_to_ = static_cast<double>(last_second);
  request_seconds_ = counted_early_ = 0;
}

Count KnativeController::evaluate_tick(Count second) {
  next_tick_ = second + 2;
  return autoscaler_.evaluate(static_cast<double>(second), ready_, count_);
}

/// The activator adds the request to the latest bucket, which has the autoscaler decide at once.
Count KnativeController::start_from_zero(double now) {
  autoscaler_.write(open_bucket_ - 1, open_bucket_ - 1, 1);
  counted_early_ = 1;
  return autoscaler_.evaluate(now, 0, 0);
}

double KnativeController::next_change() const {
  const auto next_tick = static_cast<double>(next_tick_);
  if (same_until_ <= next_tick_) return next_tick;
  const double time = std::max(autoscaler_.next_change(count_), next_tick);
  const double tick = knative_ticks.time_of(round_up(time / knative_ticks.period));
  return same_until_ == unlimited ? tick : std::min(tick, static_cast<double>(same_until_));
}

}  // namespace nstar::core
