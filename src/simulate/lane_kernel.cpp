#include "simulate/lane_kernel.hpp"

// Three instruction sets and a portable fallback cover today's processors, and keep the build short.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3_DL)
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulate/lane_kernel.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace nstar::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lane_count>;
using Vector = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;

/// A count trigger with no set-up needs only a look at a later arrival; any other asks the switch rule.
enum class Gating { by_count, by_rule };

/// Most blocks lie inside the window in every lane, and need only the usual totals.
enum class Tallying { usual_inside, usual, detailed };

/// The sorted times at which the servers fall free. `Servers` of them stay in registers; 0 means any number.
template <std::size_t Servers>
class FreeTimes {
 public:
  HWY_INLINE FreeTimes(LaneState& state, std::size_t lane) : stored_(state.free_at), lane_(lane) {
#pragma GCC unroll 8
    for (std::size_t j = 0; j < Servers; ++j) held_[j] = load(j);
  }

  HWY_INLINE void store() {
#pragma GCC unroll 8
    for (std::size_t j = 0; j < Servers; ++j) hn::StoreU(held_[j], Tag(), &stored_[j][lane_]);
  }

  [[nodiscard]] HWY_INLINE Vector first() const { return get(0); }
  [[nodiscard]] HWY_INLINE Vector last() const { return get(size() - 1); }

  /// Replaces the first by `end`, keeps the order, and moves the clock on by `gap`.
  HWY_INLINE void serve_until(Vector end, Vector gap) {
    Vector later = end;
    const std::size_t count = size();
#pragma GCC unroll 8
    for (std::size_t j = 0; j + 1 < count; ++j) {
      const Vector next = get(j + 1);
      set(j, hn::Sub(hn::Min(next, later), gap));
      later = hn::Max(end, next);
    }
    set(count - 1, hn::Sub(later, gap));
  }

 private:
  [[nodiscard]] HWY_INLINE std::size_t size() const { return Servers > 0 ? Servers : stored_.size(); }
  [[nodiscard]] HWY_INLINE Vector load(std::size_t j) const { return hn::LoadU(Tag(), &stored_[j][lane_]); }
  [[nodiscard]] HWY_INLINE Vector get(std::size_t j) const { return Servers > 0 ? held_[j] : load(j); }
  HWY_INLINE void set(std::size_t j, Vector time) {
    if constexpr (Servers > 0) {
      held_[j] = time;
    } else {
      hn::StoreU(time, Tag(), &stored_[j][lane_]);
    }
  }

  std::span<LaneValues> stored_;
  std::size_t lane_;
  std::array<Vector, Servers + 1> held_;
};

/// The gates of the lanes that start a cycle.
struct Gates {
  Vector switch_on;
  Vector ready;
  Vector last_before_switch;
  Vector gated_until;
};

HWY_NOINLINE Gates gates_by_rule(const LaneBlock& block, std::size_t row, std::size_t first_lane, Mask starts_cycle,
                                 Vector off_since) {
  const Tag tag;
  std::array<LaneValues, 5> values{};
  auto& [since, switch_on, ready, last, gated_until] = values;
  hn::StoreU(off_since, tag, since.data());
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(tag, starts_cycle, bits.data());
  for (unsigned lanes = bits[0]; lanes != 0; lanes &= lanes - 1) {
    const auto lane = static_cast<std::size_t>(std::countr_zero(lanes));
    const Gate gate = find_gate(block, row, first_lane + lane, since[lane]);
    switch_on[lane] = gate.switch_on;
    ready[lane] = gate.ready;
    last[lane] = static_cast<double>(block.first_customer + static_cast<Count>(row) + gate.followers);
    gated_until[lane] = gate.opens_at_arrival ? last[lane] : infinity;
  }
  return {hn::LoadU(tag, switch_on.data()), hn::LoadU(tag, ready.data()), hn::LoadU(tag, last.data()),
          hn::LoadU(tag, gated_until.data())};
}

