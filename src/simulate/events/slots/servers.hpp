// Servers that each have an identity and several slots: who is on which, and when each service ends.
#pragma once

#include <bit>
#include <cstdint>
#include <tuple>

#include "fields/limits.hpp"
#include "model/system.hpp"
#include "simulate/events/customer.hpp"
#include "simulate/events/min_heap.hpp"
#include "simulate/events/slots/wear.hpp"
#include "simulate/events/tournament.hpp"

namespace nstar::core {

/// A customer in service.
struct Job {
  /// The reading of its server's `progress` at which it is done.
  double time = 0;
  double wait = 0;
  Customer customer;
  bool operator<(const Job& other) const { return time < other.time; }
};

/// All customers on a server advance at one pace, 1 / s(k). So a server keeps one reading of progress, and a change of
/// pace moves no customer's entry. A pool says when servers start and stop.
class SlotServers {
 public:
  using Id = std::size_t;
  enum class State { gone, starting, ready, stopped };
  /// Which of two servers with as many customers gets the next one.
  enum class Tie { oldest, last_idle };

  struct Finished {
    Job job;
    Id server = 0;
    /// `gone` if this was the last customer of a stopped server.
    State state = State::ready;
    bool is_idle = false;
  };

  SlotServers(const System& system, Tie tie)
      : slowdown_(system.slowdown),
        slots_(system.concurrency),
        tie_(tie),
        packs_(system.routing.value_or(tie == Tie::last_idle ? Routing::pack : Routing::spread) == Routing::pack) {}

  [[nodiscard]] Count customers() const { return customers_; }
  [[nodiscard]] Count customers_on_stopped() const { return customers_on_stopped_; }
  [[nodiscard]] Count stopped() const { return stopped_; }
  [[nodiscard]] Count down() const { return wear_ ? wear_->down() : 0; }
  [[nodiscard]] Count ready() const { return ready_ + spare_; }
  [[nodiscard]] Count ready_and_busy() const { return ready_and_busy_; }
  [[nodiscard]] bool has_free_slot() const { return routes_.least() < infinity || spare_ > 0; }
  [[nodiscard]] double next_departure() const { return departures_.least(); }
  [[nodiscard]] State state(Id id) const { return servers_[id].state; }
  /// Ids are used again, but no two servers have the same number of birth.
  [[nodiscard]] std::uint64_t birth(Id id) const { return servers_[id].birth; }

  Id add_starting() {
    if (unused_.empty()) grow();
    const Id id = unused_.back();
    unused_.pop_back();
    Server& server = servers_[id];
    server.state = State::starting;
    server.precedence = server.birth = ++births_;
    return id;
  }

  void make_ready(Id id) {
    servers_[id].state = State::ready;
    ++ready_;
    note_idle(servers_[id]);
    update_route(id);
  }

  /// Ready servers that get an identity only with their first customer, so that there can be any number of them.
  void add_spare(Count servers) { spare_ += servers; }

  /// Returns whether the server that takes the customer was idle.
  [[gnu::always_inline]] bool start(const Customer& customer, double wait, double now, double work) {
    if (spare_ > 0 && prefers_spare()) [[unlikely]] {
      --spare_;
      make_ready(add_starting());
    }
    const Id id = routes_.winner();
    Server& server = servers_[id];
    const bool was_idle = server.jobs.size() == 0;
    server.progress = was_idle ? 0 : progress_at(server, now);
    server.jobs.push({server.progress + work, wait, customer});
    ++customers_;
    ready_and_busy_ += Count{was_idle};
    update_pace(id, now);
    update_route(id);
    return was_idle;
  }

  /// Ends the service that is due first.
  [[gnu::always_inline]] Finished finish(double now) {
    const Id id = departures_.winner();
    Server& server = servers_[id];
    const Job job = server.jobs.pop();
    server.progress = job.time;
    --customers_;
    update_pace(id, now);
    const bool is_idle = server.jobs.size() == 0;
    if (server.state == State::stopped) [[unlikely]] {
      --customers_on_stopped_;
      stopped_ -= Count{is_idle};
      if (is_idle) release(id);
    } else {
      ready_and_busy_ -= Count{is_idle};
      if (is_idle) note_idle(server);
      update_route(id);
    }
    return {job, id, server.state, is_idle};
  }

