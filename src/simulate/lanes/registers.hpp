// The parts of a candidate's state that the lane kernel holds in registers during a block.

// Highway's guard, which lets the file in once for each instruction set.
#if defined(NSTAR_LANE_REGISTERS) == defined(HWY_TARGET_TOGGLE)
#ifdef NSTAR_LANE_REGISTERS
#undef NSTAR_LANE_REGISTERS
#else
#define NSTAR_LANE_REGISTERS
#endif

#include <hwy/highway.h>

#include "simulate/lanes/kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace nstar::core::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lane_count>;
using Vector = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;

/// Most blocks lie inside the window in every lane, and need only the usual totals. That form is for tieless rows.
enum class Tallying { usual_inside, usual, detailed };

/// The sorted times at which the servers fall free. `Servers` of them stay in registers; 0 means any number.
template <std::size_t Servers>
class SortedFreeTimes {
 public:
  HWY_INLINE SortedFreeTimes(LaneState& state, std::size_t lane) : stored_(state.free_at), lane_(lane) {
#pragma GCC unroll 8
    for (std::size_t j = 0; j < Servers; ++j) held_[j] = load(j);
  }

  HWY_INLINE void store() {
#pragma GCC unroll 8
    for (std::size_t j = 0; j < Servers; ++j) hn::StoreU(held_[j], Tag(), &stored_[j][lane_]);
  }

  [[nodiscard]] HWY_INLINE Vector first() const { return get(0); }
  [[nodiscard]] HWY_INLINE Vector last() const { return get(size() - 1); }

  /// Replaces the first by the end of this service, keeps the order, and moves the clock on by `gap`. The clock moves
  /// first, which keeps it off the critical path.
  HWY_INLINE void serve(Vector start, Vector duration, Vector gap) {
    const Vector end = hn::Add(start, hn::Sub(duration, gap));
    Vector later = end;
    const std::size_t count = size();
#pragma GCC unroll 8
    for (std::size_t j = 0; j + 1 < count; ++j) {
      const Vector next = hn::Sub(get(j + 1), gap);
      set(j, hn::Min(next, later));
      later = hn::Max(end, next);
    }
    set(count - 1, later);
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
  // Not a std::array, whose constructor is compiled outside the instruction set and so cannot make a NEON vector.
  Vector held_[Servers + 1];
};

/// What one block adds to the totals of the lanes that are inside their windows.
template <Tallying What>
class BlockTotals {
 public:
  HWY_INLINE BlockTotals(const LaneBlock& block, LaneState& state, std::size_t lane)
      : state_(state),
        lane_(lane),
        at_any_customer_(hn::Eq(hn::Zero(Tag()), hn::Set(Tag(), block.whole_cycles ? 1 : 0))),
        measuring_(hn::Eq(hn::LoadU(Tag(), &state.measuring[lane]), hn::Set(Tag(), 1))),
        last_measured_(hn::Zero(Tag())) {
#pragma GCC unroll 16
    for (Vector& sum : sums_) sum = hn::Zero(Tag());
  }

  HWY_INLINE void add(LaneState::Total total, Vector amount) {
    sums_[total] = hn::Add(sums_[total], all_measure ? amount : hn::IfThenElseZero(measuring_, amount));
  }
  HWY_INLINE void add_where(LaneState::Total total, Mask where, Vector amount) {
    add(total, hn::IfThenElseZero(where, amount));
  }

  /// Opens and closes the windows at this customer.
  HWY_INLINE void pass(Vector customer, Mask starts_cycle) {
    if constexpr (!all_measure) {
      const Mask at_edge = hn::Or(at_any_customer_, starts_cycle);
      const Mask inside = hn::And(hn::Ge(customer, hn::LoadU(Tag(), &state_.window_begin[lane_])),
                                  hn::Lt(customer, hn::LoadU(Tag(), &state_.window_end[lane_])));
      measuring_ = hn::Or(hn::And(at_edge, inside), hn::AndNot(at_edge, measuring_));
      last_measured_ = hn::IfThenElse(measuring_, customer, last_measured_);
    }
  }

  /// A customer who came before the trigger has waited, even if rounding says not.
  HWY_INLINE Vector add_wait_details(LaneBlock& block, std::size_t row, Vector wait, Mask before_trigger) {
    const Tag tag;
    const Vector one = hn::Set(tag, 1);
    const Vector least = hn::Set(tag, block.prepared->instants.arrivals_are_distinct ? Instants::least_wait : 0);
    wait = hn::IfThenElse(hn::Gt(wait, hn::Zero(tag)), wait, hn::IfThenElseZero(before_trigger, least));
    add(LaneState::wait_squared, hn::Mul(wait, wait));
    add_where(LaneState::waited, hn::Gt(wait, hn::Zero(tag)), one);
    add_where(LaneState::late, hn::Gt(wait, hn::Set(tag, block.late_after)), one);
    hn::StoreU(hn::IfThenElse(measuring_, wait, hn::Neg(one)), tag, &block.waits[row][lane_]);
    return wait;
  }

  HWY_INLINE void store(const LaneBlock& block) {
    const Tag tag;
    hn::StoreU(hn::IfThenElseZero(measuring_, hn::Set(tag, 1)), tag, &state_.measuring[lane_]);
    if constexpr (all_measure) {
      // No window opens or closes, so these need no registers in the loop.
      sums_[LaneState::customers] = hn::Set(tag, LaneTape::block_rows);
      sums_[LaneState::time] = hn::LoadU(tag, &block.sums->time[lane_]);
      sums_[LaneState::service] = hn::LoadU(tag, &block.sums->work[lane_]);
      sums_[LaneState::startups] = sums_[LaneState::empties];
    }
    hn::StoreU(sums_[LaneState::customers], tag, &state_.measured_in_block[lane_]);
    hn::StoreU(last_measured_, tag, &state_.last_measured[lane_]);
#pragma GCC unroll 16
    for (std::size_t total = 0; total < LaneState::totals; ++total) {
      double* stored = &state_.sums[total][lane_];
      hn::StoreU(hn::Add(hn::LoadU(tag, stored), sums_[total]), tag, stored);
    }
  }

 private:
  static constexpr bool all_measure = What == Tallying::usual_inside;

  LaneState& state_;
  std::size_t lane_;
  Mask at_any_customer_;
  Mask measuring_;
  Vector last_measured_;
  Vector sums_[LaneState::totals];  // not a std::array, as in SortedFreeTimes
};

/// The arrival that would reach the threshold in a cycle that began at this row, and how many rows on it is.
struct Trigger {
  HWY_INLINE Trigger(const Bilevel& levels, const LaneRow* row, std::size_t lane)
      : arrival(hn::LoadU(Tag(), &row[levels.n1 - 1].arrival[lane])),
        followers(hn::Set(Tag(), static_cast<double>(levels.n1 - 1))) {
    if (levels.n1 == levels.n2) return;
    const Mask is_low = hn::Lt(hn::LoadU(Tag(), &row->coin[lane]), hn::Set(Tag(), levels.p));
    arrival = hn::IfThenElse(is_low, arrival, hn::LoadU(Tag(), &row[levels.n2 - 1].arrival[lane]));
    followers = hn::IfThenElse(is_low, followers, hn::Set(Tag(), static_cast<double>(levels.n2 - 1)));
  }

  Vector arrival;
  Vector followers;
};

}  // namespace nstar::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
