// What a pilot run shows of a system's memory: its cycles, and how the customers and the servers moved.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <tuple>

#include "simulate/replication.hpp"

namespace nstar::core {

/// The mean of some level, as arrivals find it, in each of the equal parts of a run.
class Segments {
 public:
  static constexpr std::size_t count = 64;
  static constexpr std::size_t quarter = count / 4;

  void add(std::size_t segment, double amount) { means_[segment] += amount; }

  [[nodiscard]] double mean_from(std::size_t from, std::size_t to = count) const {
    return std::accumulate(&means_[from], means_.data() + to, 0.0) / static_cast<double>(to - from);
  }

  /// Whether neighbouring segments, after the first quarter, are nearly independent: a correlation below 0.25 is
  /// within two standard errors of 0 for 48 segments.
  [[nodiscard]] bool show_short_memory() const {
    const double centre = mean_from(quarter);
    double squares = 0;
    double products = 0;
    for (std::size_t i = quarter; i < count; ++i) {
      squares += std::pow(means_[i] - centre, 2);
      if (i > quarter) products += (means_[i] - centre) * (means_[i - 1] - centre);
    }
    return (products < 0.25 * squares || squares <= 1e-12 * centre * centre) && truncation() <= quarter;
  }

  /// White's MSER rule: drop the segments whose loss most narrows the interval of the mean.
  [[nodiscard]] std::size_t truncation() const {
    std::size_t best = 0;
    double least = infinity;
    for (std::size_t from = 0; from < count / 2; ++from) {
      const double centre = mean_from(from);
      double squares = 0;
      for (std::size_t i = from; i < count; ++i) squares += std::pow(means_[i] - centre, 2);
      const double score = squares / std::pow(count - from, 2);
      // Only a clear gain counts: noise alone always favours dropping something.
      if (score < 0.9 * least) std::tie(best, least) = std::pair(from, score);
    }
    return best;
  }

  /// Steady growth from 0 puts the means of the four quarters in the ratio 1 : 3 : 5 : 7. The bounds lie a little
  /// below 5/3 and 7/5, and a queue under 100 may be noise.
  [[nodiscard]] bool show_drift() const {
    const double second = mean_from(quarter, 2 * quarter);
    const double third = mean_from(2 * quarter, 3 * quarter);
    const double fourth = mean_from(3 * quarter);
    return fourth > 100 && third > 1.4 * second && fourth > 1.25 * third;
  }

 private:
  std::array<double, count> means_{};
};

class Pilot : public Watcher {
 public:
  /// An autoscaler can keep spare replicas long after the queue has settled, so its count must be watched too.
  Pilot(Count length, bool watches_replicas)
      : segment_length_(length / static_cast<Count>(Segments::count)), watches_replicas_(watches_replicas) {}

  void passes(double /*duration*/, const PathPoint& state) override {
    if (!watches_replicas_ || state.not_off == last_replicas_) return;
    last_replicas_ = state.not_off;
    if (segment() >= Segments::quarter) ++late_moves_;
  }

  void arrives(Count present_before, bool finds_rest) override {
    present_.add(segment(), static_cast<double>(present_before) / static_cast<double>(segment_length_));
    replicas_.add(segment(), last_replicas_ / static_cast<double>(segment_length_));
    if (finds_rest && customers_ > 0) {
      ++cycles_;
      cycle_squares_ += std::pow(open_cycle(), 2);
      last_rest_ = customers_;
    }
    ++customers_;
  }

  /// Also asks that the unfinished cycle be a small part of the run, or the system may have stopped emptying.
  [[nodiscard]] bool shows_cycles(Count at_least) const {
    return cycles_ >= at_least && open_cycle() * static_cast<double>(std::min<Count>(at_least, 4)) < customers();
  }

  /// E(C^2) / 2E(C), the mean residual life of a renewal process.
  [[nodiscard]] double overrun() const { return (cycle_squares_ + std::pow(open_cycle(), 2)) / (2 * customers()); }

  [[nodiscard]] bool shows_short_memory() const {
    return present_.show_short_memory() && replicas_.show_short_memory();
  }

  /// Such a segment is a few relaxation times long, so six more than the MSER rule drops leave no bias to speak of.
  [[nodiscard]] Count warm_up() const {
    return (6 + static_cast<Count>(std::max(present_.truncation(), replicas_.truncation()))) * segment_length_;
  }

  [[nodiscard]] bool shows_drift() const { return present_.show_drift(); }

  /// After the first quarter: the mean number present, and how often the number of replicas changed.
  [[nodiscard]] double late_present() const { return present_.mean_from(Segments::quarter); }
  [[nodiscard]] Count late_moves() const { return late_moves_; }
  [[nodiscard]] double last_replicas() const { return last_replicas_; }

 private:
  [[nodiscard]] std::size_t segment() const { return static_cast<std::size_t>(customers_ / segment_length_); }
  [[nodiscard]] double customers() const { return static_cast<double>(customers_); }
  [[nodiscard]] double open_cycle() const { return static_cast<double>(customers_ - last_rest_); }

  Count segment_length_;
  bool watches_replicas_;
  Segments present_;
  Segments replicas_;
  double last_replicas_ = 0;
  Count late_moves_ = 0;
  Count customers_ = 0;
  Count last_rest_ = 0;
  Count cycles_ = 0;
  double cycle_squares_ = 0;
};

}  // namespace nstar::core