  /// It takes no more customers, and is gone once it is empty.
  void stop(Id id) {
    Server& server = servers_[id];
    ready_ -= Count{server.state == State::ready};
    routes_.set(id, infinity);
    if (server.jobs.size() == 0) return release(id);
    server.state = State::stopped;
    ++stopped_;
    --ready_and_busy_;
    customers_on_stopped_ += load(server);
  }

  /// Makes up to so many stopped servers ready again, and returns how many.
  Count revive(Count most) {
    const Count count = std::min(most, stopped_);
    for (Id id = 0, left = count; left > 0; ++id) {
      if (servers_[id].state != State::stopped) continue;
      --left;
      --stopped_;
      ++ready_and_busy_;
      customers_on_stopped_ -= load(servers_[id]);
      make_ready(id);
    }
    return count;
  }

  void let_wear(const Wear& wear) { wear_.emplace(wear); }

  /// Runs the event that is due first, unless it is a departure. While a server is down, nobody on it advances.
  bool fails_or_mends(double now) {
    const Id id = departures_.winner();
    if (!wear_ || !wear_->fails_next(id)) return false;
    Server& server = servers_[id];
    if (wear_->is_down(id)) {
      wear_->mend(id);
      update_pace(id, now);
    } else {
      server.progress = progress_at(server, now);
      departures_.set(id, wear_->fail(id, now));
    }
    if (server.state == State::ready) update_route(id);
    return true;
  }

  /// The customer to put out first: of the last class, the one who came last. Its type is -1 if there is none.
  struct Seat {
    int type = -1;
    double first_arrival = 0;
    Count customer = 0;
    Id server = 0;
    auto operator<=>(const Seat&) const = default;
  };
  [[nodiscard]] Seat least_urgent() const {
    Seat last;
    for (Id id = 0; id < servers_.size(); ++id) {
      if (servers_[id].state != State::ready || is_down(id)) continue;
      for (const Job& job : servers_[id].jobs.events())
        last = std::max(last, Seat{job.customer.type, job.customer.first_arrival, job.customer.id, id});
    }
    return last;
  }

  /// Gives that customer's slot to another. In both jobs, `time` is the work that is left.
  Job put_out_for(Job urgent, double now) {
    const Seat seat = least_urgent();
    Server& server = servers_[seat.server];
    server.progress = progress_at(server, now);
    const auto is_put_out = [&](const Job& job) { return job.customer.id == seat.customer; };
    Job job = *std::ranges::find_if(server.jobs.events(), is_put_out);
    job.time = std::max(job.time - server.progress, 0.0);
    server.jobs.erase_if(is_put_out);
    urgent.time += server.progress;
    server.jobs.push(urgent);
    update_pace(seat.server, now);
    return job;
  }

  /// Stops ready servers: those with the fewest customers, and of those the newest.
  void stop_least_busy(Count count) {
    const Count spares = std::min(count, spare_);
    spare_ -= spares;
    if (count == spares) return;
    choice_.clear();
    for (Id id = 0; id < servers_.size(); ++id) {
      if (servers_[id].state == State::ready) choice_.push_back(id);
    }
    const auto last = choice_.begin() + (count - spares);
    std::nth_element(choice_.begin(), last, choice_.end(), [&](Id a, Id b) {
      return std::tuple(load(servers_[a]), birth(b)) < std::tuple(load(servers_[b]), birth(a));
    });
    std::for_each(choice_.begin(), last, [&](Id id) { stop(id); });
  }

  /// Ends a stopped server at once, and calls `cut_short` with each customer who was still on it.
  void kill(Id id, double now, const auto& cut_short) {
    Server& server = servers_[id];
    if (is_down(id)) wear_->mend(id);
    --stopped_;
    customers_ -= load(server);
    customers_on_stopped_ -= load(server);
    while (server.jobs.size() > 0) cut_short(server.jobs.pop().customer);
    update_pace(id, now);
    release(id);
  }

