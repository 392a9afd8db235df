// One run of the program: it turns the command line into the library's arguments, and prints the library's result.
#pragma once

#include <exception>
#include <iosfwd>
#include <optional>

#include "api/host.hpp"
#include "cli/arguments.hpp"
#include "cli/output_file.hpp"
#include "cli/progress.hpp"
#include "cli/verdict.hpp"

namespace nstar::core {

/// The values of --format. The first three are in the order of Format.
inline constexpr std::string_view format_names = "text json csv manifest";

class Session {
 public:
  /// Throws InputError for an option with a bad value, and refuses a file that cannot be written.
  Session(Arguments arguments, std::ostream& out, Cluster* cluster);

  [[nodiscard]] const Arguments& arguments() const { return arguments_; }
  [[nodiscard]] std::ostream& out() { return out_; }
  [[nodiscard]] const Host& host() const { return host_; }
  [[nodiscard]] const Options& options() const { return options_; }

  /// Reads the command's files, with --set and --seed applied. Refuses a --format, --table or --require-feasible that
  /// they rule out, so that no run is spent on it.
  [[nodiscard]] std::vector<nstar::Scenario> load_all() const;
  /// The same for a command with one file.
  [[nodiscard]] nstar::Scenario load() const { return load_all().front(); }

  /// Prints the result, and saves it for --output and --report. A failure to save does not cost the user the printed
  /// result. If its text is usually saved to a file unread, the warnings then go to standard error as well.
  ExitStatus print(const Result& result, bool is_often_unread = false);

 private:
  void refuse_to_replace(const std::vector<std::string>& inputs) const;
  [[nodiscard]] bool writes(OutputFile::Kind kind) const;
  [[nodiscard]] std::string bytes_for(OutputFile::Kind kind, const Result& result, const std::string& html) const;
  /// Returns the first failure, having saved all that it could.
  [[nodiscard]] std::exception_ptr save(const Result& result) const;

  /// Returns false, having said why, if the result lacks the table that --table names, or has no manifest.
  bool write(const Result& result);

  Arguments arguments_;
  std::ostream& out_;
  Host host_;
  /// None for a manifest.
  std::optional<Format> format_;
  Options options_;
  ProgressLine progress_;
  /// Those of --output and --report. Only the first rank writes them.
  std::vector<OutputFile> files_;
};

}  // namespace nstar::core
