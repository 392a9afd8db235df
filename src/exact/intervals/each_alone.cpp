// Each interval of a profile alone, in steady state: Erlang B, C and A.
#include <map>

#include "exact/intervals/cohort.hpp"
#include "exact/intervals/solver.hpp"
#include "exact/intervals/ticks.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

/// The time spent with each number present, out of `time`; empty if the queue is too long to count. The flows between
/// neighbours balance, and the terms are built outwards from the likeliest, so none that matters overflows.
std::vector<double> steady_times(const ErlangStation& station, double time) {
  constexpr Count longest = 2'000'000;
  const double spare = station.leaving(station.servers) - station.arrival;
  const double likeliest =
      spare > 0 ? station.arrival / station.service : static_cast<double>(station.servers) - spare / station.abandon;
  if (station.arrival == 0) return {time};
  const double peak = std::fmin(likeliest, static_cast<double>(station.places()));
  if (peak > longest) return {};
  std::vector<double> times(static_cast<std::size_t>(peak) + 1);
  times.back() = 1;
  for (Count n = std::ssize(times) - 1; n > 0 && times[n] > too_small_to_keep; --n)
    times[n - 1] = times[n] * (station.leaving(n) / station.arrival);
  while (std::ssize(times) <= station.places() && times.back() > too_small_to_keep / 10) {
    if (std::ssize(times) > longest) return {};
    times.push_back(times.back() * (station.arrival / station.leaving(std::ssize(times))));
  }
  const double scale = time / sum_of(times);
  for (double& share : times) share *= scale;
  return times;
}

class EachAlone final : public IntervalSolver {
 public:
  EachAlone(const System& system, Effort effort)
      : system_(system), effort_(effort), solved_(std::get<Profile>(system.arrivals).rates.size()) {}

  std::optional<Areas> areas(std::size_t interval) override { return solved(interval).areas; }
  Fates fates(std::size_t interval) override { return solved(interval).fates; }

  Fates fates_within(std::size_t interval, double time) override {
    std::map<double, Fates>& known = solved(interval).within;
    if (!known.contains(time)) known[time] = exact::fates_within(station(interval), times(interval), time, effort_);
    return known[time];
  }

 private:
  struct Solved {
    std::optional<Areas> areas;
    Fates fates;
    std::map<double, Fates> within;
  };

  [[nodiscard]] ErlangStation station(std::size_t interval) const {
    const auto& profile = std::get<Profile>(system_.arrivals);
    const Count servers = system_.schedule.empty() ? system_.servers : system_.schedule[interval];
    ErlangStation own = station_in(system_, interval, servers == unlimited ? servers : servers * system_.concurrency);
    if (has_arrivals(profile, interval)) own.arrival = profile.rates[interval];
    return own;
  }

  [[nodiscard]] std::vector<double> times(std::size_t interval) const {
    const auto& profile = std::get<Profile>(system_.arrivals);
    const double open = open_time(profile, interval);
    return steady_times(station(interval), open > 0 ? open : profile.interval);
  }

  Solved& solved(std::size_t interval) {
    std::optional<Solved>& known = solved_[interval];
    if (known) return *known;
    Solved& result = known.emplace();
    const ErlangStation own = station(interval);
    const std::vector<double> stays = times(interval);
    if (stays.empty()) return result;
    const Areas& areas = result.areas.emplace(areas_of(own, stays));
    // With j ahead, a customer goes through j + 1 stages, and in each it may abandon first.
    double chance = 1;
    double wait = 0;
    for (Count n = own.servers; n < std::min(std::ssize(stays), own.places()) && own.servers > 0; ++n) {
      const double stage = 1 / own.leaving(n + 1);
      chance *= own.leaving(n) * stage;
      wait += stage;
      result.fates.served += own.arrival * stays[n] * chance;
      result.fates.wait_of_served += own.arrival * stays[n] * chance * wait;
    }
    result.fates.wait_of_all = areas.waiting;
    result.fates.abandoned = own.abandon * areas.waiting;
    return result;
  }

  const System& system_;
  Effort effort_;
  std::vector<std::optional<Solved>> solved_;
};

}  // namespace

std::unique_ptr<IntervalSolver> solve_each_alone(const System& system, Effort effort) {
  return std::make_unique<EachAlone>(system, effort);
}

}  // namespace nstar::core::exact
