// When servers fail, and when they are repaired.
#pragma once

#include <algorithm>
#include <vector>

#include "simulate/prepared.hpp"

namespace nstar::core {

/// Wear stays with a server while it is idle or off, and passes to the replica that takes its place. So there is one
/// failure for each `up` of work, whatever the policy. One that falls due as a service ends holds up the next service.
class Wear {
 public:
  /// In a steady run each server starts at a random point of its wear. Otherwise it starts new.
  Wear(const Prepared& prepared, StreamKey key, bool is_steady)
      : prepared_(prepared), key_(key.child(Source::breakdown)), is_steady_(is_steady) {}

  [[nodiscard]] Count down() const { return down_; }
  [[nodiscard]] bool is_down(std::size_t id) const { return id < servers_.size() && servers_[id].is_down; }
  /// Whether its next event is a failure or the end of a repair, and not a departure.
  [[nodiscard]] bool fails_next(std::size_t id) const { return servers_[id].fails_next; }

  /// Brings a server that is up to date. Returns the time of its next event, given that of its next departure.
  [[gnu::noinline]] double next_event(std::size_t id, double departure, double now) {
    while (servers_.size() <= id) servers_.push_back({first_up(servers_.size())});
    Server& server = servers_[id];
    if (server.is_working) server.up_left = std::max(server.up_left - (now - server.since), 0.0);
    server.since = now;
    server.is_working = departure < infinity;
    server.fails_next = server.is_working && now + server.up_left < departure - prepared_.instants.width;
    return server.fails_next ? now + server.up_left : departure;
  }

  /// Returns when the repair ends.
  double fail(std::size_t id, double now) {
    Server& server = servers_[id];
    server.is_down = true;
    server.is_working = false;
    ++down_;
    return now + prepared_.repair(key_.child(id).draw(++server.failures, 0));
  }

  void mend(std::size_t id) {
    Server& server = servers_[id];
    server.is_down = false;
    --down_;
    server.up_left = prepared_.up(key_.child(id).draw(server.failures, 1));
  }

  void shift(double by) {
    for (Server& server : servers_) server.since -= by;
  }

 private:
  struct Server {
    /// The work that it could still do at the time `since`.
    double up_left = 0;
    double since = 0;
    Count failures = 0;
    bool is_working = false;
    bool is_down = false;
    bool fails_next = false;
  };

  /// A random moment falls in an up time in proportion to its length, and anywhere within it.
  [[nodiscard]] double first_up(std::size_t id) const {
    const StreamKey own = key_.child(id);
    const std::vector<TailCell>& by_length = prepared_.up_by_length;
    if (!is_steady_ || by_length.empty()) return prepared_.up(own.draw(0, 1));
    const double place = to_unit(own.draw(0, 1)) * by_length.back().probability;
    return std::ranges::lower_bound(by_length, place, {}, &TailCell::probability)->value * to_unit(own.draw(0, 2));
  }

  const Prepared& prepared_;
  StreamKey key_;
  bool is_steady_;
  std::vector<Server> servers_;
  Count down_ = 0;
};

}  // namespace nstar::core
