#include "simulate/lanes/kernel.hpp"

#include "simulate/instruction_sets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulate/lanes/kernel.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "simulate/lanes/registers.hpp"

HWY_BEFORE_NAMESPACE();
namespace nstar::core::HWY_NAMESPACE {

/// A count trigger with no set-up needs only a look at a later arrival; any other asks the switch rule.
enum class Gating { by_count, by_rule };

/// Each step takes one customer of each lane:
///   a cycle starts if the servers fell free at least the time-out ago, and the last trigger's customer has come;
///   wait = max(0, gate, first server free).
template <std::size_t Servers, Gating How, Tallying What>
HWY_NOINLINE void run_rows(LaneBlock& block, LaneState& state, std::size_t lane) {
  using enum LaneState::Total;
  const Tag tag;
  const Prepared& prepared = *block.prepared;
  const Instants& instants = prepared.instants;
  const double timeout = prepared.rule.idle_timeout.length;
  const Bilevel levels = prepared.rule.count.value_or(Bilevel{});
  const Vector zero = hn::Zero(tag);
  const Vector one = hn::Set(tag, 1);
  const Vector empty_by = hn::Set(tag, instants.lead(Event::service_end));
  const Vector off_by =
      hn::Set(tag, timeout > 0 ? instants.lead(Event::idle_timeout) - timeout : instants.lead(Event::service_end));
  const Vector no_wait = hn::Set(tag, instants.no_wait);
  const LaneRow* const rows = block.rows;

  SortedFreeTimes<Servers> free_at(state, lane);
  BlockTotals<What> sums(block, state, lane);
  Vector gate = hn::LoadU(tag, &state.gate[lane]);
  Vector gated_until = hn::LoadU(tag, &state.gated_until[lane]);
  Vector last_before_switch = hn::LoadU(tag, &state.last_before_switch[lane]);
  Vector customer = hn::Set(tag, static_cast<double>(block.first_customer));

  for (std::size_t row = 0; row < LaneTape::block_rows; ++row, customer = hn::Add(customer, one)) {
    const Vector last_free = free_at.last();
    const Mask past_trigger = hn::Gt(customer, last_before_switch);
    const Mask finds_empty = hn::And(past_trigger, hn::Le(last_free, empty_by));
    const Mask starts_cycle = hn::And(past_trigger, hn::Le(last_free, off_by));
    const Vector off_since = hn::Add(last_free, hn::Set(tag, timeout));

    // The time since the system emptied belongs to the cycle that is ending.
    sums.add_where(empties, finds_empty, one);
    if constexpr (What == Tallying::detailed) {
      sums.add_where(idle_time, finds_empty, hn::Neg(last_free));
      sums.add_where(off_time, starts_cycle, hn::Neg(off_since));
    }
    sums.pass(customer, starts_cycle);

    const Vector gap = hn::LoadU(tag, &rows[row].gap_after[lane]);
    const Vector duration = hn::LoadU(tag, &rows[row].service[lane]);
    Vector switch_on = zero;
    Vector new_gate = zero;
    if constexpr (How == Gating::by_count) {
      const Trigger trigger(levels, rows + row, lane);
      new_gate = switch_on = hn::Sub(trigger.arrival, hn::LoadU(tag, &rows[row].arrival[lane]));
      gate = hn::IfThenElseZero(hn::Lt(customer, last_before_switch), gate);
      last_before_switch = hn::IfThenElse(starts_cycle, hn::Add(customer, trigger.followers), last_before_switch);
    } else {
      if (!hn::AllFalse(tag, starts_cycle)) {
        LaneValues since{};
        hn::StoreU(off_since, tag, since.data());
        std::array<std::uint8_t, 8> starting{};
        hn::StoreMaskBits(tag, starts_cycle, starting.data());
        const Gates gates = find_gates(block, row, lane, starting[0], since);
        const Vector until = hn::LoadU(tag, gates.gated_until.data());
        switch_on = hn::LoadU(tag, gates.switch_on.data());
        new_gate = hn::IfThenElseZero(hn::Lt(customer, until), hn::LoadU(tag, gates.ready.data()));
        gated_until = hn::IfThenElse(starts_cycle, until, gated_until);
        last_before_switch = hn::IfThenElse(starts_cycle, hn::LoadU(tag, gates.last.data()), last_before_switch);
      }
      gate = hn::IfThenElseZero(hn::Lt(customer, gated_until), gate);
    }
    // Both starts are worked out while the test for a new cycle is still under way, which shortens the critical path.
    const Vector start_in_old = hn::Max(free_at.first(), hn::Max(gate, zero));
    const Vector start_in_new = hn::Max(free_at.first(), hn::Max(new_gate, zero));
    Vector start = hn::IfThenElse(starts_cycle, start_in_new, start_in_old);
    free_at.serve(start, duration, gap);
    gate = hn::Sub(hn::IfThenElse(starts_cycle, new_gate, gate), gap);

    start = hn::IfThenElseZero(hn::Gt(start, no_wait), start);
    sums.add(customers, one);
    sums.add(time, gap);
    sums.add(service, duration);
    sums.add(wait, start);
    sums.add_where(startups, starts_cycle, one);
    if constexpr (What == Tallying::detailed) {
      start = sums.add_wait_details(block, row, start, hn::Lt(customer, last_before_switch));
      sums.add_where(off_time, starts_cycle, switch_on);
      sums.add_where(idle_time, finds_empty, start);
    }
  }

  free_at.store();
  sums.store(block);
  hn::StoreU(gate, tag, &state.gate[lane]);
  hn::StoreU(gated_until, tag, &state.gated_until[lane]);
  hn::StoreU(last_before_switch, tag, &state.last_before_switch[lane]);
}

/// The same in half the operations, for a count trigger alone and times that never tie. The gate is then the trigger's
/// arrival, and a cycle starts when both that and the last departure lie in the past.
template <std::size_t Servers, Tallying What>
class TielessLanes {
 public:
  HWY_INLINE TielessLanes(LaneBlock& block, LaneState& state, std::size_t lane)
      : free_at_(state, lane),
        sums_(block, state, lane),
        trigger_arrival_(hn::LoadU(Tag(), &state.trigger_arrival[lane])),
        last_before_switch_(hn::LoadU(Tag(), &state.last_before_switch[lane])),
        lane_(lane) {}