  /// Progress is set back to 0 as well, which keeps its digits on a server that never empties.
  void shift(double by) {
    departures_.shift(by);
    if (wear_) wear_->shift(by);
    for (Server& server : servers_) {
      server.updated -= by;
      server.jobs.change_all([&](Job& job) {
        job.time -= server.progress;
        job.customer.shift(by);
      });
      server.progress = 0;
    }
  }

 private:
  struct Server {
    MinHeap<Job> jobs;
    /// The service that each customer on it gets, added up until the time `updated`; and s(k) since then.
    double progress = 0;
    double updated = 0;
    double stretch = 1;
    std::uint64_t birth = 0;
    /// The lower wins a tie in routing.
    std::uint64_t precedence = 0;
    State state = State::gone;
  };

  static constexpr int load_bits = 24;
  static constexpr int precedence_bits = 37;
  static_assert(limits::present < Count{1} << load_bits);

  static Count load(const Server& server) { return static_cast<Count>(server.jobs.size()); }
  static double progress_at(const Server& server, double now) {
    return server.progress + (now - server.updated) / server.stretch;
  }

  [[nodiscard]] bool prefers_spare() const {
    return routes_.least() == infinity || (!packs_ && load(servers_[routes_.winner()]) > 0);
  }

  void note_idle(Server& server) {
    if (tie_ == Tie::last_idle) server.precedence = ~++idle_spells_;
  }

  [[gnu::always_inline]] void update_pace(Id id, double now) {
    Server& server = servers_[id];
    server.updated = now;
    if (server.jobs.size() == 0) return set_next_event(id, infinity, now);
    while (stretches_.size() < server.jobs.size()) stretches_.push_back(slowdown_(std::ssize(stretches_) + 1));
    server.stretch = stretches_[server.jobs.size() - 1];
    set_next_event(id, now + std::max(server.jobs.top().time - server.progress, 0.0) * server.stretch, now);
  }

  [[gnu::always_inline]] void set_next_event(Id id, double departure, double now) {
    if (wear_) [[unlikely]] {
      departure = wear_->next_event(id, departure, now);
    }
    departures_.set(id, departure);
  }

  [[nodiscard]] bool is_down(Id id) const { return wear_ && wear_->is_down(id); }

  /// Positive doubles are in the order of their bits, so one of them can rank servers by load and then by precedence.
  [[gnu::always_inline]] void update_route(Id id) {
    constexpr auto low = [](std::uint64_t value, int bits) { return value & ((std::uint64_t{1} << bits) - 1); };
    const Server& server = servers_[id];
    const std::uint64_t rank = low(packs_ ? ~server.jobs.size() : server.jobs.size(), load_bits);
    const std::uint64_t bits =
        (((std::uint64_t{1} << load_bits) | rank) << precedence_bits) | low(server.precedence, precedence_bits);
    routes_.set(id, load(server) < slots_ && !is_down(id) ? std::bit_cast<double>(bits) : infinity);
  }

  void release(Id id) {
    servers_[id].state = State::gone;
    unused_.push_back(id);
  }

  [[gnu::noinline]] void grow() {
    const std::size_t before = servers_.size();
    servers_.resize(std::max<std::size_t>(2 * before, 1));
    for (Id id = servers_.size(); id > before; --id) unused_.push_back(id - 1);
    departures_ = departures_.widened(servers_.size());
    routes_ = routes_.widened(servers_.size());
  }

  const Slowdown& slowdown_;
  Count slots_;
  Tie tie_;
  bool packs_;
  /// s(k), from k = 1, as far as it has been needed.
  std::vector<double> stretches_;
  std::vector<Server> servers_;
  std::vector<Id> unused_;
  std::vector<Id> choice_;
  /// By id: each server's next departure, failure or repair; and its claim to the next customer, which is infinite if
  /// it has none.
  Tournament departures_{std::vector{infinity}};
  Tournament routes_{std::vector{infinity}};
  Count customers_ = 0;
  Count customers_on_stopped_ = 0;
  Count stopped_ = 0;
  Count ready_ = 0;
  Count ready_and_busy_ = 0;
  Count spare_ = 0;
  std::uint64_t births_ = 0;
  std::uint64_t idle_spells_ = 0;
  std::optional<Wear> wear_;
};

}  // namespace nstar::core
