// The file that --report names.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "cli/arguments.hpp"

namespace nstar::core {

class ReportFile {
 public:
  /// Tries the path out and leaves nothing behind, so that no run is spent on a report that cannot be saved. Throws
  /// InputError for a path that holds something other than a report, and std::runtime_error for one that is unwritable.
  explicit ReportFile(std::string path);

  /// Writes beside the file and renames, so that a failure leaves an earlier report whole.
  void save(std::string_view html) const;

 private:
  void write_beside(std::string_view html, bool then_rename) const;
  [[noreturn]] void fail(int cause) const;

  std::string given_;
  /// With symbolic links followed.
  std::filesystem::path target_;
};

/// In quotes, if a shell needs them.
std::string shell_word(std::string_view word);

/// The command as a shell would take it, without the options that change no result.
std::string command_line(const Arguments& arguments);

}  // namespace nstar::core
