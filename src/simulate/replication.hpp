// The unit of work: what an engine is asked for, and what it returns. It is a pure function of these.
#pragma once

#include <optional>
#include <vector>

#include "model/scenario.hpp"
#include "random/streams.hpp"
#include "simulate/look_changes.hpp"

namespace nstar::core {

/// Which part of a replication is measured. Every replication starts empty. A finite run is measured whole.
struct Window {
  /// Customers; for a profile or a rota that repeats, passes through it.
  Count warm_up = 0;
  Count length = 0;
  /// Each end moves on to the next arrival that finds the system at rest: empty, and switched off if it switches.
  bool whole_cycles = false;
  /// The most customers by which an end may move.
  Count longest_overrun = 0;
  /// If above 0, servers that switch together start on, and stay on until this many customers have come. A system that
  /// hardly ever empties is then spared a cold start. It is a whole number of the tape's blocks, within the warm-up.
  Count held_on = 0;

  /// The customer at which an end that is due at `edge` comes, even if the system is not at rest.
  [[nodiscard]] Count latest_end(Count edge) const { return edge + (whole_cycles ? longest_overrun : 0); }
};

struct Replication {
  StreamKey key;
  Window window;
  /// For a transient run: if given, the states are added to this and left out of the outcome.
  LookChanges* looks = nullptr;
};

/// What is tallied beyond the sums.
struct Recording {
  bool waits = false;
  bool sojourns = false;
  bool shapes = false;
  bool by_interval = false;
  /// A wait longer than this misses the service level.
  double within = infinity;
  double attempt_within = infinity;
  std::optional<TransientSettings> transient;
  /// Those who abandon within this time are counted apart.
  double quick_abandon = 0;
  double quick_abandoned_attempt = 0;
  /// What is tallied of the classes that need more than their sums; and in each of those, the class.
  std::vector<Recording> classes = {};
  std::string customer_class = {};

  /// For the engines that do not tell attempts from customers.
  [[nodiscard]] double only_within() const { return std::min(within, attempt_within); }

  /// With no name, this.
  [[nodiscard]] Recording of_class(std::string_view name) const {
    if (name.empty()) return *this;
    for (const Recording& own : classes) {
      if (same_key(own.customer_class, name)) return own;
    }
    return {.by_interval = by_interval, .transient = transient};
  }
};

/// From best to worst.
enum class Ending {
  complete,
  cycle_cut_short,
  deadlocked,
  never_finishes,
  too_many_retries,
  too_many_servers,
  too_many_present
};

struct Outcome {
  Ending ending = Ending::complete;
  Tally whole;
  Shapes shapes;
  /// By interval, or by time of a transient run.
  std::vector<Tally> slices;
  std::vector<Shapes> slice_shapes;
  /// Where the arrivals have periods; and the same for a log that was resampled from them.
  std::vector<Tally> periods;
  std::vector<Tally> resampled_periods;

  void take_looks(LookChanges looks, const TransientSettings& transient) {
    looks.accumulate(transient.times.size());
    slices = std::move(looks.tallies);
    slice_shapes = std::move(looks.shapes);
  }

  Outcome& operator+=(const Outcome& other) {
    ending = std::max(ending, other.ending);
    whole += other.whole;
    shapes += other.shapes;
    add_to(slices, other.slices);
    add_to(slice_shapes, other.slice_shapes);
    add_to(periods, other.periods);
    return *this;
  }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(ending, whole, shapes, slices, slice_shapes, periods, resampled_periods);
  }
};

/// Sees a replication customer by customer: for pilot runs, sample paths and tests.
class Watcher {
 public:
  virtual ~Watcher() = default;
  virtual void arrives(Count /*present_before*/, bool /*finds_rest*/) {}
  virtual void starts_service(Count /*customer*/, double /*wait*/) {}
  /// The state that held for this long. `time` is not set.
  virtual void passes(double /*duration*/, const PathPoint& /*state*/) {}
};

}  // namespace nstar::core
