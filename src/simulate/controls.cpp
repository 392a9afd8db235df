#include "simulate/controls.hpp"

#include <algorithm>
#include <cmath>

#include "model/features.hpp"
#include "model/load.hpp"
#include "model/periods.hpp"

namespace nstar::core {
namespace {

/// Controls would be sound for more, but the sketch says too little of them to pay for its degrees of freedom.
constexpr Features controlled_features =
    joint_switching | Features{Feature::profile, Feature::service_by_interval, Feature::schedule, Feature::limited_room,
                               Feature::patience};

/// The sketch has no policy. Below this load the cost is mostly that of switching, and controls would widen its
/// interval.
constexpr double least_switched_load = 0.65;

/// A square has a variance only if the time has a fourth moment.
bool has_light_tail(const Distribution& time) { return tail_index(time) > 4; }

SteadyControls steady_controls(const System& system, const Distribution& gap, const Distribution& service) {
  const auto servers = static_cast<double>(system.servers);
  const auto kept_over = [&](double time) { return time > mean(gap) ? 1 - mean(gap) / time : 0; };
  return {.mean_gap = mean(gap),
          .mean_service = mean(service),
          .servers = servers,
          .surprise_variance = variance(service) + servers * servers * variance(gap),
          .kept_above = system.patience ? kept_over(mean(*system.patience)) : 1,
          .kept_below = system.servers > 1 ? kept_over(mean(service)) : 0,
          .largest_backlog = static_cast<double>(system.waiting_room + 1) * mean(service)};
}

ProfileControls profile_controls(const System& system, const Profile& profile, const Distribution& service) {
  ProfileControls controls{{}, std::exp(-profile.interval / mean(service))};
  const double mean_square = 1 + squared_cv(service);
  for (std::size_t i = 0; i < profile.rates.size(); ++i) {
    const double arrivals = profile.rates[i] * open_time(profile, i);
    const double time = mean_service_in(system, i);
    // A compound Poisson sum, whose rate has a random factor.
    const double variance = time * time * (arrivals * mean_square + std::pow(arrivals * profile.volume_cv, 2));
    controls.intervals.push_back({arrivals, time, variance});
  }
  return controls;
}

}  // namespace

ControlRecipe controls_of(const System& system) {
  if (!features_of(system).is_within(controlled_features) || periods_of(system) != nullptr) return {};
  const Distribution service = service_distributions(system).front();
  if (!has_light_tail(service) || mean(service) == 0) return {};
  if (const auto* profile = std::get_if<Profile>(&system.arrivals)) return profile_controls(system, *profile, service);
  const Distribution& gap = std::get<Renewal>(system.arrivals).gap;
  if (!has_light_tail(gap) || !system.schedule.empty() || (system.policy && load(system) < least_switched_load))
    return {};
  return steady_controls(system, gap, service);
}

// Of the draws beyond the last few that a run sees, the mean square is a small multiple of where they begin: 1.2 for
// an exponential, and 4 for a lognormal of cv 3.
bool has_seen_tail(const Sampler& sampler, double draws) {
  constexpr double few = 8;
  constexpr double most_multiple = 6;
  const std::vector<TailCell> cells = sampler.tail();
  double chance = 0;
  double squares = 0;
  auto cell = cells.rbegin();
  for (; cell + 1 != cells.rend() && chance * draws < few; ++cell) {
    chance += cell->probability;
    squares += cell->probability * cell->value * cell->value;
  }
  return squares <= most_multiple * chance * cell->value * cell->value;
}

// Only the work of those who are served counts. And with exponential patience, abandonments less the time in line over
// the mean patience have the mean 0, and each one too many takes a service away.
ControlSums controls_in(const Tally& tally, const System& system) {
  constexpr std::size_t of_extra_work = 1;
  ControlSums controls = tally.controls;
  const auto* service = std::get_if<Distribution>(&system.service);
  // Under D a long job switches the servers on, and so is likelier to be served.
  if (service == nullptr || !system.patience || (system.policy && system.policy->d)) return controls;
  const double expected = (tally[Sum::wait] + tally[Sum::abandoned_wait]) / mean(*system.patience);
  const double too_many =
      is_exponential(*system.patience) && mean(*system.patience) > 0 ? tally[Sum::abandoned] - expected : 0;
  const double extra_work =
      is_constant(*service) ? 0 : tally[Sum::sojourn] - tally[Sum::wait] - mean(*service) * tally[Sum::served];
  controls[of_extra_work] = extra_work - mean(*service) * too_many;
  return controls;
}

ControlRecorder::ControlRecorder(const ControlRecipe& recipe, const Recording& recording) {
  if (recording.transient) return;
  steady_ = std::get_if<SteadyControls>(&recipe);
  profile_ = std::get_if<ProfileControls>(&recipe);
  if (profile_ != nullptr && recording.by_interval) by_interval_.resize(profile_->intervals.size());
}

void ControlRecorder::end_interval(std::size_t interval) {
  if (profile_ == nullptr) return;
  const ProfileControls::Expected& expected = profile_->intervals[interval];
  const double excess = work_ - expected.arrivals * expected.service;
  const ControlSums own{arrivals_ - expected.arrivals, work_ - arrivals_ * expected.service, backlog_,
                        excess * excess - expected.work_variance};
  for (std::size_t k = 0; k < control_count; ++k) {
    sums_[k] += own[k];
    if (!by_interval_.empty()) by_interval_[interval][k] += own[k];
  }
  backlog_ = profile_->carried_share * backlog_ + excess;
  arrivals_ = work_ = 0;
}

void ControlRecorder::restart() {
  sums_ = {};
  std::ranges::fill(by_interval_, ControlSums{});
}

void ControlRecorder::add_to(Outcome& outcome) const {
  for (std::size_t k = 0; k < control_count; ++k) {
    outcome.whole.controls[k] += sums_[k];
    for (std::size_t i = 0; i < by_interval_.size(); ++i) outcome.slices.at(i).controls[k] += by_interval_[i][k];
  }
}

}  // namespace nstar::core
