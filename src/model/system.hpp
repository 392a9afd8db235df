// The queue itself: everything that decides what a simulation or a solver returns.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "distributions/distribution.hpp"
#include "fields/basics.hpp"
#include "model/batch.hpp"
#include "model/breakdowns.hpp"
#include "model/by_interval.hpp"
#include "model/group.hpp"
#include "model/slowdown.hpp"
#include "model/time_of_day.hpp"
#include "model/wall_clock.hpp"
#include "policies/policy.hpp"

namespace nstar::core {

/// Independent gaps.
struct Renewal {
  Distribution gap;
  bool operator==(const Renewal&) const = default;
};

/// At each arrival the chain jumps to a state k: the customer has type k, and the next gap comes from gaps[k].
struct MarkovRenewal {
  std::vector<std::vector<double>> transitions;
  std::vector<Distribution> gaps;
  bool operator==(const MarkovRenewal&) const = default;
};

/// Gaps that repeat in order.
struct Sequence {
  std::vector<double> gaps;
  bool operator==(const Sequence&) const = default;
};

/// How logged traffic divides into periods. Times are the log's own, before any `factor`.
struct Periods {
  /// As the scenario gives it. Summer time makes some days an hour longer or shorter.
  double length = 0;
  /// The length of a day; infinite if the unit is unknown.
  double day = infinity;
  /// When each begins, and the last ends. The first is 0.
  std::vector<double> edges = {};
  /// For each edge, the first arrival of a trace, or interval of a profile, that is not before it.
  std::vector<std::size_t> first_rows = {};
  /// What the log's clock reads as each begins; empty if it has none.
  std::vector<std::string> clocks = {};
  /// Of the periods that were left out.
  std::vector<std::string> warnings = {};
  /// False if a study has only cut the data up to look at them, and no more such periods are to come.
  bool go_on = true;

  [[nodiscard]] std::size_t size() const { return edges.size() - 1; }
};

/// Where each row of a log that was merged from those of several classes came from.
struct MergedRows {
  struct Row {
    std::size_t customer_class = 0;
    std::size_t own_row = 0;
  };
  std::vector<Row> rows;
  /// Of the rows, by class.
  std::vector<double> shares;
};

/// Logged arrivals. Customer i comes scale * gaps[i] after the one before. Time 0 is the start of the first period, or
/// with no periods the first arrival.
struct Trace {
  SummedColumn gaps;
  double scale = 1;
  DataSource source;
  std::shared_ptr<const Periods> periods = {};
  /// The length of a day, before scaling; infinite if the unit is unknown.
  double day = infinity;
  /// None if the times are bare numbers.
  std::optional<WallClock> clock = {};
  /// What such numbers read at time 0.
  double origin = 0;
  std::shared_ptr<const MergedRows> merged = {};
  bool operator==(const Trace&) const = default;
};

/// Where a profile came from, so that a resolved scenario can name it again.
struct ProfileSource {
  DataSource data;   // its column holds the counts
  std::string fold;  // "day", "week" or empty
  double scale = 1;  // the rates are this many times the file's
  /// What the column holds: "count", "rate" or "total". If empty, its name and cells decide.
  std::string kind = {};
  std::optional<double> per = {};
  /// In place of the one column: those that are each a day, or the word "all".
  std::vector<std::string> columns = {};
  bool operator==(const ProfileSource&) const = default;
};

/// Poisson arrivals at a rate that is constant in each interval.
struct Profile {
  double interval = 1;
  std::vector<double> rates;
  /// The open time at the start of each interval, where a file covers only part of one. Empty if all are whole.
  std::vector<double> open_times;
  double volume_cv = 0;
  /// How many intervals share one volume factor; 0 for the whole profile.
  Count intervals_per_day = 0;
  bool repeat = false;
  /// Seconds after midnight (for a folded week, Monday's) at time 0, where a file gives clock times.
  std::optional<double> clock_start;
  std::optional<ProfileSource> source = std::nullopt;
  /// Where days were folded and their totals vary more than Poisson allows: the volume_cv that explains the excess.
  std::optional<double> measured_volume_cv = std::nullopt;
  std::shared_ptr<const Periods> periods = {};
  /// None unless a file gives clock times, or there are opening hours.
  std::optional<WallClock> clock = {};
  /// Where a file's times are bare numbers, what they read at time 0.
  double origin = 0;
  /// The length of a day; infinite if the unit is unknown.
  double day = infinity;
  std::optional<OpeningHours> open = {};
  /// The share of a file's arrivals that lie outside those hours, and are left out.
  double share_after_hours = 0;
  bool operator==(const Profile&) const = default;
};

using Arrivals = std::variant<Renewal, MarkovRenewal, Sequence, Trace, Profile>;

struct ServiceByState {
  std::vector<Distribution> by_state;
  bool operator==(const ServiceByState&) const = default;
};

/// Customer i of a trace needs scale * times[i]: the sum of column * duration in its own row, or the time from
/// its start to its end.
struct ServiceTrace {
  SummedColumn times;
  double scale = 1;
  std::vector<std::pair<std::string, double>> columns;
  /// Has only `start`, `end` and `missing`, and the summary. The rest is that of the arrivals.
  DataSource source = {};
  bool operator==(const ServiceTrace&) const = default;
};

/// A customer needs a draw from `shape`, whose mean is 1, times the mean of the interval in which it arrives.
struct ServiceByInterval {
  Distribution shape;
  ByInterval means;
  bool operator==(const ServiceByInterval&) const = default;
};

using Service = std::variant<Distribution, ServiceByState, ServiceTrace, ServiceByInterval>;

/// Counts of servers, each of which holds until the next begins. model/rota.hpp lays them on the time of a run.
struct Rota {
  std::vector<Count> counts = {};
  /// The time for which each is listed; in a file, the usual time between rows. 0 for a bare list, which has a count
  /// for each open interval of a profile.
  double interval = 0;
  std::optional<TimeOfDay> start = {};
  bool repeat = false;
  // The rest is for a file.
  DataSource source = {};
  /// When each count begins, after the first.
  std::vector<double> times = {};
  /// Whether most rows are `interval` apart, and none less. A longer step is then a break in the rota.
  bool is_even = false;
  /// Of the first row: its clock, or else its bare number.
  std::optional<WallClock> clock = {};
  double origin = 0;
  bool operator==(const Rota&) const = default;

