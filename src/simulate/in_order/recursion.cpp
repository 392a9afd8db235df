#include "simulate/in_order/recursion.hpp"

#include "fields/vector_widths.hpp"

namespace nstar::core {

Recursion::Recursion(const Prepared& prepared, const Replication& replication, Ledger& ledger, Fates& fates)
    : prepared_(prepared),
      controls_(std::get_if<SteadyControls>(&prepared.controls)),
      fates_(fates),
      tape_(prepared.recipe, replication.key, prepared.features.has(Feature::profile) ? 0 : replication.window.warm_up,
            false),
      patience_key_(replication.key.child(Source::patience)),
      staff_(prepared.system, replication.key, ledger),
      room_(prepared.features.has(Feature::limited_room) ? prepared.system.waiting_room : 0),
      next_arrival_(tape_.first_gap()) {
  if (!prepared.patiences.front()) fates.deadline.fill(std::numeric_limits<double>::max());
}

std::size_t Recursion::read_block() {
  restarted_by_ = 0;
  if (!staff_.clock().exist() && arrivals_ > next_restart_) restart_clock();
  tape_.read(fates_.drawn);
  const TapeBlock& block = fates_.drawn;
  std::ranges::copy(block.service, fates_.service.begin());
  if (controls_ != nullptr) std::ranges::copy(block.gap_after, fates_.gap_after.begin());
  double now = next_arrival_;
  for (std::size_t row = 0; row < TapeBlock::capacity; now += block.gap_after[row++]) fates_.arrival[row] = now;
  fates_.arrival[TapeBlock::capacity] = next_arrival_ = now;
  if (const std::optional<Sampler>& patience = prepared_.patiences.front()) {
    patience_key_.first_draws(arrivals_, fates_.bits);
    patience->fill(fates_.bits, fates_.deadline.data());
    for (std::size_t row = 0; row < TapeBlock::capacity; ++row) fates_.deadline[row] += fates_.arrival[row];
  }
  arrivals_ += TapeBlock::capacity;
  const double* const first = fates_.arrival.data();
  return now < infinity ? TapeBlock::capacity
                        : static_cast<std::size_t>(std::find(first, first + TapeBlock::capacity, infinity) - first);
}

// No processor can predict who waits or who gives up, so neither is a branch.
template <bool HasRoom>
[[gnu::always_inline]] inline void Recursion::step(std::size_t row, Carried& carried) {
  const double now = fates_.arrival[row];
  const Pair service{fates_.service[row], 0};
  fates_.empty_at[row] = carried.empty_at;
  if (controls_ != nullptr) {
    fates_.backlog[row] = carried.backlog;
    ControlSums unused{};
    controls_->add(carried.backlog, unused, service[0], fates_.gap_after[row]);
  }
  if (HasRoom && now < carried.full_until) {
    fates_.start[row] = -1;
    return;
  }
  const Pair deadline{fates_.deadline[row], 0};
  Pair start = greater(Pair{now, 0}, carried.first_free);
  while (!HasRoom && lesser(start, deadline)[0] >= staff_.clock().next_time()) [[unlikely]] {
      staff_.change_shift();
      carried.first_free = staff_.first_free();
      start = greater(Pair{now, 0}, carried.first_free);
    }
  const Pair work = HasRoom ? service : start <= deadline ? service : Pair{};
  carried.first_free = staff_.occupy(carried.first_free, start, work);
  fates_.start[row] = start[0];
  carried.empty_at = greater(Pair{carried.empty_at, 0}, lesser(start, deadline) + work)[0];
  if constexpr (HasRoom) {
    fates_.full_until[row] = carried.full_until = room_.has_places() ? room_.add(start[0]) : carried.first_free[0];
  }
}

template <bool HasRoom>
[[gnu::always_inline]] inline void Recursion::run_rows(std::size_t first_row, std::size_t end_row, Recursion* other) {
  Carried own = carried();
  if (other == nullptr) {
    for (std::size_t row = first_row; row < end_row; ++row) step<HasRoom>(row, own);
  } else {
    Carried theirs = other->carried();
    for (std::size_t row = first_row; row < end_row; ++row) {
      step<HasRoom>(row, own);
      other->step<HasRoom>(row, theirs);
    }
    other->keep(theirs);
  }
  keep(own);
}

NSTAR_FOR_EACH_VECTOR_WIDTH void Recursion::run(std::size_t first_row, std::size_t end_row, Recursion* other) {
  prepared_.features.has(Feature::limited_room) ? run_rows<true>(first_row, end_row, other)
                                                : run_rows<false>(first_row, end_row, other);
}

// It keeps rounding errors small. It costs a step for each server and place, so it waits for many arrivals.
void Recursion::restart_clock() {
  constexpr Count arrivals_per_step = 8;
  // Not quite to 0, so that a server that is free already stays so with its slot in the last bits.
  restarted_by_ = next_arrival_ - prepared_.instants.width;
  next_arrival_ = prepared_.instants.width;
  staff_.shift(restarted_by_);
  room_.shift(restarted_by_);
  empty_at_ -= restarted_by_;
  full_until_ -= restarted_by_;
  const System& system = prepared_.system;
  next_restart_ = arrivals_ + arrivals_per_step * (system.servers + (room_.has_places() ? system.waiting_room : 0));
}

}  // namespace nstar::core
