#include "simulate/pools/run.hpp"

#include <algorithm>

#include "fields/limits.hpp"
#include "simulate/branchless.hpp"

namespace nstar::core {
namespace {

/// The rules change just before the last arrival of a log.
Count last_edge(const PoolStretch& stretch) {
  return stretch.window.warm_up + stretch.window.length - Count{stretch.is_last};
}

}  // namespace

PoolRun::PoolRun(const Prepared& prepared, const Recording& recording,
                 std::span<const PoolStretch, lane_count> stretches, std::array<Outcome, lane_count>& outcomes)
    : prepared_(prepared), recording_(recording), outcomes_(outcomes) {
  const System& system = prepared.system;
  LaneValues never{};
  never.fill(infinity);
  state_.grows_at = state_.halt_time = never;
  state_.ends.assign(static_cast<std::size_t>(system.servers) + 1, never);
  state_.idle_since.resize(state_.ends.size());
  state_.idle.fill(static_cast<double>(prepared.rule.min_servers));
  state_.not_off = state_.idle;
  state_.threshold.fill(static_cast<double>(prepared.rule.count.value_or(Bilevel{}).n1));
  state_.poll_period.fill(prepared.rule.poll.period);
  for (std::size_t i = 0; i < lane_count; ++i) {
    Lane& lane = lanes_.emplace_back(Lane{stretches[i], IntervalClock(system)});
    const Window& window = lane.stretch.window;
    Poll poll = prepared.rule.poll;
    poll.shift(lane.stretch.start, prepared.instants.width);
    state_.poll_origin[i] = poll.origin;
    lane.measures = window.warm_up == 0 && (lane.clock.exist() || is_finite_run(system));
    if (lane.clock.exist()) {
      set_halt_time(i);
    } else {
      lane.edge = lane.measures ? last_edge(lane.stretch) : window.warm_up;
    }
  }
}

bool PoolRun::do_windows_join() const {
  const auto are_same = [&](double a, double b) { return a == b || std::abs(a - b) <= prepared_.instants.width / 2; };
  for (std::size_t lane = 1; lane < lane_count; ++lane) {
    if (!std::ranges::equal(lanes_[lane - 1].at_closing, lanes_[lane].at_opening, are_same)) return false;
  }
  return std::ranges::count(outcomes_, Ending::complete, &Outcome::ending) == lane_count;
}

bool PoolRun::is_done() const { return std::ranges::all_of(lanes_, &Lane::is_done); }

Count PoolRun::oldest_row() const {
  Count oldest = unlimited;
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    if (!lanes_[lane].is_done) oldest = std::min(oldest, static_cast<Count>(state_.head_row[lane]));
  }
  return oldest;
}

void PoolRun::run_block(const PoolTape& tape, const LaneValues& shifts, PoolStarts& started) {
  const auto room = static_cast<std::size_t>(tape.end() - oldest_row() + 1) * lane_count;
  started.times.resize(std::max(started.times.size(), room));
  started.customers.resize(started.times.size());
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    if (!lanes_[lane].is_done) shift_lane(lane, shifts[lane]);
  }
  for (bool goes_on = true; goes_on && !is_done();) {
    for (std::size_t lane = 0; lane < lane_count; ++lane) set_halt_rows(lane, tape.end());
    run_pool_to_halt(prepared_, recording_, tape, state_, started);
    tally(started, tape);
    goes_on = false;
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      if (lanes_[lane].is_done) continue;
      tally(lane);
      goes_on = resume(lane, tape) || goes_on;
    }
  }
}

void PoolRun::shift_lane(std::size_t lane, double by) {
  for (LaneValues* times : {&state_.now, &state_.grows_at, &state_.halt_time}) (*times)[lane] -= by;
  for (std::size_t j = 0; j < static_cast<std::size_t>(state_.not_off[lane]); ++j) {
    state_.idle_since[j][lane] -= by;
    double& end = state_.ends[j][lane];
    const std::uint64_t kind = std::bit_cast<std::uint64_t>(end) & PoolState::setup_bit;
    end = std::bit_cast<double>((std::bit_cast<std::uint64_t>(end - by) & ~PoolState::setup_bit) | kind);
  }
  Poll poll{prepared_.rule.poll.period, state_.poll_origin[lane]};
  poll.shift(by, prepared_.instants.width);
  state_.poll_origin[lane] = poll.origin;
  lanes_[lane].clock.shift(by);
  lanes_[lane].time -= by;
}

