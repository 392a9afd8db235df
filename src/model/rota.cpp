#include "model/rota.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "model/days.hpp"
#include "model/timetable.hpp"

namespace nstar::core {
namespace {

/// Rounding errors of times stay below this share of them.
constexpr double slip = 1e-9;

bool is_steady(const Arrivals& arrivals) {
  return !std::holds_alternative<Trace>(arrivals) && !std::holds_alternative<Profile>(arrivals);
}

/// After the rota's first count begins.
double offset_of(const Rota& rota, std::size_t row) {
  return rota.times.empty() ? static_cast<double>(row) * rota.interval : rota.times[row];
}

double span_of(const Rota& rota) { return offset_of(rota, rota.counts.size() - 1) + rota.interval; }

/// A file that gives times of day comes again after whole days, and one of several dates after whole weeks.
double cycle_of(const Rota& rota) {
  if (!rota.clock) return span_of(rota);
  const double days = std::ceil(offset_of(rota, rota.counts.size() - 1) / rota.clock->day + slip);
  return rota.clock->day * (days > 1 && rota.clock->knows == WallClock::Knows::date ? 7 * std::ceil(days / 7) : days);
}

/// One count, with the time at which it begins, and at which its own interval is over.
struct Turn {
  double begin = 0;
  double end = 0;
  Count servers = 0;
};

class RotaLayer {
 public:
  explicit RotaLayer(const System& system)
      : arrivals_(system.arrivals),
        rota_(system.rota.value()),
        wall_(rota_.start || rota_.clock ? wall_clock_of(arrivals_) : nullptr),
        length_(is_steady(arrivals_) ? 0 : logged_length(arrivals_)) {
    if (wall_ != nullptr) clock_.emplace(*wall_, moment_in(*wall_, length_));
    if (const auto* trace = std::get_if<Trace>(&arrivals_)) {
      arrival_times_.resize(trace->gaps->size());
      std::partial_sum(trace->gaps->begin(), trace->gaps->end(), arrival_times_.begin());
    }
  }

  LaidRota lay() && {
    laid_.begin = first_time();
    const std::vector<Turn> turns = all_turns();
    if (!rota_.repeat) laid_.end = turns.back().end;
    add(0, 0, has_arrivals_in(0, turns.front().begin).value_or(true) || rota_.times.empty());
    for (std::size_t i = 0; i < turns.size(); ++i) {
      add(turns[i].begin, turns[i].servers, true);
      if (!rota_.times.empty()) close_break(turns[i], i + 1 < turns.size() ? turns[i + 1].begin : infinity);
    }
    finish();
    return std::move(laid_);
  }

 private:
  /// When the first count begins, by the arrivals' clock as it stands at time 0.
  double first_time() {
    if (wall_ == nullptr) return rota_.clock || rota_.times.empty() ? 0 : rota_.origin - origin_of_arrivals();
    return clock_->time(rota_.start ? first_by_time_of_day() : first_by_date());
  }

  [[nodiscard]] double origin_of_arrivals() const {
    if (const auto* trace = std::get_if<Trace>(&arrivals_)) return trace->origin;
    const auto* profile = std::get_if<Profile>(&arrivals_);
    return profile != nullptr ? profile->origin : 0;
  }

  /// On the day of time 0; or on the day before, for a night's rota that is still running.
  [[nodiscard]] Moment first_at(Moment time_of_day) const {
    const Moment today = midnight_of(wall_->start) + time_of_day - wall_->start;
    const Moment span = clock_->moment(span_of(rota_));
    const bool is_running = today > 0 && span <= one_day && today - one_day + span > 0;
    return is_running && (span < one_day || today > one_day / 2) ? today - one_day : today;
  }

  [[nodiscard]] Moment first_by_time_of_day() const { return first_at(moment_of_seconds(rota_.start.value().seconds)); }

