#include "simulate/in_order/engine.hpp"

#include "model/periods.hpp"
#include "simulate/fast_engines.hpp"
#include "simulate/in_order/recursion.hpp"

namespace nstar::core {
namespace {

constexpr Features steady_features{Feature::markov_arrivals, Feature::service_by_state};
constexpr Features profile_features{Feature::profile, Feature::service_by_interval, Feature::schedule,
                                    Feature::patience};
/// Each place of the room takes memory, and time when the clock restarts.
constexpr Count largest_room = 1 << 16;

/// The times of more servers would be rounded too far: see FreeTimes.
constexpr Count most_servers = 1 << 14;

/// A steady run counts the work of those who arrive in its window. Where few of them are served, the ends of the window
/// would make that a noisy measure of the servers' time.
constexpr double highest_steady_load = 2;

/// One run through a tape: it opens and closes the window, and tallies the fates where they belong. Until the ledger
/// completes a tally, its Sum::sojourn holds only the time in service.
class RunInOrder {
 public:
  RunInOrder(const Prepared& prepared, const Recording& recording, const Replication& replication, Ledger& ledger,
             ControlRecorder& controls, Fates& fates)
      : recursion(prepared, replication, ledger, fates),
        recording_(recording),
        window_(replication.window),
        ledger_(ledger),
        controls_(controls),
        fates_(fates),
        limits_{prepared.instants.late_after(recording.only_within()),
                prepared.instants.late_after(std::max(recording.quick_abandon, recording.quick_abandoned_attempt)),
                std::get_if<SteadyControls>(&prepared.controls)},
        clock_(prepared.system),
        may_lack_staff_(std::ranges::count(prepared.system.schedule, 0) > 0),
        tally_(clock_.exist() ? &ledger.at(clock_) : &ledger.unmeasured()),
        next_edge_(window_.warm_up) {}

  Recursion recursion;

  /// Takes the block that the recursion has worked out. Returns whether the run goes on.
  bool tally_block(std::size_t rows) {
    opened_at_ -= recursion.restarted_by();
    for (std::size_t row = 0; row < TapeBlock::capacity;) {
      const std::size_t edge = find_edge(row, rows);
      tally_rows(std::exchange(row, edge), edge);
      if (row < TapeBlock::capacity && !(clock_.exist() ? pass_intervals(row, rows) : pass_edge(row))) return false;
    }
    first_customer_ += TapeBlock::capacity;
    return true;
  }

 private:
  /// The first row from this one on that lies past the interval, or at which the window opens or closes.
  [[nodiscard]] std::size_t find_edge(std::size_t row, std::size_t rows) const {
    const double* const arrivals = fates_.arrival.data();
    if (clock_.exist())
      return static_cast<std::size_t>(std::lower_bound(arrivals + row, arrivals + rows, clock_.next_time()) - arrivals);
    const auto row_of = [&](Count customer) {
      return static_cast<std::size_t>(
          std::clamp<Count>(customer - first_customer_, static_cast<Count>(row), static_cast<Count>(rows)));
    };
    const std::size_t last = row_of(window_.latest_end(next_edge_));
    std::size_t edge = row_of(next_edge_);
    while (edge < last && arrivals[edge] < fates_.empty_at[edge]) ++edge;
    return edge;
  }

  void tally_rows(std::size_t first_row, std::size_t end_row) {
    if (first_row == end_row || (!clock_.exist() && tally_ == &ledger_.unmeasured())) return;
    const FateSums sums = sum_fates(fates_, first_row, end_row, limits_);
    const auto count = static_cast<double>(end_row - first_row);
    controls_.arrive(count, sums.offered_work, sums.controls);
    Tally& tally = *tally_;
    tally[Sum::served] += sums.served;
    tally[Sum::lost] += sums.lost;
    tally[Sum::abandoned] += count - sums.served - sums.lost;
    tally[Sum::sojourn] += sums.work;
    tally[Sum::wait] += sums.wait;
    tally[Sum::wait_squared] += sums.wait_squared;
    tally[Sum::waited] += sums.waited;
    tally[Sum::late] += sums.late;
    tally[Sum::abandoned_wait] += std::max(sums.in_line - sums.wait, 0.0);
    tally[Sum::quick_abandons] += sums.quick_abandons;
    tally[Sum::full_time] += sums.full_time;
    tally[Sum::queue_area] += sums.in_line;
    if (sums.latest_in_line > clock_.next_time()) carry_line_over(first_row, end_row);
    if (recording_.waits || recording_.sojourns) bin_times(first_row, end_row);
    if (may_lack_staff_) return follow_busy_periods(first_row, end_row);
    busy_periods_ += sums.found_empty;
    idle_time_ += sums.empty_time;
  }

