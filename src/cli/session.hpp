// One run of the program: what a command needs from the command line and the terminal.
#pragma once

#include <deque>
#include <iosfwd>

#include "cli/arguments.hpp"
#include "cli/progress.hpp"
#include "input/load.hpp"
#include "output/write.hpp"
#include "study/options.hpp"

namespace nstar {

enum class ExitStatus { done = 0, machine_fault = 1, bad_input = 2, nothing_feasible = 3, interrupted = 130 };

class Session {
 public:
  /// Throws InputError for a bad --format, --method or --threads.
  Session(Arguments arguments, std::ostream& out);

  [[nodiscard]] const Arguments& arguments() const { return arguments_; }
  [[nodiscard]] std::ostream& out() { return out_; }

  /// Reads the command's first file, or a later one, with --set and --seed applied. It lives as long as the session.
  const Scenario& load(std::size_t file = 0);

  /// From here on, Ctrl-C stops the study and no longer the program.
  StudyOptions study_options(const Scenario& scenario);

  /// The fault's message, with its place in the first file.
  [[nodiscard]] std::string locate(const Fault& fault) const;

  template <class Result>
  ExitStatus print(const Result& result) {
    progress_.clear();
    write(out_, result, format_);
    return conclude(result);
  }

 private:
  [[nodiscard]] ExitStatus conclude(const ResultBase& result) const;

  Arguments arguments_;
  std::ostream& out_;
  Format format_;
  Method method_;
  int threads_;
  ProgressLine progress_;
  std::deque<LoadedScenario> loaded_;
};

}  // namespace nstar
