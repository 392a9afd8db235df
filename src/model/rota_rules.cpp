// What a rota needs of the arrivals, and where the two may not fit as the user thinks.
#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "model/days.hpp"
#include "model/rota.hpp"
#include "model/timetable.hpp"

namespace nstar::core {
namespace {

/// The share of the arrivals of a log or a profile that come before this time, which is before any `factor`.
double share_before(const Arrivals& arrivals, double time) {
  double before = 0;
  if (const auto* profile = std::get_if<Profile>(&arrivals)) {
    for (std::size_t i = 0; i < profile->rates.size(); ++i) {
      const double into = time * (1 + 1e-12) - static_cast<double>(i) * profile->interval;
      before += profile->rates[i] * std::clamp(into, 0.0, open_time(*profile, i));
    }
    return before / expected_arrivals(*profile);
  }
  const std::vector<double>& gaps = *std::get<Trace>(arrivals).gaps;
  double clock = 0;
  for (const double gap : gaps) before += (clock += gap) < time * (1 - 1e-12) ? 1 : 0;
  return before / static_cast<double>(gaps.size());
}

bool is_from_data(const Arrivals& arrivals) {
  const auto* profile = std::get_if<Profile>(&arrivals);
  return std::holds_alternative<Trace>(arrivals) || (profile != nullptr && profile->source);
}

void check_bare_list(const Rota& rota, const Arrivals& arrivals) {
  const auto* profile = std::get_if<Profile>(&arrivals);
  if (profile == nullptr) {
    refuse("servers",
           "a list of servers needs arrivals of type profile; give one count, write a rota as {interval: 30 min, "
           "counts: [4, 6]}, or put the list under search to try several");
  }
  const std::size_t open = open_places(*profile).size();
  if (rota.counts.size() == open) return;
  refuse("servers", fmt::format("servers lists {} counts; give one for each of the profile's {} {}intervals",
                                rota.counts.size(), open, open < profile->rates.size() ? "open " : ""));
}

void check_rota(const System& system, const Rota& rota) {
  if (rota.is_bare_list()) check_bare_list(rota, system.arrivals);
  if (std::ranges::max(rota.counts) == 0) refuse("servers", "servers is 0 in every interval; add a server");
  if (rota.is_bare_list()) return;
  if ((rota.start || rota.clock) && is_from_data(system.arrivals) && wall_clock_of(system.arrivals) == nullptr) {
    refuse("servers",
           "the rota goes by the time of day, but the times of the arrivals are bare numbers; give both in one form");
  }
  const LaidRota laid = laid_rota(system);
  if (std::ranges::max(laid.changes, {}, &LaidRota::Change::servers).servers == 0)
    refuse("servers", "the rota has no server during these arrivals; check its start against their first time");
  if (laid.cycle < infinity && !steady_cycle(system) && laid.end < infinity && laid.end > laid.cycle * (1 + 1e-9) &&
      laid.end - laid.begin > laid.cycle * (1 + 1e-9)) {
    refuse("servers",
           "the rota is longer than the profile that repeats, so part of it would never be used; make the "
           "two equally long");
  }
  const bool can_end = std::holds_alternative<Trace>(system.arrivals) || is_finite_run(system);
  if (!can_end || rota.counts.back() > 0 || rota.repeat || can_abandon(system)) return;
  const auto last_shift = std::find_if(laid.changes.rbegin(), laid.changes.rend(),
                                       [](const auto& change) { return change.servers > 0 && change.is_paid; });
  if (last_shift == laid.changes.rbegin() || last_shift == laid.changes.rend()) return;
  const auto* trace = std::get_if<Trace>(&system.arrivals);
  const double late =
      1 - share_before(system.arrivals, std::prev(last_shift)->time / (trace != nullptr ? trace->scale : 1));
  if (late < 1e-9 || (can_lose(system) && system.waiting_room == 0)) return;
  refuse("servers",
         fmt::format("the rota ends with no servers before {:.3g}% of the arrivals have come, and those would "
                     "wait for ever; lengthen it, set repeat, or leave them out with arrivals.to",
                     100 * late));
}

/// Whether the rota keeps its place in the day.
bool keeps_time_of_day(const Rota& rota, const WallClock& clock) {
  const double days = rota.interval * static_cast<double>(rota.counts.size()) / clock.day;
  const double ratio = std::max(days, 1 / days);
  return std::abs(ratio - std::round(ratio)) < 1e-9 * ratio;
}

}  // namespace

std::optional<Fault> find_invalid_rota(const System& system) {
  try {
    if (system.rota) check_rota(system, *system.rota);
    return {};
  } catch (const ScenarioError& error) {
    return error.fault();
  }
}

std::vector<std::string> rota_warnings(const System& system, bool is_long_run) {
  if (!system.rota || system.rota->is_bare_list()) return {};
  const Rota& rota = *system.rota;
  if (!std::holds_alternative<Trace>(system.arrivals) && !std::holds_alternative<Profile>(system.arrivals)) {
    if (rota.repeat || !is_long_run) return {};
    return {
        fmt::format("the rota ends, but the arrivals do not, so these long-run figures are those of its last count, "
                    "{}; set servers.repeat, or use transient",
                    rota.counts.back())};
  }
  const LaidRota laid = laid_rota(system);
  std::vector<std::string> warnings;
  if (laid.days_moved != 0) {
    warnings.push_back(
        fmt::format("the rota is for other dates than the arrivals, and was moved {} days {} to meet them",
                    std::abs(laid.days_moved), laid.days_moved < 0 ? "back" : "on"));
  }
  const auto note_share = [&](double share, std::string_view where) {
    if (share > 1e-9) warnings.push_back(fmt::format("{:.3g}% of the arrivals come {}", 100 * share, where));
  };
  if (!rota.repeat) {
    note_share(share_before(system.arrivals, laid.begin), "before the rota begins, when there are no servers");
    note_share(1 - share_before(system.arrivals, laid.end),
               "after the rota ends, and get its last count; set servers.repeat if it comes again");
  }
  if (laid.busy_breaks > 0) {
    warnings.push_back(
        fmt::format("customers arrive in {} of the gaps between the rota's rows, so the count before each holds "
                    "through it, and is paid for; add rows that cover those arrivals, or leave them out",
                    laid.busy_breaks));
  }
  const WallClock* clock = wall_clock_of(system.arrivals);
  if (rota.start && rota.start->seconds > 0 && clock == nullptr)
    warnings.emplace_back("the arrivals have no time of day, so the rota begins with them, whatever its start");
  if (rota.repeat && rota.start && clock != nullptr && !keeps_time_of_day(rota, *clock)) {
    warnings.emplace_back(
        "the rota starts again as soon as it ends, and so at another time each day; for a daily rota, list 24 hours");
  }
  return warnings;
}

}  // namespace nstar::core
