// A file that --output or --report names.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "cli/arguments.hpp"

namespace nstar::core {

class OutputFile {
 public:
  /// The first three are in the order of Format.
  enum class Kind { text, json, csv, workbook, report };

  /// `option` is --report, or --output, for which the extension gives the kind. Throws InputError for a bad name.
  OutputFile(std::string_view option, std::string path);

  [[nodiscard]] Kind kind() const { return kind_; }

  /// Tries the path out and leaves nothing behind, so that no run is spent on a file that cannot be saved. Throws
  /// InputError for a path that holds something of another kind, and std::runtime_error for one that is unwritable.
  void try_out();

  /// Throws InputError if it is this file, which the program reads.
  void refuse_to_replace(const std::string& input) const;

  /// Writes beside the file and renames, so that a failure leaves an earlier file whole.
  void save(std::string_view bytes) const;

 private:
  void write_beside(std::string_view bytes, bool then_rename) const;
  [[noreturn]] void fail(int cause) const;

  std::string option_;
  std::string given_;
  Kind kind_ = Kind::report;
  /// With symbolic links followed.
  std::filesystem::path target_;
};

/// Writes a temporary file beside the target, and renames it to that or else removes it. Returns 0, or an errno.
[[nodiscard]] int write_beside_file(const std::filesystem::path& target, std::string_view bytes, bool then_rename);

/// In quotes, if a shell needs them.
std::string shell_word(std::string_view word);

/// The command as a shell would take it, without the options that change no result.
std::string command_line(const Arguments& arguments);

}  // namespace nstar::core
