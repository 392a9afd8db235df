#include "simulate/pools/kernel.hpp"

#include "simulate/instruction_sets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulate/pools/kernel.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace nstar::core::HWY_NAMESPACE::pools {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lane_count>;
using Bits = hn::RebindToSigned<Tag>;
using Vector = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;

HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vector all_bits(std::uint64_t bits) { return hn::BitCast(Tag(), hn::Set(Bits(), static_cast<Count>(bits))); }
HWY_INLINE Vector plus_where(Mask where, Vector total, Vector amount) {
  return hn::IfThenElse(where, hn::Add(total, amount), total);
}

/// A row as an index. Added to 2^52, a whole number stands in the last bits.
HWY_INLINE hn::Vec<Bits> index_of(Vector row, Vector offset) {
  return hn::BitCast(Bits(), hn::Xor(hn::Add(row, offset), all(0x1p52)));
}

/// For each set of lanes as bits, its members in hexadecimal digits from the last up.
constexpr std::array members_of_set = [] {
  std::array<std::uint64_t, 1U << lane_count> members{};
  for (unsigned set = 1; set < members.size(); ++set)
    members[set] = members[set & (set - 1)] << 4U | static_cast<unsigned>(std::countr_zero(set));
  return members;
}();

/// Appends the starts in the chosen lanes, and may write whole vectors. Highway 1.0's CompressStore would copy its
/// table at each call.
HWY_INLINE std::size_t append(double* times, std::int64_t* customers, Mask chosen, Vector now, hn::Vec<Bits> customer) {
  const hn::RebindToUnsigned<Tag> tag;
  std::array<std::uint8_t, 8> set{};
  hn::StoreMaskBits(Tag(), chosen, set.data());
  const auto places = hn::And(hn::Shr(hn::Set(tag, members_of_set[set[0]]), hn::ShiftLeft<2>(hn::Iota(tag, 0))),
                              hn::Set(tag, lane_count - 1));
  hn::StoreU(hn::TableLookupLanes(now, hn::IndicesFromVec(Tag(), places)), Tag(), times);
  hn::StoreU(hn::TableLookupLanes(customer, hn::IndicesFromVec(Bits(), places)), Bits(), customers);
  return hn::CountTrue(Tag(), chosen);
}

/// How far a list must be followed: a step adds at most one entry in any lane.
class ListLength {
 public:
  HWY_INLINE explicit ListLength(std::size_t most) : most_(most), too_many_(hn::Zero(Tag())) {}

  [[nodiscard]] HWY_INLINE std::size_t entries() const { return entries_; }

  /// It shrinks only now and then, since a loop whose length changes is mispredicted.
  HWY_INLINE void follow(Vector counts, std::size_t step) {
    constexpr std::size_t steps_between_counts = 256;
    if (step % steps_between_counts > 0 && hn::AllTrue(Tag(), hn::Lt(counts, too_many_))) return;
    const double needed = hn::GetLane(hn::MaxOfLanes(Tag(), counts)) + 1;
    entries_ = std::min(static_cast<std::size_t>(needed), most_);
    too_many_ = all(needed);
  }

 private:
  std::size_t most_;
  std::size_t entries_ = 0;
  Vector too_many_;
};

/// Takes the first of the ends away where `pops`, and puts a new one in its place, unless that is infinite.
HWY_INLINE void change_ends(LaneValues* ends, std::size_t lane, std::size_t count, Mask pops, Vector added) {
  Vector here = hn::LoadU(Tag(), &ends[0][lane]);
  Vector later = added;
  for (std::size_t j = 0; j < count; ++j) {
    const Vector next = hn::LoadU(Tag(), &ends[j + 1][lane]);
    const Vector kept = hn::IfThenElse(pops, next, here);
    hn::StoreU(hn::Min(kept, later), Tag(), &ends[j][lane]);
    later = hn::Max(kept, added);
    here = next;
  }
}