  HWY_INLINE void step(LaneBlock& block, const Bilevel& levels, std::size_t row) {
    using enum LaneState::Total;
    const Tag tag;
    const Vector zero = hn::Zero(tag);
    const Vector one = hn::Set(tag, 1);
    const Vector customer = hn::Set(tag, static_cast<double>(block.first_customer + static_cast<Count>(row)));
    const Vector arrival = hn::LoadU(tag, &block.rows[row].arrival[lane_]);
    const Vector gap = hn::LoadU(tag, &block.rows[row].gap_after[lane_]);
    const Vector duration = hn::LoadU(tag, &block.rows[row].service[lane_]);
    const Trigger trigger(levels, block.rows + row, lane_);

    const Vector last_free = free_at_.last();
    const Vector gate = hn::Sub(trigger_arrival_, arrival);
    const Vector latest = hn::Max(last_free, gate);
    const Vector start_in_old = hn::Max(free_at_.first(), hn::Max(gate, zero));
    const Vector start = hn::IfNegativeThenElse(latest, hn::Sub(trigger.arrival, arrival), start_in_old);
    trigger_arrival_ = hn::IfNegativeThenElse(latest, trigger.arrival, trigger_arrival_);
    free_at_.serve(start, duration, gap);

    const Vector cycles = hn::IfNegativeThenElse(latest, one, zero);
    const Mask starts_cycle = hn::Gt(cycles, zero);
    sums_.add(empties, cycles);
    if constexpr (What == Tallying::detailed) sums_.add_where(idle_time, starts_cycle, hn::Neg(last_free));
    sums_.pass(customer, starts_cycle);
    sums_.add(customers, one);
    sums_.add(time, gap);
    sums_.add(service, duration);
    sums_.add(wait, start);
    sums_.add(startups, cycles);
    if constexpr (What == Tallying::detailed) {
      last_before_switch_ = hn::IfThenElse(starts_cycle, hn::Add(customer, trigger.followers), last_before_switch_);
      sums_.add_wait_details(block, row, start, hn::Lt(customer, last_before_switch_));
      sums_.add_where(idle_time, starts_cycle, start);
    }
  }

