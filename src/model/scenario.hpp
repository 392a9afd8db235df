// A system together with the questions asked about it.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/constraint.hpp"
#include "model/plan_settings.hpp"
#include "model/system.hpp"

namespace nstar::core {

enum class TimeUnit { none, ms, s, min, h, d };

/// The values that a searched field may take.
struct SearchField {
  enum class Kind { automatic, range, list };
  std::string path;  // canonical: "policy.N1"
  Kind kind = Kind::automatic;
  double min = 0;
  double max = 0;
  std::optional<double> step;
  std::vector<double> values;
};

struct RunSettings {
  std::uint64_t seed = 1;
  double precision = 0.005;
  double confidence = 0.95;
  double tolerance = 0.001;
  Count max_customers = 200'000'000;
  std::optional<Count> customers;
  bool operator==(const RunSettings&) const = default;

  static constexpr auto fields() {
    return std::tuple{
        Declared(&RunSettings::seed, {"seed", rules::seed, "Selects the random numbers"}),
        Declared(&RunSettings::precision,
                 {"precision", rules::open_share, "The relative half-width at which a run stops"}),
        Declared(&RunSettings::confidence,
                 {"confidence", rules::confidence, "The level of intervals, and of the promise of optimize"}),
        Declared(&RunSettings::tolerance,
                 {"tolerance", rules::part, "How much more than the cheapest setting the answer may cost"}),
        Declared(&RunSettings::max_customers,
                 {"max_customers", rules::customers, "The most customers to simulate for one candidate"}),
        Declared(&RunSettings::customers,
                 {"customers", rules::customers, "A fixed number of customers, in place of a precision"})};
  }
};

struct TransientSettings {
  std::vector<double> times;  // ascending
  Count initial = 0;

  static constexpr auto fields() {
    return std::tuple{
        Declared(&TransientSettings::times, {.name = "times",
                                             .rule = rules::duration,
                                             .description = "The times at which to report the state",
                                             .list_depth = 1,
                                             .is_required = true}),
        Declared(&TransientSettings::initial, {"initial", rules::present, "The customers present at time 0"})};
  }
};

/// How text and reports show money. Its keys stand among those of `cost`, and change no figure.
struct Money {
  /// A sign or a code; empty for none.
  std::string currency;
  /// The name of a time in model/money.hpp; empty for the scenario's time unit.
  std::string per;
  /// Whether `per` is only the time in which the prices were written. With no currency either, a resolved
  /// scenario leaves it out, and so stays the same as one that was stored in format 1.
  bool is_per_implied = false;
  bool operator==(const Money&) const = default;

  static constexpr auto fields() {
    return std::tuple{
        Declared(&Money::currency, {"currency", rules::text, "The sign or code that text and reports give money"}),
        Declared(&Money::per,
                 {"per", rules::text, "The time that text and reports give costs per: h, d, month or year"})};
  }
};

/// A value for a field. `unlimited` is infinity here.
struct Setting {
  std::string path;
  double value = 0;
  /// Only a sweep sets a field of text. `value` is then the text's place on its axis.
  std::string text{};
  [[nodiscard]] bool is_text() const { return !text.empty(); }
  bool operator==(const Setting&) const = default;
};
using Settings = std::vector<Setting>;

/// `unlimited` for infinity.
inline Count as_count(double value) { return value == infinity ? unlimited : static_cast<Count>(value); }

/// One dimension of a sweep: the canonical paths that move together, and their values at each point.
struct Axis {
  std::vector<std::string> paths;
  std::vector<Settings> points;
  [[nodiscard]] bool is_text() const { return points.at(0).at(0).is_text(); }
};

struct Scenario;

/// The scenario with a variant's overrides applied. It has no variants of its own, and may be unstable.
struct Variant {
  std::string name;
  std::shared_ptr<const Scenario> scenario;
};

struct Scenario {
  std::string name;
  std::string description;
  TimeUnit time_unit = TimeUnit::none;
  System system;
  std::vector<Constraint> constraints;
  std::vector<SearchField> search;
  /// Searched paths that the file gives no value for. If there are any, `system` holds stand-ins for them and is
  /// not today's setting. Fields with defaults (`servers`, `waiting_room`, costs) are listed only if the default makes
  /// the system invalid. N and the bi-level fields are not listed where the file gives the other of the two.
  std::vector<std::string> left_out;
  /// False if `system.servers` is only the default, as in a file that is meant for `plan`.
  bool gives_servers = true;
  std::vector<Variant> variants;
  /// The names of the variants under which `optimize` and `plan` must meet the constraints too.
  std::vector<std::string> robust;
  Money money;
  std::optional<TransientSettings> transient;
  PlanSettings plan;
  RunSettings run;

  static constexpr auto fields() {
    return std::tuple{
        Declared(&Scenario::transient,
                 {"transient", rules::map, "The start and the times of a transient study", Section::transient}),
        Declared(&Scenario::plan, {"plan", rules::map, "Settings of a staffing plan", Section::plan}),
        Declared(&Scenario::run, {"run", rules::map, "Seed, precision and length of the run", Section::run})};
  }
};

enum class Status { feasible, infeasible, undecided, unstable, invalid };

inline std::string_view name(Status status) {
  constexpr std::array<std::string_view, 5> names{"feasible", "infeasible", "undecided", "unstable", "invalid"};
  return names.at(static_cast<std::size_t>(status));
}

/// One setting of the searched or varied fields, and how it performs.
struct Row {
  Settings settings;
  Status status = Status::undecided;
  Metrics metrics;
};

/// The `within` of the first service-level constraint.
inline std::optional<double> service_level_within(const Scenario& scenario) {
  for (const Constraint& constraint : scenario.constraints) {
    if (is_service_level(constraint.metric.kind)) return constraint.metric.parameter;
  }
  return {};
}

}  // namespace nstar::core
