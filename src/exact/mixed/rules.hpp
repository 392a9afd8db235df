// What can happen next in a mixed system whose times are all exponential.
#pragma once

#include <array>
#include <vector>

#include "model/classes.hpp"

namespace nstar::core::exact {

/// More classes would take too many states.
inline constexpr std::size_t most_chain_classes = 3;
using ByClass = std::array<int, most_chain_classes>;

/// How many are in each place. A batch in service counts once.
struct Census {
  enum class Mode { off, setting_up, on };
  ByClass waiting{};
  ByClass at_work{};
  ByClass down{};
  /// On servers that have been switched off.
  int finishing = 0;
  int orbit = 0;
  Mode mode = Mode::off;

  auto operator<=>(const Census&) const = default;
  [[nodiscard]] int queue() const { return waiting[0] + waiting[1] + waiting[2]; }
  [[nodiscard]] int in_service(std::size_t k) const { return at_work[k] + down[k] + (k == 0 ? finishing : 0); }
  [[nodiscard]] int servers_held() const { return in_service(0) + in_service(1) + in_service(2); }
  [[nodiscard]] int present() const { return queue() + servers_held() + orbit; }
};

/// A move, and what is counted in it.
struct Step {
  Census to;
  double rate = 0;
  std::array<double, most_chain_classes> lost{};
  std::array<double, most_chain_classes> abandoned{};
  double startups = 0;
  double batches = 0;
  double retries = 0;
  /// Arrivals who are left out, to keep the chain finite.
  double dropped = 0;
};

class ChainRules {
 public:
  /// The system must outlive this. No more than `cut` are let wait or orbit.
  ChainRules(const System& system, int cut);

  [[nodiscard]] Census start() const;
  [[nodiscard]] std::vector<Step> steps_from(const Census& now) const;
  [[nodiscard]] bool is_full(const Census& now) const;
  [[nodiscard]] Count servers_not_off(const Census& now) const;

 private:
  void add_arrivals(std::vector<Step>& steps, const Census& now, std::size_t k) const;
  void add_departures(std::vector<Step>& steps, const Census& now, std::size_t k) const;
  void add_retries(std::vector<Step>& steps, const Census& now) const;
  void add_timers(std::vector<Step>& steps, const Census& now) const;
  /// Adds the step, after all that follows from it at once.
  void add(std::vector<Step>& steps, Step step) const;
  void switch_on(Step& step) const;
  void switch_off(Census& now) const;
  void serve(Step& step, Count fewest) const;

  const System& system_;
  std::vector<Traffic> traffic_;
  Policy policy_;
  Batch batch_;
  Count warm_;
  Count threshold_;
  int cut_;
};

}  // namespace nstar::core::exact
