// The autoscalers' rules written the plain way: in seconds, on a clock that is never set back, with every tick taken
// and whole histories kept. They share no logic with the controllers, which are held against them.
#pragma once

#include <map>

#include "policies/stage.hpp"

namespace nstar::core::test {

/// The values that are less than `window` old.
inline std::vector<Count> recent(const Levels& history, double now, double window) {
  std::vector<Count> values;
  for (auto one = history.rbegin(); one != history.rend() && now - one->from < window; ++one) {
    values.push_back(one->count);
  }
  return values;
}

inline Count ceiling(double value) { return static_cast<Count>(std::ceil(value)); }

/// The HPA, with KEDA's polls if that is the policy's type.
class EverySync {
 public:
  EverySync(const Policy& policy, const Site& site)
      : policy_(with_defaults(policy)),
        site_(site),
        next_poll_(policy.type == PolicyType::keda ? 0 : infinity),
        next_sync_(*policy_.sync_offset) {}

  static void shift(double /*by*/, double /*instant*/) {}
  [[nodiscard]] Decision review(const Observation& seen) const {
    return {seen.not_off, {std::min(next_poll_, next_sync_)}};
  }

  Count wake(const Observation& seen) {
    now_ = seen.now;
    const Count metric = policy_.metric == HpaSettings::Reading::waiting ? seen.waiting : seen.present;
    Count count = seen.not_off;
    if (now_ == next_poll_) {
      next_poll_ += *policy_.polling_interval;
      count = poll(count, static_cast<double>(metric) > *policy_.activation || scheduled() > 0 ||
                              (seen.arrivals_ended && seen.waiting > 0));
    }
    if (now_ == next_sync_) {
      next_sync_ += *policy_.sync_period;
      const Count before = std::exchange(count, sync(count, metric));
      if (count != before) changes_.push_back({count - before, now_});
    }
    return count;
  }

 private:
  [[nodiscard]] Count scheduled() const {
    if (!site_.timetable) return 0;
    std::size_t number = 0;
    while (site_.timetable->change(number + 1).time <= now_) ++number;
    return site_.timetable->change(number).servers;
  }

  Count poll(Count count, bool is_active) {
    const Count minimum = *policy_.min_servers;
    if (is_active) {
      last_active_ = now_;
      return count == 0 || (policy_.idle_servers && count < minimum) ? std::max<Count>(minimum, 1) : count;
    }
    if (minimum > 0 && !policy_.idle_servers) return std::max(count, minimum);
    const double end = last_active_ ? *last_active_ + *policy_.cooldown_period : *policy_.initial_cooldown_period;
    return now_ >= end ? 0 : count;
  }

  Count sync(Count count, Count metric) {
    if (recommended_.empty()) recommended_.push_back({count, now_});
    if (count == 0) return 0;
    const Count fewest = std::max<Count>(*policy_.min_servers, 1);
    if (count < fewest || count > site_.servers) return std::clamp(count, fewest, site_.servers);
    const Count wanted = std::max(replicas_for(metric, *policy_.target, count), replicas_for(scheduled(), 1, count));
    const auto window = [&](double length) {
      std::vector<Count> values = recent(recommended_, now_, length);
      values.push_back(wanted);
      return std::ranges::minmax(values);
    };
    Count next = std::min(window(300).max, std::max<Count>(2 * count, 4));
    if (policy_.behavior) {
      const ScalingRules& up = *policy_.behavior->scale_up;
      const ScalingRules& down = *policy_.behavior->scale_down;
      next = std::clamp(count, window(*up.stabilization_window).min, window(*down.stabilization_window).max);
      next = next > count ? std::min(next, std::max(count, limit(up, count, 1)))
                          : std::max(next, std::min(count, limit(down, count, -1)));
    }
    recommended_.push_back({wanted, now_});
    return std::clamp(next, fewest, site_.servers);
  }

  [[nodiscard]] Count replicas_for(Count metric, double target, Count count) const {
    const double usage = 1000.0 * static_cast<double>(metric);
    const double each = std::round(1000 * target);
    const double ratio = usage / (each * static_cast<double>(count));
    return ratio < 1 - *policy_.tolerance || ratio > 1 + *policy_.tolerance ? ceiling(usage / each) : count;
  }

  [[nodiscard]] Count limit(const ScalingRules& direction, Count count, Count sign) const {
    if (direction.select_policy == ScalingRules::Select::disabled) return count;
    std::vector<Count> allowed;
    for (const ScalingLimit& one : *direction.policies) {
      Count base = count;
      for (const Count change : recent(changes_, now_, one.period)) base -= change;
      const double scaled = static_cast<double>(base) * (1 + static_cast<double>(sign * one.value) / 100);
      const Count by_percent = sign > 0 ? ceiling(scaled) : static_cast<Count>(scaled);
      allowed.push_back(one.type == ScalingLimit::Unit::pods ? base + sign * one.value : by_percent);
    }
    const bool takes_highest = (direction.select_policy == ScalingRules::Select::max) == (sign > 0);
    return takes_highest ? std::ranges::max(allowed) : std::ranges::min(allowed);
  }