/// Takes the longest idle away where `stops`, and notes `now` in the place after the `idle` that there were.
HWY_INLINE void change_idle(LaneValues* since, std::size_t lane, std::size_t count, Mask stops, Vector idle,
                            Vector now) {
  Vector here = hn::LoadU(Tag(), &since[0][lane]);
  Vector place = hn::Zero(Tag());
  for (std::size_t j = 0; j < count; ++j, place = hn::Add(place, all(1))) {
    const Vector next = hn::LoadU(Tag(), &since[j + 1][lane]);
    hn::StoreU(hn::IfThenElse(hn::Eq(place, idle), now, hn::IfThenElse(stops, next, here)), Tag(), &since[j][lane]);
    here = next;
  }
}

/// The rules are those of PerServerController and ServerPool. A step starts at most one service or one server, and
/// further servers follow in steps that take no time.
template <bool Polls>
HWY_NOINLINE void run_lanes_to_halt(const Prepared& prepared, const Recording& recording, const PoolTape& tape,
                                    PoolState& state, PoolStarts& started, std::size_t lane) {
  using enum PoolState::Total;
  const Tag tag;
  const Instants& instants = prepared.instants;
  const Policy& policy = *prepared.system.policy;
  const auto load = [lane](const LaneValues& values) HWY_ATTR { return hn::LoadU(Tag(), &values[lane]); };
  const Vector zero = hn::Zero(tag);
  const Vector one = all(1);
  const Vector never = all(infinity);
  const Vector per_server = all(static_cast<double>(policy.per_server.value_or(1)));
  const Vector most = all(static_cast<double>(prepared.system.servers));
  const Vector warm = all(static_cast<double>(prepared.rule.min_servers));
  const Vector timeout = all(prepared.rule.idle_timeout.length);
  const Vector timeout_lead = all(instants.lead(Event::idle_timeout));
  const Vector service_lead = all(instants.lead(Event::service_end));
  const Vector tick_lead = all(instants.lead(Event::tick));
  // A set-up that takes no time goes before all else.
  const Vector setup_lead = all(prepared.has_setup ? instants.lead(Event::setup_end) : 0);
  const Vector setup_due =
      all(prepared.has_setup ? prepared.setup(0) - instants.lead(Event::setup_end) : -2 * instants.longest_lead);
  const Vector setup_bit = all_bits(PoolState::setup_bit);
  const auto lane_numbers = hn::Iota(Bits(), static_cast<Count>(lane));
  const Mask notes_all = hn::Eq(one, all(recording.sojourns ? 1 : 0));
  const Vector halt_time = load(state.halt_time);
  const Vector halt_due = hn::Sub(halt_time, all(instants.lead(Event::interval_end)));
  const Vector below_threshold = hn::Sub(load(state.threshold), one);
  const Vector period = load(state.poll_period);
  const Mask looks_always = hn::Eq(period, zero);
  const Vector poll_rate = hn::Div(one, hn::IfThenElse(looks_always, one, period));
  const Vector poll_from = hn::Sub(load(state.poll_origin), all(instants.width));
  LaneValues offsets{};
  for (std::size_t i = 0; i < lane_count; ++i) offsets[i] = 0x1p52 + static_cast<double>(tape.offset(i));
  const Vector offset = load(offsets);
  const double* const arrivals = tape.arrivals();
  const double* const services = tape.services();
  LaneValues* const ends = state.ends.data();
  LaneValues* const idle_since = state.idle_since.data();
  double* const start_times = started.times.data();
  std::int64_t* const start_customers = started.customers.data();
  std::size_t noted = started.count;

  Vector now = load(state.now);
  Vector next_row = load(state.next_row);
  Vector head_row = load(state.head_row);
  Vector busy = load(state.busy);
  Vector idle = load(state.idle);
  Vector not_off = load(state.not_off);
  Vector grows_at = load(state.grows_at);
  Vector present = hn::Add(hn::Sub(next_row, head_row), busy);
  Vector arrival = hn::GatherIndex(tag, arrivals, index_of(next_row, offset));
  Vector sums[totals];  // not a std::array, as in SortedFreeTimes
  for (Vector& sum : sums) sum = zero;
  const auto is_short = [&](Vector customers, Vector servers) HWY_ATTR {
    const Vector enough_for =
        hn::Max(hn::Mul(per_server, servers), hn::IfThenElseZero(hn::Eq(servers, zero), below_threshold));
    return hn::And(hn::Gt(customers, enough_for), hn::Lt(servers, most));
  };
  ListLength ends_in_use(state.ends.size() - 1);
  ListLength idle_in_use(state.idle_since.size() - 1);

  for (std::size_t step = 0;; ++step) {
    ends_in_use.follow(hn::Sub(not_off, idle), step);
    idle_in_use.follow(idle, step);
    // Fetched a step early, which keeps the wait for them off the critical path. Past a halt it is never used.
    const Vector after_next = hn::Min(hn::Add(next_row, one), all(static_cast<double>(tape.end())));
    const Vector later_arrival = hn::GatherIndex(tag, arrivals, index_of(after_next, offset));
    const auto head = index_of(head_row, offset);
    const Vector service = hn::GatherIndex(tag, services, head);

    const Mask grows_on_arrival = hn::And(looks_always, is_short(hn::Add(present, one), not_off));

    // The next event, by rank: the end of a service or a set-up, a time-out, a tick, a halt, an arrival.
    const Vector first_end = hn::LoadU(tag, &ends[0][lane]);
    const Vector end_due = hn::AndNot(setup_bit, first_end);
    const Mask is_service = hn::Eq(end_due, first_end);
    const Vector spare = hn::Sub(not_off, one);
    const Mask may_shrink = hn::And(hn::And(hn::Le(present, hn::Mul(per_server, spare)), hn::Gt(idle, zero)),
                                    hn::Gt(hn::Add(idle, busy), warm));
    const Vector expiry = hn::Max(now, hn::Add(hn::LoadU(tag, &idle_since[0][lane]), timeout));
    const Vector expiry_due = hn::IfThenElse(may_shrink, hn::Sub(expiry, timeout_lead), never);
    const Vector tick_due = hn::Sub(grows_at, tick_lead);
    const Vector outside_due = hn::Min(halt_due, arrival);
    const Mask is_over = hn::And(hn::Eq(outside_due, never), hn::Eq(present, zero));
    const Vector after_expiry = hn::Min(tick_due, outside_due);
    const Mask ends_one = hn::AndNot(is_over, hn::Le(end_due, hn::Min(expiry_due, after_expiry)));
    const Mask is_decided = hn::Or(is_over, ends_one);
    const Mask stops = hn::AndNot(is_decided, hn::Le(expiry_due, after_expiry));
    const Mask ticks = hn::AndNot(hn::Or(is_decided, stops), hn::Le(tick_due, outside_due));
    const Mask is_inside = hn::Or(ends_one, hn::Or(stops, ticks));
    const Mask at_rest = hn::And(hn::Eq(present, zero), hn::Le(not_off, warm));
    const Mask at_row = hn::Or(hn::Ge(next_row, load(state.halt_row)),
                               hn::And(at_rest, hn::Ge(next_row, load(state.halt_row_at_rest))));
    const Mask arrival_is_next = hn::Lt(arrival, halt_due);
    const Mask arrives = hn::AndNot(hn::Or(is_inside, at_row), arrival_is_next);

    Vector time = hn::IfThenElse(arrival_is_next, arrival, hn::IfThenElse(is_over, now, halt_time));
    time = hn::IfThenElse(stops, expiry, hn::IfThenElse(ticks, grows_at, time));
    time = hn::IfThenElse(ends_one, hn::Add(end_due, hn::IfThenElse(is_service, service_lead, setup_lead)), time);
    time = hn::Max(time, now);
    const Vector elapsed = hn::Sub(time, now);
    const Mask has_line = hn::Lt(head_row, next_row);
    now = time;
    sums[queue_area] = hn::Add(sums[queue_area], hn::Mul(elapsed, hn::Sub(next_row, head_row)));
    sums[busy_area] = hn::Add(sums[busy_area], hn::Mul(elapsed, busy));
    sums[not_off_area] = hn::Add(sums[not_off_area], hn::Mul(elapsed, not_off));
    sums[busy_period_time] = plus_where(hn::Gt(busy, zero), sums[busy_period_time], elapsed);
    if (hn::AllFalse(tag, hn::Or(is_inside, arrives))) break;

    const Mask departs = hn::And(ends_one, is_service);
    const Mask takes_idle = hn::And(arrives, hn::Gt(idle, zero));
    const Mask starts = hn::Or(takes_idle, hn::And(ends_one, has_line));
    sums[busy_periods] = plus_where(hn::And(departs, hn::Eq(present, one)), sums[busy_periods], one);
    present = plus_where(arrives, plus_where(departs, present, all(-1)), one);
    busy = plus_where(starts, plus_where(departs, busy, all(-1)), one);
    next_row = plus_where(arrives, next_row, one);
    head_row = plus_where(starts, head_row, one);
    arrival = hn::IfThenElse(arrives, later_arrival, arrival);

    const Mask grows = hn::Or(ticks, hn::And(arrives, grows_on_arrival));
    not_off = plus_where(grows, hn::IfThenElse(stops, spare, not_off), one);
    Vector noticed = now;
    if constexpr (Polls) {
      const Vector polls = hn::Add(hn::Floor(hn::Mul(hn::Sub(now, poll_from), poll_rate)), one);
      noticed = hn::IfThenElse(looks_always, now, hn::Add(load(state.poll_origin), hn::Mul(period, polls)));
    }
    // Servers that start together go before all else.
    noticed = hn::IfThenElse(grows, all(-infinity), noticed);
    grows_at = hn::IfThenElse(is_short(present, not_off), hn::Min(grows_at, noticed), never);
    sums[startups] = plus_where(grows, sums[startups], one);

    const Vector service_end = hn::AndNot(setup_bit, hn::Add(now, hn::Sub(service, service_lead)));
    const Vector setup_end = hn::Or(setup_bit, hn::Add(now, setup_due));
    change_ends(ends, lane, ends_in_use.entries(), ends_one,
                hn::IfThenElse(starts, service_end, hn::IfThenElse(grows, setup_end, never)));
    change_idle(idle_since, lane, idle_in_use.entries(), stops, idle, now);
    idle = plus_where(hn::AndNot(has_line, ends_one), plus_where(hn::Or(takes_idle, stops), idle, all(-1)), one);

    sums[work] = plus_where(starts, sums[work], service);
    noted += append(start_times + noted, start_customers + noted, hn::And(starts, hn::Or(notes_all, ends_one)), now,
                    hn::Or(hn::ShiftLeft<std::countr_zero(lane_count)>(head), lane_numbers));
  }

  const auto store = [lane](Vector values, LaneValues& place) HWY_ATTR { hn::StoreU(values, Tag(), &place[lane]); };
  store(now, state.now);
  store(next_row, state.next_row);
  store(head_row, state.head_row);
  store(busy, state.busy);
  store(idle, state.idle);
  store(not_off, state.not_off);
  store(grows_at, state.grows_at);
#pragma GCC unroll 16
  for (std::size_t total = 0; total < totals; ++total) store(sums[total], state.sums[total]);
  started.count = noted;
}

}  // namespace nstar::core::HWY_NAMESPACE::pools

namespace nstar::core::HWY_NAMESPACE {

void run_to_halt(const Prepared& prepared, const Recording& recording, const PoolTape& tape, PoolState& state,
                 PoolStarts& started) {
  const auto run = prepared.rule.poll.period > 0 ? pools::run_lanes_to_halt<true> : pools::run_lanes_to_halt<false>;
  for (std::size_t lane = 0; lane < lane_count; lane += hwy::HWY_NAMESPACE::Lanes(pools::Tag()))
    run(prepared, recording, tape, state, started, lane);
}

}  // namespace nstar::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nstar::core {

HWY_EXPORT(run_to_halt);

void run_pool_to_halt(const Prepared& prepared, const Recording& recording, const PoolTape& tape, PoolState& state,
                      PoolStarts& started) {
  started.count = 0;
  HWY_DYNAMIC_DISPATCH(run_to_halt)(prepared, recording, tape, state, started);
}

}  // namespace nstar::core
#endif
