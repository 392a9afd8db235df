#include "cli/verdict.hpp"

#include <ostream>

#include "input/error.hpp"

namespace nstar::core {
namespace {

/// Returns whether every part is feasible.
bool passes_gate(const Result& result, std::ostream& messages) {
  constexpr std::size_t most_named = 10;
  const std::vector<std::string> failures = result.not_feasible();
  for (std::size_t i = 0; i < failures.size() && i < most_named; ++i) {
    messages << "nstar: --require-feasible: " << printable(failures[i]) << '\n';
  }
  if (failures.size() > most_named) {
    messages << "nstar: --require-feasible: and " << failures.size() - most_named << " more\n";
  }
  return failures.empty();
}

}  // namespace

ExitStatus exit_status_of(const Result& result, bool requires_feasible, std::ostream& messages) {
  if (result.interrupted() && !result.timed_out()) return ExitStatus::interrupted;
  const bool is_out_of_time = result.timed_out() && !result.has_answer();
  if (is_out_of_time) messages << "nstar: the time limit was reached before there was an answer; raise --time-limit\n";
  if (requires_feasible && !passes_gate(result, messages)) return ExitStatus::nothing_feasible;
  if (is_out_of_time) return ExitStatus::out_of_time;
  return result.has_answer() ? ExitStatus::done : ExitStatus::nothing_feasible;
}

}  // namespace nstar::core
