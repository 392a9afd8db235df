// The rules of Knative's pod autoscaler, from buckets of requests to a count of replicas.
#pragma once

#include "policies/knative/bucket_window.hpp"
#include "policies/knative/decider.hpp"
#include "policies/knative/revision.hpp"

namespace nstar::core {

/// Times are in seconds from the start of the run.
class PodAutoscaler {
 public:
  /// The policy has its defaults.
  PodAutoscaler(const Policy& policy, const Site& site)
      : stable_(round_down(policy.in_seconds(policy.window.value()))),
        panic_(panic_buckets(stable_.length(), policy.panic_window.value())),
        decider_(policy, site),
        revision_(policy, site),
        decision_(policy.min_servers.value()) {}

  [[nodiscard]] Count window() const { return stable_.length(); }
  [[nodiscard]] bool is_in_panic() const { return decider_.is_in_panic(); }

  /// Adds to each of the buckets that end at the seconds `from` to `through`.
  void write(Count from, Count through, double requests) {
    stable_.write(from, through, requests);
    panic_.write(from, through, requests);
  }
  void see_ready(double now, Count ready) { revision_.see(now, ready); }

  /// Returns the count. With no data, the latest decision stands.
  Count evaluate(double now, Count ready, Count count) {
    const Count second = round_down(now);
    const double panic_average = panic_.average(second);
    has_data_ = stable_.has_data(second);
    if (has_data_) decision_ = decider_.decide(now, stable_.average(second), panic_average, ready);
    return revision_.apply(now, decision_, panic_average, ready, count);
  }

  /// After an evaluation at `now`, and while the requests stay as they are, the first tick whose averages may lead to
  /// something else; or else `until`. Only a ready replica writes every bucket, so without one it is the next tick.
  [[nodiscard]] Count first_new_averages(Count now, Count requests, Count ready, Count until) const {
    constexpr auto step = static_cast<Count>(knative_ticks.period);
    if (!has_data_ || ready == 0) return now + step;
    const auto level = static_cast<double>(requests);
    until = panic_.leaves(revision_.narrowed(decider_.panic_band(ready), ready), level, now, step, until);
    return stable_.leaves(decider_.stable_band(), level, now, step, until);
  }

  /// With such averages, and the replicas of the latest evaluation, every tick before this time does as it did.
  [[nodiscard]] double next_change(Count count) const {
    return std::min(has_data_ ? decider_.next_change() : infinity,
                    decision_ == 0 && count > 0 ? revision_.ends_at() : infinity);
  }

 private:
  /// A half rounds up, even if the share has no exact binary form.
  static Count panic_buckets(Count window, double share) {
    return std::max<Count>(round_down(static_cast<double>(window) * share + 0.5 + 1e-9), 1);
  }

  BucketWindow stable_;
  BucketWindow panic_;
  Decider decider_;
  Revision revision_;
  Count decision_;
  bool has_data_ = false;
};

}  // namespace nstar::core
