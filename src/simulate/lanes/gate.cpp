#include <bit>

#include "simulate/lanes/kernel.hpp"

namespace nstar::core {

Gates find_gates(const LaneBlock& block, std::size_t row, std::size_t first_lane, unsigned lanes,
                 const LaneValues& off_since) {
  const Prepared& prepared = *block.prepared;
  const SwitchRule& rule = prepared.rule;
  const Count first = block.first_customer + static_cast<Count>(row);
  Gates gates{};
  for (; lanes != 0; lanes &= lanes - 1) {
    const auto i = static_cast<std::size_t>(std::countr_zero(lanes));
    const std::size_t lane = first_lane + i;
    const LaneRow* customer = &block.rows[row];
    Observation seen{.instant = prepared.instants.width,
                     .oldest_arrival = 0,
                     .off_since = off_since[i],
                     .coin = customer->coin[lane]};
    Poll poll = rule.poll;
    if (poll.period > 0) poll.origin = -std::fmod(customer->arrival[lane], poll.period);
    for (;; ++customer) {
      ++seen.present;
      seen.work += customer->service[lane];
      gates.switch_on[i] = poll.notices_at(rule.fires_at(seen), seen);
      const double next_arrival = seen.now + customer->gap_after[lane];
      const bool awaits_arrivals = (rule.count || rule.triggers.d) && !rule.is_backlog_enough(seen);
      if (!awaits_arrivals || prepared.instants.due({gates.switch_on[i]}) <= next_arrival) break;
      seen.now = next_arrival;
    }
    const double setup = prepared.has_setup ? prepared.setup(block.setup_keys[lane].draw(first, 0)) : 0;
    gates.ready[i] = gates.switch_on[i] + setup;
    gates.last[i] = static_cast<double>(first + seen.present - 1);
    // If the last one switches the servers on and starts at once, rounding in the gate must not give it a wait.
    gates.gated_until[i] = gates.switch_on[i] <= seen.now && setup == 0 ? gates.last[i] : infinity;
  }
  return gates;
}

}  // namespace nstar::core