  [[nodiscard]] bool is_served(std::size_t row) const {
    return fates_.start[row] >= 0 && fates_.start[row] <= fates_.deadline[row];
  }

  /// Moves the time in line after the end of the interval to where it belongs.
  void carry_line_over(std::size_t first_row, std::size_t end_row) {
    const double end = clock_.next_time();
    for (std::size_t row = first_row; row < end_row; ++row) {
      const double leaves = std::min(fates_.start[row], fates_.deadline[row]);
      if (leaves <= end) continue;
      (*tally_)[Sum::queue_area] -= leaves - end;
      ledger_.spread(clock_, end, leaves, Sum::queue_area);
    }
  }

  void bin_times(std::size_t first_row, std::size_t end_row) {
    for (std::size_t row = first_row; row < end_row; ++row) {
      if (!is_served(row)) continue;
      const double wait = fates_.start[row] - fates_.arrival[row];
      if (recording_.waits) tally_->waits.add(wait);
      if (recording_.sojourns) tally_->sojourns.add(wait + fates_.service[row]);
    }
  }

  /// With no staff, customers can be present and yet begin no busy period, which takes a service.
  void follow_busy_periods(std::size_t first_row, std::size_t end_row) {
    for (std::size_t row = first_row; row < end_row; ++row) {
      if (!idle_since_ && fates_.arrival[row] >= fates_.empty_at[row]) idle_since_ = fates_.empty_at[row];
      if (!idle_since_ || !is_served(row)) continue;
      busy_periods_ += 1;
      idle_time_ += fates_.start[row] - *idle_since_;
      idle_since_.reset();
    }
  }

  /// The idle time up to this one that the next busy period will bring in.
  [[nodiscard]] double idle_before(double time, double empty_at) const {
    return time - (may_lack_staff_ && idle_since_ ? *idle_since_ : std::min(empty_at, time));
  }

  void open_window(double time, double empty_at) {
    opened_at_ = time;
    busy_periods_ = 0;
    idle_time_ = -idle_before(time, empty_at);
    controls_.restart();
  }

  void close_window(double time, double empty_at) {
    ledger_.add_cycles(time - opened_at_, busy_periods_, idle_time_ + idle_before(time, empty_at));
  }

  /// Returns whether the run goes on, as does `pass_intervals`.
  bool pass_edge(std::size_t row) {
    const double now = fates_.arrival[row];
    if (window_.whole_cycles && now < fates_.empty_at[row]) ledger_.cut_cycle_short();
    const Count end = window_.warm_up + window_.length;
    if (std::exchange(next_edge_, end) < end) {
      open_window(now, fates_.empty_at[row]);
      tally_ = &ledger_.whole();
    }
    if (first_customer_ + static_cast<Count>(row) < end) return true;
    close_window(now, fates_.empty_at[row]);
    return false;
  }

  bool pass_intervals(std::size_t row, std::size_t rows) {
    const double empty_at = row < rows ? fates_.empty_at[row] : recursion.empty_at();
    while (fates_.arrival[row] >= clock_.next_time()) {
      if (!clock_.is_closed_early()) controls_.end_interval(clock_.interval());
      const bool measured = ledger_.measures(clock_);
      const double time = clock_.next_time();
      clock_.advance();
      if (clock_.is_over() || ledger_.has_passed_window(clock_)) {
        while (recursion.staff().clock().next_time() <= time) recursion.staff().change_shift();
        close_window(clock_.is_over() ? std::max(time, empty_at) : time, empty_at);
        return false;
      }
      if (!measured && ledger_.measures(clock_)) open_window(time, empty_at);
    }
    tally_ = &ledger_.at(clock_);
    return true;
  }

