#include "policies/hpa/rate_limits.hpp"

namespace nstar::core {

RateLimits::RateLimits(const Policy& policy, const Cadence& syncs) {
  const auto direction = [&](const ScalingRules& given) {
    Direction made{{}, given.select_policy == ScalingRules::Select::max};
    if (given.select_policy == ScalingRules::Select::disabled) return made;
    for (const ScalingLimit& limit : given.policies.value()) {
      made.limits.push_back({limit.type, limit.value, syncs.periods_in(policy.in_seconds(limit.period))});
      longest_period_ = std::max(longest_period_, made.limits.back().syncs);
    }
    return made;
  };
  up_ = direction(policy.behavior.value().scale_up.value());
  down_ = direction(policy.behavior.value().scale_down.value());
}

Count RateLimits::move(Count sync, Count count, Count goal) const {
  const bool is_up = goal > count;
  const Direction& direction = is_up ? up_ : down_;
  if (goal == count || direction.limits.empty()) return count;
  const Count sign = is_up ? 1 : -1;
  Count allowed = direction.takes_longest ? 0 : unlimited;
  for (const Limit& limit : direction.limits) {
    const Count distance = sign * (reach(limit, is_up, sync, count) - count);
    allowed = direction.takes_longest ? std::max(allowed, distance) : std::min(allowed, distance);
  }
  return count + sign * std::clamp<Count>(allowed, 0, sign * (goal - count));
}

void RateLimits::record(Count sync, Count change) {
  std::erase_if(changes_, [&](const Change& old) { return sync - old.sync >= longest_period_; });
  changes_.push_back({sync, change});
}

Count RateLimits::reach(const Limit& limit, bool is_up, Count sync, Count count) const {
  Count base = count;  // as it was when the period began, but for changes that were not the HPA's
  for (const Change& change : changes_) {
    if (sync - change.sync < limit.syncs) base -= change.by;
  }
  if (limit.unit == ScalingLimit::Unit::pods) return is_up ? base + limit.value : base - limit.value;
  const double share = static_cast<double>(limit.value) / 100;
  const auto from = static_cast<double>(base);
  return static_cast<Count>(is_up ? std::ceil(from * (1 + share)) : from * (1 - share));
}

}  // namespace nstar::core