  [[nodiscard]] bool is_bare_list() const { return interval == 0; }
};

struct Retrial {
  /// Whether each customer in the orbit retries, or only the oldest.
  enum class Who { each, head };
  Distribution delay;
  double probability = 1;
  double after_abandon = 0;
  std::optional<Who> discipline = {};
  bool operator==(const Retrial&) const = default;

  [[nodiscard]] bool is_by_head() const { return discipline == Who::head; }

  static constexpr auto fields() {
    return std::tuple{
        Declared(&Retrial::delay, {.name = "delay",
                                   .rule = rules::map,
                                   .description = "The time until a customer in the orbit retries",
                                   .contents = Section::timing,
                                   .is_required = true}),
        Declared(&Retrial::probability,
                 {"probability", rules::share, "That a blocked customer goes to, or stays in, the orbit"}),
        Declared(&Retrial::after_abandon,
                 {"after_abandon", rules::share, "That a customer who abandons goes to the orbit"}),
        Declared(&Retrial::discipline, {.name = "discipline",
                                        .rule = rules::text,
                                        .description = "Whether each in the orbit retries, or only the oldest",
                                        .choices = "each head"})};
  }
};

struct Cost {
  double holding = 0;
  double startup = 0;
  double server = 0;
  double running = 0;
  double loss = 0;
  double abandon = 0;
  double batch = 0;
  bool operator==(const Cost&) const = default;

  static constexpr auto fields() {
    return std::tuple{
        Declared(&Cost::holding, {.name = "holding",
                                  .rule = rules::price_per_time,
                                  .description = "Per customer in the system, per time",
                                  .alias = "h"}),
        Declared(&Cost::startup,
                 {.name = "startup", .rule = rules::price, .description = "Per switch-on", .alias = "R"}),
        Declared(&Cost::server, {"server", rules::price_per_time, "Per server, on or off, per time"}),
        Declared(&Cost::running, {"running", rules::price_per_time, "Per server that is not off, per time"}),
        Declared(&Cost::loss, {"loss", rules::price, "Per customer who is blocked and leaves unserved"}),
        Declared(&Cost::abandon, {"abandon", rules::price, "Per customer who abandons and leaves unserved"}),
        Declared(&Cost::batch, {"batch", rules::price, "Per batch; without batches, per service"})};
  }
};

/// The prices in which a class differs from its scenario.
struct ClassCost {
  std::optional<double> holding;
  std::optional<double> loss;
  std::optional<double> abandon;
  bool operator==(const ClassCost&) const = default;

