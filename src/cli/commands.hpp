// The commands and the options, each declared once. Parsing, checking and help read these tables.
#pragma once

#include <span>
#include <string_view>

#include "cli/arguments.hpp"
#include "cli/session.hpp"

namespace nstar::core {

struct Command {
  std::string_view name;
  /// "FILE" is one word, "[NAME]" at most one, and "FILE [FILE...]" one or more.
  std::string_view operands;
  std::string_view question;
  /// The options that it takes, split by spaces. Any other is refused.
  std::string_view options;
  /// One to a line.
  std::string_view examples;
  ExitStatus (*run)(Session&);

  [[nodiscard]] bool takes(std::string_view option) const;
  /// In the order of option_table.
  [[nodiscard]] std::vector<OptionInfo> options_taken() const;
};

std::span<const Command> command_table();
std::span<const OptionInfo> option_table();

/// Throws InputError, with a suggestion, if there is no such command.
const Command& find_command(std::string_view name);

/// Throws InputError if the command does not take these words and options.
void check_usage(const Command& command, const Arguments& arguments);

/// What --help prints.
void write_help(std::ostream& out);
void write_help(std::ostream& out, const Command& command);

/// Lists the bundled scenarios, or prints the one that the command line names.
ExitStatus run_example(Session& session);
std::vector<std::string_view> example_names();
/// The scenario's `name`, or for any other bundled file, what it is.
std::string title_of_example(const std::string& name, const std::string& contents);

/// Serves the page until the process is ended.
ExitStatus run_serve(Session& session);

}  // namespace nstar::core
