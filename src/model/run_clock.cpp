#include "model/run_clock.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/timetable.hpp"
#include "model/zones.hpp"

namespace nstar::core {
namespace {

double microseconds_in_unit(const WallClock& clock) { return clean_decimal(one_day / clock.day); }

}  // namespace

Moment moment_in(const WallClock& clock, double time) { return std::llround(time * microseconds_in_unit(clock)); }

RunClock::RunClock(const WallClock& clock, Moment end, const std::optional<std::string>& other_zone)
    : microseconds_a_unit_(microseconds_in_unit(clock)), parts_{{0, end, clock.start}} {
  const std::string name = other_zone.value_or(clock.zone);
  if (name.empty() || clock.knows != WallClock::Knows::date || !clock.minutes_ahead) return;
  const Zone zone(name, "timezone");
  const Moment utc = clock.start - *clock.minutes_ahead * one_minute;
  const auto reading_at_zero = [&](Moment at) { return utc + zone.offset_at((utc + at) / one_second) * one_minute; };
  parts_.front().reading_at_zero = reading_at_zero(0);
  // No zone changes its clocks twice in a day, so each day is searched by bisection.
  for (Moment day = 0; day < end; day += one_day) {
    Moment before = day;
    Moment after = std::min(day + one_day, end);
    if (reading_at_zero(after) == parts_.back().reading_at_zero) continue;
    while (after - before > 1) {
      const Moment middle = std::midpoint(before, after);
      (reading_at_zero(middle) == parts_.back().reading_at_zero ? before : after) = middle;
    }
    parts_.back().end = after;
    parts_.push_back({after, end, reading_at_zero(after)});
  }
}

Moment RunClock::moment(double time) const { return std::llround(time * microseconds_a_unit_); }

Moment RunClock::reading_at(Moment moment) const {
  const auto holds = [&](const Part& part) { return moment < part.end; };
  return std::find_if(parts_.begin(), parts_.end() - 1, holds)->reading_at_zero + moment;
}

Moment RunClock::moment_of(Moment reading) const {
  const auto reaches = [&](const Part& part) { return reading - part.reading_at_zero < part.end; };
  const auto part = std::find_if(parts_.begin(), parts_.end() - 1, reaches);
  const Moment moment = reading - part->reading_at_zero;
  return part == parts_.begin() ? moment : std::max(moment, part->begin);
}

void RunClock::for_each_spell(const OpeningHours& hours, const std::function<void(Moment, Moment)>& visit) const {
  const Moment from = moment_of_seconds(hours.from.seconds);
  const Moment to = from + moment_of_seconds(hours.seconds_open());
  const Weekdays days = hours.days ? parse_weekdays(*hours.days, "days") : Weekdays().set();
  for (const Part& part : parts_) {
    // Hours that began the day before may still run.
    Moment midnight = midnight_of(part.reading_at_zero + part.begin) - one_day;
    for (; midnight - part.reading_at_zero < part.end; midnight += one_day) {
      const Moment first = std::max(midnight - part.reading_at_zero + from, part.begin);
      const Moment last = std::min(midnight - part.reading_at_zero + to, part.end);
      if (first < last && days[weekday_of(midnight)]) visit(first, last);
    }
  }
}

}  // namespace nstar::core