  Policy policy_;
  Site site_;
  double next_poll_;
  double next_sync_;
  double now_ = 0;
  std::optional<double> last_active_;
  Levels recommended_;
  Levels changes_;
};

/// Knative. It wakes at every second.
class EverySecond {
 public:
  EverySecond(const Policy& policy, const Site& site)
      : policy_(with_defaults(policy)),
        site_(site),
        target_(effective_target(policy, site.concurrency)),
        stable_{*policy_.window, {}},
        panic_{std::max(1.0, std::round(*policy_.window * std::round(*policy_.panic_window * 100) / 100)), {}},
        decision_(*policy_.min_servers) {}

  static void shift(double /*by*/, double /*instant*/) {}

  Decision review(const Observation& seen) {
    const bool finds_none = seen.present > requests_ && seen.not_off == 0;
    measure(seen);
    if (state_ == activating && seen.ready >= std::max<Count>(*policy_.min_servers, 1)) become(active);
    if (!finds_none) return {seen.not_off, {next_second_}};
    write(next_second_ - 1, 1);
    owed_ = 1;
    return {evaluate(seen), {next_second_}};
  }

  Count wake(const Observation& seen) {
    measure(seen);
    if (seen.ready > 0 || area_ > 0) write(now_, std::max(area_ - owed_, 0.0));
    area_ = owed_ = 0;
    ++next_second_;
    return std::fmod(now_, 2) == 0 ? evaluate(seen) : seen.not_off;
  }

 private:
  enum State { inactive, activating, active };

  struct Window {
    double length;
    std::map<double, double> buckets;

    [[nodiscard]] bool is_empty(double second) const {
      return buckets.empty() || second - buckets.rbegin()->first >= length;
    }
    [[nodiscard]] double average(double second) const {
      if (is_empty(second)) return 0;
      const double start = std::max(buckets.begin()->first, second - length + 1);
      double sum = 0;
      for (auto one = buckets.lower_bound(start); one != buckets.end(); ++one) sum += one->second;
      return std::round(sum * 1e6 / (buckets.rbegin()->first - start + 1)) / 1e6;
    }
  };

  void measure(const Observation& seen) {
    area_ += static_cast<double>(std::exchange(requests_, seen.present)) * (seen.now - now_);
    now_ = seen.now;
  }

  void write(double second, double value) {
    for (Window* window : {&stable_, &panic_}) {
      if (window->is_empty(second)) window->buckets.clear();
      window->buckets[second] += value;
    }
  }

  void become(State state) {
    if (state != state_) since_ = now_;
    state_ = state;
  }

  Count decide(double stable, double panic, Count ready) {
    const Count base = std::max<Count>(ready, 1);
    const auto within_rates = [&](double average) {
      const Count count = std::clamp(ceiling(average / target_), base / 2, base * 1000);
      return average > 0 ? std::max(count, policy_.activation_scale.value_or(0)) : count;
    };
    if (std::ceil(panic / target_) / static_cast<double>(base) >= *policy_.panic_threshold) {
      panicked_at_ = now_;
    } else if (panicked_at_ && now_ - *panicked_at_ > *policy_.window) {
      panicked_at_.reset();
      peak_ = 0;
    }
    if (panicked_at_) peak_ = std::max({peak_, within_rates(stable), within_rates(panic)});
    Count wanted = panicked_at_ ? peak_ : within_rates(stable);
    const double slot = std::floor(now_ / 2);
    decided_.push_back({wanted, slot});
    for (const Count old : recent(decided_, slot, std::ceil(*policy_.scale_down_delay / 2))) {
      wanted = std::max(wanted, old);
    }
    return std::clamp(wanted, *policy_.min_servers, site_.servers);
  }

  Count evaluate(const Observation& seen) {
    const double second = std::floor(now_);
    const double panic = panic_.average(second);
    if (!stable_.is_empty(second)) decision_ = decide(stable_.average(second), panic, seen.ready);
    if (decision_ > 0 || state_ != inactive) {
      become(seen.ready < std::max<Count>(*policy_.min_servers, 1) ? activating : active);
    }
    const bool gives_up = decision_ == 0 && state_ == activating && now_ - since_ >= 630;
    if (gives_up || (decision_ == 0 && state_ == active && now_ - since_ >= *policy_.window)) become(inactive);
    const double spare = static_cast<double>(seen.ready) * knative_capacity(policy_, site_.concurrency) - 211 - panic;
    if (spare >= 0 && state_ != inactive) {
      in_path_since_.reset();
    } else if (!in_path_since_) {
      in_path_since_ = now_;
    }
    if (decision_ > 0) return decision_;
    if (state_ != inactive) return state_ == active ? 1 : seen.not_off;
    const bool may_go = now_ - since_ >= *policy_.retention_period && now_ - *in_path_since_ >= 30;
    return gives_up || may_go ? 0 : seen.not_off;
  }

  Policy policy_;
  Site site_;
  double target_;
  Window stable_;
  Window panic_;
  Count decision_;
  double now_ = 0;
  double next_second_ = 1;
  Count requests_ = 0;
  double area_ = 0;
  double owed_ = 0;
  std::optional<double> panicked_at_;
  Count peak_ = 0;
  Levels decided_;
  State state_ = inactive;
  double since_ = -infinity;
  std::optional<double> in_path_since_ = -infinity;
};

}  // namespace nstar::core::test
