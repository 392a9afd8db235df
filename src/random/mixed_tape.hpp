// The tape of a system with classes or groups: the customers of several tapes, in order of arrival.
#pragma once

#include "random/tape.hpp"

namespace nstar::core {

/// Each class draws from streams that its name selects. So its customers are the same whatever other classes there
/// are, and in whatever order. With classes, a block's `type` is the class. It is read as a Tape is.
class MixedTape {
 public:
  MixedTape(const TapeRecipe& recipe, StreamKey key, Count warm_up, bool with_coins);

  [[nodiscard]] double first_gap() const { return first_gap_; }
  void read(TapeBlock& block);
  [[nodiscard]] InitialCustomer initial_customer(Count index) const;

  /// What keys the draws of the customer in this row of the latest block, who is this arrival of the run.
  [[nodiscard]] Count id_of(std::size_t row, Count arrival) const {
    return recipe_.classes.empty() ? arrival : ids_[row];
  }

 private:
  struct Stream {
    const TapeRecipe& recipe;
    StreamKey key;
    /// The number of its next customer, and of its next group.
    Count next_id = 0;
    Count groups = 0;
    /// None for a class whose arrivals are in the merged log.
    std::optional<Tape> tape = {};
    TapeBlock block = {};
    std::size_t row = 0;
    /// The time until its next group.
    double wait = infinity;
  };

  /// The group that is arriving.
  struct Party {
    std::size_t stream = 0;
    Count size = 0;
    Count arrived = 0;
    double first_service = 0;
    double coin = 0;
    int state = 0;
  };

  /// Moves on to the next group, and returns the time until it; infinite if there is none.
  double start_next_group();
  void take_from_tape(std::size_t index);
  void take_from_log();
  [[nodiscard]] double next_service() const;

  const TapeRecipe& recipe_;
  StreamKey key_;
  std::vector<Stream> streams_;
  /// Null unless some classes come from logs.
  const Trace* log_;
  std::size_t log_row_ = 0;
  double log_wait_ = infinity;
  /// Steady classes beside a log stop at its end.
  double time_left_ = infinity;
  /// Groups that are no further apart than this come at one instant, the most urgent first.
  double instant_ = 0;
  /// With neither classes nor groups, the one tape is passed on as it is.
  bool is_plain_;
  Party party_;
  double first_gap_ = 0;
  std::array<Count, TapeBlock::capacity> ids_{};
};

}  // namespace nstar::core
