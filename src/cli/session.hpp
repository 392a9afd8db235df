// One run of the program: what a command needs from the command line and the terminal.
#pragma once

#include <deque>
#include <functional>
#include <iosfwd>
#include <optional>

#include "cli/arguments.hpp"
#include "cli/progress.hpp"
#include "cli/report_file.hpp"
#include "input/load.hpp"
#include "output/html/page.hpp"
#include "output/write.hpp"
#include "study/options.hpp"

namespace nstar::core {

enum class ExitStatus { done = 0, machine_fault = 1, bad_input = 2, nothing_feasible = 3, interrupted = 130 };

class Session {
 public:
  /// Throws InputError for a bad --format, --method or --threads, and refuses a --report that cannot be written.
  Session(Arguments arguments, std::ostream& out, Cluster* cluster);

  [[nodiscard]] const Arguments& arguments() const { return arguments_; }
  [[nodiscard]] std::ostream& out() { return out_; }

  /// How every file is to be read.
  [[nodiscard]] FileReader file_reader() const;

  /// Reads the command's first file, or a later one, with --set and --seed applied. It lives as long as the session.
  const Scenario& load(std::size_t file = 0);

  /// From here on, Ctrl-C stops the study and no longer the program.
  StudyOptions study_options(const Scenario& scenario);

  /// For text that is usually saved to a file unread: its warnings then go to standard error as well.
  void repeat_redirected_warnings();

  /// The fault's message, with its place in the first file that was read, or a later one.
  [[nodiscard]] std::string locate(const Fault& fault, std::size_t file = 0) const;

  /// Prints the result, and for --report saves `report_of(result, extras...)`.
  template <class Result, class... Extras>
  ExitStatus print(const Result& result, const Extras&... extras) {
    progress_.clear();
    std::function<Report()> report;
    if constexpr (requires { report_of(result, extras...); }) report = [&] { return report_of(result, extras...); };
    deliver([&] { write(out_, result, format_); }, report);
    return conclude(result);
  }

 private:
  /// A failure of either does not cost the user the other.
  void deliver(const std::function<void()>& print_result, const std::function<Report()>& report);
  [[nodiscard]] ExitStatus conclude(const ResultBase& result) const;

  Arguments arguments_;
  std::ostream& out_;
  Cluster* cluster_;
  Format format_;
  Method method_;
  int threads_;
  bool repeats_warnings_ = false;
  ProgressLine progress_;
  std::deque<LoadedScenario> loaded_;
  std::optional<ReportFile> report_file_;
};

}  // namespace nstar::core