/// Each step takes one customer of each lane:
///   a cycle starts if the servers fell free at least the time-out ago, and the last trigger's customer has come;
///   wait = max(0, gate, first server free).
template <std::size_t Servers, Gating How, Tallying What>
HWY_NOINLINE void run_rows(LaneBlock& block, LaneState& state, std::size_t lane) {
  constexpr bool detailed = What == Tallying::detailed;
  constexpr bool all_measure = What == Tallying::usual_inside;
  using enum LaneState::Total;
  const Tag tag;
  const Prepared& prepared = *block.prepared;
  const Instants& instants = prepared.instants;
  const double timeout = prepared.rule.idle_timeout.length;
  const Bilevel levels = prepared.rule.count.value_or(CountTrigger{}).levels;
  const Vector zero = hn::Zero(tag);
  const Vector one = hn::Set(tag, 1);
  const Vector empty_by = hn::Set(tag, instants.service_lead);
  const Vector off_by =
      hn::Set(tag, timeout > 0 ? instants.lead(Instants::idle_timeout) - timeout : instants.service_lead);
  const Vector no_wait = hn::Set(tag, instants.no_wait);
  const Mask at_any_customer = hn::Eq(zero, hn::Set(tag, block.whole_cycles ? 1 : 0));
  const Vector begin = hn::LoadU(tag, &state.window_begin[lane]);
  const Vector end = hn::LoadU(tag, &state.window_end[lane]);
  const LaneRow* const rows = block.rows;

  FreeTimes<Servers> free_at(state, lane);
  Vector gate = hn::LoadU(tag, &state.gate[lane]);
  Vector gated_until = hn::LoadU(tag, &state.gated_until[lane]);
  Vector last_before_switch = hn::LoadU(tag, &state.last_before_switch[lane]);
  Mask measuring = hn::Eq(hn::LoadU(tag, &state.measuring[lane]), one);
  Vector customer = hn::Set(tag, static_cast<double>(block.first_customer));
  std::array<Vector, totals> sums;
#pragma GCC unroll 16
  for (Vector& sum : sums) sum = zero;
  const auto add_where = [&](LaneState::Total total, Mask where, Vector amount) HWY_ATTR {
    const Mask counts = all_measure ? where : hn::And(measuring, where);
    sums[total] = hn::IfThenElse(counts, hn::Add(sums[total], amount), sums[total]);
  };
  const auto add = [&](LaneState::Total total, Vector amount) HWY_ATTR {
    sums[total] = hn::Add(sums[total], all_measure ? amount : hn::IfThenElseZero(measuring, amount));
  };

  for (std::size_t row = 0; row < LaneTape::block_rows; ++row, customer = hn::Add(customer, one)) {
    const Vector last_free = free_at.last();
    const Mask past_trigger = hn::Gt(customer, last_before_switch);
    const Mask finds_empty = hn::And(past_trigger, hn::Le(last_free, empty_by));
    const Mask starts_cycle = hn::And(past_trigger, hn::Le(last_free, off_by));
    const Vector off_since = hn::Add(last_free, hn::Set(tag, timeout));
    // The time since the system emptied belongs to the cycle that is ending.
    add_where(empties, finds_empty, one);
    if constexpr (detailed) {
      add_where(idle_time, finds_empty, hn::Neg(last_free));
      add_where(off_time, starts_cycle, hn::Neg(off_since));
    }
    if constexpr (!all_measure) {
      const Mask at_edge = hn::Or(at_any_customer, starts_cycle);
      const Mask inside = hn::And(hn::Ge(customer, begin), hn::Lt(customer, end));
      measuring = hn::Or(hn::And(at_edge, inside), hn::AndNot(at_edge, measuring));
    }

    const Vector gap = hn::LoadU(tag, &rows[row].gap_after[lane]);
    const Vector duration = hn::LoadU(tag, &rows[row].service[lane]);
    Vector switch_on = zero;
    Vector new_gate = zero;
    if constexpr (How == Gating::by_count) {
      Vector trigger = hn::LoadU(tag, &rows[row + levels.n1 - 1].arrival[lane]);
      Vector followers = hn::Set(tag, static_cast<double>(levels.n1 - 1));
      if (levels.n1 != levels.n2) {
        const Mask is_low = hn::Lt(hn::LoadU(tag, &rows[row].coin[lane]), hn::Set(tag, levels.p));
        trigger = hn::IfThenElse(is_low, trigger, hn::LoadU(tag, &rows[row + levels.n2 - 1].arrival[lane]));
        followers = hn::IfThenElse(is_low, followers, hn::Set(tag, static_cast<double>(levels.n2 - 1)));
      }
      new_gate = switch_on = hn::Sub(trigger, hn::LoadU(tag, &rows[row].arrival[lane]));
      gate = hn::IfThenElseZero(hn::Lt(customer, last_before_switch), gate);
      last_before_switch = hn::IfThenElse(starts_cycle, hn::Add(customer, followers), last_before_switch);
    } else {
      if (!hn::AllFalse(tag, starts_cycle)) {
        const Gates gates = gates_by_rule(block, row, lane, starts_cycle, off_since);
        switch_on = gates.switch_on;
        new_gate = hn::IfThenElseZero(hn::Lt(customer, gates.gated_until), gates.ready);
        gated_until = hn::IfThenElse(starts_cycle, gates.gated_until, gated_until);
        last_before_switch = hn::IfThenElse(starts_cycle, gates.last_before_switch, last_before_switch);
      }
      gate = hn::IfThenElseZero(hn::Lt(customer, gated_until), gate);
    }

    // Both starts are worked out while the test for a new cycle is still under way, which shortens the critical path.
    const Vector start_in_old = hn::Max(free_at.first(), hn::Max(gate, zero));
    const Vector start_in_new = hn::Max(free_at.first(), hn::Max(new_gate, zero));
    free_at.serve_until(hn::IfThenElse(starts_cycle, hn::Add(start_in_new, duration), hn::Add(start_in_old, duration)),
                        gap);
    Vector start = hn::IfThenElse(starts_cycle, start_in_new, start_in_old);
    gate = hn::IfThenElse(starts_cycle, hn::Sub(new_gate, gap), hn::Sub(gate, gap));

    const Mask has_waited = hn::Gt(start, no_wait);
    add(customers, one);
    add(time, gap);
    add(service, duration);
    add_where(wait, has_waited, start);
    add_where(startups, starts_cycle, one);
    if constexpr (detailed) {
      const Vector least = hn::Set(tag, instants.arrivals_are_distinct ? Instants::least_wait : 0);
      start = hn::IfThenElse(has_waited, start, hn::IfThenElseZero(hn::Lt(customer, last_before_switch), least));
      add(wait_squared, hn::Mul(start, start));
      add_where(waited, hn::Gt(start, zero), one);
      add_where(late, hn::Gt(start, hn::Set(tag, block.late_after)), one);
      add_where(off_time, starts_cycle, switch_on);
      add_where(idle_time, finds_empty, start);
      hn::StoreU(hn::IfThenElse(measuring, start, hn::Neg(one)), tag, &block.waits[row][lane]);
    }
  }

  free_at.store();
  hn::StoreU(gate, tag, &state.gate[lane]);
  hn::StoreU(gated_until, tag, &state.gated_until[lane]);
  hn::StoreU(last_before_switch, tag, &state.last_before_switch[lane]);
  hn::StoreU(hn::IfThenElseZero(measuring, one), tag, &state.measuring[lane]);
#pragma GCC unroll 16
  for (std::size_t total = 0; total < totals; ++total) {
    double* stored = &state.sums[total][lane];
    hn::StoreU(hn::Add(hn::LoadU(tag, stored), sums[total]), tag, stored);
  }
}