// Only where the profile opens, closes, ends or starts again.
void PoolRun::set_halt_time(std::size_t lane) {
  IntervalClock& clock = lanes_[lane].clock;
  while (!clock.is_over()) {
    IntervalClock next = clock;
    next.advance();
    if (next.is_over() || next.is_open() != clock.is_open() || next.passes() != clock.passes()) break;
    clock.advance();
  }
  state_.halt_time[lane] = clock.next_time();
}

void PoolRun::set_halt_rows(std::size_t lane, Count block_end) {
  const Lane& own = lanes_[lane];
  const Window& window = own.stretch.window;
  if (own.is_done) {
    // Any row that is in view will do.
    state_.next_row[lane] = state_.head_row[lane] = state_.halt_row[lane] = static_cast<double>(block_end);
    return;
  }
  state_.halt_row[lane] = static_cast<double>(std::min(window.latest_end(own.edge), block_end));
  state_.halt_row_at_rest[lane] = static_cast<double>(own.edge);
}

// Averages over time leave closed time out. Cycles run through it, and whoever is served in it came while it was open.
void PoolRun::tally(std::size_t lane) {
  Lane& own = lanes_[lane];
  const double elapsed = state_.now[lane] - std::exchange(own.time, state_.now[lane]);
  const double arrivals = state_.next_row[lane] - std::exchange(own.next_row, state_.next_row[lane]);
  const double served = state_.head_row[lane] - std::exchange(own.head_row, state_.head_row[lane]);
  const Waits waits = std::exchange(own.waits, {});
  if (!own.measures) return;
  const auto sum = [&](PoolState::Total total) { return state_.sums[total][lane]; };
  Tally& whole = outcomes_[lane].whole;
  whole[Sum::arrivals] += arrivals;
  whole[Sum::served] += served;
  whole[Sum::wait] += waits.total;
  whole[Sum::wait_squared] += waits.squared;
  whole[Sum::waited] += waits.count;
  whole[Sum::sojourn] += waits.total + sum(PoolState::work);
  whole[Sum::late_attempts] = whole[Sum::late] += waits.late;
  whole[Sum::busy_periods] += sum(PoolState::busy_periods);
  whole[Sum::busy_period_time] += sum(PoolState::busy_period_time);
  if (recording_.waits) whole.waits.add_zeros(served - waits.count);
  if (own.clock.exist() && !own.clock.is_open()) {
    whole[Sum::closed_time] += elapsed;
    return;
  }
  whole[Sum::time] += elapsed;
  whole[Sum::queue_area] += sum(PoolState::queue_area);
  whole[Sum::busy_area] += sum(PoolState::busy_area);
  whole[Sum::present_area] += sum(PoolState::queue_area) + sum(PoolState::busy_area);
  whole[Sum::not_off_area] += sum(PoolState::not_off_area);
  whole[Sum::startups] += sum(PoolState::startups);
}

void PoolRun::tally(const PoolStarts& started, const PoolTape& tape) {
  const double no_wait = prepared_.instants.no_wait;
  const double late_after = prepared_.instants.late_after(recording_.only_within());
  const bool bins_waits = recording_.waits;
  const bool bins_sojourns = recording_.sojourns;
  Lane* const lanes = lanes_.data();
  const double* const arrivals = tape.arrivals();
  for (std::size_t i = 0; i < started.count; ++i) {
    const auto customer = static_cast<std::size_t>(started.customers[i]);
    Lane& own = lanes[customer % lane_count];
    if (!own.measures) continue;
    Tally& whole = outcomes_[customer % lane_count].whole;
    const double wait = started.times[i] - arrivals[customer / lane_count];
    if (bins_sojourns) whole.sojourns.add((wait > no_wait ? wait : 0) + tape.services()[customer / lane_count]);
    if (wait <= no_wait) continue;
    own.waits.count += 1;
    own.waits.total += wait;
    own.waits.squared += wait * wait;
    own.waits.late += one_if_above(wait, late_after);
    if (bins_waits) whole.waits.add(wait);
  }
}

