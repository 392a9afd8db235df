// One run of the program: it turns the command line into the library's arguments, and prints the library's result.
#pragma once

#include <iosfwd>
#include <optional>

#include "api/host.hpp"
#include "cli/arguments.hpp"
#include "cli/progress.hpp"
#include "cli/report_file.hpp"

namespace nstar::core {

enum class ExitStatus { done = 0, machine_fault = 1, bad_input = 2, nothing_feasible = 3, interrupted = 130 };

class Session {
 public:
  /// Throws InputError for a bad --format, --method or --threads, and refuses a --report that cannot be written.
  Session(Arguments arguments, std::ostream& out, Cluster* cluster);

  [[nodiscard]] const Arguments& arguments() const { return arguments_; }
  [[nodiscard]] std::ostream& out() { return out_; }
  [[nodiscard]] const Host& host() const { return host_; }
  [[nodiscard]] const Options& options() const { return options_; }

  /// Reads the command's first file, or a later one, with --set and --seed applied.
  [[nodiscard]] nstar::Scenario load(std::size_t file = 0) const;

  /// Prints the result, and saves it for --report. A failure to save does not cost the user the printed result.
  /// If its text is usually saved to a file unread, the warnings then go to standard error as well.
  ExitStatus print(const Result& result, bool is_often_unread = false);

 private:
  Arguments arguments_;
  std::ostream& out_;
  Host host_;
  Format format_;
  Options options_;
  ProgressLine progress_;
  /// Only the first rank has one.
  std::optional<ReportFile> report_file_;
};

}  // namespace nstar::core