  static constexpr auto fields() {
    constexpr auto of_all = Cost::fields();
    return std::tuple{Declared(&ClassCost::holding, std::get<0>(of_all).field),
                      Declared(&ClassCost::loss, std::get<4>(of_all).field),
                      Declared(&ClassCost::abandon, std::get<5>(of_all).field)};
  }
};

/// A kind of customer. model/classes.hpp fills in what it takes from the scenario.
struct CustomerClass {
  std::string name;
  Arrivals arrivals;
  std::optional<Group> group = {};
  std::optional<Service> service = {};
  /// A class may wait for ever although the scenario's customers do not.
  bool has_own_patience = false;
  std::optional<Distribution> patience = {};
  ClassCost cost = {};
  bool operator==(const CustomerClass&) const = default;
};

enum class Discipline { priority, preemptive, fifo };

struct System {
  /// With classes, those of them all: their merged logs, the sum of their profiles, or else Poisson at their total
  /// rate. These give the run its calendar, but the customers come from each class's own.
  Arrivals arrivals;
  Service service;
  /// May be `unlimited`. With a schedule, its largest count.
  Count servers = 1;
  /// One count for each interval of a profile; empty if the number is fixed.
  std::vector<Count> schedule;
  Count waiting_room = unlimited;
  std::optional<Distribution> patience;
  std::optional<Retrial> retrial;
  std::optional<Policy> policy;
  Cost cost;
  /// How many customers one server takes at once. May be `unlimited`.
  Count concurrency = 1;
  Slowdown slowdown = {};
  /// If none is given: `pack` under per_server, else `spread`.
  std::optional<Routing> routing = {};
  /// Where it changes only between the intervals of a profile, `schedule` follows from it.
  std::optional<Rota> rota = {};
  /// With classes, each has its own.
  std::optional<Group> group = {};
  /// The most urgent is first.
  std::vector<CustomerClass> classes = {};
  /// If none is given: `priority`.
  std::optional<Discipline> discipline = {};
  std::optional<Batch> batch = {};
  std::optional<Breakdowns> breakdowns = {};
  bool operator==(const System&) const = default;

  /// Classes, arrivals, service and servers depend on one another, so they are read by hand, and declared in
  /// field_table.cpp.
  static constexpr auto fields() {
    return std::tuple{
        Declared(&System::concurrency, {.name = "concurrency",
                                        .rule = rules::servers,
                                        .description = "How many customers one server takes at once",
                                        .label = "Slots on each server"}),
        Declared(&System::slowdown, {.name = "slowdown",
                                     .rule = rules::share,
                                     .description = "What each further customer on a server adds to the time of all; "
                                                    "or a map from the customers on it to a factor",
                                     .contents = Section::named,
                                     .label = "Slowdown"}),
        Declared(&System::routing, {.name = "routing",
                                    .rule = rules::text,
                                    .description = "Whether the server with the fewest or the most gets a customer",
                                    .choices = "spread pack"}),
        Declared(&System::discipline, {.name = "discipline",
                                       .rule = rules::text,
                                       .description = "The order in which the classes are served",
                                       .choices = "priority preemptive fifo"}),
        Declared(&System::batch,
                 {"batch", rules::map, "How a server takes several customers together", Section::batch}),
        Declared(&System::breakdowns,
                 {"breakdowns", rules::map, "How servers fail and are repaired", Section::breakdowns}),
        Declared(&System::waiting_room, {.name = "waiting_room",
                                         .rule = rules::places,
                                         .description = "Places beside the servers",
                                         .label = "Waiting room",
                                         .tuning = {Effect::admits}}),
        Declared(&System::patience, {"patience", rules::map_or_never,
                                     "The time after which a waiting customer abandons", Section::timing}),
        Declared(&System::retrial, {"retrial", rules::map, "How blocked customers try again", Section::retrial}),
        Declared(&System::policy, {"policy", rules::map, "When servers switch on and off", Section::policy}),
        Declared(&System::cost, {"cost", rules::map, "The prices that make up cost_rate", Section::cost})};
  }
};

}  // namespace nstar::core
