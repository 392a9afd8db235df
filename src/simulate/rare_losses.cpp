#include "simulate/rare_losses.hpp"

#include <cmath>

#include "model/load.hpp"
#include "simulate/fast_engines.hpp"
#include "simulate/in_order/free_times.hpp"
#include "simulate/in_order/recent_starts.hpp"

namespace nstar::core {
namespace {

/// A room that fills in more than e^-3 of the stretches is seen often enough by a plain run. One beyond e^-40 is of no
/// interest, and takes long to fill.
constexpr double least_rarity = 3;
constexpr double most_rarity = 40;
/// Each copy costs a step for each server.
constexpr Count most_tilted_servers = 256;
/// At a full room a copy's weight still depends on the rest of every service. With more variance than this in its
/// logarithm, a few copies would hold most of the weight, and a run that lacks them would show too narrow an interval.
constexpr double most_weight_variance = 0.3;
/// The share of a copy's way up in which a job so long that it has the largest boost may be expected.
constexpr double most_long_jobs = 0.05;

/// exp(tilt * time), up to the rarity of a full room. No job could make a loss likelier than that.
auto service_boost(double tilt, double rarity) {
  return [=](double time) { return std::exp(std::min(tilt * time, rarity)); };
}

/// Some gaps stay possible however long they are.
auto gap_boost(double tilt) {
  return [=](double time) { return std::exp(-std::min(tilt * time, most_rarity)); };
}

double no_boost(double /*time*/) { return 1; }

}  // namespace

class RareLosses::Run {
 public:
  Run(const RareLosses& recipe, StreamKey key)
      : recipe_(recipe),
        key_(key.child(Source::coin)),
        plain_{{recipe.plain_gaps_, key.child(Source::gap).child(0)},
               {recipe.plain_services_, key.child(Source::service).child(0)}},
        tilted_{{recipe.short_gaps_, key.child(Source::gap).child(1)},
                {recipe.long_services_, key.child(Source::service).child(1)}},
        jobs_(static_cast<std::size_t>(recipe.servers_)),
        free_at_(jobs_.size()),
        copy_(jobs_.size()) {
    for (std::size_t slot = 0; slot < jobs_.size(); ++slot) free_at_.set(slot, 0);
  }

  void add_to(Tally& tally, const Window& window) {
    RecentStarts room(recipe_.room_);
    double full_until = 0;
    double latest_start = 0;
    double empty_at = 0;
    double now = 0;
    const Count end = window.warm_up + window.length;
    for (Count arrival = 0; arrival < end || (now < empty_at && arrival < window.latest_end(end));
         ++arrival, now += plain_.gaps.next().time) {
      const bool is_measured = arrival >= window.warm_up;
      tally[Sum::customers_sampled] += static_cast<double>(is_measured);
      if (now < full_until) continue;
      const Pair first_free = free_at_.least();
      if (is_measured && first_free[0] > now && latest_start <= now) tally[Sum::losses_sampled] += losses_in_copy(now);
      latest_start = std::max(now, first_free[0]);
      const double service = plain_.services.next().time;
      jobs_[free_at_.slot_of(first_free)] = {latest_start, service};
      free_at_.replace_least(first_free, Pair{latest_start + service, 0});
      full_until = room.add(latest_start);
      empty_at = std::max(empty_at, latest_start + service);
    }
  }

 private:
  struct Job {
    double start = 0;
    double service = 0;
  };
  struct Streams {
    DrawStream gaps;
    DrawStream services;
  };
  /// Its clock counts from the start of the stretch.
  struct Copy {
    double weight = 1;
    double next_arrival = 0;
    Count waiting = 1;
  };

  std::uint64_t next_bits() { return key_.child(draws_++).bits(); }

  /// Runs until `many` wait, or only `few`. While anyone waits, services begin regardless of the arrivals. So it is
  /// enough to ask at each start whether the arrival that would make many has come, or the one that would keep more
  /// than few has not, and no branch has to guess which event is next.
  void run_until(Copy& copy, Streams& streams, Count many, Count few) {
    constexpr Count at_once = 64;
    for (Pair first_free = copy_.least(); copy.waiting < many && copy.waiting > few;) {
      streams.gaps.look_ahead(static_cast<std::size_t>(many - few + at_once));
      streams.services.look_ahead(at_once);
      const double* const services = streams.services.times();
      const double* const sums = streams.gaps.sums();
      const double origin = copy.next_arrival - sums[0];
      const auto has_come = [&](Count arrival, double time) { return arrival < 0 || origin + sums[arrival] < time; };
      const Count to_many = many - copy.waiting;
      const Count to_few = few - copy.waiting;
      Count starts = 0;
      Count arrivals = -1;
      while (arrivals < 0) {
        if (has_come(starts + to_many - 1, first_free[0])) {
          arrivals = starts + to_many;
          break;
        }
        const double time = first_free[0];
        first_free = copy_.replace_least(first_free, first_free + services[starts++]);
        if (starts == at_once || !has_come(starts + to_few, time)) {
          for (arrivals = std::max<Count>(starts + to_few, 0); has_come(arrivals, time);) ++arrivals;
        }
      }
      copy.waiting += arrivals - starts;
      copy.next_arrival = origin + sums[arrivals];
      copy.weight *= streams.gaps.take(static_cast<std::size_t>(arrivals)) *
                     streams.services.take(static_cast<std::size_t>(starts));
    }
  }

