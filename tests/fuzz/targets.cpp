#include "fuzz/targets.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "input/arguments.hpp"
#include "input/data/log.hpp"
#include "input/load.hpp"
#include "input/numbers.hpp"
#include "model/fields.hpp"
#include "model/load.hpp"
#include "model/path.hpp"
#include "model/validity.hpp"
#include "support/tree_json.hpp"

namespace nstar::core::fuzz {
namespace {

void require(bool holds, std::string_view broken) {
  if (!holds) throw std::logic_error(std::string(broken));
}

/// False if the action ends with the error for bad input.
template <class Error, class Action>
bool accepts(const Action& action) {
  try {
    action();
    return true;
  } catch (const Error& error) {
    require(*error.what() != '\0', "an error has no message");
    return false;
  }
}

/// Every data file holds `data`, so that no input can name a real one.
std::optional<Scenario> read(std::string_view text, std::vector<std::string> overrides = {},
                             std::string_view data = "") {
  const LoadOptions options{std::move(overrides), [&](const std::string&, Count) { return std::string(data); }};
  std::optional<Scenario> scenario;
  accepts<InputError>([&] { scenario = load_scenario_text(text, "f.yaml", "", options).scenario; });
  return scenario;
}

void check_scenario(const Scenario& scenario) {
  if (scenario.left_out.empty()) {
    require(load(scenario.system) >= 0, "the load is negative or not a number");
    find_overload(scenario.system);
  }
  const std::string resolved = testing::as_json(describe(scenario));
  try {
    const LoadOptions no_files{{}, [](const std::string&, Count) -> std::string { throw std::bad_function_call(); }};
    load_scenario_text(resolved, "resolved", "", no_files);
  } catch (const InputError& error) {
    require(false, fmt::format("the resolved scenario is refused: {}\n{}", error.what(), resolved));
  } catch (const std::bad_function_call&) {
    return;  // it names a file
  }
}

bool fuzz_numbers(std::string_view text) {
  bool accepted = accepts<ScenarioError>([&] { input::parse_seed_value(text, "seed"); });
  accepted |= accepts<ScenarioError>([&] { input::parse_time_unit(text, "unit"); });
  require(!std::isnan(input::parse_relative(text).value_or(1)), "a percentage is not a number");
  for (const Quantity quantity : {Quantity::count, Quantity::share, Quantity::duration, Quantity::rate}) {
    const ValueRule rule{.quantity = quantity, .may_be_unlimited = quantity == Quantity::count};
    // The unit varies with the text, since each refusal costs an exception.
    const auto unit = static_cast<TimeUnit>(text.size() % 6);
    double value = 0;
    if (!accepts<ScenarioError>([&] { value = input::parse_value(text, rule, unit, "x"); })) continue;
    require(value >= 0 && (std::isfinite(value) || rule.may_be_unlimited), "a value breaks its rule");
    require(input::parse_value(fmt::format("{}", value), rule, unit, "x") == value, "a value does not read back");
    accepted = true;
  }
  return accepted;
}

constexpr std::array<std::string_view, 3> base_scenarios{
    "time_unit: s\narrivals: {type: gamma, mean: 2, cv: 2}\nservice: {type: uniform, min: 0, max: 2}\n"
    "policy: {N: 2}\nconstraints: {service_level: {min: 80%, within: 2}}",
    "arrivals: {type: markov_renewal, transitions: [[0, 1], [1, 0]], gaps: [{mean: 1}, {mean: 3}]}\n"
    "service: {by_state: [{mean: 1}, {type: pareto, shape: 3, min: 1}]}\nsearch: {policy.N: auto}",
    "arrivals: {type: profile, interval: 5, counts: [1, 2]}\nservers: [1, 2]\n"
    "service: {type: hyperexponential, probabilities: [0.5, 0.5], means: [1, 2]}"};

/// Each line as a path, and as the value of --metrics and of --vary; and all of them as --set.
bool fuzz_paths(std::string_view text) {
  const std::string_view base = base_scenarios.at(text.size() % base_scenarios.size());
  const Words words = split_words(text, '\n');
  const std::vector<std::string> lines(words.begin(), words.end());
  const std::optional<Scenario> changed = read(base, lines);
  if (changed) check_scenario(*changed);

  static const std::array scenarios{*read(base_scenarios[0]), *read(base_scenarios[1]), *read(base_scenarios[2])};
  const Scenario& scenario = scenarios.at(text.size() % scenarios.size());
  std::string canonical;
  if (accepts<ScenarioError>([&] { canonical = parse_path(split_words(lines[0], '=')[0]).text(); })) {
    require(parse_path(canonical).text() == canonical, "a canonical path does not read back");
  }
  std::vector<Axis> axes;
  const bool varies = accepts<InputError>([&] { axes = parse_axes(scenario, lines); });
  for (const Axis& axis : axes) {
    require(!axis.points.empty(), "an axis has no points");
    accepts<ScenarioError>([&] { find_invalid(with(scenario, axis.points.back()).system); });
  }
  return accepts<InputError>([&] { parse_metrics(scenario, lines[0]); }) || varies || changed;
}

bool fuzz_scenarios(std::string_view text) {
  const std::optional<Scenario> scenario = read(text, {}, "t,n\n1,2\n3,4\n7,1\n");
  if (scenario) check_scenario(*scenario);
  return scenario.has_value();
}

void check_times(const Column& times) {
  require(std::all_of(times->begin(), times->end(), [](double time) { return time >= 0 && std::isfinite(time); }),
          "a time is negative or not finite");
}

constexpr std::array<std::string_view, 5> log_scenarios{
    "time_unit: s\narrivals: {type: trace, file: log, column: t}\nservice: {type: trace, columns: {n: 30 ms}}",
    "time_unit: min\narrivals: {type: trace, file: log, unit: ms, where: {q: a}}\nservice: {mean: 1}",
    "arrivals: {mean: 1}\nservice: {type: empirical, file: log, column: n}",
    "time_unit: min\narrivals: {type: profile, file: log, time_column: t, column: n, interval: 30, fold: day}\n"
    "service: {mean: 1}",
    "time_unit: h\narrivals: {type: profile, file: log, time_column: t, interval: 6}\nservice: {mean: 1}"};

/// As the log of `fit`, and as the data file of a scenario that varies with the size.
bool fuzz_logs(std::string_view bytes) {
  LogRequest request{"log", bytes.size() % 2 == 0 ? "t" : "", bytes.size() % 3 == 0 ? "n" : ""};
  request.read_file = [&](const std::string&, Count) { return std::string(bytes); };
  ArrivalLog log;
  const bool is_log = accepts<InputError>([&] { log = read_log(request); });
  if (is_log) {
    require(log.gaps->size() >= 2 && log.gaps->front() == 0, "a log does not start with a gap of 0 and another");
    check_times(log.gaps);
    require(!log.service || log.service->size() == log.gaps->size(), "the columns differ in length");
    if (log.service) check_times(log.service);
  }
  const std::optional<Scenario> scenario = read(log_scenarios.at(bytes.size() % log_scenarios.size()), {}, bytes);
  if (scenario) check_scenario(*scenario);
  return is_log || scenario;
}

constexpr std::array declared_targets{Target{"numbers", fuzz_numbers}, Target{"paths", fuzz_paths},
                                      Target{"scenarios", fuzz_scenarios}, Target{"logs", fuzz_logs}};

}  // namespace

std::span<const Target> targets() { return declared_targets; }

}  // namespace nstar::core::fuzz
