#include "exact/intervals/number_present.hpp"

#include <cmath>
#include <optional>

#include "exact/intervals/loops.hpp"
#include "exact/intervals/ticks.hpp"

namespace nstar::core::exact {
namespace {

/// More cannot come in the time, or the drift back makes them too unlikely.
Count most_present(const ErlangStation& station, Count present, double length) {
  constexpr double unreached = 1e-20;
  const double coming = station.arrival * length;
  const double most = std::min(static_cast<double>(station.places()),
                               static_cast<double>(present) + coming + 10 * std::sqrt(coming) + 30);
  for (double chance = 1; chance > unreached && static_cast<double>(present) < most;) {
    require_at_most(static_cast<double>(++present));
    chance *= station.arrival < station.leaving(present) ? station.arrival / station.leaving(present) : 1;
  }
  return present;
}

/// Shares with a 0 at either side, of which only those from `low` up to `end` may be above 0.
struct Window {
  std::vector<double> padded;
  std::size_t low = 0;
  std::size_t end = 0;

  [[nodiscard]] double* at(std::size_t present) { return padded.data() + 1 + present; }

  void trim() {
    while (end > low + 1 && *at(end - 1) < too_small_to_keep / 100) *at(--end) = 0;
    while (low + 1 < end && *at(low) < too_small_to_keep / 100) *at(low++) = 0;
  }
};

}  // namespace

NumberPresent::NumberPresent(const ErlangStation& station, const Chances& start, double length) : station_(station) {
  const Count top = most_present(station, std::ssize(start) - 1, length);
  // A little above the fastest rate of leaving a state, so that the steps cannot fall into a cycle.
  rate_ = std::max(1.02 * (station.arrival + station.leaving(top + 1)), 1 / length);
  for (Count n = 0; n <= top + 1; ++n) {
    down_.push_back(station.leaving(n) / rate_);
    stay_.push_back(1 - down_.back() - (n < top ? station.arrival / rate_ : 0));
  }
}

void NumberPresent::run(Chances& shares, double time, Effort& effort, std::vector<double>* times,
                        Cohort* cohort) const {
  if (time <= 0) return;
  const std::size_t size = top() + 1;
  const double up = station_.arrival / rate_;
  Window now{std::vector<double>(size + 2), 0, shares.size()};
  Window next = now;
  std::ranges::copy(shares, now.at(0));
  now.trim();
  shares.assign(size, 0);
  if (times != nullptr) times->resize(size);
  if (cohort != nullptr) cohort->start_clock(rate_);

  const auto weigh = [&](double ending, double staying) {
    if (ending > 0) add_scaled(shares.data() + now.low, now.at(now.low), ending, now.end - now.low);
    if (times != nullptr) add_scaled(times->data() + now.low, now.at(now.low), staying, now.end - now.low);
    if (cohort != nullptr) cohort->weigh(ending, staying);
  };
  const auto step_cohort = [&] {
    const auto first = static_cast<std::size_t>(std::max(station_.servers, static_cast<Count>(now.low)));
    const auto end = static_cast<std::size_t>(std::min(station_.places(), static_cast<Count>(now.end)));
    if (first >= end) return cohort->step();
    cohort->step(first - static_cast<std::size_t>(station_.servers), {now.at(first), end - first}, up);
  };
  uniformise(rate_, time, weigh, [&](std::size_t tick) {
    const bool checks = tick % 512 == 511;
    const std::optional<Cohort> before = checks && cohort != nullptr ? std::optional(*cohort) : std::nullopt;
    if (cohort != nullptr) step_cohort();
    const std::size_t low = std::min(now.low - (now.low > 0 ? 1 : 0), next.low);
    const std::size_t end = std::max(std::min(now.end + 1, size), next.end);
    effort.spend(20 + static_cast<double>(end - low) * (cohort != nullptr ? 1 : 0.5));
    // What is left of the state before last is overwritten too.
    step_both_ways(next.at(low), now.at(low), up, stay_.data() + low, down_.data() + low, end - low);
    next.low = low;
    next.end = end;
    next.trim();
    std::swap(now, next);
    return checks && are_alike(now.padded, next.padded) && (!before || cohort->is_like(*before));
  });
  if (cohort != nullptr) cohort->stop_clock();
  while (shares.size() > 1 && shares.back() < too_small_to_keep / 100) shares.pop_back();
}

double end_shifts(Chances& shares, Count servers, Count staying) {
  double leaving = 0;
  if (staying >= servers) return leaving;
  for (Count n = staying + 1; n < std::ssize(shares); ++n) {
    const Count busy_leavers = std::min(n, servers) - staying;
    leaving += shares[n] * static_cast<double>(busy_leavers);
    shares[n - busy_leavers] += std::exchange(shares[n], 0);
  }
  while (shares.size() > 1 && shares.back() == 0) shares.pop_back();
  return leaving;
}

}  // namespace nstar::core::exact
