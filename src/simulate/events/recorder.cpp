#include "simulate/events/recorder.hpp"

#include "model/periods.hpp"

namespace nstar::core {
namespace {

/// Averages over time leave closed time out. Cycles and traps run through it, and whoever is served in it is already
/// counted.
void add_closed_time(Tally& whole, const Tally& closed) {
  whole[Sum::closed_time] += closed[Sum::time];
  for (const Sum sum : {Sum::busy_periods, Sum::busy_period_time, Sum::whole_busy_time, Sum::whole_busy_time_squared,
                        Sum::whole_cycles, Sum::whole_cycle_time, Sum::whole_cycle_time_squared, Sum::zeroed_with_work,
                        Sum::doubled_for_one, Sum::stopped_in_set_up}) {
    whole[sum] += closed[sum];
  }
}

}  // namespace

Recorder::Recorder(const Prepared& prepared, const Recording& recording, double skipped_retry_rate, Watcher* watcher)
    : system_(prepared.system),
      watcher_(watcher),
      waits_wanted_(recording.waits),
      sojourns_wanted_(recording.sojourns),
      shapes_wanted_(recording.shapes && !recording.transient),
      has_schedule_(has_rota(prepared.system)),
      has_orbit_(prepared.system.retrial.has_value()),
      can_fill_(has_orbit_ || prepared.system.waiting_room != unlimited),
      late_after_(prepared.instants.late_after(recording.within)),
      first_attempt_late_after_(prepared.instants.late_after(recording.attempt_within)),
      attempt_late_after_(recording.attempt_within + prepared.instants.width),
      quick_until_(prepared.instants.late_after(recording.quick_abandon)),
      quick_attempt_until_(prepared.instants.late_after(recording.quick_abandoned_attempt)),
      skipped_retry_rate_(skipped_retry_rate),
      is_sliced_(recording.by_interval && prepared.features.has(Feature::profile)),
      periods_(periods_of(system_)),
      tallies_((is_sliced_ ? std::get<Profile>(system_.arrivals).rates.size()
                           : std::max<std::size_t>(period_count(system_), 1)) +
               1),
      tally_is_open_(tallies_.size(), true),
      current_(tallies_.data()) {
  if (follows_types(prepared, recording)) types_.emplace(prepared.recipe.cumulative_shares.size());
}

bool Recorder::follows_types(const Prepared& prepared, const Recording& recording) {
  return recording.shapes && !recording.transient && std::holds_alternative<MarkovRenewal>(prepared.system.arrivals);
}

std::size_t Recorder::period_of(std::size_t interval) const {
  if (periods_ == nullptr) return 0;
  return std::holds_alternative<Trace>(system_.arrivals) ? interval : period_of_row(*periods_, interval);
}

void Recorder::enter_interval(std::size_t interval, bool is_open) {
  const std::size_t index = is_sliced_ ? interval : is_open ? period_of(interval) : tallies_.size() - 1;
  current_ = &tallies_[index];
  tally_is_open_[index] = is_open_ = is_open;
}

void Recorder::elapse_in_state(double duration, Count in_station, Count orbit, bool is_on) {
  const Count on = is_on ? system_.servers : 0;
  const Count busy = std::min(in_station, on);
  const bool is_full = in_station >= system_.servers + system_.waiting_room;
  const Levels levels{in_station - busy, busy, orbit, on, system_.servers, is_full};
  add_areas(*current_, duration, levels);
  if (is_on && in_station + orbit > 0) (*current_)[Sum::busy_period_time] += duration;
  if (shapes_wanted_) add_shapes(shapes_, duration, levels);
}

void Recorder::empties(double now) {
  // If all abandon before any service starts, no busy period has begun.
  if (in_busy_period_ == 0) return;
  Tally& tally = *current_;
  const double busy_period = now - busy_since_;
  tally[Sum::busy_periods] += 1;
  tally[Sum::whole_busy_time] += busy_period;
  tally[Sum::whole_busy_time_squared] += busy_period * busy_period;
  if (shapes_wanted_) shapes_.busy_periods.add(busy_period);
  if (last_busy_end_ > -infinity) {
    const double cycle = now - last_busy_end_;
    tally[Sum::whole_cycles] += 1;
    tally[Sum::whole_cycle_time] += cycle;
    tally[Sum::whole_cycle_time_squared] += cycle * cycle;
    if (shapes_wanted_) {
      shapes_.cycles.add(cycle);
      shapes_.idle_periods.add(busy_since_ - last_busy_end_);
    }
  }
  last_busy_end_ = now;
  busy_since_ = infinity;
  in_busy_period_ = 0;
}

void Recorder::restart() {
  if (types_) types_->settle_all(elapsed_, shapes_);
  std::ranges::fill(tallies_, Tally{});
  shapes_ = {};
}

Outcome Recorder::finish(Ending ending) {
  if (types_) types_->settle_all(elapsed_, shapes_);
  for (std::size_t i = 0; i < tallies_.size(); ++i) {
    if (tally_is_open_[i]) {
      outcome_.whole += tallies_[i];
    } else {
      add_closed_time(outcome_.whole, tallies_[i]);
    }
  }
  outcome_.shapes = std::move(shapes_);
  outcome_.ending = ending;
  tallies_.pop_back();
  if (is_sliced_) {
    outcome_.periods.resize(period_count(system_));
    for (std::size_t i = 0; i < tallies_.size() && periods_ != nullptr; ++i) {
      if (tally_is_open_[i]) outcome_.periods[period_of(i)] += tallies_[i];
    }
    outcome_.slices = std::move(tallies_);
  } else if (periods_ != nullptr) {
    outcome_.periods = std::move(tallies_);
  }
  return std::move(outcome_);
}

}  // namespace nstar::core
