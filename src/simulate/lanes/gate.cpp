#include "simulate/lanes/kernel.hpp"

namespace nstar::core {

Gate find_gate(const LaneBlock& block, std::size_t row, std::size_t lane, double off_since) {
  const Prepared& prepared = *block.prepared;
  const SwitchRule& rule = prepared.rule;
  const LaneRow* customer = &block.rows[row];
  Observation seen{
      .instant = prepared.instants.width, .oldest_arrival = 0, .off_since = off_since, .coin = customer->coin[lane]};
  Poll poll = rule.poll;
  if (poll.period > 0) poll.origin = -std::fmod(customer->arrival[lane], poll.period);
  Gate gate;
  for (;; ++customer, ++gate.followers) {
    ++seen.present;
    seen.work += customer->service[lane];
    gate.switch_on = poll.notices_at(rule.fires_at(seen), seen);
    const double next_arrival = seen.now + customer->gap_after[lane];
    const bool is_first = gate.switch_on - prepared.instants.lead(Event::tick) <= next_arrival;
    const bool awaits_arrivals = (rule.count || rule.triggers.d) && !rule.is_backlog_enough(seen);
    if (is_first || !awaits_arrivals) break;
    seen.now = next_arrival;
  }
  double setup = 0;
  if (prepared.has_setup) {
    setup = prepared.setup(block.setup_keys[lane].draw(block.first_customer + static_cast<Count>(row), 0));
  }
  gate.ready = gate.switch_on + setup;
  gate.opens_at_arrival = gate.switch_on <= seen.now && setup == 0;
  return gate;
}

}  // namespace nstar::core
