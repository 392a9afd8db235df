// One-by-one servers against the rules themselves, applied at every tick of a clock that counts in whole numbers.
#include <deque>

#include "simulate/wait_log.hpp"
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {
namespace {

struct Autoscaler {
  Count servers, per_server, min_servers, threshold, setup, idle_timeout;
  /// 0 for none.
  Count poll;
};

class TickByTick {
 public:
  TickByTick(const Autoscaler& rules, const std::vector<Count>& arrivals, const std::vector<Count>& services)
      : rules_(rules), arrivals_(arrivals), services_(services), idle_since_(rules.min_servers, 0) {
    for (;; ++now_) {
      become_idle(service_ends_);
      become_idle(setup_ends_);
      if (waits.size() == arrivals_.size() && service_ends_.empty()) return;
      while (can_switch_one_off()) idle_since_.pop_front();
      if (rules_.poll > 0 && now_ > 0 && now_ % rules_.poll == 0) grow();
      while (arrived_ < arrivals_.size() && arrivals_[arrived_] == now_) {
        ++arrived_;
        start_services();
        if (rules_.poll == 0 || arrived_ == arrivals_.size()) grow();
      }
      time_paid += not_off();
    }
  }

  std::vector<Count> waits;
  Count startups = 0;
  Count time_paid = 0;

 private:
  [[nodiscard]] Count present() const { return static_cast<Count>(arrived_ - waits.size() + service_ends_.size()); }
  [[nodiscard]] Count ready() const { return std::ssize(idle_since_) + std::ssize(service_ends_); }
  [[nodiscard]] Count not_off() const { return ready() + std::ssize(setup_ends_); }
  [[nodiscard]] Count wanted() const {
    return std::clamp((present() + rules_.per_server - 1) / rules_.per_server, rules_.min_servers, rules_.servers);
  }
  [[nodiscard]] bool can_switch_one_off() const {
    return !idle_since_.empty() && now_ - idle_since_.front() >= rules_.idle_timeout && not_off() > wanted() &&
           ready() > rules_.min_servers;
  }

  void become_idle(std::vector<Count>& ends) {
    idle_since_.insert(idle_since_.end(), std::erase(ends, now_), now_);
    start_services();
  }

  void start_services() {
    for (std::size_t next = waits.size(); next < arrived_ && !idle_since_.empty(); ++next) {
      idle_since_.pop_back();
      waits.push_back(now_ - arrivals_[next]);
      service_ends_.push_back(now_ + services_[next]);
    }
  }

  void grow() {
    if (not_off() == 0 && present() < rules_.threshold && arrived_ < arrivals_.size()) return;
    for (; not_off() < wanted(); ++startups) setup_ends_.push_back(now_ + rules_.setup);
    become_idle(setup_ends_);
  }

  Autoscaler rules_;
  std::vector<Count> arrivals_;
  std::vector<Count> services_;
  std::deque<Count> idle_since_;
  std::vector<Count> service_ends_;
  std::vector<Count> setup_ends_;
  std::size_t arrived_ = 0;
  Count now_ = 0;
};

/// A tick is a tenth, so that rounding would split the many ties.
double in_tenths(Count ticks) { return 0.1 * static_cast<double>(ticks); }

System system_of(const Autoscaler& rules, const std::vector<Count>& arrivals, const std::vector<Count>& services) {
  std::vector<double> times(arrivals.size());
  std::vector<double> lengths(services.size());
  std::ranges::transform(arrivals, times.begin(), in_tenths);
  std::ranges::transform(services, lengths.begin(), in_tenths);
  System system = replay(times, lengths, rules.servers);
  Policy& policy = system.policy.emplace(threshold(rules.threshold));
  policy.per_server = rules.per_server;
  policy.min_servers = rules.min_servers;
  policy.setup = Deterministic{in_tenths(rules.setup)};
  policy.idle_timeout = Deterministic{in_tenths(rules.idle_timeout)};
  if (rules.poll > 0) policy.poll = in_tenths(rules.poll);
  return system;
}

}  // namespace

TEST_CASE("one-by-one servers follow their rules at every tick, ties included") {
  for (unsigned seed = 1; seed <= 1500; ++seed) {
    SystemGenerator draw(seed);
    const auto sometimes = [&](Count most) { return draw.one_in(3) ? 0 : draw.whole(1, most); };
    const Count servers = draw.whole(1, 6);
    const Autoscaler rules{servers,          draw.whole(1, 3), draw.one_in(2) ? 0 : draw.whole(0, servers),
                           draw.whole(1, 4), sometimes(12),    sometimes(15),
                           sometimes(7)};
    std::vector<Count> arrivals{0};
    std::vector<Count> services{draw.whole(1, 8)};
    while (arrivals.size() < 60) {
      arrivals.push_back(arrivals.back() + draw.whole(0, draw.one_in(6) ? 40 : 3));
      services.push_back(draw.whole(1, 8));
    }
    const TickByTick truth(rules, arrivals, services);
    WaitLog log;
    const Tally tally = run_once(system_of(rules, arrivals, services), {}, 1, &log).whole;
    std::vector<Count> waits;
    for (const auto& [customer, wait] : log.waits) waits.push_back(std::llround(10 * wait));
    INFO("seed " << seed);
    REQUIRE(waits == truth.waits);
    REQUIRE(tally[Sum::startups] == truth.startups);
    REQUIRE(tally[Sum::not_off_area] == Approx(in_tenths(truth.time_paid)));
  }
}

}  // namespace nstar::core::test