  HWY_INLINE void store(const LaneBlock& block, LaneState& state) {
    free_at_.store();
    sums_.store(block);
    hn::StoreU(trigger_arrival_, Tag(), &state.trigger_arrival[lane_]);
    hn::StoreU(last_before_switch_, Tag(), &state.last_before_switch[lane_]);
    // With no time-out and no set-up, the servers are off whenever the system is idle.
    state.sums[LaneState::off_time] = state.sums[LaneState::idle_time];
  }

 private:
  SortedFreeTimes<Servers> free_at_;
  BlockTotals<What> sums_;
  Vector trigger_arrival_;
  Vector last_before_switch_;
  std::size_t lane_;
};

/// A step waits for the one before it. So where registers are narrower than the lanes, two take turns.
template <std::size_t Servers, Tallying What>
HWY_NOINLINE void run_tieless_rows(LaneBlock& block, LaneState& state) {
  constexpr std::size_t width = hn::MaxLanes(Tag());
  constexpr bool in_pairs = What == Tallying::usual_inside && Servers > 0 && width < lane_count;
  const Bilevel levels = block.prepared->rule.count.value_or(Bilevel{});
  for (std::size_t lane = 0; lane < lane_count; lane += in_pairs ? 2 * width : width) {
    TielessLanes<Servers, What> first(block, state, lane);
    if constexpr (in_pairs) {
      TielessLanes<Servers, What> second(block, state, lane + width);
      for (std::size_t row = 0; row < LaneTape::block_rows; ++row) {
        first.step(block, levels, row);
        second.step(block, levels, row);
      }
      second.store(block, state);
    } else {
      for (std::size_t row = 0; row < LaneTape::block_rows; ++row) first.step(block, levels, row);
    }
    first.store(block, state);
  }
}

template <std::size_t Servers, Gating How, Tallying What>
void run_all_lanes(LaneBlock& block, LaneState& state) {
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(Tag()))
    run_rows<Servers, How, What>(block, state, lane);
}

/// Picks the version that has the candidate's servers in registers, if there is one.
template <std::size_t Servers>
void run_block_by_count(LaneBlock& block, LaneState& state) {
  if constexpr (Servers > 0) {
    if (state.free_at.size() != Servers) return run_block_by_count<Servers - 1>(block, state);
  }
  if (!block.is_tieless) {
    return block.detailed ? run_all_lanes<Servers, Gating::by_count, Tallying::detailed>(block, state)
                          : run_all_lanes<Servers, Gating::by_count, Tallying::usual>(block, state);
  }
  if (block.detailed) return run_tieless_rows<Servers, Tallying::detailed>(block, state);
  const auto block_end = static_cast<double>(block.first_customer + static_cast<Count>(LaneTape::block_rows));
  const bool is_inside = std::ranges::min(state.measuring) == 1 && block_end <= std::ranges::min(state.window_end);
  return is_inside ? run_tieless_rows<Servers, Tallying::usual_inside>(block, state)
                   : run_tieless_rows<Servers, Tallying::usual>(block, state);
}

void run_block(LaneBlock& block, LaneState& state) {
  constexpr std::size_t most_in_registers = HWY_MAX_BYTES >= 32 && HWY_TARGET != HWY_EMU128 ? 8 : 0;
  if (block.prepared->rule.only_counts && !block.prepared->has_setup) {
    run_block_by_count<most_in_registers>(block, state);
  } else {
    run_all_lanes<0, Gating::by_rule, Tallying::detailed>(block, state);
  }
}

}  // namespace nstar::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nstar::core {

HWY_EXPORT(run_block);

void run_lane_block(LaneBlock& block, LaneState& state) { HWY_DYNAMIC_DISPATCH(run_block)(block, state); }

}  // namespace nstar::core
#endif
