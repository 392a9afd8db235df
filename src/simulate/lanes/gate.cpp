#include "simulate/lanes/kernel.hpp"

namespace nstar::core {

Gate find_gate(const LaneBlock& block, std::size_t row, std::size_t lane, double off_since) {
  const Prepared& prepared = *block.prepared;
  const SwitchRule& rule = prepared.rule;
  const LaneRow* customer = &block.rows[row];
  Backlog backlog{
      .oldest_arrival = 0, .off_since = off_since, .coin = customer->coin[lane], .instant = prepared.instants.width};
  if (rule.poll) backlog.poll_origin = -std::fmod(customer->arrival[lane], rule.poll->period);
  Gate gate;
  for (;; ++customer, ++gate.followers) {
    ++backlog.present;
    backlog.work += customer->service[lane];
    gate.switch_on = rule.switch_on_time(backlog);
    const double next_arrival = backlog.now + customer->gap_after[lane];
    const bool is_first = gate.switch_on - prepared.instants.lead(Instants::timer) <= next_arrival;
    if (is_first || !rule.awaits_arrivals(backlog)) break;
    backlog.now = next_arrival;
  }
  double setup = 0;
  if (prepared.has_setup) {
    setup = prepared.setup(block.setup_keys[lane].draw(block.first_customer + static_cast<Count>(row), 0));
  }
  gate.ready = gate.switch_on + setup;
  gate.opens_at_arrival = gate.switch_on <= backlog.now && setup == 0;
  return gate;
}

}  // namespace nstar::core
