// Some customers on their way through the queue. Those who come later never affect them, so each needs only the number
// who wait ahead of it. That falls when a server comes free, and when one of those abandons.
#pragma once

#include <span>
#include <vector>

#include "exact/effort.hpp"
#include "exact/intervals/station.hpp"

namespace nstar::core::exact {

class Cohort {
 public:
  /// Those who arrive in these times, one for each number present, and have to wait.
  Cohort(const ErlangStation& station, std::span<const double> times);

  /// Nobody yet, with places for so many ahead. It keeps their waits so far, which Fates::wait_of_served needs.
  static Cohort with_waits(const ErlangStation& station, std::size_t places);

  [[nodiscard]] bool is_gone() const { return size_ == 0; }
  [[nodiscard]] const Fates& fates() const { return fates_; }

  /// New servers take the first in line. Servers who go off shift are busy, so they change nobody's place.
  void change_servers(Count servers);

  void run(double time, Effort& effort);

  /// Takes out those who are too far back to be served within the time, even if the servers rise to `most_servers`, and
  /// `joining` come on in all. It counts those of them who abandon by then. The cohort must then run for just that
  /// time.
  void drop_out_of_reach(double time, Count most_servers, Count joining);

  // The parts of `run`, for a caller who has customers join as the clock ticks.
  void start_clock(double rate);
  void weigh(double ending, double staying);
  /// `joining` has the mean number who join at each place, from place `first` on.
  void step(std::size_t first = 0, std::span<const double> joining = {}, double factor = 0);
  /// Whether the last step changed nothing, given a copy from before it.
  [[nodiscard]] bool is_like(const Cohort& before) const;
  void stop_clock();

 private:
  /// For each number ahead: the mean number of customers, and the sum of their waits so far, if that is kept.
  struct Places {
    std::vector<double> counts;
    std::vector<double> waits;
  };

  explicit Cohort(const ErlangStation& station) : station_(station) {}
  void trim();

  ErlangStation station_;
  Places now_;
  /// The places from this on are empty. There is at least one more.
  std::size_t size_ = 0;
  Fates fates_;
  // While the clock runs.
  double rate_ = 0;
  std::vector<double> moving_;
  std::vector<double> stays_;
  Places at_end_;
};

/// Of those who arrive in these times at a station that does not change: what has become of them after a wait of
/// `time`.
Fates fates_within(const ErlangStation& station, std::span<const double> times, double time, Effort& effort);

}  // namespace nstar::core::exact