  const Recording& recording_;
  Window window_;
  Ledger& ledger_;
  ControlRecorder& controls_;
  const Fates& fates_;
  FateLimits limits_;
  /// At the latest arrival that was tallied.
  IntervalClock clock_;
  bool may_lack_staff_;
  Tally* tally_;
  Count next_edge_;
  Count first_customer_ = 0;
  double opened_at_ = 0;
  double busy_periods_ = 0;
  double idle_time_ = 0;
  /// Kept only where the staff may lack; nullopt in a busy period.
  std::optional<double> idle_since_ = 0;
};

/// The one run of a steady replication, or the several of a finite one.
class ReplicationInOrder {
 public:
  ReplicationInOrder(const Prepared& prepared, const Recording& recording, const Replication& replication)
      : prepared_(prepared),
        recording_(recording),
        replication_(replication),
        ledger_(prepared.system, recording, replication.window),
        controls_(prepared.controls, recording) {
    start_next_run();
  }

  /// Null once it is over.
  [[nodiscard]] Recursion* recursion() { return run_ ? &run_->recursion : nullptr; }

  void tally_block(std::size_t rows) {
    if (run_ && !run_->tally_block(rows)) start_next_run();
  }

  Outcome finish() && {
    Outcome outcome = std::move(ledger_).finish();
    controls_.add_to(outcome);
    return outcome;
  }

 private:
  void start_next_run() {
    const bool is_finite = is_finite_run(prepared_.system);
    if (runs_ == (is_finite ? replication_.window.length : 1)) return run_.reset();
    const Replication one = is_finite ? Replication{replication_.key.child(runs_), {}} : replication_;
    run_.emplace(prepared_, recording_, one, ledger_, controls_, fates_);
    ++runs_;
  }

  const Prepared& prepared_;
  const Recording& recording_;
  const Replication& replication_;
  Ledger ledger_;
  ControlRecorder controls_;
  Fates fates_;
  Count runs_ = 0;
  std::optional<RunInOrder> run_;
};

}  // namespace

bool can_run_in_order(const Prepared& prepared) {
  const System& system = prepared.system;
  const Features& features = prepared.features;
  const bool has_staff = system.schedule.empty() || std::ranges::max(system.schedule) > 0;
  const bool is_covered = features.has(Feature::profile)
                              ? features.is_within(profile_features) && periods_of(system) == nullptr && has_staff
                              : features.is_within(steady_features | Features{Feature::patience}) ||
                                    (features.is_within(steady_features | Features{Feature::limited_room}) &&
                                     system.waiting_room <= largest_room);
  const bool is_swamped = !features.has(Feature::profile) && load(system) > highest_steady_load;
  return is_covered && !is_swamped && system.servers <= most_servers &&
         !(system.patience && has_atoms(*system.patience)) && times_never_tie(prepared);
}

std::array<Outcome, in_order_at_once> run_in_order(const Prepared& prepared, const Recording& recording,
                                                   std::span<const Replication, in_order_at_once> replications) {
  ReplicationInOrder first(prepared, recording, replications[0]);
  ReplicationInOrder second(prepared, recording, replications[1]);
  while (first.recursion() != nullptr || second.recursion() != nullptr) {
    Recursion* const one = first.recursion();
    Recursion* const other = second.recursion();
    const std::size_t rows = one != nullptr ? one->read_block() : 0;
    const std::size_t other_rows = other != nullptr ? other->read_block() : 0;
    const std::size_t shared = std::min(rows, other_rows);
    if (shared > 0) one->run(0, shared, other);
    if (rows > shared) one->run(shared, rows, nullptr);
    if (other_rows > shared) other->run(shared, other_rows, nullptr);
    first.tally_block(rows);
    second.tally_block(other_rows);
  }
  return {std::move(first).finish(), std::move(second).finish()};
}

}  // namespace nstar::core
