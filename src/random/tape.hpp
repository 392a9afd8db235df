// The tape: the customers of one replication, the same for every candidate.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "model/system.hpp"
#include "random/sampler.hpp"
#include "random/streams.hpp"

namespace nstar::core {

/// The samplers for a system's arrivals and service, built once for all its replications.
struct TapeRecipe {
  TapeRecipe(const System& system, SamplerCache& samplers);

  Arrivals arrivals;
  Service service;
  std::vector<Sampler> gaps;      // one for each state of a chain, else at most one
  std::vector<Sampler> services;  // likewise
  Sampler volume;
  /// Where the mean goes by interval: what each interval's draws are multiplied by.
  std::vector<double> service_factors;
  std::vector<std::vector<double>> cumulative_transitions;
  std::vector<double> cumulative_shares;
  std::optional<Group> group;
  /// Those of the classes, which MixedTape draws from. `services` then lists all of theirs.
  std::vector<TapeRecipe> classes;
  /// For a class: a hash of its name, and its share of the customers.
  std::uint64_t name_bits = 0;
  double share = 1;

  /// Takes the logs and profiles of a system that was resampled from its own.
  void follow(const System& system);
};

/// Consecutive customers.
struct TapeBlock {
  static constexpr std::size_t capacity = 128;
  std::size_t size = 0;
  /// The time until the next arrival; infinite after the last.
  std::array<double, capacity> gap_after{};
  std::array<double, capacity> service{};
  /// Uniform on (0, 1). Picks the bi-level threshold if this customer is the first after a switch-off.
  std::array<double, capacity> coin{};
  std::array<int, capacity> type{};
};

/// A customer who is present at time 0.
struct InitialCustomer {
  double service = 0;
  int type = 0;
};

/// The one with this index, in the replication that has this key.
InitialCustomer initial_customer(const TapeRecipe& recipe, StreamKey key, Count index);

class Tape {
 public:
  /// The first `warm_up` customers come from streams of their own, so those after them are the same however long
  /// the warm-up is. The recipe must outlive the tape. Tapes with one `days_key` have their busy days together.
  Tape(const TapeRecipe& recipe, StreamKey key, Count warm_up, bool with_coins, std::optional<StreamKey> days_key = {});
  Tape(Tape&&) noexcept;
  ~Tape();

  /// The time of the first arrival; infinite if there is none.
  [[nodiscard]] double first_gap() const { return first_gap_; }

  /// Starts a log at this row, whose customer comes at time 0. Nothing may have been read.
  void skip_to(std::size_t row) {
    customers_read_ = static_cast<Count>(row);
    first_gap_ = 0;
  }

  /// Fills the block. Only the last block of a finite run is short.
  void read(TapeBlock& block);

  [[nodiscard]] InitialCustomer initial_customer(Count index) const {
    return core::initial_customer(recipe_, key_, index);
  }

  /// What keys the draws of this arrival of the run.
  static Count id_of(std::size_t /*row*/, Count arrival) { return arrival; }

  /// The service of one more customer who comes with the one in this row of the latest block.
  [[nodiscard]] double service_beside(const TapeBlock& block, std::size_t row, std::uint64_t bits) const;

 private:
  struct Streams;

  void read_part(TapeBlock& block, std::size_t from, std::size_t count);
  void read_gaps(TapeBlock& block, std::size_t from, std::size_t count);
  void read_services(TapeBlock& block, std::size_t from, std::size_t count);
  /// Turns unit exponentials into gaps.
  void follow_profile(const Profile& profile, std::span<double> gaps);
  double profile_gap(const Profile& profile, double unit_exponential);
  [[nodiscard]] double volume_factor(const Profile& profile) const;

  const TapeRecipe& recipe_;
  StreamKey key_;
  StreamKey days_key_;
  Count warm_up_;
  bool with_coins_;
  std::unique_ptr<Streams> streams_;
  Count customers_read_ = 0;
  double first_gap_ = 0;
  int state_ = 0;
  // Where the latest arrival fell in a profile. Intervals count on through repeats.
  Count interval_ = 0;
  double time_in_interval_ = 0;
  double volume_ = 1;
  /// The interval in which each customer of the block arrives, if service goes by that.
  std::vector<std::size_t> arrival_intervals_;
};

}  // namespace nstar::core
