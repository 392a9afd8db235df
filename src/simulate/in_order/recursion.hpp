// Works out the fate of each customer of one replication, a block at a time.
#pragma once

#include "simulate/in_order/fates.hpp"
#include "simulate/in_order/recent_starts.hpp"
#include "simulate/in_order/staff.hpp"
#include "simulate/prepared.hpp"

namespace nstar::core {

class Recursion {
 public:
  Recursion(const Prepared& prepared, const Replication& replication, Ledger& ledger, Fates& fates);

  /// Reads the next block into the fates, and returns its rows. They are fewer only where a finite run ends.
  std::size_t read_block();

  /// Takes the rows of the block that was read. `other` may be null, and else is of the same system and has as many.
  void run(std::size_t first_row, std::size_t end_row, Recursion* other);

  [[nodiscard]] Staff& staff() { return staff_; }
  /// How far the clock was set back when the block was read.
  [[nodiscard]] double restarted_by() const { return restarted_by_; }
  /// When all who have come so far will have left.
  [[nodiscard]] double empty_at() const { return empty_at_; }

 private:
  /// What a step needs of the last, for the registers.
  struct Carried {
    Pair first_free;
    double empty_at;
    double full_until;
    double backlog;
  };

  template <bool HasRoom>
  void step(std::size_t row, Carried& carried);
  template <bool HasRoom>
  void run_rows(std::size_t first_row, std::size_t end_row, Recursion* other);
  [[nodiscard]] Carried carried() const { return {staff_.first_free(), empty_at_, full_until_, backlog_}; }
  [[gnu::always_inline]] void keep(const Carried& carried) {
    empty_at_ = carried.empty_at;
    full_until_ = carried.full_until;
    backlog_ = carried.backlog;
  }
  void restart_clock();

  const Prepared& prepared_;
  const SteadyControls* controls_;
  Fates& fates_;
  Tape tape_;
  StreamKey patience_key_;
  Staff staff_;
  RecentStarts room_;
  Count arrivals_ = 0;
  Count next_restart_ = 0;
  double restarted_by_ = 0;
  double next_arrival_;
  double empty_at_ = 0;
  double full_until_ = 0;
  double backlog_ = 0;
};

}  // namespace nstar::core
