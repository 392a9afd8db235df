#include "policies/hpa/sync_loop.hpp"

namespace nstar::core {
namespace {

constexpr double thousandths = 1000;
/// For scaling down without a `behavior`, in seconds.
constexpr double plain_window = 300;

}  // namespace

SyncLoop::SyncLoop(const Policy& policy, Count most)
    : syncs_{policy.in_seconds(policy.sync_offset.value()), policy.in_seconds(policy.sync_period.value())},
      counts_waiting_(policy.metric == HpaSettings::Reading::waiting),
      target_(std::round(policy.target.value() * thousandths)),
      tolerance_(policy.tolerance.value()),
      fewest_(std::min(std::max<Count>(policy.min_servers.value(), 1), most)),
      most_(most),
      highest_(syncs_.periods_in(plain_window)) {
  if (!policy.behavior) return;
  const auto window = [&](const std::optional<ScalingRules>& direction) {
    return syncs_.periods_in(policy.in_seconds(direction.value().stabilization_window.value()));
  };
  lowest_ = RecentLowest(window(policy.behavior->scale_up));
  highest_ = RecentHighest(window(policy.behavior->scale_down));
  limits_.emplace(policy, syncs_);
}

Count SyncLoop::sync_by(double time, const Input& input) {
  if (time < next_time_) return input.count;
  if (next_ == 0) {
    lowest_.start_with(input.count);
    highest_.start_with(input.count);
  }
  const Count count = decide(input);
  if (limits_ && count != input.count) limits_->record(next_, count - input.count);
  move_on_to(next_ + 1);
  return count;
}

Count SyncLoop::decide(const Input& input) {
  const Count count = input.count;
  if (count == 0) return 0;
  if (count < fewest_ || count > most_) return std::clamp(count, fewest_, most_);
  const Count wanted = recommendation(input);
  const Count highest = highest_.record(next_, wanted);
  if (!limits_) return std::clamp(std::min(highest, std::max<Count>(2 * count, 4)), fewest_, most_);
  const Count goal = std::clamp(count, lowest_.record(next_, wanted), highest);
  return limits_->move(next_, count, std::clamp(goal, fewest_, most_));
}

/// The syncs that are skipped all recommend the same, so the last of them stands for the others.
void SyncLoop::skip_to(Count sync, const Input& input) {
  if (sync <= next_) return;
  if (input.count > 0) {
    const Count wanted = recommendation(input);
    highest_.record(sync - 1, wanted);
    if (limits_) lowest_.record(sync - 1, wanted);
  }
  move_on_to(sync);
}

void SyncLoop::move_on_to(Count sync) {
  next_ = sync;
  next_time_ = syncs_.time_of(sync);
}

Count SyncLoop::first_to_matter(const Input& input) const {
  const Count count = input.count;
  if (next_ == 0) return 0;  // it starts the history
  if (count == 0) return unlimited;
  if (count < fewest_ || count > most_) return next_;
  const Count wanted = recommendation(input);
  if (count < most_) {
    // Without a `behavior`, any higher recommendation in the window raises the count. With one, all must be higher.
    if (!limits_ && (wanted > count || highest_.forgets(count + 1) > next_)) return next_;
    if (limits_ && wanted > count && limits_->can_rise()) return std::max(next_, lowest_.forgets(count));
  }
  const bool may_fall = wanted < count && count > fewest_ && (!limits_ || limits_->can_fall());
  return may_fall ? std::max(next_, highest_.forgets(count)) : unlimited;
}

Count SyncLoop::recommendation(const Input& input) const {
  const Count wanted = replicas_for(input.metric, target_, input.count);
  return input.scheduled > 0 ? std::max(wanted, replicas_for(input.scheduled, thousandths, input.count)) : wanted;
}

Count SyncLoop::replicas_for(Count metric, double target, Count count) const {
  const double total = static_cast<double>(metric) * thousandths;
  const double ratio = total / (target * static_cast<double>(count));
  return 1 - tolerance_ <= ratio && ratio <= 1 + tolerance_ ? count : round_up(total / target);
}

}  // namespace nstar::core