  /// A rota for other dates moves by whole weeks, or by days if the arrivals have no weekday.
  Moment first_by_date() {
    const WallClock& own = rota_.clock.value();
    if (own.knows != WallClock::Knows::date) return first_at(own.start - midnight_of(own.start));
    const Moment ahead = own.minutes_ahead && wall_->minutes_ahead ? *wall_->minutes_ahead - *own.minutes_ahead : 0;
    Moment first = own.start + ahead * one_minute - wall_->start;
    const Moment span = clock_->moment(span_of(rota_));
    const Moment length = clock_->moment(length_);
    const bool has_dates = wall_->knows == WallClock::Knows::date;
    // A rota that only touches the arrivals, as the next week's may, is not for their dates.
    if (has_dates && std::min(first + span, length) - std::max<Moment>(first, 0) >= std::min(span, length) / 4)
      return first;
    // Clocks that differ by an hour in different weeks are one clock with summer time.
    if (std::abs(ahead) <= 60) first -= ahead * one_minute;
    const Moment step = wall_->knows == WallClock::Knows::time_of_day ? one_day : 7 * one_day;
    // The first place at which the rota meets the arrivals for as long as it can.
    const auto overlap = [&](Moment at) { return std::min(at + span, length) - std::max<Moment>(at, 0); };
    const Moment before = first - (whole_times(first - 1, step) + 1) * step;
    const Moment nearest = -before <= before + step ? before : before + step;
    const Moment other = nearest == before ? before + step : before;
    const Moment moved = overlap(other) > overlap(nearest) && span <= step ? other : nearest;
    if (has_dates) laid_.days_moved = (moved - first) / one_day;
    return moved;
  }

  /// From a time by the clock of time 0 to one of the run.
  [[nodiscard]] double run_time(double time) const {
    return clock_ ? clock_->time(clock_->moment_of(wall_->start + clock_->moment(time))) : time;
  }

  /// A rota that repeats is laid out over the whole of a log or a profile, and once more for those who are left.
  [[nodiscard]] std::vector<Turn> all_turns() const {
    constexpr double most_turns = 5e6;
    const double cycle = cycle_of(rota_);
    const bool is_tiled = rota_.repeat && !is_steady(arrivals_);
    const double first = is_tiled ? std::floor(-laid_.begin / cycle) : 0;
    const double passes = is_tiled ? std::floor((length_ - laid_.begin) / cycle) + 2 - first : 1;
    if (passes * static_cast<double>(rota_.counts.size()) > most_turns) {
      refuse("servers", fmt::format("the rota would change more than {} times during these arrivals; give it a longer "
                                    "interval, or check its unit",
                                    most_turns));
    }
    std::vector<Turn> turns;
    for (Count pass = 0; static_cast<double>(pass) < passes; ++pass) {
      for (std::size_t row = 0; row < rota_.counts.size(); ++row) {
        const double begin = laid_.begin + (first + static_cast<double>(pass)) * cycle + offset_of(rota_, row);
        turns.push_back({run_time(begin), run_time(begin + rota_.interval), rota_.counts[row]});
      }
    }
    return turns;
  }

  /// Nullopt for steady arrivals.
  [[nodiscard]] std::optional<bool> has_arrivals_in(double from, double to) const {
    if (const auto* profile = std::get_if<Profile>(&arrivals_)) {
      const auto place = [&](double intervals) {
        return static_cast<std::size_t>(std::clamp(intervals, 0.0, static_cast<double>(profile->rates.size())));
      };
      const std::size_t end = place(std::ceil(to / profile->interval - 1e-6));
      for (std::size_t i = place(std::floor(from / profile->interval + 1e-6)); i < end; ++i) {
        const double closing = static_cast<double>(i) * profile->interval + open_time(*profile, i);
        if (has_arrivals(*profile, i) && closing > from * (1 + slip)) return true;
      }
      return false;
    }
    if (arrival_times_.empty()) return {};
    const auto next = std::ranges::lower_bound(arrival_times_, from * (1 - slip));
    return next != arrival_times_.end() && *next < to * (1 - slip);
  }

  /// Where evenly spaced rows stop for a while, and so does a log, the line is closed.
  void close_break(const Turn& turn, double next) {
    if (!rota_.is_even || next - turn.end <= 1e-6 * rota_.interval || turn.servers == 0) return;
    if (has_arrivals_in(turn.end, next).value_or(false)) {
      laid_.busy_breaks += next < infinity ? 1 : 0;
    } else {
      add(turn.end, turn.servers, false);
    }
  }