/// Picks the version of run_rows that has the candidate's servers in registers, if there is one.
template <std::size_t Servers, Tallying What>
void run_rows_by_count(LaneBlock& block, LaneState& state, std::size_t lane) {
  if (Servers == 0 || state.free_at.size() == Servers) {
    run_rows<Servers, Gating::by_count, What>(block, state, lane);
  } else if constexpr (Servers > 0) {
    run_rows_by_count<Servers - 1, What>(block, state, lane);
  }
}

void run_block(LaneBlock& block, LaneState& state) {
  constexpr std::size_t most_in_registers = HWY_MAX_BYTES >= 32 && HWY_TARGET != HWY_EMU128 ? 8 : 0;
  const bool by_count = block.prepared->rule.only_counts() && !block.prepared->has_setup;
  const auto block_end = static_cast<double>(block.first_customer + static_cast<Count>(LaneTape::block_rows));
  const bool is_inside = std::ranges::min(state.measuring) == 1 && block_end <= std::ranges::min(state.window_end);
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(Tag())) {
    if (!by_count) {
      run_rows<0, Gating::by_rule, Tallying::detailed>(block, state, lane);
    } else if (block.detailed) {
      run_rows_by_count<most_in_registers, Tallying::detailed>(block, state, lane);
    } else if (is_inside) {
      run_rows_by_count<most_in_registers, Tallying::usual_inside>(block, state, lane);
    } else {
      run_rows_by_count<most_in_registers, Tallying::usual>(block, state, lane);
    }
  }
}

}  // namespace nstar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nstar {

HWY_EXPORT(run_block);

void run_lane_block(LaneBlock& block, LaneState& state) { HWY_DYNAMIC_DISPATCH(run_block)(block, state); }

}  // namespace nstar
#endif