  double losses_in_copy(double now) {
    const TiltedSampler::Draw gap = tilted_.gaps.next();
    Copy copy{gap.weight, gap.time};
    for (std::size_t slot = 0; slot < jobs_.size(); ++slot) {
      const double age = now - jobs_[slot].start;
      const TiltedSampler::Draw job = recipe_.long_services_.redraw(age, jobs_[slot].service, next_bits());
      copy.weight *= job.weight;
      copy_.set(slot, std::max(job.time - age, 0.0));
    }
    const Count room = recipe_.room_;
    run_until(copy, tilted_, room + 1, 0);
    // From the first loss on nothing is tilted. Whenever the chance of another has fallen to a third, the copy is
    // dropped at the toss of a coin, or else counts twice.
    const auto stride = static_cast<Count>(std::ceil(std::log(3.0) / recipe_.decay_));
    double losses = 0;
    for (Count low = room - stride; copy.waiting > 0; run_until(copy, plain_, room + 1, std::max<Count>(low, 0))) {
      if (copy.waiting > room) {
        losses += copy.weight;
        copy.waiting = room;
      } else if (next_bits() % 2 == 0) {
        break;
      } else {
        copy.weight *= 2;
        low -= stride;
      }
    }
    return losses;
  }

  const RareLosses& recipe_;
  StreamKey key_;
  Count draws_ = 0;
  Streams plain_;
  Streams tilted_;
  /// The latest on each server, in the plain run.
  std::vector<Job> jobs_;
  FreeTimes free_at_;
  FreeTimes copy_;
};

RareLosses::RareLosses(const System& system, TimeCells gaps, TimeCells services, double service_tilt, double decay)
    : servers_(system.servers),
      room_(system.waiting_room),
      decay_(decay),
      plain_gaps_(gaps, no_boost),
      plain_services_(services, no_boost),
      short_gaps_(std::move(gaps), gap_boost(service_tilt * static_cast<double>(servers_))),
      long_services_(std::move(services), service_boost(service_tilt, decay * static_cast<double>(room_))) {}

// Under the tilt t with E exp(-n t gap) * E exp(t service) = 1, every way to a full room has about the same weight
// (Sadowsky, 1991). The logarithm of the second factor is then the decay.
std::optional<RareLosses> RareLosses::of(const Prepared& prepared) {
  const System& system = prepared.system;
  if (!prepared.features.has(Feature::limited_room) || !prepared.features.is_within({Feature::limited_room}) ||
      system.waiting_room == 0 || system.servers > most_tilted_servers || load(system) >= 1 ||
      !times_never_tie(prepared))
    return {};
  const TimeCells gaps(prepared.recipe.gaps.front());
  const TimeCells services(prepared.recipe.services.front());
  const auto room = static_cast<double>(system.waiting_room);
  const auto decay_at = [&](double tilt) {
    return -std::log(gaps.mean_of(gap_boost(tilt * static_cast<double>(system.servers))));
  };
  const auto is_below_root = [&](double tilt) {
    const double decay = decay_at(tilt);
    return decay * room <= most_rarity && std::log(services.mean_of(service_boost(tilt, decay * room))) < decay;
  };
  constexpr int halvings = 12;
  double tilt = least_rarity / room / mean_service(system) / 4;
  if (!is_below_root(tilt)) return {};
  for (int doubling = 0; doubling < halvings && is_below_root(2 * tilt); ++doubling) tilt *= 2;
  double step = tilt;
  for (int halving = 0; halving < halvings; ++halving) tilt += is_below_root(tilt + (step /= 2)) ? step : 0;
  const double rarity = decay_at(tilt) * room;
  const double long_jobs =
      room * services.mean_of([&](double time) { return tilt * time >= rarity ? std::exp(rarity) : 0; });
  const auto& service = std::get<Distribution>(system.service);
  const double mean_rest = mean(service) * (1 + squared_cv(service)) / 2;
  const double rest_variance = third_moment(service) / (3 * mean(service)) - mean_rest * mean_rest;
  if (!(static_cast<double>(system.servers) * tilt * tilt * rest_variance <= most_weight_variance)) return {};
  if (rarity < least_rarity || rarity > most_rarity - 1 || long_jobs > most_long_jobs) return {};
  return RareLosses(system, gaps, services, tilt, rarity / room);
}

void RareLosses::sample(const Replication& replication, Tally& tally) const {
  // The copies take about a tenth of a step for each place of the room and each customer of the plain run.
  constexpr Count places_per_step = 30;
  Window window = replication.window;
  window.length = 1 + window.length / (1 + room_ / places_per_step);
  Run(*this, replication.key.child(Source::rare_losses)).add_to(tally, window);
}

}  // namespace nstar::core