  /// A profile says for itself when it is closed.
  void add(double time, Count servers, bool is_paid) {
    std::vector<LaidRota::Change>& changes = laid_.changes;
    const LaidRota::Change change{std::max(time, 0.0), servers, is_paid || arrival_times_.empty()};
    while (!changes.empty() && changes.back().time >= change.time) changes.pop_back();
    if (changes.empty() || changes.back().servers != servers || changes.back().is_paid != change.is_paid)
      changes.push_back(change);
  }

  void finish() {
    std::vector<LaidRota::Change>& changes = laid_.changes;
    if (is_steady(arrivals_)) {
      if (rota_.repeat) laid_.cycle = cycle_of(rota_);
      std::erase_if(changes, [&](const auto& change) { return change.time >= laid_.cycle; });
      return;
    }
    const auto* profile = std::get_if<Profile>(&arrivals_);
    if (profile != nullptr) std::erase_if(changes, [&](const auto& one) { return one.time >= length_ * (1 - slip); });
    if (profile != nullptr && profile->repeat) {
      laid_.cycle = length_;
    } else if (changes.back().servers == 0) {
      const auto last = std::find_if(changes.rbegin(), changes.rend(), [](const auto& one) { return one.servers > 0; });
      if (last != changes.rend()) add(std::max(changes.back().time, length_), last->servers, false);
    }
    if (profile != nullptr) return;
    for (LaidRota::Change& change : changes) change.time *= std::get<Trace>(arrivals_).scale;
  }

  const Arrivals& arrivals_;
  const Rota& rota_;
  /// Null unless both the rota and the arrivals go by a clock.
  const WallClock* wall_;
  double length_;
  std::optional<RunClock> clock_;
  std::vector<double> arrival_times_;
  LaidRota laid_;
};

/// A count for each interval; empty if the rota changes while one is open.
std::vector<Count> schedule_on(const Profile& profile, const LaidRota& laid) {
  constexpr double edge = 1e-6;
  std::vector<Count> schedule;
  for (std::size_t i = 0; i < profile.rates.size(); ++i) {
    const double start = (static_cast<double>(i) + edge) * profile.interval;
    const auto next = std::ranges::upper_bound(laid.changes, start, {}, &LaidRota::Change::time);
    if (next != laid.changes.end() && next->time < start + open_time(profile, i) - 2 * edge * profile.interval)
      return {};
    schedule.push_back(std::prev(next)->servers);
  }
  return staying_after_hours(profile, std::move(schedule));
}

}  // namespace

Count LaidRota::servers_at(double time) const {
  return std::prev(std::ranges::upper_bound(changes, time * (1 + slip), {}, &Change::time))->servers;
}

LaidRota laid_rota(const System& system) {
  return system.rota && !system.rota->is_bare_list() ? RotaLayer(system).lay() : LaidRota{};
}

void apply_rota(System& system) {
  if (!system.rota) return;
  system.servers = std::ranges::max(system.rota->counts);
  system.schedule.clear();
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  if (profile == nullptr || find_invalid_rota(system)) return;
  system.schedule = system.rota->is_bare_list()
                        ? staying_after_hours(*profile, through_closed_time(*profile, system.rota->counts))
                        : schedule_on(*profile, laid_rota(system));
}

std::optional<double> steady_cycle(const System& system) {
  if (!system.rota || !system.rota->repeat || !is_steady(system.arrivals)) return {};
  return cycle_of(*system.rota);
}

System in_long_run(System system) {
  if (!system.rota || system.rota->repeat || !is_steady(system.arrivals)) return system;
  system.servers = system.rota->counts.back();
  system.rota.reset();
  return system;
}

double mean_of_free_rota(const System& system) {
  if (is_steady(system.arrivals) && !steady_cycle(system)) return static_cast<double>(in_long_run(system).servers);
  const LaidRota laid = laid_rota(system);
  const auto* trace = std::get_if<Trace>(&system.arrivals);
  const double length =
      laid.cycle < infinity ? laid.cycle : logged_length(system.arrivals) * (trace != nullptr ? trace->scale : 1);
  double area = 0;
  for (std::size_t i = 0; i < laid.changes.size(); ++i) {
    const double end = std::min(i + 1 < laid.changes.size() ? laid.changes[i + 1].time : infinity, length);
    if (laid.changes[i].is_paid)
      area += std::max(end - laid.changes[i].time, 0.0) * static_cast<double>(laid.changes[i].servers);
  }
  return area / length;
}

}  // namespace nstar::core
