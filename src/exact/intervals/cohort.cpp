#include "exact/intervals/cohort.hpp"

#include <cmath>
#include <numeric>

#include "exact/intervals/loops.hpp"
#include "exact/intervals/ticks.hpp"

namespace nstar::core::exact {

Cohort::Cohort(const ErlangStation& station, std::span<const double> times) : station_(station) {
  const Count end = std::min<Count>(std::ssize(times), station.places());
  size_ = static_cast<std::size_t>(std::max<Count>(end - station.servers, 0));
  now_.counts.resize(size_ + 1);
  if (size_ > 0) add_scaled(now_.counts.data(), &times[station.servers], station.arrival, size_);
}

Cohort Cohort::with_waits(const ErlangStation& station, std::size_t places) {
  Cohort cohort(station);
  cohort.now_.counts.resize(places + 1);
  // Where nobody abandons, the wait of the served is that of all.
  if (station.abandon > 0) cohort.now_.waits.resize(places + 1);
  return cohort;
}

void Cohort::change_servers(Count servers) {
  const auto taken =
      std::clamp<Count>(servers - std::exchange(station_.servers, servers), 0, static_cast<Count>(size_));
  const auto take = [&](std::vector<double>& values) {
    if (values.empty()) return 0.0;
    const double sum = std::accumulate(values.begin(), values.begin() + taken, 0.0);
    values.erase(values.begin(), values.begin() + taken);
    return sum;
  };
  fates_.served += take(now_.counts);
  fates_.wait_of_served += take(now_.waits);
  size_ -= static_cast<std::size_t>(taken);
}

void Cohort::drop_out_of_reach(double time, Count most_servers, Count joining) {
  // A Poisson count is below this but for a chance of less than 1e-16.
  const double moves =
      time * (station_.service * static_cast<double>(most_servers) + station_.abandon * static_cast<double>(size_));
  const double reach = static_cast<double>(joining) + moves + 9 * std::sqrt(moves) + 25;
  double dropped = 0;
  for (; static_cast<double>(size_) > reach; --size_) dropped += std::exchange(now_.counts[size_ - 1], 0);
  fates_.abandoned -= std::expm1(-station_.abandon * time) * dropped;
  now_.counts.resize(size_ + 1);
}

void Cohort::start_clock(double rate) {
  rate_ = rate;
  moving_.resize(now_.counts.size());
  // With j ahead, a customer leaves its place at the rate at which one with j + 1 ahead moves up to it.
  for (std::size_t ahead = 0; ahead < moving_.size(); ++ahead)
    moving_[ahead] = std::min(station_.leaving(station_.servers + static_cast<Count>(ahead) + 1) / rate, 1.0);
  stays_.assign(now_.counts.size(), 0);
  at_end_ = {stays_, std::vector<double>(now_.waits.size())};
}

void Cohort::weigh(double ending, double staying) {
  if (is_gone()) return;
  const bool has_waits = !now_.waits.empty();
  add_scaled(stays_.data(), now_.counts.data(), staying, size_);
  if (has_waits) fates_.wait_of_served += staying * station_.leaving(station_.servers) * now_.waits[0];
  if (ending == 0) return;
  add_scaled(at_end_.counts.data(), now_.counts.data(), ending, size_);
  if (has_waits) add_scaled(at_end_.waits.data(), now_.waits.data(), ending, size_);
}

void Cohort::step(std::size_t first, std::span<const double> joining, double factor) {
  if (!now_.waits.empty()) {
    step_forward(now_.waits.data(), moving_.data(), size_);
    add_scaled(now_.waits.data(), now_.counts.data(), 1 / rate_, size_);
  }
  step_forward(now_.counts.data(), moving_.data(), size_);
  if (!joining.empty()) {
    add_scaled(now_.counts.data() + first, joining.data(), factor, joining.size());
    size_ = std::max(size_, first + joining.size());
  }
  trim();
}

// The waits lag the counts by a step.
void Cohort::trim() {
  constexpr double least = too_small_to_keep / 100;  // a quadrature's cohorts are small
  const bool has_waits = !now_.waits.empty();
  for (; size_ > 0 && now_.counts[size_ - 1] < least && (!has_waits || now_.waits[size_ - 1] * rate_ < least);
       --size_) {
    now_.counts[size_ - 1] = 0;
    if (has_waits) now_.waits[size_ - 1] = 0;
  }
}

bool Cohort::is_like(const Cohort& before) const {
  return are_alike(now_.counts, before.now_.counts) && are_alike(now_.waits, before.now_.waits);
}

void Cohort::stop_clock() {
  const double waiting = std::accumulate(stays_.begin(), stays_.end(), 0.0);
  fates_.served += station_.leaving(station_.servers) * stays_[0];
  fates_.abandoned += station_.abandon * waiting;
  fates_.wait_of_all += waiting;
  if (station_.abandon == 0) fates_.wait_of_served = fates_.wait_of_all;
  now_ = std::move(at_end_);
  size_ = now_.counts.size() - 1;
  trim();
  now_.counts.resize(size_ + 1);
  if (!now_.waits.empty()) now_.waits.resize(size_ + 1);
}

void Cohort::run(double time, Effort& effort) {
  if (is_gone() || time <= 0) return;
  // With no servers and no abandonment any clock will do, as nothing moves.
  const double rate = std::max(station_.leaving(station_.servers + static_cast<Count>(size_)), 1 / time);
  start_clock(rate);
  uniformise(
      rate, time, [&](double ending, double staying) { weigh(ending, staying); },
      [&](std::size_t /*tick*/) {
        effort.spend(20 + static_cast<double>(size_) / 2);
        step();
        return is_gone();
      });
  stop_clock();
}

Fates fates_within(const ErlangStation& station, std::span<const double> times, double time, Effort& effort) {
  Cohort cohort(station, times);
  cohort.drop_out_of_reach(time, station.servers, 0);
  cohort.run(time, effort);
  return cohort.fates();
}

}  // namespace nstar::core::exact
