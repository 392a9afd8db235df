// nstar as a library: load a scenario, run a study, read the result.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace nstar {
inline namespace v1 {

/// Such as "0.1.0".
const char* version();

/// The parts of an InputError's message.
struct ErrorDetails {
  /// A scenario, a data file or an override ("--set servers=0"); empty if no one place is at fault.
  std::string file;
  /// From 1; 0 where there is none.
  int line = 0;
  int column = 0;
  /// The field at fault, such as "policy.N"; empty if there is no one such field.
  std::string path;
  /// What follows the place in what().
  std::string message;
};

/// A scenario or an option that cannot be used. what() is "file:line:column: what is wrong, and how to mend it".
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  /// Catch the error by reference: a copy of it has only the whole of what(), as its `message`.
  [[nodiscard]] ErrorDetails details() const;
};

/// The input is sound, but what was asked for does not cover it: no exact solver applies, say.
class NotSupported : public InputError {
 public:
  using InputError::InputError;
};

/// A number in a scenario, which an override "PATH=VALUE" changes.
struct NumericField {
  /// A `share` is from 0 to 1. A `duration` and a `rate` are in the scenario's time_unit.
  enum class Kind { count, number, share, duration, rate };
  std::string path;
  /// A name for people; the path, if the field has none.
  std::string label;
  std::string help;
  Kind kind = Kind::number;
  /// Infinity for "unlimited".
  double value = 0;
  /// What the field allows by itself; `max` may be infinity. Other fields may narrow this.
  double min = 0;
  double max = 0;
  bool min_excluded = false;
  bool max_excluded = false;
  bool may_be_unlimited = false;
};

/// A valid scenario. It never changes, is cheap to copy, and may be used by several threads at once.
class Scenario {
 public:
  /// Each override is "PATH=VALUE", as for --set. Throws InputError.
  static Scenario from_file(const std::string& path, const std::vector<std::string>& overrides = {});

  /// From YAML or JSON. Data files are relative to the working directory.
  static Scenario from_text(const std::string& text, const std::vector<std::string>& overrides = {});

  /// What loading would have given with these overrides after the others. It reads a data file only for a column or a
  /// file that the scenario has not named before. Throws InputError.
  [[nodiscard]] Scenario with(const std::vector<std::string>& overrides) const;

  /// arrivals.rate, and then each number of the resolved scenario outside `search` and `variants`.
  [[nodiscard]] std::vector<NumericField> fields() const;

 private:
  friend struct Access;
  struct State;
  explicit Scenario(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

/// The text of each bundled scenario by its name ("n-policy"), and of each file that they read ("requests.csv").
const std::map<std::string, std::string>& examples();

struct Options {
  /// As --method: "simulate" or "exact"; for `plan`, also "steady".
  std::string method = "simulate";
  /// As --metrics: names, "all", or for `compare` and `sweep` also "distributions".
  std::vector<std::string> metrics;
  /// 0 for every core. It never changes a result.
  int threads = 0;
  /// Polled often, from any thread. Once it is true, the study returns what it has.
  std::function<bool()> stop_requested;
  /// Called from one thread at a time, with the customers simulated so far.
  std::function<void(std::int64_t)> progress;
};

/// As --time-limit: a study under these options stops so many seconds after this call, and returns what it has. The
/// limit wraps `stop_requested`, so set that first. Throws InputError unless the time is above 0.
Options with_time_limit(Options options, double seconds);

/// A value with its confidence interval.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

/// What a study found. Its parts are reached by JSON Pointers into json(), such as "/best/settings/policy.N".
/// A pointer that leads to nothing, or to another kind of value, throws std::out_of_range.
class Result {
 public:
  /// The bytes that the program prints for each --format.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string csv() const;
  /// The scenario's manifest, or a new one, with the setting that `optimize` recommends or that `evaluate` or `check`
  /// was given. Throws NotSupported for any other result, with no answer, and for a policy that is no real autoscaler.
  [[nodiscard]] std::string manifest() const;

  /// The bytes of the .xlsx file that --output writes. Throws NotSupported in a build without libxlsxwriter.
  [[nodiscard]] std::string workbook() const;

  /// The names of the tables that this result has, such as "periods".
  [[nodiscard]] std::vector<std::string> tables() const;
  /// One of those as CSV, as for --table. Throws InputError for any other name.
  [[nodiscard]] std::string table(const std::string& name) const;

  /// The page that --report writes. It shows `command`, if given, as the way to make it again. That of `optimize` runs
  /// the settings around the answer, and that of `compare` the distributions, under the options' threads,
  /// stop_requested and progress. That of `check` does not exist, and throws NotSupported.
  [[nodiscard]] std::string html(const std::string& command = "", const Options& options = {}) const;

  /// They say when the figures are in doubt.
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// False if `optimize` or `plan` found nothing that meets the constraints, for which the program exits with 3, and
  /// if a time limit came before any figures.
  [[nodiscard]] bool has_answer() const;
  /// As --require-feasible: a line for each part that is not `feasible`. Throws InputError if there is no constraint,
  /// since nothing could then fail, and for `check` and `fit`.
  [[nodiscard]] std::vector<std::string> not_feasible() const;

  /// False for a part that is absent or null, such as "/best" when nothing meets the constraints.
  [[nodiscard]] bool has(const std::string& pointer) const;
  /// "unlimited" is infinity, and true is 1.
  [[nodiscard]] double number(const std::string& pointer) const;
  [[nodiscard]] Estimate estimate(const std::string& pointer) const;
  [[nodiscard]] std::string string(const std::string& pointer) const;
  /// The length of a list.
  [[nodiscard]] std::size_t size(const std::string& pointer) const;

  /// Whether Options::stop_requested, or a time limit, cut the study short.
  [[nodiscard]] bool interrupted() const;
  /// Whether it was a time limit.
  [[nodiscard]] bool timed_out() const;

 private:
  friend struct Access;
  struct State;
  explicit Result(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

// Each does what the command of its name does, and throws InputError where that would exit with status 2.
Result optimize(const Scenario& scenario, const Options& options = {});
Result evaluate(const Scenario& scenario, const Options& options = {});
/// Compares the scenario's variants with it.
Result compare(const Scenario& scenario, const Options& options = {});
/// Compares each scenario with the first, as the command does with several files; or a lone one with its variants.
Result compare_scenarios(const std::vector<Scenario>& scenarios, const Options& options = {});
/// As compare_scenarios, but each is tuned first, as with --optimize.
Result compare_optimized(const std::vector<Scenario>& scenarios, const Options& options = {});
/// Each axis is "PATH=VALUES", as for --vary. The values may be text: "service.type=gamma,weibull".
Result sweep(const Scenario& scenario, const std::vector<std::string>& axes, const Options& options = {});
Result plan(const Scenario& scenario, const Options& options = {});
Result transient(const Scenario& scenario, const Options& options = {});
Result check(const Scenario& scenario);
/// Each log is a path or a pattern. Each setting is an option of the command as "NAME=VALUE": "column=start",
/// "service_column=took", "unit=ms", "seed=2". The result's text() is the fitted scenario.
Result fit(const std::vector<std::string>& logs, const std::vector<std::string>& settings = {},
           const Options& options = {});

}  // namespace v1
}  // namespace nstar
