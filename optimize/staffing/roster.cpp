#include "optimize/staffing/roster.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "model/days.hpp"
#include "model/timetable.hpp"
#include "optimize/staffing/covering.hpp"
#include "optimize/staffing/tuning.hpp"

namespace nstar::core::staffing {
namespace {

/// Nullopt unless the whole shift lies within open intervals. One that is open only in part counts too, or no shift of
/// whole intervals could work it. A shift may run over the end of a profile that repeats.
std::optional<std::vector<std::size_t>> intervals_worked(const ShiftType& shift, const Profile& profile,
                                                         std::size_t start) {
  const double slack = 1e-9 * profile.interval;
  const std::size_t count = profile.rates.size();
  const std::vector<ShiftBreak> breaks = shift.breaks.value_or(std::vector<ShiftBreak>{});
  std::vector<std::size_t> works;
  for (std::size_t k = 0; static_cast<double>(k) * profile.interval < shift.length - slack; ++k) {
    if ((profile.repeat ? k : start + k) >= count) return {};
    const std::size_t i = (start + k) % count;
    const double from = static_cast<double>(k) * profile.interval;
    const double to = from + open_time(profile, i);
    if (is_closed(profile, i)) return {};
    const auto rests = [&](const ShiftBreak& one) {
      return one.after < to - slack && one.after + one.length > from + slack;
    };
    if (to <= shift.length + slack && std::ranges::none_of(breaks, rests)) works.push_back(i);
  }
  return works;
}

std::string path_of(const ShiftType& shift) { return "plan.shifts." + shift.name; }

/// For each interval, whether the shift may begin with it.
std::vector<bool> allowed_starts(const ShiftType& shift, const Profile& profile) {
  std::vector<bool> allowed(profile.rates.size(), !shift.starts);
  const std::vector<Moment> readings = interval_readings(profile);
  for (const TimeOfDay& start : shift.starts.value_or(std::vector<TimeOfDay>{})) {
    bool is_found = false;
    for (std::size_t i = 0; i < readings.size(); ++i) {
      if (is_closed(profile, i) || readings[i] - midnight_of(readings[i]) != moment_of_seconds(start.seconds)) continue;
      allowed[i] = is_found = true;
    }
    if (is_found) continue;
    refuse(path_of(shift) + ".starts",
           fmt::format("the shift {} may start at {}, but no open interval does; {}", in_quotes(shift.name),
                       time_of_day_text(start.seconds),
                       profile.clock ? "give the start of one"
                                     : "a profile with no clock begins at 00:00, so give its hours in arrivals.open"));
  }
  return allowed;
}

}  // namespace

double wage_of(const ShiftType& shift, const Scenario& scenario) {
  return shift.cost.value_or(clean_decimal(scenario.system.cost.server * shift.length, 12));
}

std::vector<PlacedShift> possible_shifts(const Scenario& scenario) {
  const auto& profile = std::get<Profile>(scenario.system.arrivals);
  const std::vector<ShiftType>& types = scenario.plan.shifts.value().each;
  std::vector<PlacedShift> placed;
  std::size_t size = 0;
  for (std::size_t type = 0; type < types.size(); ++type) {
    const ShiftType& shift = types[type];
    if (!shift.cost && scenario.system.cost.server == 0) {
      refuse(path_of(shift), fmt::format("the shift {} has no cost; give it one, or a wage per time in cost.server",
                                         in_quotes(shift.name)));
    }
    const std::vector<bool> allowed = allowed_starts(shift, profile);
    for (std::size_t start = 0; start < allowed.size(); ++start) {
      auto works = allowed[start] ? intervals_worked(shift, profile, start) : std::nullopt;
      if (!works || works->empty()) continue;
      size += works->size();
      if (size > tuning::largest_roster) {
        refuse("plan.shifts",
               "the shifts can be placed in too many ways; use a longer interval, or give the shifts their starts");
      }
      placed.push_back({type, start, std::move(*works)});
    }
  }
  std::ranges::stable_sort(placed, {}, &PlacedShift::start);
  return placed;
}

ChosenShifts choose_shifts(const Scenario& scenario, const std::vector<Count>& scheduled,
                           const std::function<bool()>& should_stop) {
  const std::vector<ShiftType>& types = scenario.plan.shifts.value().each;
  const std::vector<IntervalRange> days = days_of(std::get<Profile>(scenario.system.arrivals));
  const std::vector<PlacedShift> shifts = possible_shifts(scenario);
  Covering problem{scheduled, {}, {}};
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> caps;
  std::vector<bool> is_reached(scheduled.size());
  for (const PlacedShift& shift : shifts) {
    const ShiftType& type = types[shift.type];
    problem.columns.push_back({wage_of(type, scenario), shift.works});
    for (const std::size_t i : shift.works) is_reached[i] = is_reached[i] || type.max != 0;
    if (!type.max) continue;
    const std::size_t day = std::ranges::upper_bound(days, shift.start, {}, &IntervalRange::end)->first;
    const auto [cap, is_new] = caps.try_emplace({shift.type, day}, caps.size());
    if (is_new) problem.caps.push_back(*type.max);
    problem.columns.back().cap = cap->second;
  }

  const Cover cover = cheapest_cover(problem, should_stop);
  ChosenShifts chosen;
  chosen.must_fall_short = cover.must_fall_short;
  chosen.rostered.resize(scheduled.size());
  for (std::size_t j = 0; j < shifts.size(); ++j) {
    if (cover.taken[j] == 0) continue;
    chosen.lines.push_back({shifts[j], cover.taken[j]});
    chosen.cost += problem.columns[j].cost * static_cast<double>(cover.taken[j]);
    for (const std::size_t i : shifts[j].works) chosen.rostered[i] += cover.taken[j];
  }
  chosen.cost = clean_decimal(chosen.cost, 12);
  chosen.bound = std::min(clean_decimal(cover.bound, 12), chosen.cost);
  for (std::size_t i = 0; i < scheduled.size(); ++i) {
    if (chosen.rostered[i] >= scheduled[i]) continue;
    chosen.uncovered.push_back(i);
    if (!is_reached[i]) chosen.unreached.push_back(i);
  }
  return chosen;
}

}  // namespace nstar::core::staffing
