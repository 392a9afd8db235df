// Generated logs of whole days, and scenarios that read them.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "input/load.hpp"

namespace nstar::core::test {

/// Users start sessions at a rate that peaks in office hours, and each session makes a run of requests.
struct Traffic {
  double peak_sessions_an_hour = 40;
  /// With 1, arrivals are Poisson.
  double mean_requests = 5;
  /// The standard deviation of the log of a day's volume.
  double swing = 0;
  double mean_work = 16;
  /// The same for the log of a request's work.
  double work_spread = 0.7;
};

/// The columns are `time`, in seconds since 1970 from 2025-03-03 on, and `work`.
inline std::string generated_log(const Traffic& traffic, int days, unsigned seed) {
  constexpr double day = 86'400;
  constexpr double midnight = 1'740'960'000;
  constexpr double mean_pause = 45;
  // The standard fixes the engine's sequence, but not those of its distributions.
  std::mt19937 engine(seed);
  const auto uniform = [&] { return (static_cast<double>(engine()) + 0.5) / 0x1p32; };
  const auto exponential = [&](double mean) { return -mean * std::log(uniform()); };
  const auto lognormal = [&](double spread) {
    const double radius = std::sqrt(exponential(2));
    return std::exp(spread * radius * std::cos(2 * std::numbers::pi * uniform()) - spread * spread / 2);
  };
  const auto activity = [](double hour) {
    return std::min(1.0, 0.02 + std::exp(-std::pow((hour - 10.5) / 2, 2)) + std::exp(-std::pow((hour - 15) / 2, 2)));
  };

  std::vector<double> times;
  for (int index = 0; index < days; ++index) {
    const double gap = 3600 / (traffic.peak_sessions_an_hour * lognormal(traffic.swing));
    for (double start = 0; (start += exponential(gap)) < day;) {
      if (uniform() >= activity(start / 3600)) continue;
      times.push_back(index * day + start);
      while (uniform() > 1 / traffic.mean_requests) times.push_back(times.back() + exponential(mean_pause));
    }
  }
  std::erase_if(times, [&](double time) { return time >= days * day - 1; });
  std::ranges::sort(times);
  std::string log = "time,work\n";
  for (const double time : times)
    log += fmt::format("{:.3f},{:.3f}\n", midnight + time, 0.001 + traffic.mean_work * lognormal(traffic.work_spread));
  return log;
}

/// The log is replayed in seconds, with its own work, and `rest` gives the other keys.
inline Scenario on_log(const std::string& log, const std::string& rest,
                       const std::vector<std::string>& overrides = {}) {
  LoadOptions options{overrides};
  options.read_file = [&](const auto&...) { return log; };
  return load_scenario_text(
             "time_unit: s\narrivals: {type: trace, file: log, column: time, period: 1 d}\n"
             "service: {type: trace, columns: {work: 1 s}}\n" +
                 rest,
             "test", "", options)
      .scenario;
}

}  // namespace nstar::core::test
