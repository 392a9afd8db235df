#include "exact/mixed/rules.hpp"

#include <algorithm>

#include "model/load.hpp"

namespace nstar::core::exact {

using Mode = Census::Mode;

ChainRules::ChainRules(const System& system, int cut)
    : system_(system),
      traffic_(traffic_of(system)),
      policy_(system.policy.value_or(Policy{})),
      batch_(system.batch.value_or(Batch{})),
      warm_(system.policy ? policy_.min_servers.value_or(0) : system.servers),
      threshold_(policy_.n.value_or(policy_.t ? unlimited : 1)),
      cut_(cut) {}

Census ChainRules::start() const { return {.mode = warm_ < system_.servers ? Mode::off : Mode::on}; }

bool ChainRules::is_full(const Census& now) const {
  return now.servers_held() * batch_.max + now.queue() >= capacity(system_);
}

Count ChainRules::servers_not_off(const Census& now) const {
  return now.mode == Mode::off ? warm_ + now.finishing : system_.servers;
}

std::vector<Step> ChainRules::steps_from(const Census& now) const {
  std::vector<Step> steps;
  for (std::size_t k = 0; k < traffic_.size(); ++k) {
    add_arrivals(steps, now, k);
    add_departures(steps, now, k);
  }
  if (now.orbit > 0) add_retries(steps, now);
  add_timers(steps, now);
  return steps;
}

// The customers of a group enter one by one, and until the last has, only a full batch starts.
void ChainRules::add_arrivals(std::vector<Step>& steps, const Census& now, std::size_t k) const {
  const Group group = traffic_[k].group.value_or(Group{});
  const double rate = traffic_[k].rate / group.mean();
  const double retrying = system_.retrial ? system_.retrial->probability : 0;
  Step step{now};
  for (Count before = 0; group.share_above(static_cast<double>(before)) > 1e-16; ++before) {
    step.rate =
        rate * (group.share_above(static_cast<double>(before)) - group.share_above(static_cast<double>(before + 1)));
    const bool has_place = now.orbit + step.to.queue() < cut_;
    if (is_full(step.to)) {
      Step to_orbit{now, step.rate * retrying};
      has_place ? void(++to_orbit.to.orbit) : void(++to_orbit.dropped);
      add(steps, to_orbit);
      step.rate *= 1 - retrying;
      ++step.lost[k];
    } else if (has_place) {
      ++step.to.waiting[k];
      serve(step, batch_.max);
    } else {
      ++step.dropped;
    }
    add(steps, step);
  }
}

void ChainRules::add_departures(std::vector<Step>& steps, const Census& now, std::size_t k) const {
  const auto add_change = [&](double rate, const auto& change) {
    Step step{now, rate};
    change(step);
    add(steps, step);
  };
  const double service_rate = 1 / mean_service(traffic_[k]);
  add_change(now.at_work[k] * service_rate, [&](Step& step) { --step.to.at_work[k]; });
  add_change(now.finishing * service_rate, [](Step& step) { --step.to.finishing; });
  if (const auto& wear = system_.breakdowns) {
    add_change(now.at_work[k] / mean(wear->up), [&](Step& step) {
      --step.to.at_work[k];
      ++step.to.down[k];
    });
    add_change(now.down[k] / mean(wear->repair), [&](Step& step) {
      --step.to.down[k];
      ++step.to.at_work[k];
    });
  }
  if (!traffic_[k].patience) return;
  const double abandoning = now.waiting[k] / mean(*traffic_[k].patience);
  const double retrying = system_.retrial ? system_.retrial->after_abandon : 0;
  add_change(abandoning * (1 - retrying), [&](Step& step) {
    --step.to.waiting[k];
    ++step.abandoned[k];
  });
  add_change(abandoning * retrying, [&](Step& step) {
    --step.to.waiting[k];
    ++step.to.orbit;
  });
}

void ChainRules::add_retries(std::vector<Step>& steps, const Census& now) const {
  const Retrial& retrial = *system_.retrial;
  Step step{.to = now, .rate = (retrial.is_by_head() ? 1 : now.orbit) / mean(retrial.delay), .retries = 1};
  if (is_full(now)) {
    add(steps, {.to = now, .rate = step.rate * retrial.probability, .retries = 1});
    step.rate *= 1 - retrial.probability;
    ++step.lost[0];
  } else {
    ++step.to.waiting[0];
  }
  --step.to.orbit;
  add(steps, step);
}

void ChainRules::add_timers(std::vector<Step>& steps, const Census& now) const {
  Step step{now};
  if (now.mode == Mode::setting_up) {
    step.rate = 1 / mean(*policy_.setup);
    step.to.mode = Mode::on;
  } else if (now.mode == Mode::off && policy_.t && now.present() > 0) {
    step.rate = 1 / mean(*policy_.t);
    switch_on(step);
  } else if (now.mode == Mode::on && policy_.idle_timeout && warm_ < system_.servers &&
             now.present() <= policy_.off_at.value_or(0)) {
    step.rate = 1 / mean(*policy_.idle_timeout);
    switch_off(step.to);
  }
  add(steps, step);
}

void ChainRules::add(std::vector<Step>& steps, Step step) const {
  if (!(step.rate > 0)) return;
  Census& now = step.to;
  if (now.mode == Mode::off && now.present() >= threshold_) switch_on(step);
  if (now.mode == Mode::on) {
    now.at_work[0] += std::exchange(now.finishing, 0);
    const bool is_low = now.present() <= policy_.off_at.value_or(0);
    if (is_low && warm_ < system_.servers && !policy_.idle_timeout) switch_off(now);
  }
  serve(step, batch_.fewest());
  steps.push_back(step);
}

void ChainRules::switch_on(Step& step) const {
  step.to.mode = policy_.setup ? Mode::setting_up : Mode::on;
  ++step.startups;
}

void ChainRules::switch_off(Census& now) const {
  now.mode = Mode::off;
  now.finishing = static_cast<int>(std::max<Count>(now.at_work[0] - warm_, 0));
  now.at_work[0] -= now.finishing;
}

void ChainRules::serve(Step& step, Count fewest) const {
  Census& now = step.to;
  const Count usable = now.mode == Mode::on ? system_.servers : warm_;
  for (std::size_t k = 0; k < traffic_.size(); ++k) {
    while (now.waiting[k] >= fewest) {
      if (now.servers_held() - now.finishing >= usable) {
        std::size_t last = traffic_.size() - 1;
        while (last > k && now.at_work[last] == 0) --last;
        if (!preempts(system_) || last == k) break;
        --now.at_work[last];
        ++now.waiting[last];
      }
      now.waiting[k] -= static_cast<int>(std::min<Count>(now.waiting[k], batch_.max));
      ++now.at_work[k];
      ++step.batches;
    }
  }
}

}  // namespace nstar::core::exact
