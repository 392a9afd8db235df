#include "exact/intervals/number_present.hpp"

#include <cmath>
#include <optional>

#include "exact/intervals/ticks.hpp"

namespace nstar::core::exact {
namespace {

/// More cannot come in the time, or the drift back makes them too unlikely.
Count most_present(const ErlangStation& station, Count present, double length) {
  constexpr double unreached = too_small_to_keep / 1e4;
  const double coming = station.arrival * length;
  const double most = std::min(static_cast<double>(station.places()),
                               static_cast<double>(present) + coming + 10 * std::sqrt(coming) + 30);
  for (double chance = 1; chance > unreached && static_cast<double>(present) < most;) {
    require_at_most(static_cast<double>(++present));
    chance *= station.arrival < station.leaving(present) ? station.arrival / station.leaving(present) : 1;
  }
  return present;
}

/// Chances with a block of zeros at either side. Only the blocks from `low` up to `end` may hold others.
struct Window {
  Blocks padded;
  std::size_t low = 0;
  std::size_t end = 0;

  [[nodiscard]] double* at(std::size_t present) { return padded.data() + block + present; }

  /// Keeps a margin of one state with nothing to speak of, into which the next step can spread.
  void fit(std::size_t limit) {
    const auto is_empty = [&](std::size_t first) {
      return std::all_of(at(first), at(first + block + 1), [](double chance) { return chance < too_small_to_keep; });
    };
    for (; end > low + block && is_empty(end - block - 1); end -= block) std::fill_n(at(end - block), block, 0);
    for (; end > low + block && is_empty(low); low += block) std::fill_n(at(low), block, 0);
    if (end < limit && *at(end - 1) >= too_small_to_keep) end += block;
    if (low > 0 && *at(low) >= too_small_to_keep) low -= block;
  }
};

std::size_t in_whole_blocks(std::size_t size) { return (size + block - 1) / block * block; }

}  // namespace

NumberPresent::NumberPresent(const ErlangStation& station, const Chances& start, double length)
    : station_(station),
      top_(static_cast<std::size_t>(most_present(station, std::ssize(start) - 1, length))),
      stay_(in_whole_blocks(top_ + 1) + block),
      down_(stay_) {
  const auto top = static_cast<Count>(top_);
  // A little above the fastest rate of leaving a state, so that the steps cannot fall into a cycle.
  rate_ = std::max(1.02 * (station.arrival + station.leaving(top + 1)), 1 / length);
  for (Count n = 0; n <= top; ++n) {
    down_[n] = station.leaving(n) / rate_;
    stay_[n] = 1 - down_[n] - (n < top ? station.arrival / rate_ : 0);
  }
}

void NumberPresent::run(Chances& shares, double time, Effort& effort, std::vector<double>* times,
                        Cohort* cohort) const {
  if (time <= 0) return;
  const std::size_t limit = in_whole_blocks(top_ + 1);
  const double up = station_.arrival / rate_;
  Window now{Blocks(limit + 2 * block), 0, in_whole_blocks(shares.size())};
  Window next = now;
  std::ranges::copy(shares, now.at(0));
  now.fit(limit);
  Blocks at_end(limit);
  Blocks stays(limit);
  if (cohort != nullptr) cohort->start_clock(rate_);

  double staying = 0;  // is added to `stays` in the pass of the next step
  const auto weigh = [&](double ending, double stay) {
    if (ending > 0) add_scaled(&at_end[now.low], now.at(now.low), ending, now.end - now.low);
    staying = stay;
    if (cohort != nullptr) cohort->weigh(ending, stay);
  };
  const auto step_cohort = [&] {
    const auto first = static_cast<std::size_t>(std::max(station_.servers, static_cast<Count>(now.low)));
    const auto end = std::min({static_cast<std::size_t>(station_.places()), now.end, top_ + 1});
    if (first >= end) return cohort->step();
    cohort->step(first - static_cast<std::size_t>(station_.servers), {now.at(first), end - first}, up);
  };
  uniformise(rate_, time, weigh, [&](std::size_t tick) {
    const bool checks = tick % 512 == 511;
    const std::optional<Cohort> before = checks && cohort != nullptr ? std::optional(*cohort) : std::nullopt;
    if (cohort != nullptr) step_cohort();
    // What is left of the state before last is overwritten too.
    const std::size_t low = std::min(now.low, next.low);
    const std::size_t end = std::max(now.end, next.end);
    effort.spend(20 + static_cast<double>(end - low) * (cohort != nullptr ? 0.6 : 0.25));
    step_both_ways(next.at(low), now.at(low), {up, &stay_[low], &down_[low]}, &stays[low], staying, end - low);
    *next.at(top_ + 1) = 0;
    next.low = low;
    next.end = end;
    next.fit(limit);
    std::swap(now, next);
    return checks && are_alike(now.padded, next.padded) && (!before || cohort->is_like(*before));
  });
  add_scaled(&stays[now.low], now.at(now.low), staying, now.end - now.low);
  if (cohort != nullptr) cohort->stop_clock();
  if (times != nullptr) {
    times->resize(top_ + 1);
    add_scaled(times->data(), stays.data(), 1, top_ + 1);
  }
  shares.assign(at_end.begin(), at_end.end());
  while (shares.size() > 1 && shares.back() < too_small_to_keep) shares.pop_back();
  normalise(shares);
}

void end_shifts(Chances& shares, Count servers, Count staying) {
  for (Count n = staying + 1; n < std::ssize(shares) && staying < servers; ++n)
    shares[n - std::min(n, servers) + staying] += std::exchange(shares[n], 0);
  while (shares.size() > 1 && shares.back() == 0) shares.pop_back();
}

double busy_leavers(const Chances& shares, Count servers, Count staying) {
  double leaving = 0;
  for (Count n = staying + 1; n < std::ssize(shares) && staying < servers; ++n)
    leaving += shares[n] * static_cast<double>(std::min(n, servers) - staying);
  return leaving;
}

}  // namespace nstar::core::exact
