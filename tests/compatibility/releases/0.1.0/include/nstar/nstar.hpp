// nstar as a library: load a scenario, run a study, read the result.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace nstar {
inline namespace v1 {

/// Such as "0.1.0".
const char* version();

/// A scenario or an option that cannot be used. what() is "file:line:column: what is wrong, and how to mend it".
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A valid scenario. It never changes, is cheap to copy, and may be used by several threads at once.
class Scenario {
 public:
  /// Each override is "PATH=VALUE", as for --set. Throws InputError.
  static Scenario from_file(const std::string& path, const std::vector<std::string>& overrides = {});

  /// From YAML or JSON. Data files are relative to the working directory.
  static Scenario from_text(const std::string& text, const std::vector<std::string>& overrides = {});

 private:
  friend struct Access;
  struct State;
  explicit Scenario(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

struct Options {
  /// As --method: "simulate" or "exact".
  std::string method = "simulate";
  /// As --metrics: names, or "all".
  std::vector<std::string> metrics;
  /// 0 for every core. It never changes a result.
  int threads = 0;
  /// Polled often, from any thread. Once it is true, the study returns what it has.
  std::function<bool()> stop_requested;
  /// Called from one thread at a time, with the customers simulated so far.
  std::function<void(std::int64_t)> progress;
};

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

  /// False for a part that is absent or null, such as "/best" when nothing meets the constraints.
  [[nodiscard]] bool has(const std::string& pointer) const;
  /// "unlimited" is infinity, and true is 1.
  [[nodiscard]] double number(const std::string& pointer) const;
  [[nodiscard]] Estimate estimate(const std::string& pointer) const;
  [[nodiscard]] std::string string(const std::string& pointer) const;
  /// The length of a list.
  [[nodiscard]] std::size_t size(const std::string& pointer) const;

  /// Whether Options::stop_requested cut the study short.
  [[nodiscard]] bool interrupted() const;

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
/// Each axis is "PATH=VALUES", as for --vary.
Result sweep(const Scenario& scenario, const std::vector<std::string>& axes, const Options& options = {});
Result plan(const Scenario& scenario, const Options& options = {});
Result transient(const Scenario& scenario, const Options& options = {});
Result check(const Scenario& scenario);

}  // namespace v1
}  // namespace nstar
