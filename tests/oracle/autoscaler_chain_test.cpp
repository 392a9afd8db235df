// One-by-one servers with exponential times and no time-out are a Markov chain, which is built and solved here.
#include <map>

#include "oracle/trial.hpp"

namespace nstar::core::test {
namespace {

struct FleetState {
  Count present = 0;
  Count ready = 0;
  Count starting = 0;
  auto operator<=>(const FleetState&) const = default;
};

/// The mean service time is 1.
struct FleetChain {
  double arrival_rate, mean_setup;
  Count servers, waiting_room, per_server, min_servers, threshold;

  struct Move {
    FleetState to;
    double rate;
  };

  /// What the autoscaler makes of a state at once.
  [[nodiscard]] FleetState scaled(FleetState s) const {
    if (s.ready + s.starting == 0 && s.present < threshold) return s;
    const Count wanted = std::clamp((s.present + per_server - 1) / per_server, min_servers, servers);
    s.starting = std::max(s.starting, wanted - s.ready);
    while (s.ready > std::max(s.present, min_servers) && s.ready + s.starting > wanted) --s.ready;
    return s;
  }

  [[nodiscard]] std::vector<Move> moves(const FleetState& s) const {
    std::vector<Move> all;
    const auto busy = static_cast<double>(std::min(s.present, s.ready));
    if (s.present < servers + waiting_room) all.push_back({scaled({s.present + 1, s.ready, s.starting}), arrival_rate});
    if (busy > 0) all.push_back({scaled({s.present - 1, s.ready, s.starting}), busy});
    if (s.starting > 0) {
      all.push_back({scaled({s.present, s.ready + 1, s.starting - 1}), static_cast<double>(s.starting) / mean_setup});
    }
    return all;
  }

  /// By uniformisation: many steps, each of a time in which no state is left with certainty.
  [[nodiscard]] std::map<FleetState, double> steady_state() const {
    const double step = 1 / (1 + arrival_rate + static_cast<double>(servers) * (1 + 1 / mean_setup));
    std::map<FleetState, double> shares{{{0, min_servers, 0}, 1}};
    for (double change = 1; change > 1e-8;) {
      std::map<FleetState, double> next = shares;
      for (const auto& [state, share] : shares) {
        for (const Move& move : moves(state)) {
          next[state] -= share * move.rate * step;
          next[move.to] += share * move.rate * step;
        }
      }
      change = 0;
      for (const auto& [state, share] : next) change = std::max(change, std::abs(share - shares[state]));
      shares = std::move(next);
    }
    return shares;
  }
};

}  // namespace

TEST_CASE("one-by-one servers with exponential set-ups match their Markov chain") {
  for (const FleetChain& chain :
       {FleetChain{1.5, 2, 3, 5, 1, 0, 1}, FleetChain{2, 0.7, 4, 4, 2, 1, 1}, FleetChain{0.8, 1.5, 3, 5, 2, 0, 3}}) {
    double present = 0;
    double waiting = 0;
    double not_off = 0;
    double starting = 0;
    double full = 0;
    for (const auto& [state, share] : chain.steady_state()) {
      present += share * static_cast<double>(state.present);
      waiting += share * static_cast<double>(std::max<Count>(state.present - state.ready, 0));
      not_off += share * static_cast<double>(state.ready + state.starting);
      starting += share * static_cast<double>(state.starting);
      if (state.present == chain.servers + chain.waiting_room) full += share;
    }
    System system = queue(Exponential{1 / chain.arrival_rate}, Exponential{1}, chain.servers);
    system.waiting_room = chain.waiting_room;
    system.cost.running = 3;
    Policy& policy = system.policy.emplace(threshold(chain.threshold));
    policy.per_server = chain.per_server;
    policy.min_servers = chain.min_servers;
    policy.setup = Exponential{chain.mean_setup};

    const Trial trial(system, 1'000'000);
    trial.check({MetricKind::mean_in_system}, present);
    trial.check({MetricKind::mean_wait}, waiting / (chain.arrival_rate * (1 - full)));
    trial.check({MetricKind::loss_probability}, full);
    trial.check({MetricKind::cost_running}, 3 * not_off);
    trial.check({MetricKind::startup_rate}, starting / chain.mean_setup);
  }
}

}  // namespace nstar::core::test