bool PoolRun::resume(std::size_t lane, const PoolTape& tape) {
  const Lane& own = lanes_[lane];
  const auto row = static_cast<Count>(state_.next_row[lane]);
  const double halt_due = state_.halt_time[lane] - prepared_.instants.lead(Event::interval_end);
  const Window& window = own.stretch.window;
  if (present(lane) > limits::present) {
    outcomes_[lane].ending = Ending::too_many_present;
    finish(lane);
  } else if (halt_due <= tape.arrival(lane, row)) {
    halt_due < infinity ? pass_time(lane) : finish(lane);
  } else if (row >= own.edge && (at_rest(lane) || row >= window.latest_end(own.edge))) {
    pass_edge(lane);
  } else {
    return false;
  }
  return !own.is_done;
}

void PoolRun::pass_time(std::size_t lane) {
  Lane& own = lanes_[lane];
  const Window& window = own.stretch.window;
  own.clock.advance();
  if (!is_finite_run(prepared_.system)) {
    if (own.clock.passes() == window.warm_up + window.length) return finish(lane);
    own.measures = own.clock.passes() >= window.warm_up;
  }
  set_halt_time(lane);
  if (!own.clock.is_over()) return;
  end_arrivals(lane);
  const auto per_server = static_cast<double>(prepared_.system.policy->per_server.value_or(1));
  const double not_off = state_.not_off[lane];
  if (present(lane) > per_server * not_off && not_off < static_cast<double>(prepared_.system.servers))
    state_.grows_at[lane] = state_.now[lane];
}

void PoolRun::pass_edge(std::size_t lane) {
  Lane& own = lanes_[lane];
  const Window& window = own.stretch.window;
  if (window.whole_cycles && !at_rest(lane)) outcomes_[lane].ending = Ending::cycle_cut_short;
  if (is_finite_run(prepared_.system)) (own.measures ? own.at_closing : own.at_opening) = snapshot(lane);
  own.edge = last_edge(own.stretch);
  own.measures = true;
  if (state_.next_row[lane] < static_cast<double>(own.edge)) return;
  own.edge = unlimited;
  own.stretch.is_last ? end_arrivals(lane) : finish(lane);
}

// Those who are left must not be kept waiting for more.
void PoolRun::end_arrivals(std::size_t lane) {
  state_.threshold[lane] = 1;
  state_.poll_period[lane] = 0;
}

// The lane is left with nothing to do but halt at once.
void PoolRun::finish(std::size_t lane) {
  lanes_[lane].is_done = true;
  state_.busy[lane] = state_.idle[lane] = state_.not_off[lane] = 0;
  state_.grows_at[lane] = state_.halt_time[lane] = infinity;
  for (LaneValues& ends : state_.ends) ends[lane] = infinity;
}

std::vector<double> PoolRun::snapshot(std::size_t lane) const {
  const double now = state_.now[lane];
  std::vector<double> all{present(lane), state_.busy[lane], state_.idle[lane], state_.grows_at[lane] - now};
  const double not_off = state_.not_off[lane];
  for (std::size_t j = 0; j < static_cast<std::size_t>(not_off - state_.idle[lane]); ++j) {
    const double end = state_.ends[j][lane];
    all.insert(all.end(), {end - now, static_cast<double>(std::bit_cast<std::uint64_t>(end) & PoolState::setup_bit)});
  }
  // Warm servers do not time out, and all of them are taken before another starts.
  const bool can_time_out = not_off > static_cast<double>(prepared_.rule.min_servers);
  for (std::size_t j = 0; can_time_out && j < static_cast<std::size_t>(state_.idle[lane]); ++j)
    all.push_back(state_.idle_since[j][lane] - now);
  return all;
}

double PoolRun::present(std::size_t lane) const {
  return state_.next_row[lane] - state_.head_row[lane] + state_.busy[lane];
}

bool PoolRun::at_rest(std::size_t lane) const {
  return present(lane) == 0 && state_.not_off[lane] <= static_cast<double>(prepared_.rule.min_servers);
}

}  // namespace nstar::core
